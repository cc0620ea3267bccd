"""Pass/fail tests, with exact binomial (Clopper-Pearson) bounds; and the Poisson chance of a failure count."""

import math
from bisect import bisect_left

from scipy import special

from relmath.errors import InvalidInput


def reliability_lower_bound(trials: int, failures: int, confidence: float) -> float:
    _check(trials, failures)
    return float(special.betaincinv(trials - failures, failures + 1, 1 - confidence)) if failures < trials else 0.0


def reliability_upper_bound(trials: int, failures: int, confidence: float) -> float:
    return 1 - reliability_lower_bound(trials, trials - failures, confidence)


def confidence_shown(trials: int, failures: int, reliability: float) -> float:
    """That the true reliability is at least this."""
    _check(trials, failures)
    return float(special.betaincc(trials - failures, failures + 1, reliability)) if failures < trials else 0.0


def trials_needed(reliability: float, confidence: float, failures: int = 0) -> int:
    trials = range(failures + 1, 10**13)
    return trials[bisect_left(trials, confidence - 1e-12, key=lambda n: confidence_shown(n, failures, reliability))]


def poisson_chances(mean: float, count: int) -> tuple[float, float, float]:
    """Of exactly, at most and at least this many failures."""
    exactly = math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))
    return exactly, float(special.gammaincc(count + 1, mean)), float(special.gammainc(count, mean)) if count else 1.0


def _check(trials: int, failures: int) -> None:
    if not 0 <= failures <= trials or not trials:
        raise InvalidInput("There must be at least one trial, and no more failures than trials.")
