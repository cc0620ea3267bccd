"""Checks on what callers pass in, kept apart from the mathematics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relmath.errors import InsufficientData, InvalidInput
from relmath.mtbf import check_hours_range, checked_failures

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]


@dataclass(frozen=True)
class System:
    """One repairable system watched from age 0 to `end`, with its ages at failure in any order."""

    times: ArrayLike
    end: float


@dataclass(frozen=True, eq=False)
class Fleet:
    """Checked systems. `times` holds the first system's `counts[0]` failures, then the next one's."""

    times: Floats
    counts: Integers
    ends: Floats

    @property
    def starts(self) -> Integers:
        """Where each system's failures begin in `times`."""
        return np.cumsum(self.counts) - self.counts


def as_floats(values: ArrayLike, what: str) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InvalidInput(f"{what} must be a number.") from None


def as_list(values: ArrayLike, what: str) -> Floats:
    array = as_floats(values, what)
    if array.ndim != 1:
        raise InvalidInput(f"{what} must be one entry in a plain list of numbers.")
    return array


def positive(values: Floats, what: str) -> Floats:
    if values.size:
        check_hours_range(values.min(), values.max(), what)
    return values


def checked_times(times: ArrayLike) -> Floats:
    return positive(as_list(times, "Each failure time"), "Each failure time")


def checked_end(end: float) -> float:
    return float(positive(as_list([end], "The end of the test"), "The end of the test")[0])


def require_failures(failures: int, least: int, method: str) -> None:
    if failures < least:
        found = {0: "there are none", 1: "there is only 1"}.get(failures, f"there are only {failures}")
        raise InsufficientData(f"{method} needs at least {least} failures, and {found}.")


def checked_groups(ends: ArrayLike, counts: ArrayLike, method: str) -> tuple[Floats, Floats]:
    """The cumulative hours at which intervals end, and the failures in each."""
    ends = positive(as_list(ends, "Each interval's end"), "Each interval's end")
    counts = as_list(counts, "Each failure count")
    if ends.size != counts.size:
        raise InvalidInput("Give one failure count for each interval.")
    if np.any(ends[1:] <= ends[:-1]):
        raise InvalidInput("Each interval must end later than the one before it.")
    if not np.all(np.isfinite(counts) & (counts >= 0) & (counts == np.floor(counts))):
        raise InvalidInput("Each failure count must be a whole number, zero or more.")
    require_failures(checked_failures(sum(counts.tolist())), 2, method)
    if ends.size < 2:
        raise InsufficientData(f"{method} needs failure counts for at least 2 intervals.")
    return ends, counts


def checked_fleet(systems: Sequence[System]) -> Fleet:
    """Flatten the systems, leaving out those that have not run yet."""
    if not len(systems):
        raise InsufficientData("There are no systems to analyse.")
    each = [as_list(system.times, "Each failure time") for system in systems]
    times = positive(np.concatenate(each), "Each failure time")
    counts = np.array([len(one) for one in each], dtype=np.intp)
    ends = as_list([system.end for system in systems], "Each system's end of observation")
    has_run = (ends != 0) | (counts > 0)
    counts, ends = counts[has_run], positive(ends[has_run], "Each system's end of observation")
    fleet, failed = Fleet(times, counts, ends), counts > 0
    if np.any(np.maximum.reduceat(times, fleet.starts[failed]) > ends[failed]):
        raise InvalidInput("A failure cannot come after the end of its system's observation.")
    return fleet


def age_fractions(systems: Sequence[System], failure_terminated: bool, method: str) -> tuple[Floats, Floats]:
    """Each failure's age as a fraction of its system's end, and that end.

    When failure-terminated, a system's last failure is its end and so is left out.
    """
    fleet = checked_fleet(systems)
    require_failures(fleet.times.size, 2, method)
    times, counts, ends = fleet.times, fleet.counts, fleet.ends
    if failure_terminated:
        failed = counts > 0
        times = sorted_within_systems(fleet)
        last = (fleet.starts + counts - 1)[failed]
        times, counts, ends = np.delete(times, last), counts[failed] - 1, times[last]
    ends = np.repeat(ends, counts)
    if np.all(times == ends):
        raise InsufficientData(f"{method} needs a failure before the end of observation.")
    return times / ends, ends


def sorted_within_systems(fleet: Fleet) -> Floats:
    falls = np.flatnonzero(fleet.times[1:] < fleet.times[:-1]) + 1
    starts = fleet.starts
    if np.isin(falls, starts).all():
        return fleet.times
    times = fleet.times.copy()
    for start, count in zip(starts.tolist(), fleet.counts.tolist(), strict=True):
        times[start : start + count].sort()
    return times
