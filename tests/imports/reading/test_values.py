import datetime as dt

import pytest

from apps.imports.reading import Field, parse_rows

from .files import FIELDS, column, parse, read, values


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        ("cost", "1,234.50", 1234.5),
        ("cost", "1.234,50 €", 1234.5),
        ("cost", "$1,234,567", 1234567),
        ("cost", "1\xa0234,5", 1234.5),
        ("cost", "1'234.5", 1234.5),
        ("cost", "0,125", 0.125),
        ("cost", "1.5E+3", 1500),
        ("cost", "n/a", None),
        ("cost", "", None),
        ("quantity", "3.0", 3),
        ("hours", "120:30", 120.5),
        ("hours", "120:30:00", 120.5),
        ("hours", "120.5 h", 120.5),
        ("hours", "120h 30m", 120.5),
        ("serial", "\xa00071 ", "0071"),
        ("serial", '="0071"', "0071"),
        ("serial", "71.0", "71"),
        ("serial", "12E3", "12E3"),
        ("serial", "", ""),
        ("description", "=BIT false alarm", "=BIT false alarm"),
        ("description", "'-5 V rail", "-5 V rail"),
        ("description", "'tis broken", "'tis broken"),
        ("description", "#3 engine", "#3 engine"),
    ],
)
def test_values_are_read_as_people_write_them(name, cell, value):
    [found] = values(column(name, cell), name)
    assert found == value
    assert name != "quantity" or isinstance(found, int)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-14",
        "2026/3/14",
        "20260314",
        "2026-03-14T23:30:00-05:00",
        "3/14/2026 1:05 PM",
        "14.03.2026",
        "14/3/26",
        "14-Mar-26",
        "14 MAR 2026",
        "14MAR2026",
        "Saturday, March 14th, 2026",
        "46095",
        "46095.75",
    ],
)
def test_dates_are_read_as_people_write_them(cell):
    assert values(column("date", cell), "date") == [dt.date(2026, 3, 14)]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *[("hours", cell) for cell in ["-3", "(3)", "-0:30", "NaN", "inf", "1e999", "5 days", "1:75", "$5"]],
        *[("cost", cell) for cell in ["1_000", "1,2,3", "12 34", "50%"]],
        *[("date", cell) for cell in ["2026-02-30", "Mar 2026", "Mar-26", "2026", "1900-01-01", "13/13/2026"]],
        ("quantity", "1.5"),
        ("serial", "1.23457E+11"),
        ("description", "#REF!"),
    ],
)
def test_a_bad_value_is_a_problem_that_quotes_it(name, cell):
    parsed = parse(column(name, cell))
    [problem] = parsed.problems
    assert (problem.line, problem.column, parsed.rows) == (2, name, [])
    assert f'"{cell}"' in problem.message


def test_nul_reaches_neither_rows_nor_messages_nor_samples():
    content = column("description", "a\0b")
    parsed = parse(content)
    assert parsed.rows == []
    assert "\0" not in parsed.problems[0].message + read(content).samples("description")[0]


def test_outline_numbers_keep_their_zero():
    assert values(column("item", "1.0", "1.1", "1.10"), "item") == ["1.0", "1.1", "1.10"]


@pytest.mark.parametrize(
    ("name", "cells", "question", "answer", "first"),
    [
        ("date", ["01/02/2026", "03/04/2026"], "date_order", "dmy", dt.date(2026, 2, 1)),
        ("date", ["01/02/2026", "03/04/2026"], "date_order", "mdy", dt.date(2026, 1, 2)),
        ("date", ["26-01-05", "26-02-25"], "date_order", "dmy", dt.date(2005, 1, 26)),
        ("hours", ["1,234", "2,500"], "decimal_mark", ".", 1234),
        ("hours", ["1.234", "2.500"], "decimal_mark", ",", 1234),
    ],
)
def test_an_ambiguous_column_is_one_question(name, cells, question, answer, first):
    parsed = parse(column(name, *cells))
    assert ([problem.line for problem in parsed.problems], parsed.rows) == ([2], [])
    assert parsed.questions == {question}
    assert values(column(name, *cells), name, **{question: answer})[0] == first


def test_one_value_settles_its_column():
    assert values(column("hours", "1,234", "2,5"), "hours") == [1.234, 2.5]
    assert values(column("date", "1/2/2026", "1/23/2026"), "date")[0] == dt.date(2026, 1, 2)


def test_another_mapped_column_settles_it_but_an_unmapped_one_does_not():
    assert values("date,closed\n01/02/2026,25/02/2026\n", "date") == [dt.date(2026, 2, 1)]
    assert parse("serial;hours;version\n1;1.234;2.5\n").questions == {"decimal_mark"}


def test_commas_between_cells_settle_a_point_but_not_a_comma():
    assert values("serial,hours\n1,1.234\n", "hours") == [1.234]
    assert parse('serial,hours\n1,"1,234"\n').questions == {"decimal_mark"}


def test_a_date_against_the_order_of_the_others_is_a_problem():
    parsed = parse(column("date", "13/01/2026", "14/01/2026", "01/15/2026"))
    assert [problem.line for problem in parsed.problems] == [4]


def test_all_problems_come_at_once_and_good_rows_are_kept():
    fields = [Field("serial", "Serial", "identifier", required=True), Field("hours", "Hours", "hours")]
    sheet = read("serial,hours\n,x\n2,5\n3,x\n")
    parsed = parse_rows(sheet, fields, {"serial": "serial", "hours": "hours"}, {})
    assert [(p.line, p.column) for p in parsed.problems] == [(2, "serial"), (2, "hours"), (4, "hours")]
    assert [row.line for row in parsed.rows] == [3]


def test_rows_hold_only_mapped_and_constant_fields():
    parsed = parse_rows(read("a,b\nx,1\n"), FIELDS, {"item": "a", "serial": "a"}, {"date": "2026-03-14"})
    assert parsed.rows[0].values == {"item": "x", "serial": "x", "date": dt.date(2026, 3, 14)}


def test_a_bad_constant_is_one_problem():
    parsed = parse(column("serial", 1, 2), {"hours": "many"})
    assert ([problem.line for problem in parsed.problems], parsed.rows) == ([None], [])


def test_a_missing_column_is_one_problem():
    fields = [Field("item", "Item", "text", required=True), Field("hours", "Hours", "hours")]
    parsed = parse_rows(read(column("serial", 1, 2)), fields, {"hours": "Run"}, {})
    assert ([problem.line for problem in parsed.problems], parsed.rows) == ([None, None], [])


def test_a_header_alone_is_a_problem():
    assert "no records" in parse("serial,hours\n").problems[0].message
