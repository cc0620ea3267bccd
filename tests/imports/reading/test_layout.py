import pytest

from .files import parse, problem_lines, read, values

LOG = "serial,date,hours\n0071,2026-01-31,10\n0071,2026-02-28,20.5\n"


def test_titles_and_captions_above_the_header_are_passed_over():
    assert read(f"Monthly log\nTest:,RGT-1,Item:,Receiver\n\n{LOG}").header_line == 4


def test_unknown_headers_are_found_below_a_title():
    assert read("Engine log\n\nengine,days,event\nE1,5,end\nE2,6,end\n").header_line == 3


def test_hand_mapped_names_find_the_header():
    assert read("Made by,Acme\nengine,days\nE1,x\n", columns=["Engine", "Days"]).header_line == 2


def test_a_record_that_holds_a_field_name_is_not_the_header():
    assert read("name,kind\nRadar,system\nReceiver,LRU\nMixer,SRU\n").header_line == 1


def test_a_record_sorted_above_the_header_is_a_problem():
    assert problem_lines(f"0072,2026-01-31,5\n{LOG}") == [1]


def test_blank_and_repeated_names_become_unique():
    sheet = read("serial,,hours,Hours,\n1,x,2,3,\n")
    assert sheet.columns == ["serial", "Column B", "hours (column C)", "Hours (column D)"]


def test_a_row_of_units_joins_the_header():
    assert read("serial,hours\n,(days)\n1,2\n").columns == ["serial", "hours (days)"]


def test_repeated_headers_and_footers_are_skipped_and_listed():
    sheet = read(f"{LOG}Page 1 of 2\n{LOG.upper()}")
    assert sheet.skipped == [(4, "Note or footer"), (5, "Repeated header")]
    assert len(sheet.rows) == 4


@pytest.mark.parametrize(
    "row",
    ["Total,,30.5", ",TOTAL:,30.5", "Grand total,,99", "0071 Total,,30.5", ",,30.5", "Total hours,,30:30"],
)
def test_a_totals_row_is_skipped_and_listed(row):
    sheet = read(LOG + row)
    assert (len(sheet.rows), sheet.skipped) == (2, [(4, "Totals row")])


def test_subtotals_and_a_grand_total_are_skipped_in_two_columns():
    content = "serial,hours\nA,1\nA,2\nA Total,3\nB,4\nB Total,4\nGrand Total,7\n"
    assert values(content, "hours") == [1, 2, 4]


@pytest.mark.parametrize(
    "content",
    [
        "description,hours\nFan,1\nFuse,2\nTotal loss of power,4\n",
        "item,quantity,cost\nFan,1,5\nFuse,1,5\nTotal air temperature probe,1,\n",
        "item,serial,date,hours\nFan,1,2026-01-01,1\nFan,2,2026-01-02,2\nTotal,3,2026-01-03,3\n",
        "serial,hours\n1,1\n2,2\n3,3\n",
    ],
)
def test_a_record_is_never_taken_for_a_total(content):
    parsed = parse(content)
    assert (len(parsed.rows), parsed.problems) == (3, [])


@pytest.mark.parametrize("row", ["Total,9", ",3", "Total flown,3"])
def test_a_row_that_could_be_either_is_a_problem(row):
    assert problem_lines(f"serial,hours\nA,1\nB,2\n{row}\n") == [4]
