from django.apps import AppConfig


class ProgramsConfig(AppConfig):
    name = "apps.programs"

    def ready(self) -> None:
        from apps.imports.kinds import register_import
        from apps.programs.importers.hours import HOURS
        from apps.programs.importers.items import ITEMS

        register_import(ITEMS)
        register_import(HOURS)
