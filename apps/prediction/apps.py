from django.apps import AppConfig


class PredictionConfig(AppConfig):
    name = "apps.prediction"

    def ready(self) -> None:
        from apps.analyses.calculators import register_calculator
        from apps.analyses.kinds import register_analysis
        from apps.imports.kinds import register_import
        from apps.prediction import analysis, calculators, importer

        register_analysis(analysis.PREDICTION)
        register_import(importer.PARTS)
        for calculator in (
            calculators.PARTS_COUNT,
            calculators.REDUNDANCY,
            calculators.CONVERSION,
            calculators.TRANSLATION,
        ):
            register_calculator(calculator)
