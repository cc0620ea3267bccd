"""Two-sided confidence bounds on the Crow-AMSAA current MTBF."""

import math
from collections.abc import Sequence

from numpy.typing import ArrayLike
from scipy import optimize

from relmath.errors import InvalidInput
from relmath.growth.amsaa import AmsaaFit
from relmath.growth.crow import crow_multipliers
from relmath.growth.inputs import System
from relmath.growth.likelihood import FleetLikelihood, GroupedLikelihood, Likelihood, falling_root
from relmath.mtbf import Interval


def amsaa_bounds(fit: AmsaaFit, confidence: float) -> Interval:
    """Crow's exact bounds, for a time-terminated or failure-terminated fit."""
    if fit.method not in ("time-terminated", "failure-terminated"):
        raise InvalidInput("Bounds for grouped data or several systems need the data as well as the fit.")
    lower, upper = crow_multipliers(fit.failures, confidence, failure_terminated=fit.method == "failure-terminated")
    return Interval(lower * fit.current_mtbf, upper * fit.current_mtbf, float(confidence))


def grouped_bounds(ends: ArrayLike, counts: ArrayLike, confidence: float) -> Interval:
    """Profile-likelihood bounds that widen as the intervals coarsen and tend to Crow's as they narrow."""
    return _profile_bounds(GroupedLikelihood(ends, counts), confidence)


def systems_bounds(systems: Sequence[System], confidence: float) -> Interval:
    """Bounds for one system at the greatest age: Crow's if the ends are equal, else profile likelihood."""
    likelihood = FleetLikelihood(systems)
    if not likelihood.equal_ends:
        return _profile_bounds(likelihood, confidence)
    mtbf = _current_mtbf(likelihood, likelihood.estimate())
    lower, upper = crow_multipliers(likelihood.failures, confidence, failure_terminated=False)
    return Interval(lower * mtbf, upper * mtbf, float(confidence))


def _current_mtbf(likelihood: Likelihood, beta: float) -> float:
    return likelihood.end * likelihood.exposure(beta) / (likelihood.failures * beta)


def _profile_bounds(likelihood: Likelihood, confidence: float) -> Interval:
    """Profile likelihood with a small-sample correction.

    The usual cut-off, half a χ² quantile, covers too seldom with few failures. Each side instead uses
    the drop in log-likelihood at which n exact failure times would reach Crow's bound: for a
    multiplier m, 2n (r − 1 − ln r) with r = 1/√m.
    """
    n, beta = likelihood.failures, likelihood.estimate()
    lower, upper = crow_multipliers(n, confidence, failure_terminated=False)
    return Interval(
        _furthest_mtbf(likelihood, beta, 2 * n * _poisson_drop(-math.log(lower) / 2), side=-1),
        _furthest_mtbf(likelihood, beta, 2 * n * _poisson_drop(-math.log(upper) / 2), side=1),
        float(confidence),
    )


def _poisson_drop(log_ratio: float) -> float:
    """Log-likelihood lost, per failure, when a Poisson mean is exp(log_ratio) times the count."""
    return math.expm1(log_ratio) - log_ratio


def _furthest_mtbf(likelihood: Likelihood, estimate: float, drop: float, side: int) -> float:
    """The least (side −1) or greatest (side 1) MTBF whose log-likelihood is within `drop` of the best.

    Both β and the expected count move against the MTBF. Whatever part of the drop a trial β leaves
    unspent goes to the count.
    """
    floor = likelihood.log(estimate) - drop
    step = 1 / math.sqrt(likelihood.failures)

    def beta_at(distance: float) -> float:
        return estimate * math.exp(-side * distance)

    def unspent(distance: float) -> float:
        return likelihood.log(beta_at(distance)) - floor

    def log_mtbf(distance: float) -> float:
        share = unspent(distance) / likelihood.failures
        shift = falling_root(lambda u: share - _poisson_drop(-side * u), step=step) if share > 0 else 0.0
        return math.log(_current_mtbf(likelihood, beta_at(distance))) + side * shift

    reach = falling_root(unspent, step=step) if unspent(0) > 0 else 0.0
    best = optimize.minimize_scalar(lambda part: -side * log_mtbf(part * reach), bounds=(0, 1), method="bounded")
    return math.exp(-side * best.fun)
