"""Thin, impossible and extreme data. Expected values are worked from the formulas, to 1e-6."""

import dataclasses
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relmath import growth
from relmath.errors import InsufficientData, InvalidInput, MethodError
from relmath.growth import System


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        (growth.fit_amsaa, ([0, 5], 10), "greater than zero"),
        (growth.fit_amsaa, ([1, 11], 10), "after the end"),
        (growth.fit_amsaa, ([1, math.nan],), "must be a number"),
        (growth.fit_amsaa, ([1, "soon"],), "must be a number"),
        (growth.fit_amsaa, ([1, 2], math.inf), "must be a number"),
        (growth.fit_amsaa, ([1, 1e300],), "realistic size"),
        (growth.fit_amsaa, ([[1, 2]],), "plain list"),
        (growth.fit_amsaa_grouped, ([1, 2], [3]), "one failure count for each"),
        (growth.fit_amsaa_grouped, ([2, 2], [3, 3]), "end later"),
        (growth.fit_amsaa_grouped, ([1, 2], [3, 0.5]), "whole number"),
        (growth.fit_amsaa_grouped, ([1, 2], [3, -1]), "whole number"),
        (growth.fit_amsaa_systems, ([System([1, 9], 5), System([2], 20)],), "after the end"),
        (growth.fit_amsaa_systems, ([System([1, 2], 5), System([], -1)],), "greater than zero"),
        (growth.fit_duane_points, ([1, 2], [1]), "one cumulative MTBF for each"),
        (growth.fit_duane_points, ([1, 2], [1, 0]), "greater than zero"),
        (growth.fit_amsaa([1, 2]).cumulative_mtbf, ([0, 1],), "greater than zero"),
        (growth.amsaa_bounds, (growth.fit_amsaa([1, 2]), 90), "between 0 and 1"),
        (growth.amsaa_bounds, (growth.fit_amsaa_grouped([1, 2], [3, 2]), 0.9), "need the data"),
        (growth.mtbf_interval, (100, 1.5), "whole number"),
        (growth.mtbf_interval, (0, 1), "greater than zero"),
        (growth.mtbf_lower_bound, (100, 1, 1), "between 0 and 1"),
    ],
)
def test_impossible_input_is_refused_with_the_reason(method, arguments, message):
    with pytest.raises(InvalidInput, match=message):
        method(*arguments)


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        (growth.fit_amsaa, ([],), "at least 2 failures, and there are none"),
        (growth.fit_amsaa, ([5], 10), "at least 2 failures, and there is only 1"),
        (growth.fit_amsaa, ([10, 10], 10), "very end"),
        (growth.fit_amsaa_grouped, ([10], [8]), "at least 2 intervals"),
        (growth.fit_amsaa_grouped, ([10, 20], [8, 0]), "first interval"),
        (growth.fit_amsaa_grouped, ([10, 20], [0, 8]), "last interval"),
        (growth.fit_amsaa_systems, ([],), "no systems"),
        (growth.fit_amsaa_systems, ([System([9, 9], 9), System([], 4)],), "very end"),
        (growth.fit_duane, ([7, 7, 7],), "different times"),
        (growth.fit_duane, ([1000, 1000.001],), "too close together"),
        (growth.fit_duane_points, ([1], [1]), "at least 2 points"),
        (growth.fit_duane_points([10, 30, 70], [5, 15, 35]).instantaneous_mtbf, ([5],), "1 or more"),
        (growth.laplace_trend, ([System([9, 9], 9)],), "before the end"),
        (growth.grouped_chi_square, ([1, 2, 3], [4, 3, 2]), "at least 3 groups"),
        (growth.grouped_chi_square, ([1, 2, 2e99, 3e99], [0, 192, 0, 626]), "too uneven"),
        (growth.mean_cumulative_function, ([System([], 5), System([], 6)],), "at least 1 failure"),
        (growth.mean_cumulative_function, ([System([1, 2], 5)],), "at least 2 systems"),
        (growth.mtbf_interval, (0, 0), "needs operating hours"),
    ],
)
def test_thin_data_says_what_is_missing(method, arguments, message):
    with pytest.raises(InsufficientData, match=message):
        method(*arguments)


def test_times_may_be_tied_and_in_any_order_and_are_left_untouched():
    times = np.array([4.0, 1.0, 4.0])
    assert growth.fit_amsaa(times, 8).beta == pytest.approx(3 / math.log(32))
    assert growth.fit_duane(times) == growth.fit_duane([1, 4, 4])
    growth.mean_cumulative_function([System(times, 8), System([], 8)])
    assert times.tolist() == [4, 1, 4]


