"""Agreement with surpyval on seeded and public data. Relative tolerance 1e-8 unless stated."""

import csv
from collections import defaultdict

import numpy as np
import pytest
from surpyval.recurrent import CrowAMSAA, NonParametricCounting
from surpyval.recurrent.tests import laplace, mil_hdbk_189c

from relmath import growth
from tests.reference import reference_file
from tests.relmath.simulation import END, random_fleet, random_system

CLOSE = 1e-8


@pytest.fixture(params=range(4))
def rng(request):
    return np.random.default_rng(request.param)


def rows(systems):
    """surpyval's layout: a row for each failure (c = 0) and for each end (c = 1)."""
    table = [
        (age, unit, is_end)
        for unit, system in enumerate(systems)
        for age, is_end in [*((time, 0) for time in sorted(system.times)), (system.end, 1)]
    ]
    return {name: np.array(column) for name, column in zip("xic", zip(*table, strict=True), strict=True)}


def assert_same_fit(fit, model):
    ages = fit.end * np.array([0.1, 0.5, 1])
    assert fit.beta == pytest.approx(model.params[1], rel=CLOSE)
    assert fit.scale == pytest.approx(model.cif(1.0), rel=CLOSE)
    assert fit.expected_failures == pytest.approx(model.cif(fit.end), rel=CLOSE)
    assert fit.current_mtbf == pytest.approx(1 / model.iif(fit.end), rel=CLOSE)
    assert fit.cumulative_mtbf(ages) == pytest.approx(ages / model.cif(ages), rel=CLOSE)
    assert fit.instantaneous_mtbf(ages) == pytest.approx(1 / model.iif(ages), rel=CLOSE)


def assert_same_mean_function(systems):
    mcf = growth.mean_cumulative_function(systems, 0.9)
    model = NonParametricCounting.fit(**rows(systems))
    bounds = model.mcf_cb(mcf.times, alpha_ci=0.1, bound_type="log")
    np.testing.assert_array_equal(mcf.times, model.x[model.d > 0])
    np.testing.assert_array_equal(mcf.at_risk, model.r[model.d > 0])
    np.testing.assert_allclose(mcf.mean, model.mcf(mcf.times), rtol=CLOSE)
    np.testing.assert_allclose(mcf.lower, bounds.lower, rtol=CLOSE)
    np.testing.assert_allclose(mcf.upper, bounds.upper, rtol=CLOSE)


def public_rows(name):
    with reference_file(f"data/public/{name}").open(newline="") as file:
        return list(csv.DictReader(file))


def test_time_terminated_fit_agrees(rng):
    system = random_system(rng, 40)
    assert_same_fit(growth.fit_amsaa(system.times, END), CrowAMSAA.fit(**rows([system])))


def test_failure_terminated_fit_agrees(rng):
    times = random_system(rng, 40).times
    assert_same_fit(growth.fit_amsaa(times), CrowAMSAA.fit(np.sort(times)))


def test_fit_of_systems_with_unequal_ends_agrees(rng):
    systems = [*random_fleet(rng, 6, rng.uniform(100, END, 8)), growth.System([], 1200)]
    assert_same_fit(growth.fit_amsaa_systems(systems), CrowAMSAA.fit(**rows(systems)))


def test_mean_function_and_robust_bounds_agree(rng):
    assert_same_mean_function([*random_fleet(rng, 6, rng.uniform(100, END, 30)), growth.System([], 1)])


def test_mean_function_agrees_when_failures_and_ends_are_tied(rng):
    ends = rng.integers(3, 12, 25)
    assert_same_mean_function([growth.System(rng.integers(1, end + 1, rng.poisson(4)), end) for end in ends])


def test_mean_function_agrees_when_ages_differ_only_in_their_last_bits(rng):
    ages = 100 + np.spacing(100.0) * rng.permutation(60)
    assert_same_mean_function([growth.System(times, 200) for times in np.split(ages, [5, 20, 28, 50])])


@pytest.mark.parametrize("failure_terminated", [False, True])
@pytest.mark.parametrize(
    ("ours", "theirs"), [(growth.laplace_trend, laplace), (growth.chi_square_trend, mil_hdbk_189c)]
)
def test_trend_tests_agree(rng, ours, theirs, failure_terminated):
    systems = random_fleet(rng, 15, [400, 700, END])
    table = rows(systems)
    if failure_terminated:
        table = {name: table[name][table["c"] == 0] for name in "xi"}
    found, expected = ours(systems, failure_terminated=failure_terminated), theirs(**table)
    assert found.statistic == pytest.approx(expected.statistic, rel=CLOSE)
    assert found.p_value == pytest.approx(expected.p_value, rel=CLOSE)
    assert found.direction == {"decreasing": "improving", "increasing": "worsening"}[expected.direction]


def test_valve_seats_of_nelson_and_doganaksoy_agree():
    times, ends = defaultdict(list), {}
    for row in public_rows("valveseat.csv"):
        if row["event"] == "end":
            ends[row["engine"]] = float(row["days"])
        else:
            times[row["engine"]].append(float(row["days"]))
    engines = [growth.System(times[engine], end) for engine, end in ends.items()]
    assert_same_mean_function(engines)
    assert_same_fit(growth.fit_amsaa_systems(engines), CrowAMSAA.fit(**rows(engines)))


def test_halfbeak_diesel_of_ascher_and_feingold_agrees_and_is_worsening():
    _, *times, end = [float(row["hours"]) for row in public_rows("halfbeak.csv")]
    diesel = [growth.System(times, end)]
    assert_same_fit(growth.fit_amsaa(times, end), CrowAMSAA.fit(**rows(diesel)))
    trend = growth.laplace_trend(diesel)
    assert trend.direction == "worsening"
    assert trend.p_value < 0.001
