"""The same records, in any mix of the forms that people send, give the same stored data."""

import csv
import datetime
import html
import io

import pytest
import xlwt
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from apps.core.problems import Refused
from apps.programs.models import HoursEntry, Unit
from tests.imports.reading.files import workbook

SEEDED = settings(
    max_examples=40, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
ENDS = [datetime.date(2025, month, day) for month, day in ((1, 31), (3, 31), (6, 30), (9, 30))]
DATES = {
    "iso": str,
    "us": "{:%m/%d/%Y}".format,
    "european": "{:%d.%m.%Y}".format,
    "short": "{:%d-%b-%y}".format,
    "military": lambda day: f"{day:%d %b %Y}".upper(),
    "timed": "{} 17:30".format,
    "excel": lambda day: str((day - datetime.date(1899, 12, 30)).days),
}
HOURS = {
    "plain": "{:.2f}".format,
    "thousands": "{:,.2f}".format,
    "comma": lambda hours: f"{hours:,.2f}".translate(str.maketrans(",.", ".,")),
    "clock": lambda hours: f"{int(hours)}:{round(hours % 1 * 60):02}",
    "unit": "{:.2f} h".format,
}


def as_ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Log")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            if value == "#N/A":  # as LibreOffice saves an error
                cell.setAttribute("stringvalue", "")
                cell.attributes[
                    "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0", "value-type"
                ] = "error"
                cell.get_nsprefix("urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0")
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.write(buffer := io.BytesIO())
    return buffer.getvalue()


def as_xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Log")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.row(number).set_cell_error(column, "#N/A!") if value == "#N/A" else sheet.write(number, column, value)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def as_html(rows):
    lines = ("<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<html><table>{''.join(lines)}</table></html>".encode()


@st.composite
def files(draw):
    """Hours by serial and date, and a file that holds them."""

    def one(*options):
        return draw(st.sampled_from(options))

    quarters = st.integers(1, 5600).map(lambda number: number / 4)
    records = draw(
        st.dictionaries(
            st.tuples(st.sampled_from(["0071", "Ä-2", "12E3"]), st.sampled_from(ENDS)), quarters, min_size=2
        )
    )
    date, hours = DATES[one(*DATES)], HOURS[one(*HOURS)]
    header = [one("test", "TEST"), one("item", "LRU"), one("serial", "S/N"), "Remarks"]
    place = [one("RGT-1", "rgt-1"), one("Receiver", " receiver ")]
    if draw(st.booleans()):
        header += [one("date", "Period end"), one("hours", "Hours (h)")]
        rows = [[*place, serial, "as; is, fine", date(day), hours(run)] for (serial, day), run in records.items()]
    else:
        header += map(one("{:%b-%y}".format, "{:%Y-%m}".format, "{:%B %Y}".format), ENDS)
        serials = dict.fromkeys(serial for serial, _ in records)
        rows = [
            [*place, each, "", *(hours(records[each, day]) if (each, day) in records else "" for day in ENDS)]
            for each in serials
        ]
    rows = draw(st.permutations(rows))
    rows[1:1] = one([], [[]], [header])
    total = one([], [["Total", *[""] * (len(header) - 2), hours(sum(records.values()))]])
    rows = [*one([], [["Monthly report"], []]), header, *rows, *total]

    form = one("text", "text", "xlsx", "xls", "ods", "html")
    if form == "xlsx":
        return records, workbook({"Cover": [["Prepared for the program office"]], "Log": rows})
    if form != "text":
        return records, {"xls": as_xls, "ods": as_ods, "html": as_html}[form](rows)
    delimiter, end = one(",", ";", "\t"), one("\n", "\r\n", "\r")
    csv.writer(buffer := io.StringIO(), delimiter=delimiter, lineterminator=end).writerows(rows)
    return records, (one("", f"sep={delimiter}{end}") + buffer.getvalue()).encode(
        one("utf-8", "utf-8-sig", "utf-16", "cp1252")
    )


@SEEDED
@given(files())
def test_any_form_gives_the_same_stored_data(cast, file):
    records, content = file
    with transaction.atomic():
        cast.load("hours", content)
        stored = HoursEntry.objects.filter(article__test=cast.test, article__unit__item=cast.receiver)
        found = {
            (serial, day): hours for serial, day, hours in stored.values_list("article__unit__serial", "date", "hours")
        }
        transaction.set_rollback(True)
    assert found == records


@SEEDED
@given(files(), st.floats(0, 1), st.integers(1, 200), st.binary(max_size=8))
def test_a_damaged_file_is_imported_whole_or_refused_whole(cast, file, where, length, junk):
    content = file[1]
    start = int(where * len(content))
    with transaction.atomic():
        try:
            expected = cast.load("hours", content[:start] + junk + content[start + length :]).counts()["rows"]
        except Refused:
            expected = 0
        stored = HoursEntry.objects.count(), Unit.objects.exists()
        transaction.set_rollback(True)
    assert stored == (expected, bool(expected))


@pytest.mark.parametrize("form", [as_xls, as_ods])
def test_an_error_cell_never_reads_as_blank(cast, form):
    rows = [["item", "date", "unit_hours"], ["Receiver", "2025-01-01", "5"], ["Receiver", "2025-01-02", "#N/A"]]
    with pytest.raises(Refused, match=r"Line 3, unit_hours.*spreadsheet error"):
        cast.load("failures", form(rows))
