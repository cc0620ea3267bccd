import math

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.imports.reading import UnreadableFile

from .files import column, parse, repacked, workbook

CSV = 'Log\nserial,date,hours,description\n0071,13/01/2026,6.5,"a, b"\n0072,14-Mar-26,1:30,5 µm\nTotal,,8,\n'
HTML = b"<table><tr><th>serial<th>hours<tr><td rowspan=2>1<td>2&#48;<tr><td colspan=2>3</table>"
XLSX = workbook({"Log": [["Serial", "Hours"], [71, 5], ["0072", "=1+1"]]})
PIECES = st.sampled_from([b'"', b",", b"\n", b"\0", b"<", b"<![", b"9", b"-", b""]) | st.binary(max_size=4)
EDITS = st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 4), PIECES), min_size=1, max_size=5)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


def damaged(content, edits):
    for position, length, piece in edits:
        position %= len(content) + 1
        content = content[:position] + piece + content[position + length :]
    return content


def assert_read_or_refused(content):
    try:
        parsed = parse(content)
    except UnreadableFile:
        return
    for value in (value for row in parsed.rows for value in row.values.values()):
        assert "\0" not in str(value)
        assert not isinstance(value, float) or (math.isfinite(value) and value >= 0)


@seeded(300)
@given(st.sampled_from([CSV.encode(), CSV.encode("utf-16"), HTML]), EDITS)
def test_damaged_text_is_read_or_refused(content, edits):
    assert_read_or_refused(damaged(content, edits))


@seeded(50)
@given(EDITS)
def test_a_damaged_archive_is_read_or_refused(edits):
    assert_read_or_refused(damaged(XLSX, edits))


@seeded(25)
@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml"]), EDITS)
def test_a_damaged_worksheet_is_read_or_refused(part, edits):
    assert_read_or_refused(repacked(XLSX, part, lambda xml: damaged(xml, edits)))


@seeded(25)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"]), st.binary(max_size=600))
def test_random_bytes_are_read_or_refused(mark, content):
    assert_read_or_refused(mark + content)


@seeded(200)
@given(
    st.sampled_from(["date", "hours", "cost", "quantity", "serial"]),
    st.lists(st.text("0123456789.,:/- eEhm$()²٣", max_size=12), min_size=1, max_size=4),
)
def test_any_cell_is_a_value_or_a_problem(name, cells):
    assert_read_or_refused(column(name, *cells))
