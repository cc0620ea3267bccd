"""Operating hours against the calendar, taken to accrue evenly between readings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Meter:
    """`hours[i]` had been run by `days[i]`. Days rise strictly; hours start at 0 and never fall."""

    days: NDArray[np.float64]
    hours: NDArray[np.float64]

    @classmethod
    def of(cls, days: ArrayLike, hours: ArrayLike) -> "Meter":
        return cls(np.asarray(days, dtype=float), np.asarray(hours, dtype=float))

    @property
    def total(self) -> float:
        return float(self.hours[-1])

    def at(self, day: float) -> float:
        return float(np.interp(day, self.days, self.hours))

    def day_of(self, hours: float, near: float | None = None) -> float:
        """When the meter read this. If it stood still there, the moment nearest to `near`, or the first."""
        first = int(np.searchsorted(self.hours, hours - 1e-9, "left"))
        last = int(np.searchsorted(self.hours, hours + 1e-9, "right")) - 1
        if first <= last:
            return float(self.days[first] if near is None else min(max(near, self.days[first]), self.days[last]))
        between = slice(last, last + 2)
        return float(np.interp(hours, self.hours[between], self.days[between]))

    def period_around(self, day: float) -> tuple[float, float]:
        """The readings that open and close the period in which the day falls."""
        closing = min(max(int(np.searchsorted(self.days, day, "left")), 1), len(self.days) - 1)
        return float(self.hours[max(closing - 1, 0)]), float(self.hours[closing])


def combined(meters: Sequence[Meter], weights: Sequence[float]) -> Meter:
    """One meter for several articles, where an hour on each counts `weight` hours."""
    days = np.unique(np.concatenate([meter.days for meter in meters]))
    hours = np.zeros_like(days)
    for meter, weight in zip(meters, weights, strict=True):
        hours += weight * np.interp(days, meter.days, meter.hours)
    return Meter(days, hours)
