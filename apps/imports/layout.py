"""How to read one file: which column feeds which field, and the answers to the reader's questions."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from apps.core.problems import Problem, refuse_any
from apps.imports.kinds import ImportKind
from apps.imports.reading import MONTH, VALUE, Sheet, find_column, suggest_mapping

UNITS = {"hours": 1, "minutes": 1 / 60, "days": 24, "thousands": 1000}  # in hours


@dataclass(frozen=True)
class Layout:
    columns: dict[str, str] = field(default_factory=dict)  # by field; "" leaves a field unread
    constants: dict[str, str] = field(default_factory=dict)
    create: bool = False
    sheet: str = ""
    date_order: Any = ""
    decimal_mark: Any = ""
    hours_per_unit: float = 1
    gaps: bool = False
    match_zeros: bool = False

    def completed(self, kind: ImportKind, sheet: Sheet) -> Self:
        """The user's choices, with the other fields matched to the other columns by their headers."""
        chosen = {name: find_column(sheet.columns, column) or column for name, column in self.columns.items()}
        if MONTH in sheet.columns:
            chosen = {"date": MONTH} | ({} if VALUE in chosen.values() else {"hours": VALUE}) | chosen
        open_fields = [each for each in kind.fields if each.name not in chosen and each.name not in self.constants]
        # A column that the user gave to one field may still be the item, as when each LRU has its own test.
        suggested = {
            name: column
            for name, column in suggest_mapping(sheet.columns, open_fields).items()
            if column not in chosen.values() or name == "item"
        }
        columns = {name: column for name, column in (suggested | chosen).items() if name not in self.constants}
        return replace(self, columns=columns)

    @property
    def mapping(self) -> dict[str, str]:
        return {name: column for name, column in self.columns.items() if column}

    def check(self, kind: ImportKind, sheet: Sheet) -> None:
        names = [each.name for each in kind.fields]
        given = self.mapping.keys() | self.constants.keys()
        offer = f"The file’s columns are: {', '.join(sheet.columns)}."
        problems = [
            Problem(f"{kind.label} have no field “{name}”. Their fields are: {', '.join(names)}.")
            for name in sorted(given - set(names))
        ]
        problems += [
            Problem(f"There is no column “{column}”. {offer}", name)
            for name, column in self.mapping.items()
            if column not in sheet.columns
        ]
        problems += [
            Problem(f"Map a column to this field, or set one value for every row. {offer}", each.name)
            for each in kind.fields
            if each.required and each.name not in given
        ]
        if kind.needs_one_of and not given & set(kind.needs_one_of):
            problems.append(Problem(f"Map a column to one of: {', '.join(kind.needs_one_of)}. {offer}"))
        if not 1e-6 <= self.hours_per_unit <= 1e6:
            problems.append(Problem("A unit of time must be between a millionth of an hour and a million hours."))
        if self.hours_per_unit != 1 and not given & set(kind.times):
            problems.append(Problem("A unit of time was given, but no time is mapped."))
        if self.gaps and not given & set(kind.running):
            problems.append(Problem("Gaps can be added up only for the times of failures and events."))
        refuse_any(problems)
