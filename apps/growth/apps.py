from django.apps import AppConfig


class GrowthConfig(AppConfig):
    name = "apps.growth"

    def ready(self) -> None:
        from apps.analyses.calculators import register_calculator
        from apps.analyses.kinds import register_analysis
        from apps.growth import analysis, calculators

        register_analysis(analysis.GROWTH)
        register_calculator(calculators.GROWTH)
