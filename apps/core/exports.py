"""Rows as a CSV or XLSX download. Text stays text: no cell can become a formula."""

import codecs
import csv
import datetime
import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

import xlsxwriter
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone
from django_tables2 import Table
from django_tables2.rows import BoundRow

from apps.core.counting import count_up_to
from apps.core.problems import Refused

FORMATS = ("csv", "xlsx")
WORKBOOK_ROWS = 100_000
BATCH = 2000


def plain(value: Any) -> Any:
    if isinstance(value, datetime.datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, int | float | Decimal | datetime.date):
        return value
    return str(value)


def rows_of(table: Table) -> Iterator[list[Any]]:
    """The header and every row, hidden columns too. Unlike `Table.as_values`, it keeps no record that it has read."""
    columns = [each for each in table.columns.iterall() if not each.column.exclude_from_export]
    records = table.data.data
    yield [str(column.header) for column in columns]
    for record in records.iterator(BATCH) if isinstance(records, QuerySet) else records:
        row = BoundRow(record, table)
        yield [plain(row.get_cell_value(column.name)) for column in columns]


def as_csv(rows: Iterator[Sequence[Any]]) -> Iterator[bytes]:
    def guard(value: Any) -> Any:
        risky = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
        return f"'{value}" if risky else value

    yield codecs.BOM_UTF8  # Excel needs the mark to read UTF-8
    while batch := list(islice(rows, BATCH)):
        csv.writer(text := io.StringIO()).writerows(map(guard, row) for row in batch)
        yield text.getvalue().encode()


def as_xlsx(rows: Iterable[Sequence[Any]]) -> bytes:
    buffer = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(buffer, options) as workbook:
        sheet = workbook.add_worksheet()
        bold = workbook.add_format({"bold": True})
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                # `write` would still take {=...} for an array formula.
                write = sheet.write_string if isinstance(value, str) else sheet.write
                write(number, column, value, bold if number == 0 else None)
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return buffer.getvalue()


def download(table: Table, name: str, extension: str) -> HttpResponseBase:
    """CSV is sent as it is read, so it has no limit. A workbook must be whole before its first byte goes."""
    if extension == "csv":
        headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
        return StreamingHttpResponse(as_csv(rows_of(table)), "text/csv; charset=utf-8", headers=headers)
    if isinstance(records := table.data.data, QuerySet) and count_up_to(records, WORKBOOK_ROWS) > WORKBOOK_ROWS:
        raise Refused(f"An Excel export holds up to {WORKBOOK_ROWS:,} rows. Filter the list, or export it as CSV.")
    return FileResponse(io.BytesIO(as_xlsx(rows_of(table))), as_attachment=True, filename=f"{name}.xlsx")
