"""Text and identifiers."""

import datetime as dt
import re
import unicodedata
from collections.abc import Collection

from .cells import BadValue, Cell, cell_text
from .numerals import MAX_NUMBER

# Exports put an apostrophe before these so that a spreadsheet does not run the text as a formula.
GUARDED = ("'=", "'+", "'-", "'@")
KEPT_AS_TEXT = re.compile(r'="([^"]*)"|\'(\d+)')
SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d")
FLOAT_WRITTEN = re.compile(r"(0|[1-9]\d*)\.0")
ODD_SPACES = re.compile(r"[\xa0\u2007\u202f]")
LINE_ENDS = re.compile(r"\r\n?|[\x0b\x0c]")
ENTER_AS_TEXT = "Format the column as text and enter the value again."


def read_text(cell: Cell) -> str:
    text = cell_text(cell)
    if text.startswith(GUARDED):
        text = text[1:]
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", LINE_ENDS.sub("\n", ODD_SPACES.sub(" ", text)))


def read_identifier(cell: Cell) -> str:
    if isinstance(cell, dt.date | dt.time | dt.timedelta):
        raise BadValue(f"was turned into a date or a time by the spreadsheet. {ENTER_AS_TEXT}")
    text = read_text(cell)
    if SHORTENED.fullmatch(text) or (isinstance(cell, float) and not abs(cell) < MAX_NUMBER):
        raise BadValue(f"has lost digits in a spreadsheet. {ENTER_AS_TEXT}")
    if kept := KEPT_AS_TEXT.fullmatch(text):
        text = kept[1] or kept[2] or ""
    return " ".join(text.split())


def written_as_floats(cells: Collection[Cell]) -> bool:
    """True when all end in ".0", as data tools write whole numbers. Beside 1.1, 1.0 is a name."""
    return all(cell == "" or FLOAT_WRITTEN.fullmatch(cell_text(cell)) for cell in cells)
