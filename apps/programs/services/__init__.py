"""Each service takes a list, so that a form's one record and an import's thousands follow the same path."""

from apps.programs.services.hours import hours_save
from apps.programs.services.items import items_save, unit_ensure, units_save
from apps.programs.services.programs import program_create, program_update
from apps.programs.services.tests import articles_save, tests_save

__all__ = [
    "articles_save",
    "hours_save",
    "items_save",
    "program_create",
    "program_update",
    "tests_save",
    "unit_ensure",
    "units_save",
]
