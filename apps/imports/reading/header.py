"""Find the header row and name the columns."""

import re
from collections import Counter
from itertools import zip_longest

from .cells import Cell, Line, MergedCell, cell_text, filled, printable
from .limits import HEADER_SEARCH_ROWS
from .mapping import Vocabulary, spaceless

VALUE = re.compile(r"[-+$€£]?\d[\d.,:/ -]*|\d{1,2}[ -][A-Za-z]{3}[ -]\d{2,4}")
UNIT = re.compile(
    r"[(\[][^()\[\]]+[)\]]|-|h|hrs?|hours|h+:mm|days|cycles|min|minutes|usd|\$|[dmy]+[-/.][dmy]+[-/.][dmy]+",
    re.IGNORECASE,
)
MAX_NAME_LENGTH = 200


def is_value(cell: Cell) -> bool:
    """True for a number, date or duration, as opposed to words."""
    if isinstance(cell, MergedCell):
        return is_value(cell.value)
    return not isinstance(cell, str) or VALUE.fullmatch(cell) is not None


def header_score(cells: list[Cell], vocabulary: Vocabulary) -> int:
    names = [cell_text(cell)[:MAX_NAME_LENGTH] for cell in filled(cells)]
    # "Test:" beside its value is a caption above the table, unless every name is written that way.
    return vocabulary.count([name for name in names if not name.endswith(":")] or names)


def find_header(rows: list[Line], vocabulary: Vocabulary) -> int | None:
    """The index of the row that names the most fields, or else of the first full row of words."""
    top = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]
    if not top:
        return None
    scores = [header_score(cells, vocabulary) for cells in top]
    widths = [len(filled(cells)) for cells in top]
    best = max(range(len(top)), key=lambda index: (scores[index], not any(map(is_value, top[index]))))
    if scores[best] > 1:
        return best

    # One known name is weak evidence: a caption or a record can hold one too.
    usual = max(Counter(widths).items(), key=lambda item: (item[0] * item[1], item[0]))[0]
    wide = [index for index, width in enumerate(widths) if width > usual / 2]
    words = [index for index in wide if not any(map(is_value, top[index]))]
    if not words:
        return best if scores[best] else None
    first = words[0]
    if best in words and (widths[best] > widths[first] or best == words[-1] < len(top) - 1):
        return best
    records_above = any(widths[index] >= widths[first] for index in wide if index < first)
    return None if records_above and not scores[first] else first


def continues_header(cells: list[Cell]) -> bool:
    """True for the lower row of a header two rows tall, or for a row of units."""
    if any(isinstance(cell, MergedCell) for cell in cells):
        return True
    return all(isinstance(cell, str) and UNIT.fullmatch(cell) for cell in filled(cells))


def join_header(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    joined: list[Cell] = []
    for above, below in zip_longest(upper, lower, fillvalue=""):
        text = "" if isinstance(below, MergedCell) or below == "-" else cell_text(below)
        if above != "" and UNIT.fullmatch(text):
            text = f"({text.strip('()[]')})"
        joined.append(f"{cell_text(above)} {text}".strip())
    return joined


def column_names(header: list[Cell], indexes: list[int]) -> list[str]:
    """Unique names for the columns at `indexes`. Blank and repeated ones get their column letter."""
    names = [printable(header[index])[:MAX_NAME_LENGTH] for index in indexes]
    counts = Counter(map(spaceless, names))
    unique: dict[str, None] = {}
    for index, name in zip(indexes, names, strict=True):
        if not name:
            name = f"Column {_letters(index)}"
        elif counts[spaceless(name)] > 1:
            name = f"{name} (column {_letters(index)})"
        while name in unique:
            name += f" (column {_letters(index)})"
        unique[name] = None
    return list(unique)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
