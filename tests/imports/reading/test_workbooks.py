import datetime as dt
import io
import zipfile

import pytest

from apps.imports.reading import UnreadableFile, limits

from .files import parse, problem_lines, read, repacked, values, workbook

HEADER = ["Serial", "Hours"]
SHEET_XML = "xl/worksheets/sheet1.xml"


def test_the_cover_is_passed_over_and_lines_are_the_spreadsheets():
    sheet = read(workbook({"Cover": [["Status"], ["Test", "RGT-1"]], "Log": [[], [], HEADER, [], [71, 5]]}))
    assert (sheet.name, sheet.sheet_names, sheet.header_line) == ("Log", ["Cover", "Log"], 3)
    assert [line for line, _ in sheet.rows] == [5]
    assert sheet.samples("Serial") == ["71"]


def test_another_sheet_of_records_is_named_and_can_be_chosen():
    content = workbook({"Jan": [HEADER, [1, 5]], "Feb": [HEADER, [2, 6]]})
    assert read(content).similar_sheets == ["Feb"]
    assert read(content, sheet="feb").samples("Hours") == ["6"]
    with pytest.raises(UnreadableFile, match='"Jan", "Feb"'):
        read(content, sheet="Mar")


def test_identifiers_read_as_the_spreadsheet_shows_them():
    def edit(book, sheet):
        sheet.write(3, 0, 72, book.add_format({"num_format": "0000"}))

    content = workbook({"Log": [HEADER, [71.0, 1], ["0071", 1]]}, edit)
    assert values(content, "serial") == ["71", "0071", "0072"]


def test_an_identifier_turned_into_a_date_is_a_problem():
    assert problem_lines(workbook({"Log": [HEADER, [dt.date(2026, 1, 2), 1]]})) == [2]


def test_durations_are_hours():
    def edit(book, sheet):
        sheet.write(1, 1, 120.5 / 24, book.add_format({"num_format": "[h]:mm"}))
        sheet.write(2, 1, 6.25 / 24, book.add_format({"num_format": "h:mm"}))

    assert values(workbook({"Log": [HEADER, [1], [2]]}, edit), "hours") == [120.5, 6.25]


def test_error_cells_are_problems_even_alone_on_a_row():
    def edit(book, sheet):
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write_formula(3, 0, "=#REF!", None, "#REF!")

    problems = parse(workbook({"Log": [HEADER, [1], [2, 5]]}, edit)).problems
    assert [(problem.line, problem.column) for problem in problems] == [(2, "Hours"), (4, "Serial")]
    assert "#DIV/0!" in problems[0].message


def test_a_calculated_formula_gives_its_result():
    def edit(book, sheet):
        sheet.write_formula(1, 1, "=2+3", None, 5)
        sheet.write_formula(2, 1, "=2-2", None, 0)

    assert values(workbook({"Log": [HEADER, [1], [2]]}, edit), "hours") == [5, 0]


@pytest.mark.parametrize("stored", [b"<v>0</v>", b"<v/>", b"<v></v>", b""])
def test_a_formula_never_calculated_is_a_problem_unless_it_is_plain_words(stored):
    content = workbook({"Log": [["Hours", "Description"], ["=2+3", "fan"], [1, "=BIT false alarm"]]})
    parsed = parse(repacked(content, SHEET_XML, lambda xml: xml.replace(b"</f><v>0</v>", b"</f>" + stored)))
    assert [problem.line for problem in parsed.problems] == [2]
    assert parsed.rows[0].values["description"] == "=BIT false alarm"


def test_a_merged_name_applies_to_each_row():
    content = workbook({"Log": [HEADER, [None, 1], [None, 2]]}, lambda _, sheet: sheet.merge_range("A2:A3", "0071"))
    assert values(content, "serial") == ["0071", "0071"]


def test_merged_hours_are_not_counted_twice():
    content = workbook({"Log": [HEADER, [1], [2]]}, lambda _, sheet: sheet.merge_range("B2:B3", 5))
    assert problem_lines(content) == [3]


def test_a_header_two_rows_tall_is_joined():
    def edit(book, sheet):
        sheet.merge_range("A1:A2", "Test")
        sheet.merge_range("B1:B2", "Serial")

    sheet = read(workbook({"Log": [[None, None, "Run"], [None, None, "time"], ["T", 1, 2]]}, edit))
    assert (sheet.columns, len(sheet.rows)) == (["Test", "Serial", "Run time"], 1)


def test_dates_that_excel_half_converted_are_refused():
    rows = [["Test", "Date"], ["T", dt.date(2026, 2, 1)], ["T", dt.date(2026, 5, 1)], ["T", "23/01/2026"]]
    parsed = parse(workbook({"Log": rows}))
    assert parsed.rows == []
    assert "swapped" in parsed.problems[0].message


def test_a_cell_in_the_far_corner_gives_a_message():
    content = workbook({"Log": [HEADER, [1, 2]]}, lambda _, sheet: sheet.write("XFD1048576", "x"))
    with pytest.raises(UnreadableFile, match="stray cell"):
        read(content)


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(UnreadableFile, match="unpacks"):
        read(workbook({"Log": [HEADER]}))


def test_an_opendocument_spreadsheet_is_read():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in [HEADER, ["07", 5]]
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Log">{rows}</table:table>')
    assert values(stream.getvalue(), "serial") == ["07"]
