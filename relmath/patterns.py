"""Tests for a part that fails too often to be chance."""

from scipy import special

from relmath.errors import InvalidInput
from relmath.mtbf import check_hours_range, checked_confidence, checked_failures

PATTERN_FAILURES = 3


def rate_lower_limit(failures: int, hours: float, confidence: float = 0.95) -> float:
    """One-sided limit χ²(1 − confidence; 2r) / 2T, in failures per hour. Assumes a constant rate."""
    failures, confidence = checked_failures(failures), checked_confidence(confidence)
    check_hours_range(hours, hours, "Operating time")
    return float(special.gammainccinv(failures, confidence) / hours) if failures else 0.0


def is_pattern_failure(failures: int, hours: float, predicted_mtbf: float) -> bool:
    """Three or more failures whose 95% lower limit exceeds the predicted rate (RADC Toolkit, 1988)."""
    check_hours_range(predicted_mtbf, predicted_mtbf, "The predicted MTBF")
    return rate_lower_limit(failures, hours) > 1 / predicted_mtbf and failures >= PATTERN_FAILURES


def is_pattern_suspect(failed: int, applications: int) -> bool:
    """5% or more of many applications, or over 20% and more than one of few (RADC-TR-84-20).

    The report leaves exactly 100 applications open. Here they count as many.
    """
    if checked_failures(failed) > applications:
        raise InvalidInput("No more applications can fail than there are.")
    if applications >= 100:
        return 20 * failed >= applications
    return failed > 1 and 5 * failed > applications
