"""Rows as a CSV or XLSX download. Text stays text: no cell can become a formula."""

import csv
import datetime
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import xlsxwriter
from django.http import FileResponse
from django.utils import timezone


def plain(value: Any) -> Any:
    if isinstance(value, datetime.datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, int | float | Decimal | datetime.date):
        return value
    return str(value)


def as_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    def guard(value: Any) -> Any:
        risky = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
        return f"'{value}" if risky else value

    text = io.StringIO()
    csv.writer(text).writerows([guard(plain(value)) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def as_xlsx(rows: Iterable[Sequence[Any]]) -> bytes:
    buffer = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(buffer, options) as workbook:
        sheet = workbook.add_worksheet()
        bold = workbook.add_format({"bold": True})
        for number, row in enumerate(rows):
            for column, value in enumerate(map(plain, row)):
                # `write` would still take {=...} for an array formula.
                write = sheet.write_string if isinstance(value, str) else sheet.write
                write(number, column, value, bold if number == 0 else None)
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return buffer.getvalue()


FORMATS = {"csv": as_csv, "xlsx": as_xlsx}


def download(rows: Iterable[Sequence[Any]], name: str, extension: str) -> FileResponse:
    content = io.BytesIO(FORMATS[extension](rows))
    return FileResponse(content, as_attachment=True, filename=f"{name}.{extension}")
