"""cases.json holds the worked figures of RADC-TR-87-225, each recomputed independently of this code."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from apps.analyses.calculators import CALCULATORS
from apps.ess.study.ranking import sru_gain
from benchmarks.bad_actors import simulate
from relmath.ess import economics, screen
from relmath.ess.bad_actors import classic_rule, funnel_limit, rate_ratio_bounds

CASES = json.loads(Path(__file__).with_name("cases.json").read_text())


def case(name):
    return CASES[name]["inputs"], CASES[name]["expected"]


def spread(removals, units):
    return np.bincount(np.arange(removals) % units, minlength=units)


def test_mtbr_and_the_discrimination_ratio():
    given, expected = case("discrimination-ratio")
    assert np.divide(given["specified"], [economics.mtbr(hours, 1, 1) for hours in given["mtbr"]]) == pytest.approx(
        expected, rel=1e-3
    )
    assert economics.mtbr(*case("mtbr-quantity")[0].values()) == pytest.approx(case("mtbr-quantity")[1], abs=0.005)
    for _, removals, printed in case("contributor-ranking")[1]:
        assert economics.mtbr(20317, 1, removals) == pytest.approx(printed, abs=1)
    assert sru_gain(*case("sru-effect")[0].values()) == case("sru-effect")[1]


def test_the_classic_rule():
    given, expected = case("bad-actor-threshold")
    rules = [classic_rule(spread(*pair)) for pair in zip(given["removals"], given["units"], strict=True)]
    assert [rule.threshold for rule in rules] == expected["D"]
    assert [rule.process_average for rule in rules] == pytest.approx(expected["mu"], abs=5e-4)
    units = [
        {"serial": str(n), "removals": int(count)} for n, count in enumerate([*spread(177, 68), *spread(168, 168)])
    ]
    found = CALCULATORS["bad-actors"].answer({"units": units})["classic"]
    assert (len(found["flagged"]), found["gain"]) == (68, pytest.approx(case("bad-actor-gain")[1]["gain"], rel=1e-5))


def test_costs_and_returns():
    for name in ("facility-cost", "facility-cost-2"):
        (durations, *rest), expected = case(name)[0].values(), case(name)[1]
        assert [economics.facility_cost(hours, *rest) for hours in durations] == pytest.approx(expected, abs=0.005)
    given, expected = case("implementation-cost")
    usual = {"unit_cost": 1, "savings_factor": 1, "labour": 6 + 3.24}
    requests = [
        usual | {"cost_per_repair": cost, "expected_defects": round(mu)}
        for cost, mu in zip(given["cost_per_repair"], given["mu"], strict=True)
    ]
    assert [each["cost"] for each in CALCULATORS["ess-roi"].answer(requests)] == pytest.approx(expected)
    for _, unit_cost, _, age, factor, cost, _, roi in case("annual-roi")[1]:
        found = CALCULATORS["ess-roi"].answer(
            {"unit_cost": unit_cost, "age": age, "savings_factor": factor, "labour": cost}
        )
        assert 100 * found["roi"] == pytest.approx(roi, abs=0.005)
    assert list(map(economics.improvement, case("age-factor")[0]["age"])) == case("age-factor")[1]


def test_the_spectrum_and_its_notches():
    given, expected = case("notching")
    assert [screen.density(high, given["bands"]) for _, high, _ in given["bands"]] == pytest.approx(expected, abs=5e-6)
    assert screen.grms(screen.spectrum()) == pytest.approx(case("grms")[1], abs=0.006)
    survey = [(30, 90, 20), (600, 900, 25)]
    area, _ = integrate.quad(screen.density, 20, 2000, (survey,), points=[30, 80, 90, 350, 600, 900])
    assert screen.grms(screen.spectrum(survey)) == pytest.approx(area**0.5, rel=1e-5)


def test_limits_and_ratio_bounds_agree_with_scipy():
    assert funnel_limit(2.0, stats.poisson.sf(5, 2.0)) == pytest.approx(6)
    share = stats.binomtest(30, 40).proportion_ci(0.9)
    assert rate_ratio_bounds(30, 200, 10, 100, 0.9) == pytest.approx([0.5 * p / (1 - p) for p in share])


def test_a_fleet_with_no_bad_actors_is_seldom_accused():
    assert simulate(200, 0)["adjusted"]["flags anything"] <= 0.15


def test_bad_actors_are_found_and_the_gain_is_honest():
    classic, adjusted = simulate(200, 0.1).values()
    assert adjusted["flagged"] >= 5
    assert adjusted["false share"] <= 0.1
    assert adjusted["bad in top 40"] >= 1.3 * classic["bad in top 40"]
    assert adjusted["gain error"] <= 0.05
