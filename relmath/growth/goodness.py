"""Tests of whether the Crow-AMSAA model fits the data (Crow, 1974; MIL-HDBK-189)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relmath.errors import InsufficientData
from relmath.growth.amsaa import fit_amsaa_grouped
from relmath.growth.inputs import Floats, System, age_fractions, checked_groups

METHOD = "A goodness-of-fit test"
SIMULATED_TESTS = 20_000
# Past this many failures the null distribution barely moves.
LIMITING_FAILURES = 60
LEAST_EXPECTED = 5


@dataclass(frozen=True)
class FitTest:
    """A small `p_value` is evidence that the model does not fit."""

    name: str
    statistic: float
    p_value: float


def cramer_von_mises(systems: Sequence[System], *, failure_terminated: bool = False) -> FitTest:
    """C² = 1/(12m) + Σ (zᵢ^β̄ − (2i − 1)/(2m))², with z = t/T_q in order and β̄ = (m − 1) / Σ ln(1/z).

    If failure-terminated, each system's last failure is its end and is not in m. The null distribution
    depends on m alone. It is simulated from a fixed seed, so the p-value repeats, with a standard
    error of 0.002 near 0.1 and a floor of 1/20,001.
    """
    fractions, _ = age_fractions(systems, failure_terminated, METHOD)
    if fractions.size < 2:
        raise InsufficientData(f"{METHOD} needs at least 2 failures besides one that ends the test.")
    statistic = float(_statistic(-np.log(np.sort(fractions))))
    null = _null_distribution(min(fractions.size, LIMITING_FAILURES))
    as_large = null.size - int(np.searchsorted(null, statistic))
    return FitTest("Cramér-von Mises", statistic, (as_large + 1) / (null.size + 1))


def grouped_chi_square(ends: ArrayLike, counts: ArrayLike) -> FitTest:
    """Pearson's Σ (observed − expected)² / expected, with groups − 2 degrees of freedom.

    Neighbouring intervals are merged until each group expects 5 failures. The model is then fitted
    to the groups, since the degrees of freedom hold only for that fit.
    """
    ends, counts = checked_groups(ends, counts, METHOD)
    last = _last_of_each_group(_expected_so_far(ends, counts))
    if len(last) < 3:
        raise InsufficientData(
            f"{METHOD} needs at least 3 groups of intervals that each expect {LEAST_EXPECTED} failures."
        )
    observed = np.diff(np.cumsum(counts)[last], prepend=0)
    expected = np.diff(_expected_so_far(ends[last], observed), prepend=0)
    if expected.min() < 1e-100:
        raise InsufficientData("The intervals are too uneven in length for a goodness-of-fit test.")
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return FitTest("Chi-square", statistic, float(special.chdtrc(len(last) - 2, statistic)))


def _statistic(logs: Floats) -> Floats:
    """C² along the last axis, from ln(1/z) in falling order."""
    m = logs.shape[-1]
    gaps = np.exp(logs * (-(m - 1) / logs.sum(axis=-1, keepdims=True)))
    gaps -= (np.arange(m) + 0.5) / m
    return 1 / (12 * m) + np.einsum("...i,...i", gaps, gaps)


@cache
def _null_distribution(m: int) -> Floats:
    # Under the model ln(1/z) is exponential, and its scale cancels in the statistic.
    logs = np.random.default_rng(m).standard_exponential((SIMULATED_TESTS, m))
    logs.sort()
    return np.sort(_statistic(logs[:, ::-1]))


def _expected_so_far(ends: Floats, counts: Floats) -> Floats:
    fit = fit_amsaa_grouped(ends, counts)
    return fit.failures * (ends / fit.end) ** fit.beta


def _last_of_each_group(expected_so_far: Floats) -> list[int]:
    last: list[int] = []
    grouped = 0.0
    for index, expected in enumerate(expected_so_far.tolist()):
        # The margin keeps an expectation of exactly 5 from being lost to rounding.
        if expected - grouped >= LEAST_EXPECTED - 1e-9:
            last.append(index)
            grouped = expected
    # What is left over joins the final group.
    return [*last[:-1], expected_so_far.size - 1]
