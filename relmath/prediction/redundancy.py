"""Redundant groups of units with constant failure rates, per hour. All are good at the start."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, special

from relmath.errors import InvalidInput

Curve = NDArray[np.float64]
MOST_SPARES = 50


@dataclass(frozen=True)
class Group:
    """`needed` of `fitted` like units must work. Standby spares do not fail while they wait. One repair at a time."""

    fitted: int
    needed: int
    standby: bool = False
    repair_hours: float | None = None
    switch_reliability: float = 1.0

    def __post_init__(self) -> None:
        if not 1 <= self.needed <= self.fitted or self.fitted - self.needed > MOST_SPARES:
            raise InvalidInput(f"Between 1 and all of the units must be needed, with at most {MOST_SPARES} to spare.")

    def _steps(self, rate: float) -> tuple[Curve, float, float]:
        """The failure rate with 0, 1, ... units down; the repair rate; and the chance that a spare takes over."""
        running = np.arange(self.fitted, self.needed - 1, -1.0)
        rates = rate * (np.full_like(running, self.needed) if self.standby else running)
        return (
            rates,
            1 / self.repair_hours if self.repair_hours else 0.0,
            self.switch_reliability if self.standby else 1.0,
        )

    def mean_time_to_failure(self, rate: float) -> float:
        """Exact for the Markov chain, solved from the last spare back so that nothing is subtracted."""
        rates, repair, switching = self._steps(rate)
        time, lost = 0.0, 1.0  # from the next state: the time until it is left, and the chance that this is a failure
        for down in reversed(range(len(rates))):
            fatal = rates[down] * (1 - switching + switching * lost)
            leaving = fatal + (repair if down else 0)
            time, lost = (1 + rates[down] * switching * time) / leaving, fatal / leaving
        return float(time)

    def reliability(self, rate: float, hours: Curve) -> Curve:
        rates, repair, switching = self._steps(rate)
        mean = self.mean_time_to_failure(rate)
        if mean * repair > 1e7:  # too stiff for the matrix, and by then exponential to that precision
            return np.exp(-hours / mean)
        repairs = np.full(len(rates) - 1, repair)
        generator = np.diag(switching * rates[:-1], 1) + np.diag(repairs, -1) - np.diag(rates + np.r_[0, repairs])
        alive, found = hours < 200 * mean, np.zeros_like(hours)
        found[alive] = linalg.expm(generator * hours[alive, None, None])[:, 0].sum(axis=1)
        return found.clip(0, 1)

    def surviving(self, unit_reliability: Curve) -> Curve:
        """Active and unrepaired, for units of any life distribution."""
        return special.betainc(self.needed, self.fitted - self.needed + 1, unit_reliability)

    def toolkit_rate(self, rate: float) -> float | None:
        """The RADC Toolkit's approximation for active units with repair, which needs nλ to be far below μ."""
        if self.standby or not self.repair_hours:
            return None
        spares = self.fitted - self.needed
        return math.perm(self.fitted, spares + 1) * rate * (rate * self.repair_hours) ** spares


def unlike_pair_rate(first: float, second: float, repair_hours: float | None = None) -> float:
    """One over the mean time to failure of two unlike active units, of which one is needed (RADC Toolkit)."""
    if repair_hours is None:
        return first * second * (first + second) / (first**2 + second**2 + first * second)
    repair, both = 1 / repair_hours, first + second
    return first * second * (2 * repair + both) / (repair**2 + 2 * repair * both)


def mean_life(hours: Curve, reliability: Curve) -> float | None:
    """The area under a reliability curve given at logarithmic steps. None if it has not died away by the last."""
    return float(hours[0] + np.trapezoid(reliability * hours, np.log(hours))) if reliability[-1] < 1e-6 else None
