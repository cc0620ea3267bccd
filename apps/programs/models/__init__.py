from apps.programs.models.items import Item, Unit
from apps.programs.models.program import Program
from apps.programs.models.record import Record
from apps.programs.models.tests import Article, HoursEntry, Test

__all__ = ["Article", "HoursEntry", "Item", "Program", "Record", "Test", "Unit"]
