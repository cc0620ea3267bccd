from django.apps import AppConfig


class FracasConfig(AppConfig):
    name = "apps.fracas"

    def ready(self) -> None:
        from apps.fracas.importers.events import EVENTS
        from apps.fracas.importers.failures import FAILURES
        from apps.imports.kinds import register_import

        register_import(FAILURES)
        register_import(EVENTS)
