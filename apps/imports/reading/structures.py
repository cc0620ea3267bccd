"""What the reader takes and what it gives back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, repeat
from typing import Any, Literal

from .cells import Cell, Line, printable

FieldType = Literal[
    "text", "identifier", "number", "integer", "hours", "date", "period"
]  # a period may be given as a month


class UnreadableFile(Exception):
    """The file as a whole cannot be read. The message names the cause and the fix."""


@dataclass(frozen=True)
class Field:
    """One value that an import wants from each row. Numbers, integers and hours are never negative."""

    name: str
    label: str
    type: FieldType
    required: bool = False
    synonyms: tuple[str, ...] = ()
    help: str = ""


@dataclass(frozen=True, slots=True)
class LineProblem:
    """`line` is None for a problem with a whole column or file; `column` is "" for one with a whole line."""

    line: int | None
    column: str
    message: str


@dataclass
class Grid:
    """The non-blank rows of a file or worksheet, before the header is known."""

    rows: list[Line]
    description: str
    name: str = ""
    hidden: bool = False
    delimiter: str = ""
    problems: list[LineProblem] = field(default_factory=list)


@dataclass
class Sheet:
    """A table of records. Each row has one cell for each column."""

    name: str
    sheet_names: list[str]
    description: str
    header_line: int
    columns: list[str]
    rows: list[tuple[int, list[Cell]]]
    skipped: list[tuple[int, str]]
    # Lines that could not be split into the columns. They are not in `rows`; `parse_rows` reports them.
    problems: list[LineProblem] = field(default_factory=list)
    # Other worksheets that fit the fields as well as this one, and so may hold more of the records.
    similar_sheets: list[str] = field(default_factory=list)
    delimiter: str = ""
    # Where month columns have been turned into rows: the column that each row came from.
    parts: list[str] = field(default_factory=list)

    def samples(self, column: str) -> list[str]:
        """The first three different values near the top of a column."""
        index = self.columns.index(column)
        filled = islice((cells[index] for _, cells in self.rows if cells[index] != ""), 50)
        return list(dict.fromkeys(map(printable, filled)))[:3]


@dataclass(slots=True)
class Row:
    line: int
    values: dict[str, Any]
    part: str = ""  # tells apart the rows made from one line

    @property
    def key(self) -> int | tuple[int, str]:
        return (self.line, self.part) if self.part else self.line


class Rows(Sequence[Row]):
    """Makes each row when it is asked for. A million of them, kept, would take 300 MB."""

    def __init__(self, names: list[str], columns: list[list[Any]], lines: list[int], parts: list[str]) -> None:
        self.names, self.columns, self.lines, self.parts = names, columns, lines, parts

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        values = {name: column[index] for name, column in zip(self.names, self.columns, strict=True)}
        return Row(self.lines[index], values, self.parts[index] if self.parts else "")

    def __iter__(self) -> Iterator[Row]:
        values = map(
            dict, map(zip, repeat(self.names), zip(*self.columns, strict=True) if self.columns else repeat(()))
        )
        return map(Row, self.lines, values, self.parts or repeat(""))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)


@dataclass
class Parsed:
    """`rows` holds only rows with no problem. `questions` may hold "date_order" and "decimal_mark"."""

    rows: Sequence[Row]
    problems: list[LineProblem]
    questions: set[str]
    refused: Sequence[Row] = ()  # the first of the other rows, with the cells that could be read
