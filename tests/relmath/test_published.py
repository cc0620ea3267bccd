"""Worked examples. published.json names each source; the tolerance is half the last printed digit."""

import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from relmath import growth

CASES = json.loads(Path(__file__).with_name("published.json").read_text())


def printed(figure):
    return pytest.approx(float(figure), abs=0.5 * 10.0 ** Decimal(str(figure)).as_tuple().exponent)


def test_failure_terminated_fit_matches_reliawiki():
    case = CASES["failure_terminated"]
    fit = growth.fit_amsaa(case["times"])
    assert (fit.method, fit.failures, fit.end) == ("failure-terminated", 22, 620)
    assert fit.beta == printed(case["printed"]["beta"])
    assert fit.scale == printed(case["printed"]["lam"])
    assert fit.current_mtbf == printed(case["recomputed"]["mtbf"])


def test_time_terminated_fit_and_bounds_match_crow_1981():
    case = CASES["time_terminated"]
    fit = growth.fit_amsaa(case["times"], case["T"])
    bounds = growth.amsaa_bounds(fit, case["two_sided"])
    assert fit.method == "time-terminated"
    assert {
        "beta": fit.beta,
        "lam": fit.scale,
        "mtbf": fit.current_mtbf,
        "lower": bounds.lower,
        "upper": bounds.upper,
    } == {name: printed(figure) for name, figure in case["printed"].items()}


def test_three_systems_match_the_table_of_crow_1974():
    """The table as quoted does not give its own printed answer, which is met only to 0.6%."""
    case = CASES["three_systems"]
    fit = growth.fit_amsaa_systems([growth.System(times, case["T"]) for times in case["systems"]])
    assert fit.beta == printed(case["recomputed"]["beta"])
    assert fit.scale == printed(case["recomputed"]["lam"])
    assert fit.beta == pytest.approx(float(case["printed"]["beta"]), rel=0.006)
    assert fit.scale == pytest.approx(float(case["printed"]["lam"]), rel=0.006)


def test_failure_terminated_bounds_match_iec_61164():
    """The failure times are not quoted, so these are made to have the printed unbiased β.

    The source states λ and the MTBF with the unbiased β, but its bounds are on the plain estimate.
    """
    case = CASES["failure_terminated_bounds"]
    n, end = case["n"], case["T"]
    early = end * np.exp(-(n - 2) / case["beta_unbiased"] / (n - 1))
    fit = growth.fit_amsaa([early] * (n - 1) + [end])
    bounds = growth.amsaa_bounds(fit, case["two_sided"])
    assert n / end**fit.beta_unbiased == printed(case["recomputed"]["lam"])
    assert end / (n * fit.beta_unbiased) == printed(case["printed"]["mtbf"])
    assert bounds.lower == printed(case["printed"]["lower"])
    assert bounds.upper == printed(case["printed"]["upper"])


def test_grouped_fit_matches_reliawiki():
    case = CASES["grouped"]
    fit = growth.fit_amsaa_grouped(case["ends"], case["counts"])
    assert (fit.method, fit.beta_unbiased) == ("grouped", None)
    assert fit.beta == printed(case["printed"]["beta"])
    assert fit.scale == printed(case["printed"]["lam"])
    assert fit.current_mtbf == printed(case["recomputed"]["mtbf"])


def test_duane_fit_matches_ramstk():
    case = CASES["duane"]
    fit = growth.fit_duane(case["times"])
    assert fit.alpha == printed(case["printed"]["alpha"])
    assert 1 / fit.k == printed(case["printed"]["b"])


def test_duane_line_through_the_points_of_radc_tr_84_20():
    case = CASES["duane_points"]
    fit = growth.fit_duane_points(case["hours"], case["cumulative_mtbf"])
    assert fit.alpha == printed(case["recomputed"]["alpha"])
    assert fit.k == printed(case["recomputed"]["K"])
    assert fit.instantaneous_mtbf(case["recomputed"]["hours"]) == printed("70.000")


def test_unbiased_beta_and_cramer_von_mises_match_iec_61164():
    case = CASES["first_occurrences"]
    test = growth.cramer_von_mises([growth.System(case["times"], case["T"])])
    assert growth.fit_amsaa(case["times"], case["T"]).beta_unbiased == printed(case["printed"]["beta_bd"])
    assert test.statistic == printed(case["printed"]["cvm_bd"])
    assert test.p_value > 0.1


def test_tabled_critical_value_has_a_p_value_of_ten_percent():
    """16 failures, drawn together until C² is the tabled value. Tolerance: 3 simulation errors."""

    def bunched(width):
        return growth.cramer_von_mises([growth.System(0.5 + width * np.linspace(-0.5, 0.5, 16), 1)])

    critical = float(CASES["first_occurrences"]["printed"]["cvm_critical"])
    width = brentq(lambda width: bunched(width).statistic - critical, 0.01, 0.99)
    assert bunched(width).p_value == pytest.approx(0.1, abs=0.007)


@pytest.mark.parametrize("ending", ["time", "failure"])
def test_multipliers_match_the_independent_tables(ending):
    for failures, confidence, lower, upper in CASES[f"{ending}_terminated_multipliers"]["rows"]:
        found = growth.crow_multipliers(failures, confidence, failure_terminated=ending == "failure")
        assert found == (printed(lower), printed(upper)), (failures, confidence)
