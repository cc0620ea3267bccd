"""The three forms that growth data takes. Each knows which of relmath's estimators and tests suit it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from relmath import growth
from relmath.growth.likelihood import FleetLikelihood, GroupedLikelihood, Likelihood
from relmath.mtbf import Interval

Array = NDArray[np.float64]


@dataclass(frozen=True)
class FailureTimes:
    times: Sequence[float]  # in order
    hours: float
    failure_terminated: bool
    ids: Sequence[int] = field(default_factory=list)
    labels: Sequence[str] = field(default_factory=list)

    @property
    def failures(self) -> int:
        return len(self.times)

    @property
    def _systems(self) -> list[growth.System]:
        return [growth.System(self.times, self.hours)]

    def points(self) -> tuple[Array, Array]:
        """Hours and cumulative MTBF."""
        times = np.asarray(self.times, dtype=float)
        return times, times / np.arange(1, len(times) + 1)

    def fit(self) -> growth.AmsaaFit:
        return growth.fit_amsaa(self.times, None if self.failure_terminated else self.hours)

    def bounds(self, confidence: float) -> Interval:
        return growth.amsaa_bounds(self.fit(), confidence)

    def trends(self) -> list[growth.TrendTest]:
        tests = (growth.chi_square_trend, growth.laplace_trend)
        return [test(self._systems, failure_terminated=self.failure_terminated) for test in tests]

    def goodness(self) -> growth.FitTest:
        return growth.cramer_von_mises(self._systems, failure_terminated=self.failure_terminated)

    def likelihood(self) -> Likelihood:
        return FleetLikelihood(self._systems)

    def between(self, start: float, stop: float) -> "FailureTimes":
        """On a clock that starts at `start`."""
        return FailureTimes([time - start for time in self.times if start < time <= stop], stop - start, False)


@dataclass(frozen=True)
class Periods:
    ends: Sequence[float]
    counts: Sequence[int]
    failure_terminated = False

    @property
    def failures(self) -> int:
        return sum(self.counts)

    @property
    def hours(self) -> float:
        return self.ends[-1]

    def points(self) -> tuple[Array, Array]:
        ends, totals = np.asarray(self.ends, dtype=float), np.cumsum(self.counts)
        return ends[totals > 0], ends[totals > 0] / totals[totals > 0]

    def fit(self) -> growth.AmsaaFit:
        return growth.fit_amsaa_grouped(self.ends, self.counts)

    def bounds(self, confidence: float) -> Interval:
        return growth.grouped_bounds(self.ends, self.counts, confidence)

    def trends(self) -> list[growth.TrendTest]:
        return [growth.grouped_trend(self.ends, self.counts)]

    def goodness(self) -> growth.FitTest:
        return growth.grouped_chi_square(self.ends, self.counts)

    def likelihood(self) -> Likelihood:
        return GroupedLikelihood(self.ends, self.counts)

    def between(self, start: float, stop: float) -> "Periods":
        """The periods that end in the span, on a clock that starts with the first of them."""
        inside = [index for index, end in enumerate(self.ends) if start < end <= stop]
        inside = inside or [int(np.searchsorted(self.ends, stop))]
        opening = self.ends[inside[0] - 1] if inside[0] else 0
        return Periods([self.ends[index] - opening for index in inside], [self.counts[index] for index in inside])


@dataclass(frozen=True)
class Fleet:
    """Several systems, each on its own hours."""

    systems: Sequence[growth.System]
    ids: Sequence[int] = field(default_factory=list)  # in order of age
    labels: Sequence[str] = field(default_factory=list)
    failure_terminated = False

    @property
    def failures(self) -> int:
        return sum(np.size(system.times) for system in self.systems)

    @property
    def hours(self) -> float:
        return sum(system.end for system in self.systems)

    def points(self) -> tuple[Array, Array]:
        """Age, and age over the mean number of failures of a system by then."""
        ages = np.sort(np.concatenate([np.asarray(system.times, dtype=float) for system in self.systems]))
        ends = np.sort([system.end for system in self.systems])
        at_risk = len(ends) - np.searchsorted(ends, ages, "left")
        return ages, ages / np.cumsum(1 / at_risk)

    def fit(self) -> growth.AmsaaFit:
        return growth.fit_amsaa_systems(self.systems)

    def bounds(self, confidence: float) -> Interval:
        return growth.systems_bounds(self.systems, confidence)

    def trends(self) -> list[growth.TrendTest]:
        return [growth.chi_square_trend(self.systems), growth.laplace_trend(self.systems)]

    def goodness(self) -> growth.FitTest:
        return growth.cramer_von_mises(self.systems)


Observations = FailureTimes | Periods | Fleet
