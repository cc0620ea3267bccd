"""Give the cells of one column their field's type. Each distinct cell is read once."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .cells import BadValue, Cell, ErrorCell, MergedCell, cell_text, quoted
from .dates import looks_half_converted, may_be_year_first, read_date, read_period, spelled
from .numerals import read_hours, read_number, whole_number
from .structures import Field
from .words import read_identifier, read_text, written_as_floats

DATE_ORDER, DECIMAL_MARK = "date_order", "decimal_mark"
READERS: dict[str, tuple[str, Callable[[Cell], Mapping[str, Any]]]] = {
    "number": (DECIMAL_MARK, read_number),
    "integer": (DECIMAL_MARK, read_number),
    "hours": (DECIMAL_MARK, read_hours),
    "date": (DATE_ORDER, read_date),
    "period": (DATE_ORDER, read_period),
}
CONVENTIONS = {
    "dmy": "the day first",
    "mdy": "the month first",
    ".": "a decimal point",
    ",": "a decimal comma",
}
ERROR_TEXT = re.compile(
    r"#(?:(?:REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC|ERROR|WERT|BEZUG|ZAHL|VALEUR)!|NAME\?|N/A|NV|#{2,})|Err:\d{3}"
)
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
PLACEHOLDERS = {"-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null"}


class Column:
    """After `settle`, a cell is in `values`, in `errors`, or in neither because the column is in `doubt`."""

    def __init__(self, field: Field, cells: Iterable[Cell]) -> None:
        self.field = field
        self.values: dict[Cell, Any] = {}
        self.errors: dict[Cell, str] = {}
        self.doubt = ""
        self.needs_answer = False
        self.question = READERS[field.type][0] if field.type in READERS else ""
        # How many distinct cells make sense under one convention only.
        self.evidence: Counter[str] = Counter()
        self._unsettled: dict[Cell, Mapping[str, Any]] = {}
        self._cells = dict.fromkeys(cells)
        self._drop_point = field.type == "identifier" and written_as_floats(self._cells)
        for cell in self._cells:
            try:
                self._read(cell)
            except BadValue as error:
                self._refuse(cell, str(error))

    @property
    def is_sound(self) -> bool:
        return len(self.values) == len(self._cells)

    @property
    def example(self) -> Cell:
        """The cell that a doubt quotes."""
        return next(iter(self._unsettled))

    def settle(self, *, answer: str, hint: str) -> None:
        """Apply the user's answer, or else what the column shows, or else the rest of the file's hint."""
        if self.question == DATE_ORDER and self._dates_mislead(answer):
            return
        convention = answer or next((name for name, _ in self.evidence.most_common(1)), hint)
        if self._unsettled and not convention:
            self._ask()
            return
        source = "this import uses" if answer else "other rows have"
        for cell, readings in self._unsettled.items():
            try:
                if convention not in readings:
                    raise BadValue(
                        f"has {CONVENTIONS[next(iter(readings))]}, but {source} {CONVENTIONS[convention]}. "
                        "Write them all the same way."
                    )
                self._keep(cell, readings[convention])
            except BadValue as error:
                self._refuse(cell, str(error))

    def has_doubtful_comma(self) -> bool:
        return any("," in cell_text(cell) for cell in self._unsettled)

    def _read(self, cell: Cell) -> None:
        content = self._content(cell)
        if not self.question:
            text = read_text(content) if self.field.type == "text" else read_identifier(content)
            self._keep(cell, text.removesuffix(".0") if self._drop_point else text)
        elif content == "" or (isinstance(content, str) and content.lower() in PLACEHOLDERS):
            self._keep(cell, None)
        else:
            readings = READERS[self.field.type][1](content)
            first, *others = readings.values()
            if others == [first]:
                self._keep(cell, first)
                return
            self._unsettled[cell] = readings
            if not others:
                self.evidence[next(iter(readings))] += 1

    def _content(self, cell: Cell) -> Cell:
        if isinstance(cell, MergedCell):
            # Repeating an amount could count it twice, and leaving it out could lose it.
            if self.question == DECIMAL_MARK:
                raise BadValue("is merged over several rows. Unmerge it and give each row its own value.")
            cell = cell.value
        if isinstance(cell, ErrorCell) and cell.text.startswith("="):
            raise BadValue("is a formula with no saved result. Open the workbook in Excel and save it again.")
        if isinstance(cell, ErrorCell) or (isinstance(cell, str) and ERROR_TEXT.fullmatch(cell)):
            raise BadValue("is a spreadsheet error. Correct the formula or enter the value.")
        if isinstance(cell, str) and CONTROL_CHARACTER.search(cell):
            raise BadValue("holds a control character, so the file may be damaged. Enter the value again.")
        return cell

    def _keep(self, cell: Cell, value: Any) -> None:
        if value is None or value == "":
            if self.field.required:
                found = "the cell is blank" if cell == "" else f"the cell holds {quoted(cell)}"
                self.errors[cell] = f"{self.field.label} is required, but {found}. Enter a value."
                return
        elif self.field.type == "integer":
            value = whole_number(value)
        self.values[cell] = value

    def _refuse(self, cell: Cell, complaint: str) -> None:
        self.errors[cell] = f"{quoted(cell)} {complaint}"

    def _ask(self) -> None:
        cell, readings = next(iter(self._unsettled.items()))
        options = " or ".join(
            spelled(value) if isinstance(value, dt.date) else f"{value:.15g}" for value in readings.values()
        )
        if self.question == DATE_ORDER:
            fix = "Say whether the day or the month comes first, or write dates like 2026-03-14."
        else:
            fix = "Say whether the decimal mark is a point or a comma."
        self.doubt = f"{quoted(cell)} could be {options}, and no other value settles it. {fix}"
        self.needs_answer = True

    def _dates_mislead(self, answer: str) -> bool:
        """Catch two columns whose evidence points firmly the wrong way."""
        if not self._unsettled:
            return False
        example = quoted(self.example)
        if looks_half_converted(self._cells):
            self.doubt = (
                f"Some dates, such as {example}, are text, so the spreadsheet may have swapped the day and "
                "month of the others. Check them all, and enter them like 2026-03-14."
            )
            self.values = {cell: value for cell, value in self.values.items() if value is None}
        elif not answer and may_be_year_first(self._cells):
            self.doubt = (
                f"Dates such as {example} may start with the year. If they do, write them like 2026-03-14; "
                "if not, say whether the day or the month comes first."
            )
            self.needs_answer = True
        return bool(self.doubt)
