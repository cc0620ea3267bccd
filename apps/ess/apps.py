from django.apps import AppConfig


class EssConfig(AppConfig):
    name = "apps.ess"

    def ready(self) -> None:
        from apps.analyses.calculators import register_calculator
        from apps.analyses.kinds import register_analysis
        from apps.ess import calculators, checking, importers
        from apps.ess.study.analysis import STUDY
        from apps.imports.kinds import register_import

        register_analysis(STUDY)
        register_analysis(checking.SCREENING)
        register_import(importers.REMOVALS)
        register_import(importers.FLEET_HOURS)
        register_calculator(calculators.BAD_ACTORS)
        register_calculator(calculators.ROI)
