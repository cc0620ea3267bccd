"""Crow's growth model for pass/fail trials (MIL-HDBK-189).

Configuration i fails with probability λ(Tᵢ^β − Tᵢ₋₁^β)/Nᵢ, where Tᵢ counts all trials up to its last.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from relmath.errors import InsufficientData, InvalidInput
from relmath.growth.amsaa import fit_amsaa_grouped
from relmath.growth.inputs import Floats


@dataclass(frozen=True)
class OneShotFit:
    scale: float  # λ
    beta: float
    reliabilities: list[float]  # of each configuration


def fit_one_shot(trials: Sequence[int], failures: Sequence[int]) -> OneShotFit:
    """Maximises the binomial likelihood, starting from the Poisson fit to the same counts."""
    if len(trials) != len(failures) or not all(n > 0 and 0 <= m <= n for n, m in zip(trials, failures, strict=False)):
        raise InvalidInput("Give each configuration its trials, and no more failures than trials.")
    tried, failed = np.array(trials, dtype=float), np.array(failures, dtype=float)
    totals = np.cumsum(tried)
    start = fit_amsaa_grouped(totals, failed)

    def chances(logs: Floats) -> Floats:
        expected, beta = np.exp(logs)
        return expected * np.diff((totals / totals[-1]) ** beta, prepend=0) / tried

    def loss(logs: Floats) -> float:
        chance = chances(logs)
        if chance.max() > 1:
            return 1e12 * chance.max()
        return -float((special.xlogy(failed, chance) + special.xlog1py(tried - failed, -chance)).sum())

    options = {"xatol": 1e-10, "fatol": 1e-12, "maxiter": 2000}
    best = optimize.minimize(loss, np.log([start.failures / 2, start.beta]), method="Nelder-Mead", options=options)
    if not best.success or chances(best.x).max() > 1:
        raise InsufficientData("These trials say too little to fit a growth curve.")
    expected, beta = np.exp(best.x)
    return OneShotFit(float(expected / totals[-1] ** beta), float(beta), (1 - chances(best.x)).tolist())
