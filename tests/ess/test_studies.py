import pytest

from apps.ess.models import Removal
from tests import samples
from tests.reference import reference_file

TERMS = {
    "date_from": "2025-01-01",
    "date_to": "2025-12-31",
    "age_years": 5,
    "cost_per_removal": 1000,
    "labour": 2000,
    "cost_per_repair": 0,
}


@pytest.fixture
def fleet(cast):
    cast.load("removals", samples.REMOVALS)
    cast.load(
        "fleet-hours",
        "item,date,hours,systems\n" + "".join(f"Radar set,2025-{month:02}-15,900,40\n" for month in range(1, 13)),
    )


def study(cast, name="Study", **terms):
    pk = cast.staff.api("studies/", {"name": name} | terms).json()["id"]
    return pk, cast.results("ess")[name]


def test_removals_for_cause_are_ranked_and_units_never_removed_count(cast, fleet):
    _, result = study(cast, **TERMS)
    (row,) = result["lrus"]
    assert (row["classes"], result["left_out"]) == ({"1": 30, "6": 24}, {"not for cause": 1})
    assert (row["mtbr"], row["discrimination_ratio"], row["passes"]) == (200, 2.5, True)
    assert result["bad_actors_detail"]["process_average"] == 54 / 40
    assert [each["flagged"] for each in result["back_test"]][1] == 2


def test_the_code_table_can_be_edited(cast, fleet):
    _, result = study(cast, code_rules=[{"how_malfunction": "24*, 8*", "removal_class": "1_no_parts"}])
    assert (result["lrus"][0]["classes"], result["left_out"]) == (
        {"1_no_parts": 31},
        {"with codes that match no rule": 24},
    )


def test_one_job_is_one_removal_and_a_corrected_file_keeps_the_history(cast):
    assert cast.load("removals", samples.REMOVALS + "A1,Receiver,101,2025-02-01,B,Q,242\n").counts()["new"] == 55
    counts = cast.load("removals", samples.REMOVALS.replace(",800", ",799")).counts()
    assert (counts["changed"], counts["unchanged"]) == (1, 54)
    history = cast.staff.api(f"removals/{Removal.objects.get(job='C1').pk}/history/").json()["results"]
    assert [each["action"] for each in history] == ["Changed by import", "Imported"]


def test_a_budget_takes_the_best_units_and_none_is_listed_twice(cast, fleet):
    first, result = study(cast, budget=2500, **TERMS)
    (unit,) = result["pull_list"]
    # Near its 13 removals a year, less the 1.55 that a screen at 5 years leaves, for 20 years.
    assert unit["savings"] == pytest.approx(13 * (1 - 1 / 1.55) * 20 * 1000, rel=0.01)
    assert cast.staff.api(f"studies/{first}/approve/", {"reason": "Funded"}).status_code == 200
    assert cast.staff.api(f"studies/{first}/", {"budget": 1}, "PATCH").status_code == 400
    assert {unit["serial"], *(each["serial"] for each in study(cast, "Next", **TERMS)[1]["pull_list"])} == {
        "100",
        "101",
    }
    assert (
        "already listed"
        in cast.staff.api("screenings/", {"item": "Receiver", "serial": unit["serial"], "date": "2026-01-01"}).text
    )


def test_screened_units_are_compared_with_the_rest(cast, fleet):
    cast.staff.api("screenings/", {"item": "Receiver", "serial": "100", "date": "2025-11-29", "defects": 3})
    result = cast.results("screening")["Receiver"]
    # From 29 November: one removal of the screened unit, and three among the 29 others.
    assert result["mtbr_ratio"] == pytest.approx(3 / 29)
    assert result["lower"] < result["mtbr_ratio"] < result["upper"]


def test_a_removal_raised_to_a_report_is_still_one_event(cast, fleet):
    removal = Removal.objects.get(job="A7")
    reports = {cast.staff.api(f"removals/{removal.pk}/raise/", {"symptom": "Dead"}).json()["report"] for _ in range(2)}
    events = cast.contractor.api(f"serials/{removal.unit_id}/timeline/").json()["results"]
    assert (len(reports), [each["event"] for each in events]) == (1, ["Removal A7, raised to F-0001"])
    assert study(cast, **TERMS)[1]["removals"] == 54


@pytest.mark.parametrize("step", ["data", "rank", "serials", "screen", "economics", "act"])
def test_each_step_can_be_read_with_no_data(cast, step):
    pk, _ = study(cast, proposed=[{"level": "LRU", "parameter": "cycles", "value": 4}])
    page = cast.manager.page(f"studies/{pk}/?step={step}").text
    assert "No removal for cause" in page
    assert ("Falls short" in page) == (step == "screen")


def test_aircraft_air_conditioners_are_ranked_by_their_own_hours(cast):
    layout = {"columns": {"serial": "aircraft", "hours_run": "time"}, "constants": {"item": "Air conditioner"}}
    cast.load("removals", reference_file("data/public/acfail.csv").read_bytes(), **layout)
    _, result = study(cast)
    assert (result["removals"], result["bad_actors_detail"]["units"], result["bad_actors_detail"]["warnings"]) == (
        213,
        13,
        [],
    )


def test_excavators_are_ranked_with_what_more_is_needed(cast):
    columns = {"date": "BscStartDate", "serial": "Asset", "description": "OriginalShorttext"}
    cast.load(
        "removals",
        reference_file("data/public/excavators.csv").read_bytes(),
        columns=columns,
        constants={"item": "Excavator"},
    )
    _, result = study(cast, date_from="2000-01-01")
    assert (result["removals"], len(result["bad_actors_detail"]["points"])) == (5485, 5)
    assert "need fleet hours" in result["warnings"][1]
