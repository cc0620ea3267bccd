import pytest

from tests.reference import reference_file

from .files import parse, problem_lines, read


def records(name):
    parsed = parse(reference_file(f"data/awkward/{name}").read_bytes())
    assert parsed.problems == []
    # One file has its rows reversed and its item in lower case; matching names is the importer's job.
    rows = [row.values | {"item": row.values["item"].casefold()} for row in parsed.rows]
    return sorted(rows, key=lambda row: (row["serial"], row["date"]))


@pytest.mark.parametrize(
    ("name", "clean"),
    [
        ("failures_html.xls", "failures.csv"),
        ("failures_semicolon_cp1252.csv", "failures.csv"),
        ("failures_utf16.txt", "failures.csv"),
        ("hours_clock.csv", "hours.csv"),
        ("hours_title_total.xlsx", "hours.csv"),
    ],
)
def test_an_awkward_file_gives_the_rows_of_its_clean_file(name, clean):
    assert len(records(clean)) == 8
    assert records(name) == records(clean)


def test_the_error_cell_and_the_negative_hours_are_named():
    assert problem_lines(reference_file("data/awkward/refuse_failures.csv").read_bytes()) == [3, 6]


@pytest.mark.parametrize(
    ("name", "count"),
    [("acfail", 213), ("excavators", 5485), ("halfbeak", 73), ("lru_growth_test", 25), ("valveseat", 89)],
)
def test_public_data_loses_no_rows(name, count):
    sheet = read(reference_file(f"data/public/{name}.csv").read_bytes())
    assert (sheet.header_line, len(sheet.rows), sheet.skipped, sheet.problems) == (1, count, [], [])
