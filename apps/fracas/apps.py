from django.apps import AppConfig


class FracasConfig(AppConfig):
    name = "apps.fracas"

    def ready(self) -> None:
        from apps.analyses.kinds import register_analysis
        from apps.fracas.fixes import FIXES
        from apps.fracas.importers.events import EVENTS
        from apps.fracas.importers.failures import FAILURES
        from apps.fracas.oversight import registration as oversight
        from apps.fracas.selectors import overdue_digest
        from apps.imports.kinds import register_import
        from apps.notifications.digest import register_digest

        register_import(FAILURES)
        register_import(EVENTS)
        register_analysis(FIXES)
        register_digest(overdue_digest)
        oversight.register()
