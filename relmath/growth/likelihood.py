"""The likelihood of β for data that have no closed-form estimate.

The Crow-AMSAA likelihood factors into a Poisson term for the total count and a term in β alone for
where the failures fell. These classes are the second factor. Both are concave in β.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from relmath.errors import InsufficientData
from relmath.growth.inputs import System, checked_fleet, checked_groups, require_failures

METHOD = "A Crow-AMSAA fit"
ALL_AT_END = "Every failure is at the very end of the test, so no growth rate can be estimated."


class GroupedLikelihood:
    """Σ nᵢ ln((tᵢ^β − tᵢ₋₁^β) / T^β), for nᵢ failures in (tᵢ₋₁, tᵢ]."""

    def __init__(self, ends: ArrayLike, counts: ArrayLike) -> None:
        self.ends, self.counts = checked_groups(ends, counts, METHOD)
        self.failures = int(self.counts.sum())
        self.end = float(self.ends[-1])
        for place, count in (("first", self.counts[0]), ("last", self.counts[-1])):
            if count == self.failures:
                raise InsufficientData(f"Every failure is in the {place} interval, so no growth rate can be estimated.")
        self._log_sum = float(self.counts @ np.log(self.end / self.ends))
        self._log_widths = np.log1p(np.diff(self.ends) / self.ends[:-1])

    def log(self, beta: float) -> float:
        return float(self.counts[1:] @ np.log(-np.expm1(-beta * self._log_widths))) - beta * self._log_sum

    def exposure(self, beta: float) -> float:
        return 1.0

    def estimate(self) -> float:
        return math.exp(falling_root(lambda log_beta: self._slope(math.exp(log_beta))))

    def _slope(self, beta: float) -> float:
        exponent = -beta * self._log_widths
        terms = self._log_widths * np.exp(exponent) / -np.expm1(exponent)
        return float(self.counts[1:] @ terms) - self._log_sum


class FleetLikelihood:
    """N ln β − β Σ ln(T/t) − N ln Σ (T_q/T)^β, for systems that end at T_q, the latest at T."""

    def __init__(self, systems: Sequence[System]) -> None:
        fleet = checked_fleet(systems)
        self.failures = fleet.times.size
        require_failures(self.failures, 2, METHOD)
        self.end = float(fleet.ends.max())
        self.equal_ends = bool(fleet.ends.min() == self.end)
        self._log_sum = -float(np.log(fleet.times / self.end).sum())
        self._log_ends = np.log(fleet.ends / self.end)
        if self._log_sum <= 0:
            raise InsufficientData(ALL_AT_END)

    def log(self, beta: float) -> float:
        return self.failures * math.log(beta / self.exposure(beta)) - beta * self._log_sum

    def exposure(self, beta: float) -> float:
        """How many systems of the greatest age would be expected to fail as often as the fleet."""
        return float(np.exp(beta * self._log_ends).sum())

    def estimate(self) -> float:
        if self.equal_ends:
            return self.failures / self._log_sum
        return math.exp(falling_root(lambda log_beta: self._slope(math.exp(log_beta))))

    def _slope(self, beta: float) -> float:
        weights = np.exp(beta * self._log_ends)
        return self.failures * (1 / beta - float(weights @ self._log_ends / weights.sum())) - self._log_sum


Likelihood = GroupedLikelihood | FleetLikelihood


def falling_root(function: Callable[[float], float], start: float = 0.0, step: float = 0.5) -> float:
    """Where a decreasing function of a logarithm crosses zero, searching outward from `start`."""
    direction = 1 if function(start) > 0 else -1
    near = start
    while step < 300:
        far = start + direction * step
        if direction * function(far) <= 0:
            return float(optimize.brentq(function, near, far, xtol=1e-14))
        near, step = far, 2 * step
    raise InsufficientData("These failures say too little about the growth rate to give an answer.")
