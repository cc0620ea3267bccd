import pytest

from apps.imports.reading import Field, find_column, suggest_mapping

from .files import FIELDS


def test_names_labels_and_synonyms_match_loosely():
    assert suggest_mapping(["FR No.", "SERIAL_NUMBER", "Unit Hours [h]", "Cost ($)", "Notes"], FIELDS) == {
        "report": "FR No.",
        "serial": "SERIAL_NUMBER",
        "hours": "Unit Hours [h]",
        "cost": "Cost ($)",
    }


@pytest.mark.parametrize("header", ["Hours (days)", "Hours [cycles]", "Hours (min)", "Hours (1000 h)", "Cost ($K)"])
def test_a_column_in_another_unit_is_not_suggested(header):
    assert suggest_mapping([header], FIELDS) == {}


def test_a_column_serves_only_the_field_that_it_names_best():
    fields = [Field("unit_hours", "Unit hours", "hours", synonyms=("hours",)), Field("hours", "Run", "hours")]
    assert suggest_mapping(["Hours"], fields) == {"hours": "Hours"}


def test_two_columns_that_fit_equally_are_left_to_the_user():
    assert suggest_mapping(["Date (opened)", "Date (found)"], FIELDS) == {}


def test_typed_names_ignore_case_and_spaces():
    assert find_column(["Unit Hours"], " unithours") == "Unit Hours"
    assert find_column(["Unit Hours"], "hours") is None
