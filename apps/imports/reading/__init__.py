"""The one reader behind every import: bytes to a sheet, then a sheet to typed rows. Imports no Django."""

from .cells import Cell
from .limits import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from .mapping import find_column, suggest_mapping
from .rows import parse_rows
from .sheets import read_sheet
from .structures import Field, LineProblem, Parsed, Row, Sheet, UnreadableFile

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "Cell",
    "Field",
    "LineProblem",
    "Parsed",
    "Row",
    "Sheet",
    "UnreadableFile",
    "find_column",
    "parse_rows",
    "read_sheet",
    "suggest_mapping",
]
