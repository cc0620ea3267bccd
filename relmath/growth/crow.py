"""Crow's exact confidence multipliers for the current MTBF (Crow, 1982; MIL-HDBK-189)."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from relmath.growth.inputs import require_failures
from relmath.growth.likelihood import falling_root
from relmath.mtbf import checked_confidence, checked_failures

NEGLIGIBLE = 1e-30


@lru_cache(maxsize=4096)
def crow_multipliers(failures: int, confidence: float, *, failure_terminated: bool) -> tuple[float, float]:
    """What to multiply the maximum-likelihood current MTBF by for its two-sided bounds.

    With a = (1 − confidence) / 2:

    Time-terminated: 4n²/x², where H(x, n) = a for the lower bound and H(x, n − 1) = 1 − a for the
    upper, and H(x, k) = Σ_{j=1..k} (x/2)^(2j−1) / (j! (j−1)! I₁(x)). The count is discrete, so these
    cover more often than stated.

    Failure-terminated: n² over the 1 − a and a quantiles of G(n − 1) × G(n), a product of
    independent unit gamma variables.
    """
    n = checked_failures(failures)
    tail = (1 - checked_confidence(confidence)) / 2
    require_failures(n, 2, "A confidence bound on the current MTBF")
    return _failure_terminated(n, tail) if failure_terminated else _time_terminated(n, tail)


def _time_terminated(n: int, tail: float) -> tuple[float, float]:
    def split(log_multiplier: float, k: int) -> tuple[float, float]:
        return _bessel_tails(n * math.exp(-log_multiplier / 2), k)

    step = 1 / math.sqrt(n)
    lower = falling_root(lambda m: tail - split(m, n)[0], step=step)
    upper = falling_root(lambda m: split(m, n - 1)[1] - tail, step=step)
    return math.exp(lower), math.exp(upper)


def _bessel_tails(half_x: float, k: int) -> tuple[float, float]:
    """H(x, k) and 1 − H(x, k), each summed directly so that a small one keeps its digits."""
    # The terms peak near j = x/2 and sum to I₁(x), so those around the peak normalise themselves.
    reach = 10 * math.sqrt(half_x) + 30
    j = np.arange(max(1, int(half_x - reach)), int(half_x + reach), dtype=np.float64)
    logs = np.concatenate(([0.0], np.cumsum(np.log(half_x**2 / (j[:-1] * j[1:])))))
    terms = np.exp(logs - logs.max())
    below, above = float(terms[j <= k].sum()), float(terms[j > k].sum())
    return below / (below + above), above / (below + above)


def _failure_terminated(n: int, tail: float) -> tuple[float, float]:
    # Average G(n)'s distribution over ln G(n − 1), whose smooth density suits an even grid.
    shape = n - 1
    least, most = special.gammaincinv(shape, NEGLIGIBLE), special.gammainccinv(shape, NEGLIGIBLE)
    logs = np.linspace(math.log(least / shape), math.log(most / shape), 601)
    weights = np.exp(shape * (logs - np.expm1(logs)))
    weights /= weights.sum()
    limits = n * n / shape * np.exp(-logs)

    step = 1 / math.sqrt(n)
    lower = falling_root(lambda m: tail - weights @ special.gammaincc(n, limits * math.exp(-m)), step=step)
    upper = falling_root(lambda m: weights @ special.gammainc(n, limits * math.exp(-m)) - tail, step=step)
    return math.exp(lower), math.exp(upper)
