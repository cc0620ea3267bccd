"""Where the Crow-AMSAA fit leads, and the chance that the truth gets there.

The chance is Bayesian, with the scale-free prior 1/(Λβ) on β and on the failures Λ expected so far.
Λ is then gamma with shape n whatever β is, so only β needs a numerical integral.
"""

import math

import numpy as np
from scipy import special

from relmath.growth.amsaa import AmsaaFit
from relmath.growth.likelihood import Likelihood
from relmath.growth.powerlaw import exp_or_none

# No program has sustained more (RADC-TR-84-20), however steep a short run looks.
STEEPEST_RATE = 0.7


def projected_mtbf(fit: AmsaaFit, hours: float) -> float:
    """The instantaneous MTBF at later hours, if the trend holds."""
    return fit.current_mtbf * max(hours / fit.end, 1) ** max(min(1 - fit.beta, STEEPEST_RATE), -5)


def hours_to_goal(fit: AmsaaFit, goal_mtbf: float) -> float | None:
    """None if the trend never gets there. The hours so far if it already has."""
    if fit.current_mtbf >= goal_mtbf:
        return fit.end
    rate = min(1 - fit.beta, STEEPEST_RATE)
    return exp_or_none(math.log(fit.end) + math.log(goal_mtbf / fit.current_mtbf) / rate) if rate > 0 else None


def chance_of_goal(likelihood: Likelihood, goal_mtbf: float, hours: float) -> float:
    """The probability that the true instantaneous MTBF at `hours` is at or above the goal."""
    n, end = likelihood.failures, likelihood.end
    betas = likelihood.estimate() * np.exp(np.linspace(-9, 6, 301) / math.sqrt(n))  # even in ln β, as is the prior
    logs = np.array([likelihood.log(beta) for beta in betas])
    weights = np.exp(logs - logs.max())
    growth = np.exp(np.minimum(1 - betas, STEEPEST_RATE) * math.log(max(hours / end, 1)))
    return float(weights @ special.gammainc(n, end * growth / (betas * goal_mtbf)) / weights.sum())
