"""Trend and fit tests: small cases worked from the formulas (to 1e-6), and simulated false alarms."""

import numpy as np
import pytest
from scipy import stats

from relmath import growth
from tests.relmath.simulation import BETA, END


def test_grouped_trend_follows_the_laplace_formula():
    # Middles −3/8 and 1/8 with shares 1/4 and 3/4: U = (−27/8 + 3/8) / √(12 × 3/64) = −4.
    test = growth.grouped_trend([100, 400], [9, 3])
    assert (test.statistic, test.direction) == (pytest.approx(-4), "improving")
    assert test.p_value == pytest.approx(2 * stats.norm.cdf(-4))
    assert growth.grouped_trend([100, 400], [0, 12]).direction == "worsening"


def test_counts_that_follow_a_power_law_exactly_fit_perfectly():
    test = growth.grouped_chi_square([100, 400, 900, 1600], [10, 10, 10, 10])
    assert (test.statistic, test.p_value) == pytest.approx((0, 1), abs=1e-9)


def test_grouped_chi_square_agrees_with_scipy():
    ends, counts = np.array([100, 200, 300, 400, 500]), [30, 8, 25, 9, 14]
    expected = 86 * np.diff((ends / 500) ** growth.fit_amsaa_grouped(ends, counts).beta, prepend=0)
    test = growth.grouped_chi_square(ends, counts)
    assert (test.statistic, test.p_value) == pytest.approx(tuple(stats.chisquare(counts, expected, ddof=1)))


def test_thin_intervals_are_merged_with_their_neighbours():
    split = growth.grouped_chi_square([100, 101, 200, 300, 301], [30, 1, 11, 20, 1])
    assert split == growth.grouped_chi_square([100, 200, 301], [30, 12, 21])


def test_the_failure_that_ends_a_test_is_left_out_of_the_fit_test():
    ended_by_failure = growth.cramer_von_mises([growth.System([90, 3, 20, 41], 90)], failure_terminated=True)
    assert ended_by_failure == growth.cramer_von_mises([growth.System([3, 20, 41], 90)])


def test_a_burst_of_failures_in_mid_test_does_not_fit():
    assert growth.cramer_von_mises([growth.System(np.linspace(480, 520, 30), END)]).p_value < 0.001


def fit_p_value(failures):
    return lambda rng: growth.cramer_von_mises([growth.System(rng.random(failures) ** (1 / BETA), 1)]).p_value


def grouped_fit_p_value(rng):
    ends = np.arange(1, 21)
    counts = rng.poisson(60 * np.diff((ends / 20) ** BETA, prepend=0))
    return growth.grouped_chi_square(ends, counts).p_value


def grouped_trend_p_value(rng):
    return growth.grouped_trend([2, 3, 9, 20, 30], rng.poisson([2, 1, 6, 11, 10])).p_value


@pytest.mark.parametrize(
    "p_value",
    [fit_p_value(3), fit_p_value(500), grouped_fit_p_value, grouped_trend_p_value],
    ids=["3 times", "500 times", "grouped fit", "grouped trend"],
)
def test_a_true_model_is_rejected_one_time_in_ten_at_the_ten_percent_level(p_value):
    """Tolerance: 3 standard errors of 2,000 trials."""
    rng = np.random.default_rng(1)
    assert np.mean([p_value(rng) < 0.1 for _ in range(2000)]) == pytest.approx(0.1, abs=0.02)
