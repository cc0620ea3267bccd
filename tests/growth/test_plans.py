import datetime

import pytest

from apps.analyses.calculators import CALCULATORS
from apps.core.problems import Refused
from tests.cast import day
from tests.relmath.test_growth_management import case

TERMS = {"goal_mtbf": 80, "start_mtbf": 10, "start_hours": 100, "alpha": 0.5}  # AGARD LS-81: 1,600 h
ON_PLAN = [n * n for n in range(1, 29)]  # failure n at n² h is that plan's own line


def plan(cast, by=None, approve=True, **terms):
    draft = (by or cast.staff).api("growth-plans/", {"test": "RGT-1", "item": "Receiver"} | TERMS | terms).json()
    return cast.manager.api(f"growth-plans/{draft['id']}/approve/", {"reason": "Agreed"}).json() if approve else draft


def run(cast, times, mode="", hours=(400, 400)):
    cast.article("A", log=dict(zip(("2026-01-31", "2026-02-28"), hours, strict=True)))
    rows = "".join(f"RGT-1,Receiver,{time},{mode if number % 2 else ''}\n" for number, time in enumerate(times))
    cast.load("failures", "test,item,cumulative_hours,mode\n" + rows)


def fix(cast, date=None, **values):
    action = cast.staff.api(
        "actions/", {"mode": cast.staff.api("modes/").json()["results"][0]["id"], "description": "Fix"} | values
    )
    if date:
        cast.staff.api("incorporations/", {"action": action.json()["id"], "date": date})


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


def test_a_plan_is_solved_approved_and_then_never_changes(cast):
    approved = plan(cast, by=cast.staff)
    assert approved["test_hours"] == pytest.approx(1600)
    for path, body, method in (("", {"alpha": 0.3}, "PATCH"), ("void/", {"reason": "No"}, "POST")):
        assert "Re-plan" in cast.staff.api(f"growth-plans/{approved['id']}/{path}", body, method).text


def test_only_an_approved_plan_is_tracked_and_the_original_stays_visible(cast):
    run(cast, ON_PLAN)
    plan(cast, approve=False)
    assert "tracking" not in cast.growth()
    plan(cast)
    plan(cast, alpha=0.4)
    result = cast.growth()
    assert (result["plan"]["number"], result["original_curve"]["hours"][-1]) == (3, pytest.approx(1600))


def test_a_test_ahead_of_plan_is_green_once_its_fixes_are_in(cast):
    run(cast, ON_PLAN, mode="Joint")
    plan(cast, goal_mtbf=60, test_hours=1600)
    assert (cast.growth()["tracking"]["flag"], warned(cast.growth(), "no fix is recorded")) == ("yellow", True)
    fix(cast, "2026-02-20", accepted=True)
    result = cast.growth()
    assert (result["tracking"]["flag"], result["tracking"]["satisfactory"], result["warnings"]) == ("green", True, [])
    assert (result["failures"], result["adjusted"]) == (28, {"discounted": 14, "mtbf": 800 / 14})
    assert result["fix_marks"][0]["hours"] == pytest.approx(400 + 400 * 20 / 28)
    assert result["outlook"]["probability"] > 0.5


def test_no_growth_is_red_breaches_its_threshold_and_is_announced(cast):
    run(cast, range(10, 800, 10))
    plan(cast, milestones=[{"name": "CDR", "hours": 400, "threshold": 30}], phases=[{"name": "One", "end_hours": 400}])
    result = cast.growth()
    assert (result["tracking"]["flag"], result["tracking"]["satisfactory"]) == ("red", False)
    assert (warned(result, "Threshold breach at CDR"), warned(result, "stalled")) == (True, True)
    assert [phase["failures"] for phase in result["tracking"]["phases"]] == [40, 39]
    assert (result["recent"]["hours"], result["recent"]["failures"]) == (160, 15)
    assert "under 1%" in result["outlook"]["summary"]


def test_few_failures_are_too_early_not_green(cast):
    run(cast, [5, 300])
    plan(cast)
    assert cast.growth()["tracking"]["flag"] == "too_early"


def test_the_date_of_the_goal_follows_the_recent_pace(cast):
    run(cast, ON_PLAN, hours=(280, 560))  # 840 h in the 56 days that the log covers
    plan(cast)
    outlook = cast.growth()["outlook"]
    days = round((outlook["hours_to_goal"] - 840) / 15)
    assert outlook["date_of_goal"] == str(day("2026-02-28") + datetime.timedelta(days))


def test_a_status_that_rests_on_scoring_is_pointed_out(cast):
    run(cast, range(20, 800, 20))
    for report in cast.staff.api("failures/").json()["results"][:36]:
        cast.staff.api(f"failures/{report['id']}/scores/", {"reason": "handling"})
    assert warned(cast.growth(), "it would be “Below requirement”")


def test_an_article_with_few_hours_is_pointed_out(cast):
    run(cast, [5])
    cast.article("B", log={"2026-02-28": 50})
    assert warned(cast.growth(), "Under half the average hours of an article: B (50 h)")


def test_a_delayed_fix_is_projected_from_the_modes(cast):
    run(cast, range(80, 801, 80), mode="Joint")
    fix(cast, effectiveness=0.8)
    projection = cast.growth()["projection"]
    assert (projection["demonstrated_mtbf"], projection["growth_potential_mtbf"]) == pytest.approx((80, 800 / 6))
    assert projection["ranking"][0]["gain"] == pytest.approx(800 / 6 - 80)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"alpha": 0.8}, "unrealistic"),
        ({"alpha": 0.2}, "over three years"),
        ({"predicted_mtbf": 85}, "too little margin"),
    ],
)
def test_an_unrealistic_plan_is_warned_of(terms, words):
    assert warned(CALCULATORS["growth-plan"].answer(TERMS | terms), words)


@pytest.mark.parametrize(
    "terms",
    [
        {"alpha": 0},
        {"alpha": 1e-9},
        {"alpha": 1},
        {"goal_mtbf": None},
        {"phases": [{"end_hours": 5}, {"end_hours": 5}]},
    ],
)
def test_an_impossible_plan_is_refused(terms):
    with pytest.raises(Refused):
        CALCULATORS["growth-plan"].answer(TERMS | terms)


def test_the_projection_calculator_takes_bc_modes_as_fixed_in_the_test():
    given, expected = case("crow-extended-unbiased")
    fixes = {f"BD{number}": each for number, each in enumerate(given["fef"], 1)}
    answer = CALCULATORS["growth-projection"].answer(
        {"failures": given["failures"], "end": 400, "delayed_fixes": fixes}
    )
    assert answer["projected_mtbf"] == pytest.approx(expected["projected"], rel=1e-5)
