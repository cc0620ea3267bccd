"""Tell totals rows from records. The word "total" alone is not enough: "Total loss of power" is a failure."""

import contextlib
import math
import re
from itertools import chain

from .cells import BadValue, Cell, ErrorCell, Line, MergedCell, filled, quoted
from .dates import read_date
from .numerals import read_hours, read_number
from .structures import LineProblem

WORD = r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|totale|sum|summe|gesamt)"
PLAIN_LABEL = re.compile(
    rf"(?:{WORD}(?: (?:\w+ )?(?:hours|hrs|time|failures|cost|quantity|records|rows|count))?"
    r"|average|mean|count)"
    r" ?[:=]?(?: \(?[\d.,]+\)?)?",
    re.IGNORECASE,
)
NAMED_LABEL = re.compile(rf"{WORD}:? (?:for |of )?(.+?):?|(.+) {WORD}:?", re.IGNORECASE)
MAX_LABEL_LENGTH = 60
ROWS_AT_END = 3


def split_totals(rows: list[Line]) -> tuple[list[Line], list[tuple[int, str]], list[LineProblem]]:
    """The records, the totals rows, and the rows that could be either."""
    labels = set(filter(_is_label, set(chain.from_iterable(cells for _, cells in rows))))
    table = _Table([cells for _, cells in rows[:-1] if labels.isdisjoint(cells)])
    skipped, problems = [], []
    for index, (line, cells) in enumerate(rows):
        verdict: bool | None = False
        if not labels.isdisjoint(cells):
            column = next(column for column, cell in enumerate(cells) if cell in labels)
            verdict = table.is_labelled_total(cells, column, at_end=index >= len(rows) - ROWS_AT_END)
        elif index == len(rows) - 1:
            verdict = table.is_unlabelled_total(cells)

        if verdict is None:
            message = (
                f"The row with {quoted(filled(cells)[0])} could be a total or a record. "
                "Delete it if it is a total; otherwise complete it or give it another name."
            )
            problems.append(LineProblem(line, "", message))
        elif verdict:
            skipped.append((line, "Totals row"))
            table.group_start = len(table.records)
        else:
            table.records.append((line, cells))
    return table.records, skipped, problems


class _Table:
    """The records so far. A verdict of None means that the row could be a total or a record."""

    def __init__(self, plain_rows: list[list[Cell]]) -> None:
        self.records: list[Line] = []
        self.group_start = 0
        self._plain_rows = plain_rows
        self._always_filled: dict[int, bool] = {}

    def is_labelled_total(self, cells: list[Cell], column: int, *, at_end: bool) -> bool | None:
        label = str(cells[column])
        names_group = self._names_group(label, column)
        plain = names_group or PLAIN_LABEL.fullmatch(label) is not None
        if not _only_numbers(cells[:column] + cells[column + 1 :]):
            return plain and self._gaps(cells) > 0 and self._adds_up(cells, at_end) and not _has_date(cells)
        if not plain:
            return self._adds_up(cells, at_end) and (self._gaps(cells) > 1 or None)
        return True if names_group or self._gaps(cells) or self._adds_up(cells, at_end) else None

    def is_unlabelled_total(self, cells: list[Cell]) -> bool | None:
        if not (_only_numbers(cells) and self._gaps(cells) and self._adds_up(cells, at_end=True)):
            return False
        return True if self._gaps(cells) > 1 else None

    def _names_group(self, label: str, column: int) -> bool:
        """True for "0071 Total" under a record of 0071, as Excel's Subtotal command writes it."""
        named = NAMED_LABEL.fullmatch(label)
        return bool(named and self.records and self.records[-1][1][column] == (named[1] or named[2]))

    def _gaps(self, cells: list[Cell]) -> int:
        """How many of the cells that every record fills are blank."""
        blanks = [column for column, cell in enumerate(cells) if cell == ""]
        for column in blanks:
            if column not in self._always_filled:
                self._always_filled[column] = all(row[column] != "" for row in self._plain_rows)
        return sum(self._always_filled[column] for column in blanks)

    def _adds_up(self, cells: list[Cell], at_end: bool) -> bool:
        """True when a cell is the sum of its column since the last total or, at the end, since the top."""
        return any(
            _is_sum(total, mark, [row[column] for _, row in self.records[start:]])
            for start in ({self.group_start, 0} if at_end else {self.group_start})
            for column, cell in enumerate(cells)
            for mark, total in _amounts(cell).items()
        )


def _is_label(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > MAX_LABEL_LENGTH:
        return False
    return bool(PLAIN_LABEL.fullmatch(cell) or NAMED_LABEL.fullmatch(cell))


def _amounts(cell: Cell) -> dict[str, float]:
    for read in (read_number, read_hours):
        with contextlib.suppress(BadValue):
            return read(cell)
    return {}


def _only_numbers(cells: list[Cell]) -> bool:
    return all(cell == "-" or isinstance(cell, ErrorCell | MergedCell) or _amounts(cell) for cell in filled(cells))


def _has_date(cells: list[Cell]) -> bool:
    for cell in filled(cells):
        with contextlib.suppress(BadValue):
            return bool(read_date(cell))
    return False


def _is_sum(total: float, mark: str, cells: list[Cell]) -> bool:
    running, terms = 0.0, 0
    for cell in cells:
        if amount := _amounts(cell).get(mark):
            running, terms = running + amount, terms + 1
            if running > total + 1:
                return False
    return terms > 1 and math.isclose(running, total, abs_tol=0.051)
