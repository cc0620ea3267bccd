"""From a file and a layout to typed rows. It needs no database, so no writer waits for it."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import IO, Any

from apps.core import wording
from apps.core.problems import Refused
from apps.imports.kinds import KINDS, ImportKind
from apps.imports.layout import Layout
from apps.imports.reading import (
    MAX_FILE_BYTES,
    Parsed,
    Row,
    Sheet,
    UnreadableFile,
    by_month,
    check_file_size,
    parse_rows,
    read_sheet,
    suggest_mapping,
)

GUIDE_COLUMNS = ["Column", "Needed", "What to enter"]  # of a template's second sheet


@dataclass(frozen=True)
class Prepared:
    kind: ImportKind
    layout: Layout
    sheet: Sheet
    parsed: Parsed

    @property
    def notes(self) -> list[str]:
        sheet, layout = self.sheet, self.layout
        notes = [f"Read as {sheet.description}" + (f", sheet “{sheet.name}”." if sheet.name else ".")]
        if sheet.parts:
            notes.append(f"One column for each month: {wording.listing(list(dict.fromkeys(sheet.parts)))}.")
        if layout.hours_per_unit != 1:
            notes.append(f"Each unit of time is {layout.hours_per_unit:g} h.")
        if layout.gaps:
            notes.append("Times are gaps since the previous row of the same serial or test, and were added up.")
        if unused := [column for column in sheet.columns if column not in layout.mapping.values()]:
            notes.append(f"Columns not imported: {wording.listing(unused, 12)}.")
        if sheet.similar_sheets:
            notes.append(f"These sheets look alike but are not imported: {wording.listing(sheet.similar_sheets)}.")
        if sheet.skipped:
            notes.append(f"Lines skipped: {wording.listing([f'{line} ({why})' for line, why in sheet.skipped])}.")
        return notes


def read_within_limit(file: IO[bytes] | Any, size: int | None) -> bytes:
    try:
        check_file_size(size or 0)
    except UnreadableFile as error:
        raise Refused(str(error), "file") from error
    return file.read(MAX_FILE_BYTES + 1)  # a pipe has no size


def sheet_as_sent(kind: str, content: bytes, layout: Layout) -> Sheet:
    read = partial(read_sheet, content, KINDS[kind].fields, columns=list(layout.mapping.values()))
    try:
        sheet = read(sheet=layout.sheet)
        is_empty_template = sheet.columns == GUIDE_COLUMNS and not layout.sheet and sheet.sheet_names
        return read(sheet=sheet.sheet_names[0]) if is_empty_template else sheet
    except UnreadableFile as error:
        raise Refused(str(error), "file") from error


def open_sheet(kind: str, content: bytes, layout: Layout) -> Sheet:
    sheet = sheet_as_sent(kind, content, layout)
    dated = (
        "date" in suggest_mapping(sheet.columns, KINDS[kind].fields) | layout.constants
        or layout.mapping.get("date") in sheet.columns
    )
    return by_month(sheet) if KINDS[kind].by_month and not dated else sheet


def prepare(kind_name: str, content: bytes, layout: Layout) -> Prepared:
    kind, sheet = KINDS[kind_name], open_sheet(kind_name, content, layout)
    layout = layout.completed(kind, sheet)
    layout.check(kind, sheet)
    parsed = parse_rows(
        sheet,
        kind.fields,
        layout.mapping,
        layout.constants,
        date_order=layout.date_order,
        decimal_mark=layout.decimal_mark,
    )
    if layout.gaps or layout.hours_per_unit != 1:
        parsed.rows = _as_running_hours(parsed.rows, kind, layout)
    return Prepared(kind, layout, replace(sheet, rows=[]), parsed)


def _as_running_hours(rows: Sequence[Row], kind: ImportKind, layout: Layout) -> list[Row]:
    """Gaps are added in the order of their dates, and then of their lines."""
    converted = list(rows)
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    for row in sorted(converted, key=lambda row: row.values.get("date") or datetime.date.min):
        for name in kind.times:
            if (value := row.values.get(name)) is not None:
                if layout.gaps and name in kind.running:
                    clock = (name, *(wording.fold(row.values.get(each, "")) for each in kind.running[name]))
                    value = totals[clock] = totals[clock] + value
                row.values[name] = round(value * layout.hours_per_unit, 6)
    return converted
