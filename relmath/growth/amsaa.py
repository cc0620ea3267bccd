"""Maximum-likelihood estimates of the Crow-AMSAA model (Crow, 1974; MIL-HDBK-189).

Failures are a Poisson process with λt^β expected by time t, so a repair leaves the system as it
was just before it failed. β below 1 is growth.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relmath.errors import InsufficientData, InvalidInput
from relmath.growth.inputs import Floats, System, checked_end, checked_times, require_failures
from relmath.growth.likelihood import ALL_AT_END, METHOD, FleetLikelihood, GroupedLikelihood
from relmath.growth.powerlaw import exp_or_none, mtbf_line

Method = Literal["time-terminated", "failure-terminated", "grouped", "several systems"]


@dataclass(frozen=True)
class AmsaaFit:
    """Everything but `beta_unbiased` is a maximum-likelihood value.

    `current_mtbf` and `expected_failures` are those of one system at `end` hours.
    """

    method: Method
    failures: int
    end: float
    beta: float
    beta_unbiased: float | None
    current_mtbf: float
    expected_failures: float

    @property
    def scale(self) -> float | None:
        """λ, or None if a float cannot hold it."""
        return exp_or_none(math.log(self.expected_failures) - self.beta * math.log(self.end))

    def cumulative_mtbf(self, t: ArrayLike) -> Floats:
        """t^(1 − β) / λ."""
        return mtbf_line(t, 1 - self.beta, self.end, math.log(self.end / self.expected_failures))

    def instantaneous_mtbf(self, t: ArrayLike) -> Floats:
        """t^(1 − β) / (λβ)."""
        return mtbf_line(t, 1 - self.beta, self.end, math.log(self.current_mtbf))


def fit_amsaa(times: ArrayLike, end: float | None = None) -> AmsaaFit:
    """Fit failure times on one clock: β = n / Σ ln(T/tᵢ) and λ = n / T^β.

    Without `end` the test is failure-terminated and T is the last failure. The unbiased β is
    (n − 1)/n of this one, or (n − 2)/n if failure-terminated.
    """
    times = checked_times(times)
    last = float(times.max(initial=0))
    hours = last if end is None else checked_end(end)
    if last > hours:
        raise InvalidInput(f"A failure at {last:,.10g} hours is after the end of the test at {hours:,.10g}.")
    n = times.size
    require_failures(n, 2, METHOD)
    fractions = times / hours
    log_sum = -float(np.log(fractions, out=fractions).sum())
    if log_sum <= 0:
        raise InsufficientData(ALL_AT_END)
    if end is None:
        return _fit("failure-terminated", n, hours, n / log_sum, (n - 2) / log_sum if n > 2 else None)
    return _fit("time-terminated", n, hours, n / log_sum, (n - 1) / log_sum)


def fit_amsaa_grouped(ends: ArrayLike, counts: ArrayLike) -> AmsaaFit:
    """Fit counts in adjoining intervals that start at 0 and end at the cumulative hours `ends`.

    β maximises Σ nᵢ ln((tᵢ^β − tᵢ₋₁^β) / T^β), and λ = n / T^β. There is no unbiased form.
    """
    likelihood = GroupedLikelihood(ends, counts)
    return _fit("grouped", likelihood.failures, likelihood.end, likelihood.estimate(), None)


def fit_amsaa_systems(systems: Sequence[System]) -> AmsaaFit:
    """Fit systems that share λ and β, each on its own clock and time-terminated at its own T_q.

    λ = N / Σ T_q^β and β = N / (λ Σ T_q^β ln T_q − Σ ln t). The unbiased β, (N − 1)/N of this one,
    holds only when the ends are equal.
    """
    likelihood = FleetLikelihood(systems)
    n, beta = likelihood.failures, likelihood.estimate()
    unbiased = beta * (n - 1) / n if likelihood.equal_ends else None
    return _fit("several systems", n, likelihood.end, beta, unbiased, likelihood.exposure(beta))


def _fit(
    method: Method, failures: int, end: float, beta: float, unbiased: float | None, exposure: float = 1.0
) -> AmsaaFit:
    expected = failures / exposure
    return AmsaaFit(method, failures, end, beta, unbiased, end / (expected * beta), expected)