def test_unbiased_beta_is_given_only_where_one_exists():
    assert growth.fit_amsaa([1, 2, 4]).beta_unbiased == pytest.approx(1 / math.log(8))
    assert growth.fit_amsaa([1, 2]).beta_unbiased is None
    together = growth.fit_amsaa_systems([System([1], 4), System([2], 4)])
    assert together.beta_unbiased == pytest.approx(1 / math.log(8))
    assert growth.fit_amsaa_systems([System([1], 4), System([2], 5)]).beta_unbiased is None


def test_a_system_that_has_not_run_changes_nothing():
    systems = [System([1, 3], 4), System([2], 4)]
    assert growth.fit_amsaa_systems([*systems, System([], 0)]) == growth.fit_amsaa_systems(systems)


def test_a_steep_fit_has_no_scale_but_still_has_a_curve_near_its_failures():
    fit = growth.fit_amsaa([9990, 9995], 10_000)
    assert fit.scale is None
    assert fit.cumulative_mtbf([10_000]) == pytest.approx([5000])
    with pytest.raises(InsufficientData, match="too steep"):
        fit.cumulative_mtbf([1])


def test_evenly_spaced_failures_give_a_flat_duane_line():
    fit = growth.fit_duane(0.1 * np.arange(1, 8))
    assert (fit.alpha, fit.k, fit.points, fit.r_squared) == pytest.approx((0, 10, 7, 1))


def test_duane_r_squared_is_the_squared_correlation():
    hours, mtbf = [10, 50, 200, 900], [5, 11, 12, 30]
    expected = np.corrcoef(np.log(hours), np.log(mtbf))[0, 1] ** 2
    assert growth.fit_duane_points(hours, mtbf).r_squared == pytest.approx(expected)


def test_a_system_is_at_risk_for_a_failure_at_its_own_end():
    mcf = growth.mean_cumulative_function([System([5, 5], 5), System([5, 8], 10)])
    assert (mcf.times.tolist(), mcf.at_risk.tolist(), mcf.mean.tolist()) == ([5, 8], [2, 1], [1.5, 2.5])


def assert_finite_or_refused(method, *arguments, **options):
    with suppress(MethodError), np.errstate(over="raise", invalid="raise", divide="raise"):
        for value in dataclasses.astuple(method(*arguments, **options)):
            if isinstance(value, np.ndarray):
                assert np.isfinite(value).all()
            elif not isinstance(value, str | None):
                assert type(value) in (int, float)
                assert math.isfinite(value)


hours = st.floats(1e-100, 1e100) | st.floats(1, 1.000001) | st.integers(1, 9)
confidences = st.floats(0, 1)
fixed_examples = settings(max_examples=100, deadline=None, derandomize=True, database=None)


@fixed_examples
@given(st.lists(st.lists(hours, min_size=1, max_size=5), min_size=1, max_size=3), confidences, st.booleans())
def test_failure_times_give_plain_finite_numbers_or_a_refusal(histories, confidence, failure_terminated):
    systems = [System(sorted(ages)[:-1], max(ages)) for ages in histories]
    assert_finite_or_refused(growth.fit_duane, histories[0])
    assert_finite_or_refused(lambda: growth.amsaa_bounds(growth.fit_amsaa(histories[0]), confidence))
    assert_finite_or_refused(growth.fit_amsaa_systems, systems)
    for method in (growth.systems_bounds, growth.mean_cumulative_function):
        assert_finite_or_refused(method, systems, confidence)
    for method in (growth.laplace_trend, growth.chi_square_trend, growth.cramer_von_mises):
        assert_finite_or_refused(method, systems, failure_terminated=failure_terminated)


@fixed_examples
@given(st.dictionaries(hours, st.integers(0, 9) | st.integers(0, 10**5), min_size=2, max_size=6), confidences)
def test_grouped_counts_give_plain_finite_numbers_or_a_refusal(groups, confidence):
    ends, counts = zip(*sorted(groups.items()), strict=True)
    assert_finite_or_refused(growth.grouped_bounds, ends, counts, confidence)
    for method in (growth.fit_amsaa_grouped, growth.grouped_trend, growth.grouped_chi_square):
        assert_finite_or_refused(method, ends, counts)
