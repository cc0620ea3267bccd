"""cases.json holds published examples, each recomputed independently of this code."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from apps.analyses.calculators import CALCULATORS
from relmath.demonstration import attributes
from relmath.demonstration.decision import decide, mtbf_bounds
from relmath.demonstration.design import design_fixed, design_sequential
from relmath.demonstration.plans import Plan, handbook_plans
from relmath.demonstration.risks import behaviour, true_risks
from relmath.errors import InvalidInput

CASES = json.loads(Path(__file__).with_name("cases.json").read_text())
PLANS = handbook_plans()


def expected(name):
    return pytest.approx(CASES[name]["expected"], rel=2e-6)


def calc(name, **request):
    return CALCULATORS[name].answer(request)


def simulate(plan, mtbf, trials, seed=0):
    gaps = np.random.default_rng(seed).exponential(mtbf, (trials, len(plan.accept)))
    return [decide(plan, times, plan.longest) for times in gaps.cumsum(1).tolist()]


@pytest.mark.parametrize("name", PLANS)
def test_true_risks_match_the_cases_and_a_simulation_of_the_real_decision(name):
    plan, kind = PLANS[name], "fixed" if PLANS[name].is_fixed else "sequential-risk"
    published = CASES[f"781-{kind}-{name}"]["expected"]
    producer, consumer = true_risks(plan)
    assert (producer, consumer) == pytest.approx((published["alpha"], published["beta"]), rel=1e-5)
    if not plan.is_fixed:
        time = CASES[f"781-sequential-time-{name}"]["expected"]["expected_theta1"]
        assert behaviour(plan, plan.ratio).expected_length == pytest.approx(time, rel=1e-5)
    for mtbf, wrong, risk in ((plan.ratio, "reject", producer), (1, "accept", consumer)):
        share = np.mean([each.outcome == wrong for each in simulate(plan, mtbf, 6000)])
        assert share == pytest.approx(risk, abs=4 * (risk * (1 - risk) / 6000) ** 0.5)


def test_the_worked_plan_examples():
    plans = {plan["plan"]: plan for plan in calc("demonstration-choice", upper_test_mtbf=750)["plans"]}
    fixed = {
        "theta1_h": "lower_test_mtbf",
        "duration_h": "maximum_hours",
        "alpha": "producer_risk",
        "beta": "consumer_risk",
    }
    assert {key: plans["XID"][name] for key, name in fixed.items()} == expected("781-xid-example")
    sequential = {
        "theta1_h": "lower_test_mtbf",
        "min_h": "minimum_hours",
        "expected_h": "expected_hours",
        "max_h": "maximum_hours",
    }
    assert {key: plans["IID"][name] for key, name in sequential.items()} == expected("781-iid-example")


@pytest.mark.parametrize(
    ("plan", "times", "hours", "outcome", "at"),
    [
        ("IIID", [], 439.99, "continue", None),
        ("IIID", [], 440, "accept", 440),
        ("IIID", [440], 440, "continue", None),
        ("IIID", [440.01, 441, 442, 443], 900, "accept", 440),
        ("IIID", [10, 20, 69.99], 900, "reject", 69.99),
        ("IIID", [70, 10, 20], 900, "reject", 70),
        ("IIID", [10, 20, 70.01], 855, "continue", None),
        ("XXID", [109.99], 200, "reject", 109.99),
        ("XXID", [110], 200, "reject", 110),
        ("XXID", [110.01], 200, "accept", 110),
    ],
)
def test_on_each_side_of_a_boundary_and_on_it(plan, times, hours, outcome, at):
    answer = calc("demonstration", plan=plan, lower_test_mtbf=100, times=times, hours=hours)
    assert (answer["decision"], answer["decided_at_hours"]) == (outcome, at)


def test_what_comes_next():
    # With 3 failures IIID accepts at 856 h. Failure 9 rejects up to 902 h, and failure 8 up to 763 h.
    answer = calc("demonstration", plan="IIID", lower_test_mtbf=100, times=[85, 310, 560], hours=644)
    assert answer["summary"].endswith(
        "Accept in 212 more hours with no failure; 6 more failures before then would reject, as would 5 within 119 h."
    )


def test_the_designs_at_ten_percent_and_ratio_two():
    assert design_fixed(0.1, 0.1, 2).longest == pytest.approx(20.1, abs=0.05)
    plan = design_sequential(0.1, 0.1, 2)
    assert behaviour(plan, 2).expected_length <= 13.1
    assert plan.longest <= 26
    assert np.mean([each.at for each in simulate(plan, 2, 4000)]) == pytest.approx(
        behaviour(plan, 2).expected_length, rel=0.03
    )


@pytest.mark.parametrize(
    "asked", [(0.1, 0.1, 2), (0.05, 0.2, 1.5), (0.3, 0.3, 3), (0.01, 0.01, 2.5), (0.4, 0.02, 20), (0.2, 0.1, 1.25)]
)
def test_a_designed_plan_keeps_within_the_risks_asked(asked):
    fixed, sequential = design_fixed(*asked), design_sequential(*asked)
    passing = stats.poisson.cdf(len(fixed.accept) - 2, fixed.longest / np.array([asked[2], 1]))
    for risks in ((1 - passing[0], passing[1]), true_risks(sequential)):
        assert (np.array(risks) <= asked[:2]).all()
    assert behaviour(sequential, asked[2]).expected_length <= behaviour(fixed, asked[2]).expected_length


def test_bounds_after_a_fixed_plan_are_the_chi_square_ones():
    for times, degrees in (([1, 2], 6), ([1, 2, 3, 4, 5, 6], 12)):
        decision = decide(PLANS["XIVD"], times, 10)
        bounds = mtbf_bounds(PLANS["XIVD"], decision, 0.8)
        chi = 2 * decision.at / stats.chi2.ppf([0.9, 0.1], [degrees, 2 * len(times)])
        assert (bounds.lower, bounds.upper) == pytest.approx(chi)


def test_bounds_after_a_sequential_stop_cover():
    bounds = [mtbf_bounds(PLANS["VID"], each, 0.8) for each in simulate(PLANS["VID"], 1.5, 300)]
    assert np.mean([each.lower <= 1.5 <= (each.upper or np.inf) for each in bounds]) > 0.78


@pytest.mark.parametrize(
    ("accept", "reject"),
    [([1, None], [None, 0.5]), ([2, 1, None], [None, None, 2]), ([1, 2], [None, 1]), ([1, 2, None], [None, 2, 2])],
)
def test_an_unsound_table_is_refused(accept, reject):
    with pytest.raises(InvalidInput):
        Plan("Contract", 2, accept, reject)


def test_mtbf_limits():
    def limits(hours, failures, confidence, ended="time"):
        return calc("mtbf-limits", hours=hours, failures=failures, confidence=confidence, ended=ended)

    stopped, timed = limits(820, 7, 0.8, "failure"), limits(820, 7, 0.8)
    assert {"point": stopped["mtbf"], "lower": stopped["lower"], "upper": stopped["upper"]} == expected("ci-two-sided")
    assert ({"lower": stopped["one_sided_lower"]}, {"point": timed["mtbf"]}) == (
        expected("ci-one-sided"),
        expected("ci-point-definition"),
    )
    assert {key: timed[key] for key in ("lower", "upper", "one_sided_lower")} == expected("ci-time-ended")
    assert {"one_sided_lower": limits(820, 0, 0.8)["one_sided_lower"]} == expected("ci-zero-failures")
    assert {
        "lower1": limits(3000, 6, 0.8)["one_sided_lower"],
        "lower2": limits(2000, 2, 0.8)["one_sided_lower"],
    } == expected("mtbf-lower-bound")
    for failures in (15, 20):
        found = {key: limits(1000 * failures, failures, 0.98, "failure")[key] for key in ("mtbf", "lower", "upper")}
        assert found | {"lower_if_time_terminated": limits(1000 * failures, failures, 0.98)["lower"]} == expected(
            f"mtbf-two-sided-{failures}"
        )
    assert {"mtbf": limits(9580, 8, 0.9)["mtbf"], "mtbf_all_failures": limits(9580, 10, 0.9)["mtbf"]} == expected(
        "censored-mtbf"
    )
    assert {"hours": calc("test-length", mtbf=80, confidence=0.9)["hours"]} == expected("zero-failure-test-time")


def test_poisson_chances():
    for name, side in (("poisson-ex1", "at_most"), ("poisson-ex2", "at_least"), ("poisson-ex3", "exactly")):
        given = CASES[name]["inputs"]
        assert {
            "p": calc("test-length", mtbf=given["mtbf_h"], hours=given["t_h"], failures=given[side])["chances"][side]
        } == expected(name)
    table = [1000 * attributes.poisson_chances(*point)[0] for point in CASES["poisson-exact-table"]["inputs"]["points"]]
    assert table == expected("poisson-exact-table")


def test_pass_fail():
    def values(name):
        return pytest.approx(list(CASES[name]["expected"].values()), rel=1e-7)

    rows = CASES["attribute-lower-bound"]["inputs"]["n_failures_confidence"]
    assert [attributes.reliability_lower_bound(*row) for row in rows] == values("attribute-lower-bound")
    levels = CASES["attribute-slide-rule"]["inputs"]["confidence"]
    assert [attributes.reliability_lower_bound(15, 1, level) for level in levels] == values("attribute-slide-rule")
    rows = CASES["attribute-sample-size"]["inputs"]["R_confidence_failures"]
    assert [attributes.trials_needed(*row) for row in rows] == values("attribute-sample-size")
    assert [calc("pass-fail", trials=50, failures=5, reliability=0.8)["confidence_shown"]] == values(
        "attribute-confidence"
    )
    lot, found = CASES["binomial-lot"]["expected"], calc("pass-fail", trials=4, failures=1)
    assert [1 - found[key] for key in ("upper", "lower", "one_sided_lower")] == pytest.approx(
        [lot["lower"], lot["upper"], lot["one_sided_upper"]]
    )
