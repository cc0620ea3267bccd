"""The one reader behind every import: bytes to a sheet, then a sheet to typed rows. Imports no Django."""

from .cells import Cell, cell_text
from .limits import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES, check_file_size
from .mapping import find_column, suggest_mapping
from .months import MONTH, VALUE, by_month
from .rows import parse_rows
from .sheets import read_sheet
from .structures import Field, LineProblem, Parsed, Row, Sheet, UnreadableFile

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "MONTH",
    "VALUE",
    "Cell",
    "Field",
    "LineProblem",
    "Parsed",
    "Row",
    "Sheet",
    "UnreadableFile",
    "by_month",
    "cell_text",
    "check_file_size",
    "find_column",
    "parse_rows",
    "read_sheet",
    "suggest_mapping",
]
