from django.apps import AppConfig


class DemonstrationConfig(AppConfig):
    name = "apps.demonstration"

    def ready(self) -> None:
        from apps.analyses.calculators import register_calculator
        from apps.analyses.kinds import register_analysis
        from apps.demonstration.analysis import DEMONSTRATION
        from apps.demonstration.calculators import limits, plans

        register_analysis(DEMONSTRATION)
        for calculator in (
            plans.CHOICE,
            plans.DESIGN,
            plans.DECISION,
            limits.MTBF_LIMITS,
            limits.TEST_LENGTH,
            limits.PASS_FAIL,
        ):
            register_calculator(calculator)
