import json

import pytest

from apps.core.problems import Refused
from tests.reference import reference_file


def load(cast, kind, name, **layout):
    return cast.load(kind, reference_file(f"data/{name}").read_bytes(), **layout)


def plot(cast, name):
    cast.results("growth")
    test = cast.staff.api(f"tests/?q={name}").json()["results"][0]
    return cast.staff.page(f"tests/{test['id']}/growth/").context["parts"][1]


@pytest.mark.parametrize(
    ("hours", "failures"),
    [
        ("hours.csv", "failures.csv"),
        ("hours_by_month.csv", "failures_html.xls"),
        ("hours_clock.csv", "failures_semicolon_cp1252.csv"),
        ("hours_title_total.xlsx", "failures_utf16.txt"),
    ],
)
def test_each_awkward_pair_gives_the_expected_result(cast, hours, failures):
    expected = json.loads(reference_file("data/awkward/expected.json").read_text())
    load(cast, "hours", f"awkward/{hours}")
    load(cast, "failures", f"awkward/{failures}")
    result = cast.growth()
    assert result["cumulative_hours"] == pytest.approx(expected["cumulative_hours"], abs=5e-4)
    assert result["hours"] == expected["hours"]
    assert result["amsaa"]["beta"] == pytest.approx(expected["beta"], abs=5e-6)
    # The file's own cumulative hours give 361.305, which it rounds up.
    assert result["amsaa"]["current_mtbf"] == pytest.approx(expected["current_mtbf"], abs=1e-2)


def test_two_lrus_with_only_cumulative_hours(cast):
    columns = {"test": "LRU", "item": "LRU", "cumulative_hours": "Cum_ETI", "report": "Report_No"}
    load(cast, "failures", "public/lru_growth_test.csv", columns=columns)
    result = cast.growth(test="G1")
    assert (result["failures"], result["hours"], result["method"]) == (15, 2502, "failure-terminated")
    assert plot(cast, "G1").series[0].y[-1] == pytest.approx(166.8)  # the file's own Cum_MTBF


def test_a_fleet_of_engines(cast):
    layout = {"columns": {"serial": "engine", "time": "days"}, "constants": {"test": "Fleet", "item": "Engine"}}
    load(cast, "events", "public/valveseat.csv", **layout)
    result = cast.growth(test="Fleet")
    assert (result["failures"], result["articles"], result["method"]) == (48, 41, "several systems")
    assert result["mcf"]["mean"][0] == pytest.approx(1 / 41)
    assert len(plot(cast, "Fleet").series[0].x) == 48
    assert load(cast, "events", "public/valveseat.csv", **layout).counts()["unchanged"] == 89


def test_a_deteriorating_diesel_is_said_to_be_getting_worse(cast):
    load(cast, "events", "public/halfbeak.csv", constants={"test": "Halfbeak", "item": "Diesel"}, hours_per_unit=1000)
    assert cast.growth(test="Halfbeak")["hours"] == pytest.approx(25_518, abs=1)
    assert cast.growth(test="Halfbeak")["summary"].startswith("Reliability is getting worse")
    assert len(plot(cast, "Halfbeak").series[0].x) == 71


def test_the_faulty_file_is_refused_whole(cast):
    load(cast, "hours", "awkward/hours.csv")
    with pytest.raises(Refused) as refusal:
        load(cast, "failures", "awkward/refuse_failures.csv")
    assert [problem.line for problem in refusal.value.problems] == [3, 6, 8]
    assert cast.staff.api("failures/").json()["results"] == []


def test_gaps_between_failures_add_up_for_each_aircraft(cast):
    layout = {"columns": {"serial": "aircraft"}, "constants": {"test": "720", "item": "Cooler"}, "gaps": True}
    load(cast, "events", "public/acfail.csv", **layout)
    result = cast.growth(test="720")
    assert (result["failures"], result["hours"], result["articles"]) == (213, 19_839, 13)  # Proschan's totals
