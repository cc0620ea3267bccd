"""What one cell of a file can hold, before a field gives it a type."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorCell:
    """A workbook cell that holds an error, or a formula that was never calculated, in place of a value."""

    text: str


@dataclass(frozen=True)
class MergedCell:
    """A cell covered by a merged cell from a row above."""

    value: "Cell"


# A blank cell is "", and text has no space at either end.
Cell = str | float | dt.date | dt.time | dt.timedelta | ErrorCell | MergedCell
Line = tuple[int, list[Cell]]


class BadValue(ValueError):
    """A cell does not fit its field. The message is the rest of a sentence that starts with the value."""


def cell_text(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it."""
    match cell:
        case str():
            return cell
        case float() | int():
            return f"{cell:.15g}"
        case ErrorCell():
            return cell.text
        case MergedCell():
            return cell_text(cell.value)
        case dt.timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            sign = "-" if cell.days < 0 else ""
            return f"{sign}{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(cell)


def printable(cell: Cell) -> str:
    """The cell on one line, safe to store and to show."""
    return "".join(c if c.isprintable() else "\ufffd" for c in " ".join(cell_text(cell).split()))


def quoted(cell: Cell) -> str:
    text = printable(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def is_blank(cells: list[Cell]) -> bool:
    """True when the row has nothing of its own, as in the lower half of a record two rows tall."""
    return all(cell == "" or isinstance(cell, MergedCell) for cell in cells)
