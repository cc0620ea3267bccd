"""Fields and small files for the reader's tests."""

import io
import zipfile

import xlsxwriter

from apps.imports.reading import Field, parse_rows, read_sheet, suggest_mapping

FIELDS = (
    Field("report", "Report", "identifier", synonyms=("FR No",)),
    Field("test", "Test", "identifier"),
    Field("item", "Item", "identifier", synonyms=("LRU",)),
    Field("serial", "Serial number", "identifier", synonyms=("S/N",)),
    Field("date", "Date", "date", synonyms=("Failure date", "Period end")),
    Field("closed", "Closed", "date"),
    Field("hours", "Hours", "hours", synonyms=("Unit hours",)),
    Field("cost", "Cost", "number"),
    Field("quantity", "Quantity", "integer"),
    Field("description", "Description", "text"),
)


def read(content, **options):
    return read_sheet(content.encode() if isinstance(content, str) else content, FIELDS, **options)


def parse(content, constants=None, **answers):
    sheet = read(content)
    return parse_rows(sheet, FIELDS, suggest_mapping(sheet.columns, FIELDS), constants or {}, **answers)


def values(content, name, **answers):
    parsed = parse(content, **answers)
    assert parsed.problems == []
    return [row.values[name] for row in parsed.rows]


def problem_lines(content):
    return [problem.line for problem in parse(content).problems]


def column(name, *cells):
    """A tab-separated file, whose delimiter says nothing about the decimal mark."""
    return f"test\t{name}\n" + "".join(f"T\t{cell}\n" for cell in cells)


def workbook(sheets, edit=None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if edit:
            edit(book, sheet)
    return stream.getvalue()


def repacked(content, name, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as target:
        for member in source.namelist():
            target.writestr(member, change(source.read(member)) if member == name else source.read(member))
    return stream.getvalue()
