"""How to read one file: which column feeds which field, and the answers to the reader's questions."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from apps.core.problems import Problem, refuse_any
from apps.imports.kinds import ImportKind
from apps.imports.reading import Sheet, find_column, suggest_mapping


@dataclass(frozen=True)
class Layout:
    columns: dict[str, str] = field(default_factory=dict)  # by field; "" leaves a field unread
    constants: dict[str, str] = field(default_factory=dict)
    create: bool = False
    sheet: str = ""
    date_order: Any = ""
    decimal_mark: Any = ""

    def completed(self, kind: ImportKind, sheet: Sheet) -> Self:
        """The user's choices, with the other fields matched to the other columns by their headers."""
        chosen = {name: find_column(sheet.columns, column) or column for name, column in self.columns.items()}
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
        refuse_any(problems)
