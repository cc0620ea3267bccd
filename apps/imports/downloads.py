"""Workbooks for senders: an empty template, and their own file with its problems marked."""

import datetime
import io
from collections import defaultdict

import xlsxwriter
from django.http import FileResponse

from apps.imports.kinds import ImportKind
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.preparing import GUIDE_COLUMNS, sheet_as_sent
from apps.imports.reading import cell_text

FORMATS = {"identifier": "@", "date": "yyyy-mm-dd", "period": "yyyy-mm-dd"}  # as text, a serial keeps its zeros
EXAMPLES = {
    "date": "A date, such as 2026-03-14",
    "period": "A date or a month",
    "hours": "Hours, such as 120.5",
    "integer": "A whole number",
    "number": "A number",
}
MARKS = ("Line as sent", "Problems found")  # the columns that a marked file gains
EXCEL_ROWS = 1_048_575


def template(kind: ImportKind) -> FileResponse:
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"strings_to_formulas": False}) as book:
        records, guide, bold = (
            book.add_worksheet(kind.label),
            book.add_worksheet("Guide"),
            book.add_format({"bold": True}),
        )
        guide.write_row(0, 0, GUIDE_COLUMNS, bold)
        for index, field in enumerate(kind.fields):
            records.set_column(
                index,
                index,
                max(len(field.label) + 3, 14),
                book.add_format({"num_format": FORMATS.get(field.type, "General")}),
            )
            records.write_string(0, index, field.label, bold)
            guide.write_row(
                index + 1,
                0,
                [
                    field.label,
                    "Always" if field.required else "If known",
                    f"{EXAMPLES.get(field.type, 'Text')}. {field.help}",
                ],
            )
        records.freeze_panes(1, 0)
        guide.autofit()
    return _attachment(buffer, f"{kind.name}-template.xlsx")


def marked_file(upload: Import) -> FileResponse:
    """Once corrected, it can be imported as it is."""
    sheet = sheet_as_sent(upload.kind, upload.content(), Layout(**upload.layout))
    if tuple(sheet.columns[-len(MARKS) :]) == MARKS:  # it has been here before
        sheet.columns = sheet.columns[: -len(MARKS)]
    found = defaultdict(list)
    for problem in upload.preview.get("problems", ()):
        found[problem["line"]].append(problem)
    # A line that could not be split has no cells to give back, but must not vanish unnoticed.
    rows = sorted([*sheet.rows, *((each.line or 0, []) for each in sheet.problems)], key=lambda row: row[0])
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"constant_memory": True}) as book:
        bold, red = book.add_format({"bold": True}), {"bg_color": "#ffd9d4"}
        styles = {
            (marked, dated): book.add_format((red if marked else {}) | ({"num_format": "yyyy-mm-dd"} if dated else {}))
            for marked in (False, True)
            for dated in (False, True)
        }
        told = book.add_format(red | {"text_wrap": True})
        for start in range(0, max(len(rows), 1), EXCEL_ROWS):
            page, width = book.add_worksheet(), len(sheet.columns)
            page.freeze_panes(1, 0)
            page.set_column(0, width, 16)
            page.set_column(width + 1, width + 1, 100)
            for column, name in enumerate([*sheet.columns, *MARKS]):
                page.write_string(0, column, name, bold)
            for number, (line, cells) in enumerate(rows[start : start + EXCEL_ROWS], 1):
                problems = found.pop(line, []) + (found.pop(None, []) if number == 1 else [])
                wrong = {each["column"] for each in problems}
                for column, cell in enumerate(cells[:width]):
                    style = styles[sheet.columns[column] in wrong, isinstance(cell, datetime.date)]
                    if isinstance(cell, float | datetime.date):
                        page.write(number, column, cell, style)
                    else:
                        page.write_string(number, column, cell_text(cell), style)
                page.write_number(number, width, line)
                if problems:
                    text = "\n".join(
                        (f"{each['column']}: " if each["column"] else "") + each["message"] for each in problems
                    )
                    page.write_string(number, width + 1, text, told)
    return _attachment(buffer, f"{upload.name.rpartition('.')[0] or upload.name}-problems.xlsx")


def _attachment(buffer: io.BytesIO, name: str) -> FileResponse:
    buffer.seek(0)
    return FileResponse(buffer, as_attachment=True, filename=name)
