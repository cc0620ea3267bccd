"""Duane's growth line: cumulative MTBF = T^α / K (Duane, 1964; RADC-TR-84-20)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relmath.errors import InsufficientData, InvalidInput
from relmath.growth.inputs import Floats, as_list, checked_times, positive, require_failures
from relmath.growth.powerlaw import exp_or_none, mtbf_line

# Logarithms that spread by less than this differ only through rounding.
ROUNDING = 1e-12


@dataclass(frozen=True)
class DuaneFit:
    """A least-squares line on log-log axes.

    Cumulative points are not independent, so `r_squared` describes the plot and tests nothing.
    """

    alpha: float
    k: float
    points: int
    r_squared: float

    def cumulative_mtbf(self, t: ArrayLike) -> Floats:
        """t^α / K."""
        return mtbf_line(t, self.alpha, 1.0, -math.log(self.k))

    def instantaneous_mtbf(self, t: ArrayLike) -> Floats:
        """t^α / (K (1 − α))."""
        if self.alpha >= 1 - ROUNDING:
            raise InsufficientData(
                "The Duane slope is 1 or more, which gives no instantaneous MTBF. More failures are needed."
            )
        return mtbf_line(t, self.alpha, 1.0, -math.log(self.k) - math.log1p(-self.alpha))

    def lower_bound(self, t: float, confidence: float) -> float:
        """An approximate one-sided bound on the instantaneous MTBF (AGARD LS-81). Prefer Crow's bounds.

        It treats t / MTBF as the failures of a constant-rate test, which is optimistic for α under about 0.3.
        """
        return t / float(special.gammaincinv(t / float(self.instantaneous_mtbf(t)) + 1, confidence))


def fit_duane(times: ArrayLike) -> DuaneFit:
    """Regress ln(tᵢ/i) on ln tᵢ, with one equally weighted point for each failure."""
    times = checked_times(times)
    require_failures(times.size, 2, "A Duane fit")
    hours = np.sort(times) if np.any(times[1:] < times[:-1]) else times.copy()
    mtbf = np.arange(1.0, hours.size + 1)
    np.divide(hours, mtbf, out=mtbf)
    return _regress(np.log(hours, out=hours), np.log(mtbf, out=mtbf))


def fit_duane_points(
    hours: ArrayLike, cumulative_mtbf: ArrayLike, *, from_hours: float = 0, weighted: bool = False
) -> DuaneFit:
    """Regress ln(cumulative MTBF) on ln(hours), for points from grouped or fleet data.

    Points before `from_hours`, the early hook, are left out of the line but still count in the later ones.
    `weighted` weights each point by the number of failures so far.
    """
    hours = positive(as_list(hours, "Each point's time"), "Each point's time")
    mtbf = positive(as_list(cumulative_mtbf, "Each cumulative MTBF"), "Each cumulative MTBF")
    if hours.size != mtbf.size:
        raise InvalidInput("Give one cumulative MTBF for each point in time.")
    hours, mtbf = hours[hours >= from_hours], mtbf[hours >= from_hours]
    if hours.size < 2:
        raise InsufficientData("A Duane fit needs at least 2 points.")
    return _regress(np.log(hours), np.log(mtbf), hours / mtbf if weighted else None)


def _regress(x: Floats, y: Floats, weights: Floats | None = None) -> DuaneFit:
    """Overwrites its arguments: at a million points, fresh arrays cost more than the arithmetic."""
    x_mean, y_mean = float(np.average(x, weights=weights)), float(np.average(y, weights=weights))
    x -= x_mean
    y -= y_mean
    if weights is not None:
        x, y = x * np.sqrt(weights), y * np.sqrt(weights)
    # einsum stays on one thread, where a BLAS dot product stalls on a busy machine.
    xx, xy, yy = (float(np.einsum("i,i", a, b)) for a, b in ((x, x), (x, y), (y, y)))
    noise = x.size * ROUNDING**2
    if xx <= noise:
        raise InsufficientData("A Duane fit needs failures at two or more different times.")
    alpha = xy / xx
    k = exp_or_none(alpha * x_mean - y_mean)
    if k is None:
        raise InsufficientData("The failures are too close together in time to give a Duane line.")
    r_squared = min(1.0, alpha * xy / yy) if yy > noise else 1.0
    return DuaneFit(alpha, k, x.size, r_squared)
