"""Which serials are removed more often than their fleet: the published rule, and one that allows for chance."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from relmath.errors import InsufficientData, InvalidInput

Floats = NDArray[np.float64]
FALSE_DISCOVERIES = 0.10


@dataclass(frozen=True)
class Classic:
    process_average: float
    threshold: int
    flagged: NDArray[np.bool_]
    gain: float


def classic_rule(removals: ArrayLike) -> Classic:
    """Flags D = floor(μ) + 1 removals or more. The gain is (μ − μ of the rest) / μ."""
    counts = _counts(removals)
    average = float(counts.mean())
    threshold = int(counts.sum() // counts.size) + 1
    flagged = counts >= threshold
    return Classic(average, threshold, flagged, float(1 - counts[~flagged].mean() / average))


@dataclass(frozen=True)
class Adjusted:
    ordinary_rate: float  # removals for each hour, or for each unit if hours are unknown
    p_values: Floats  # of so many removals or more, at that rate
    flagged: NDArray[np.bool_]
    ranking: NDArray[np.intp]  # the likeliest bad actor first
    rates: Floats  # each unit's, shrunk toward the fleet's
    gain: float  # the share of removals avoided if the flagged units fell to the ordinary rate


def adjusted_rule(removals: ArrayLike, hours: ArrayLike | None = None) -> Adjusted:
    """Fits a mixture of ordinary and bad units, then tests each against the ordinary rate (Benjamini-Hochberg).

    With no hours, all units are taken to have run alike.
    """
    counts = _counts(removals)
    exposure = np.ones_like(counts) if hours is None else np.asarray(hours, dtype=float)
    if ((exposure <= 0) & (counts > 0)).any():
        raise InvalidInput("A unit with removals must have run some hours.")
    ordinary, bad, log_odds = _mixture(counts, exposure)
    p_values = np.where(counts > 0, special.gammainc(np.maximum(counts, 1), ordinary * exposure), 1.0)
    in_order = np.sort(p_values)
    passing = in_order[in_order <= FALSE_DISCOVERIES * np.arange(1, counts.size + 1) / counts.size]
    flagged = p_values <= passing.max(initial=-1)
    rates = ordinary + special.expit(log_odds) * (bad - ordinary)
    gain = float(((rates - ordinary) * exposure)[flagged].sum() / counts.sum())
    return Adjusted(ordinary, p_values, flagged, np.lexsort((p_values, -log_odds)), rates, gain)


def _mixture(counts: Floats, exposure: Floats) -> tuple[float, float, Floats]:
    """The ordinary rate, the bad one, and each unit's log odds of being bad. One rate, unless two fit better."""
    average = float(counts.sum() / exposure.sum())
    share, ordinary, bad = 0.1, 0.8 * average, 3 * average

    def log_odds() -> Floats:
        return special.logit(share) + counts * math.log(bad / ordinary) - (bad - ordinary) * exposure

    for _ in range(300):
        weights, before = special.expit(log_odds()), ordinary
        # Bad actors are a minority at twice the rate or more. Otherwise the two kinds could swap or merge.
        share = min(max(float(weights.mean()), 1e-9), 0.4)
        ordinary = max(
            float(((1 - weights) * counts).sum() + 0.5) / float(((1 - weights) * exposure).sum() + 0.5 / average),
            1e-6 * average,
        )
        bad = max(float((weights * counts).sum() / max((weights * exposure).sum(), 1e-300)), 2 * ordinary)
        if abs(ordinary - before) < 1e-6 * average:
            break
    gained = counts.sum() * math.log(ordinary / average) - (ordinary - average) * exposure.sum()
    gained += (np.logaddexp(0, log_odds()) + math.log1p(-share)).sum()
    return (ordinary, bad, log_odds()) if gained > 2.3 else (average, average, np.zeros_like(counts))


def realized_gain(flagged: NDArray[np.bool_], removals: ArrayLike, hours: ArrayLike | None = None) -> float | None:
    """In a later period, the share of removals by which the flagged units exceeded the rate of the rest."""
    counts = np.asarray(removals, dtype=float)
    exposure = np.ones_like(counts) if hours is None else np.asarray(hours, dtype=float)
    if not counts.sum() or not exposure[~flagged].sum():
        return None
    return float(1 - counts[~flagged].sum() / exposure[~flagged].sum() * exposure.sum() / counts.sum())


def funnel_limit(expected: ArrayLike, chance: float) -> Floats:
    """The count that an ordinary unit reaches with this probability, smoothed between whole numbers."""
    return special.gdtrib(1, chance, np.asarray(expected, dtype=float))


def rate_ratio_bounds(
    first: int, first_hours: float, second: int, second_hours: float, confidence: float
) -> tuple[float, float | None]:
    """Exact bounds on the first rate over the second, from the binomial split of the events."""
    tail, scale = (1 - confidence) / 2, second_hours / first_hours
    low = special.betaincinv(first, second + 1, tail) if first else 0.0
    high = special.betaincinv(first + 1, second, 1 - tail) if second else None
    return float(scale * low / (1 - low)), None if high is None else float(scale * high / (1 - high))


def _counts(removals: ArrayLike) -> Floats:
    counts = np.asarray(removals, dtype=float)
    if counts.size < 2 or not counts.sum():
        raise InsufficientData("Bad actors can be sought only among two or more units, with at least one removal.")
    return counts
