"""Confidence bounds on the MTBF of equipment whose failure rate is constant."""

import math
from dataclasses import dataclass

from scipy import special

from relmath.errors import InsufficientData, InvalidInput

# Within this range no ratio or product of two times leaves the range of a float.
LEAST_HOURS = 1e-100
MOST_HOURS = 1e100
MOST_FAILURES = 10**9


@dataclass(frozen=True)
class Interval:
    """Two-sided bounds, with half of 1 − confidence in each tail. `upper` is None when unbounded."""

    lower: float
    upper: float | None
    confidence: float


def mtbf_interval(
    hours: float, failures: int, confidence: float = 0.9, *, failure_terminated: bool = False
) -> Interval:
    """Two-sided chi-square bounds for n failures in T hours (Epstein, 1960).

    With a = (1 − confidence) / 2, lower = 2T / χ²(1 − a; 2n + 2) and upper = 2T / χ²(a; 2n).
    A test that stopped at a failure has 2n degrees of freedom in both. Assumes a constant rate.
    """
    tail = (1 - checked_confidence(confidence)) / 2
    shape = _lower_bound_shape(hours, failures, failure_terminated)
    lower = float(hours / special.gammainccinv(shape, tail))
    upper = float(hours / special.gammaincinv(failures, tail)) if failures else None
    return Interval(lower, upper, float(confidence))


def mtbf_lower_bound(hours: float, failures: int, confidence: float, *, failure_terminated: bool = False) -> float:
    """One-sided bound 2T / χ²(confidence; 2n + 2), or 2n degrees of freedom if failure-terminated."""
    shape = _lower_bound_shape(hours, failures, failure_terminated)
    return float(hours / special.gammaincinv(shape, checked_confidence(confidence)))


def checked_confidence(confidence: float) -> float:
    if not 1e-100 < confidence < 1:
        raise InvalidInput("The confidence level must be a fraction between 0 and 1, such as 0.9.")
    return float(confidence)


def checked_failures(failures: int) -> int:
    if not (failures >= 0 and math.isfinite(failures) and failures == int(failures)):
        raise InvalidInput("The number of failures must be a whole number, zero or more.")
    if failures > MOST_FAILURES:
        raise InvalidInput("The number of failures is too large to calculate with.")
    return int(failures)


def check_hours_range(least: float, most: float, what: str) -> None:
    """Refuse hours that are not positive numbers. `what` is the subject of the message."""
    if not (math.isfinite(least) and math.isfinite(most)):
        raise InvalidInput(f"{what} must be a number.")
    if least <= 0:
        raise InvalidInput(f"{what} must be greater than zero.")
    if least < LEAST_HOURS or most > MOST_HOURS:
        raise InvalidInput(f"{what} must be of a realistic size.")


def _lower_bound_shape(hours: float, failures: int, failure_terminated: bool) -> int:
    """Half the degrees of freedom: χ² with 2k degrees is twice a gamma variable of shape k."""
    failures = checked_failures(failures)
    if hours == 0 and not failures:
        raise InsufficientData("An MTBF needs operating hours, and there are none yet.")
    check_hours_range(hours, hours, "Operating time")
    if not failure_terminated:
        return failures + 1
    if not failures:
        raise InvalidInput("A test that ended at a failure must have at least one failure.")
    return failures
