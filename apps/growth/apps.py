from django.apps import AppConfig


class GrowthConfig(AppConfig):
    name = "apps.growth"

    def ready(self) -> None:
        from apps.analyses.calculators import register_calculator
        from apps.analyses.kinds import register_analysis
        from apps.growth import analysis
        from apps.growth.calculators import fit, planning, projection

        register_analysis(analysis.GROWTH)
        for calculator in (
            fit.GROWTH,
            planning.GROWTH_PLAN,
            planning.GROWTH_SHARES,
            projection.GROWTH_PROJECTION,
            projection.GROWTH_ONE_SHOT,
        ):
            register_calculator(calculator)
