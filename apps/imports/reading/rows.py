"""From a sheet and a mapping to typed rows and every problem with them."""

from collections.abc import Mapping, Sequence
from itertools import compress, islice
from operator import not_
from typing import Any, Literal

from .cells import quoted
from .columns import DATE_ORDER, DECIMAL_MARK, Column
from .mapping import find_column
from .months import VALUE
from .structures import Field, LineProblem, Parsed, Row, Rows, Sheet

REFUSED_KEPT = 10_000


def parse_rows(
    sheet: Sheet,
    fields: Sequence[Field],
    mapping: Mapping[str, str],
    constants: Mapping[str, str],
    *,
    date_order: Literal["", "dmy", "mdy"] = "",
    decimal_mark: Literal["", ".", ","] = "",
) -> Parsed:
    """`mapping` is field name to column. `constants` is field name to a value for all rows, and wins."""
    parsed = Parsed([], list(sheet.problems), set())
    answers = {DATE_ORDER: date_order, DECIMAL_MARK: decimal_mark}
    fixed: dict[str, Any] = {}
    mapped: list[tuple[int, Column]] = []
    complete = True
    for field in fields:
        if typed := constants.get(field.name, "").strip():
            complete &= _read_constant(field, typed, answers, fixed, parsed)
        elif name := find_column(sheet.columns, mapping.get(field.name, "")):
            index = sheet.columns.index(name)
            mapped.append((index, Column(field, (cells[index] for _, cells in sheet.rows))))
        elif mapping.get(field.name) or field.required:
            parsed.problems.append(_no_column(field, mapping.get(field.name, "")))
            complete = False

    for index, column in mapped:
        hint = _hint(column, [other for _, other in mapped], sheet.delimiter)
        column.settle(answer=answers.get(column.question, ""), hint=hint)
        lines = (line for line, cells in sheet.rows if cells[index] == column.example)
        _report_doubt(column, sheet.columns[index], parsed, next(lines) if column.doubt else None)

    unsound = [(index, column) for index, column in mapped if not column.is_sound]
    good = [complete] * len(sheet.rows)
    for index, column in unsound:
        for position, (line, cells) in enumerate(sheet.rows):
            if cells[index] not in column.values:
                good[position] = False
                if message := column.errors.get(cells[index]):
                    name = sheet.parts[position] if sheet.columns[index] == VALUE else sheet.columns[index]
                    parsed.problems.append(LineProblem(line, name, message))
    kept = list(compress(sheet.rows, good))
    parsed.rows = Rows(
        [*(column.field.name for _, column in mapped), *fixed],
        [[column.values[cells[index]] for _, cells in kept] for index, column in mapped]
        + [[value] * len(kept) for value in fixed.values()],
        [line for line, _ in kept],
        list(compress(sheet.parts, good)),
    )

    refused = islice(compress(sheet.rows, map(not_, good)), REFUSED_KEPT)
    parsed.refused = [
        Row(line, {each.field.name: each.values[cells[n]] for n, each in mapped if cells[n] in each.values} | fixed)
        for line, cells in refused
    ]

    if not sheet.rows and not sheet.problems:
        message = f"There are no records below the header on line {sheet.header_line}. Add at least one."
        parsed.problems.append(LineProblem(None, "", message))
    # Fields that share a column would otherwise report its faults once each.
    parsed.problems = sorted(dict.fromkeys(parsed.problems), key=lambda problem: problem.line or 0)
    return parsed


def _read_constant(field: Field, typed: str, answers: Mapping[str, str], fixed: dict[str, Any], parsed: Parsed) -> bool:
    column = Column(field, [typed])
    # A typed value need not follow the file's convention, so an answer only settles a real doubt.
    answer = "" if column.evidence else answers.get(column.question, "")
    column.settle(answer=answer, hint=_hint(column, [], delimiter=","))
    _report_doubt(column, field.label, parsed)
    parsed.problems += [LineProblem(None, field.label, message) for message in column.errors.values()]
    if column.is_sound:
        fixed[field.name] = column.values[typed]
    return column.is_sound


def _no_column(field: Field, name: str) -> LineProblem:
    if name:
        return LineProblem(None, "", f"The file has no column {quoted(name)}. Choose one for {field.label}.")
    return LineProblem(None, "", f"{field.label} is required. Choose its column, or give one value for all rows.")


def _hint(column: Column, columns: list[Column], delimiter: str) -> str:
    """What the rest of the file shows. Unmapped columns do not count: 1.2 there may be a version."""
    shown = {name for other in columns if other.question == column.question for name in other.evidence}
    if shown:
        return shown.pop() if len(shown) == 1 else ""
    # Where commas part the cells, 1.234 has a decimal point. Semicolons are used with either mark.
    if column.question == DECIMAL_MARK and delimiter == "," and not column.has_doubtful_comma():
        return "."
    return ""


def _report_doubt(column: Column, name: str, parsed: Parsed, line: int | None = None) -> None:
    if column.doubt:
        parsed.problems.append(LineProblem(line, name, column.doubt))
    if column.needs_answer:
        parsed.questions.add(column.question)
