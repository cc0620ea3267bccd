"""Tests of a constant failure rate against one that rises or falls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relmath.growth.inputs import System, age_fractions, checked_groups

METHOD = "A trend test"


@dataclass(frozen=True)
class TrendTest:
    """`direction` is the way the data lean. It means little unless the two-sided `p_value` is small."""

    name: str
    statistic: float
    p_value: float
    direction: Literal["improving", "worsening"]


def chi_square_trend(systems: Sequence[System], *, failure_terminated: bool = False) -> TrendTest:
    """The MIL-HDBK-189 test: with no trend, 2 Σ ln(T_q/t) over m failures is χ² with 2m degrees of freedom.

    Each system may have its own rate. If failure-terminated, its last failure is its end and is not in m.
    """
    fractions, _ = age_fractions(systems, failure_terminated, METHOD)
    m, log_sum = fractions.size, -float(np.log(fractions).sum())
    tail = float(min(special.gammainc(m, log_sum), special.gammaincc(m, log_sum)))
    direction: Literal["improving", "worsening"] = "improving" if log_sum > m else "worsening"
    return TrendTest("Chi-square", 2 * log_sum, min(1.0, 2 * tail), direction)


def laplace_trend(systems: Sequence[System], *, failure_terminated: bool = False) -> TrendTest:
    """With no trend, U = Σ (t − T_q/2) / √(Σ T_q²/12) is near standard normal (Cox and Lewis, 1966).

    Both sums run over failures, which are counted as in `chi_square_trend`.
    """
    fractions, ends = age_fractions(systems, failure_terminated, METHOD)
    return _normal_test("Laplace", float((fractions - 0.5) @ ends) / math.sqrt(ends @ ends / 12))


def grouped_trend(ends: ArrayLike, counts: ArrayLike) -> TrendTest:
    """The Laplace test with each failure at the middle of its interval.

    U = Σ nᵢ cᵢ / √(n Σ pᵢ cᵢ²), where pᵢ is the interval's share of the hours and cᵢ the distance of
    its middle from the middle of the test. The variance is exact for any interval widths.
    """
    ends, counts = checked_groups(ends, counts, METHOD)
    shares = np.diff(ends, prepend=0) / ends[-1]
    before = np.concatenate(([0.0], ends[:-1]))
    centres = (before - (ends[-1] - ends)) / (2 * ends[-1])
    return _normal_test("Laplace (grouped)", float(counts @ centres) / math.sqrt(counts.sum() * (shares @ centres**2)))


def _normal_test(name: str, statistic: float) -> TrendTest:
    p_value = math.erfc(abs(statistic) / math.sqrt(2))
    return TrendTest(name, statistic, p_value, "improving" if statistic < 0 else "worsening")
