"""Confidence bounds, against simulated truth and against limits that can be worked out."""

import math

import numpy as np
import pytest
from scipy import stats

from relmath import growth
from tests.relmath import simulation


@pytest.mark.parametrize(
    ("trial", "size", "trials"),
    [
        (simulation.time_terminated, 5, 3000),
        (simulation.time_terminated, 30, 3000),
        # Exact bounds cover 90% and no more, so a 1% margin needs more trials.
        (simulation.failure_terminated, 5, 10_000),
        (simulation.failure_terminated, 30, 10_000),
        (simulation.grouped, 5, 500),
        (simulation.grouped, 30, 1000),
        (simulation.several_systems, 5, 500),
        (simulation.several_systems, 30, 1000),
    ],
)
def test_ninety_percent_bounds_cover_the_true_mtbf_89_to_99_times_in_100(trial, size, trials):
    assert 0.89 <= simulation.coverage(trial, size, trials) <= 0.99


@pytest.mark.parametrize(("systems", "least", "most"), [(5, 0.74, 0.84), (60, 0.87, 0.92)])
def test_mean_function_bounds_near_ninety_percent_only_with_many_systems(systems, least, most):
    """The robust variance is a large-sample one: this pins the shortfall that the manual states."""
    assert least <= simulation.coverage(simulation.mean_function, systems, 1000) <= most


@pytest.mark.parametrize("failure_terminated", [False, True])
def test_multipliers_reach_the_normal_limit_at_a_million_failures(failure_terminated):
    """ln(MTBF) has variance 2/n in the limit; the next term is of order 1/n."""
    spread = stats.norm.ppf(0.95) * math.sqrt(2e-6)
    found = growth.crow_multipliers(10**6, 0.9, failure_terminated=failure_terminated)
    assert np.log(found) == pytest.approx([-spread, spread], abs=3e-6)


def test_bounds_for_systems_with_equal_ends_are_those_of_the_pooled_failures():
    """Three systems that end together are one process at three times the rate. Tolerance 1e-9."""
    systems = [growth.System([4, 50, 170], 200), growth.System([1, 20, 90], 200), growth.System([], 200)]
    pooled = growth.amsaa_bounds(growth.fit_amsaa([4, 50, 170, 1, 20, 90], 200), 0.8)
    found = growth.systems_bounds(systems, 0.8)
    assert (found.lower, found.upper) == pytest.approx((3 * pooled.lower, 3 * pooled.upper), rel=1e-9)


def test_profile_bounds_meet_crows_as_the_ends_draw_together():
    """Crow's 90% multipliers for 5 failures are 0.35195 and 4.5174. Tolerance 1e-4."""
    systems = [growth.System([4, 50, 170], 200), growth.System([1, 90], 200.0001)]
    mtbf, found = growth.fit_amsaa_systems(systems).current_mtbf, growth.systems_bounds(systems, 0.9)
    assert (found.lower / mtbf, found.upper / mtbf) == pytest.approx((0.35195, 4.5174), rel=1e-4)


def test_grouped_bounds_meet_crows_as_the_intervals_narrow():
    """The same multipliers and tolerance."""
    ends = np.arange(1, 2001)
    counts = np.isin(ends, [100, 250, 500, 900, 1700])
    mtbf, found = (
        growth.fit_amsaa_grouped(ends, counts).current_mtbf,
        growth.grouped_bounds(ends, counts, 0.9),
    )
    assert (found.lower / mtbf, found.upper / mtbf) == pytest.approx((0.35195, 4.5174), rel=1e-4)


@pytest.mark.parametrize("failures", [1, 7, 400])
def test_constant_rate_bounds_leave_the_stated_poisson_tails(failures):
    """The definition of the bounds, by SciPy's Poisson distribution. Tolerance 1e-6."""
    bounds = growth.mtbf_interval(1000, failures, 0.8)
    assert stats.poisson.cdf(failures, 1000 / bounds.lower) == pytest.approx(0.1)
    assert stats.poisson.sf(failures - 1, 1000 / bounds.upper) == pytest.approx(0.1)
    assert growth.mtbf_lower_bound(1000, failures, 0.9) == pytest.approx(bounds.lower)


def test_failure_terminated_constant_rate_bounds_have_2n_degrees_of_freedom():
    """SciPy's chi-square distribution. Tolerance 1e-6."""
    expected = 2000 / stats.chi2.ppf([0.95, 0.05], 10)
    bounds = growth.mtbf_interval(1000, 5, failure_terminated=True)
    assert [bounds.lower, bounds.upper] == pytest.approx(expected)
    assert growth.mtbf_lower_bound(1000, 5, 0.95, failure_terminated=True) == pytest.approx(expected[0])


def test_no_failures_give_a_lower_bound_only():
    """exp(−T / lower) is the tail. Tolerance 1e-6."""
    assert growth.mtbf_interval(1000, 0) == growth.Interval(pytest.approx(1000 / math.log(20)), None, 0.9)
