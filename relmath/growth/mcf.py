"""The mean cumulative function: failures per system by each age, with no model assumed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relmath.errors import InsufficientData
from relmath.growth.inputs import Fleet, Floats, Integers, System, checked_fleet, sorted_within_systems
from relmath.mtbf import checked_confidence


@dataclass(frozen=True, eq=False)
class MeanCumulativeFunction:
    """A step function with one entry for each distinct failure age. The bounds are pointwise."""

    times: Floats
    mean: Floats
    lower: Floats
    upper: Floats
    at_risk: Integers
    confidence: float


def mean_cumulative_function(systems: Sequence[System], confidence: float = 0.9) -> MeanCumulativeFunction:
    """Nelson's estimate M(t) = Σ dⱼ/rⱼ, for dⱼ failures among the rⱼ systems observed at age tⱼ ≤ t.

    The variance is V = Σ_q (Σⱼ (d_qj − dⱼ/rⱼ) / rⱼ)², each system summed over the ages at which it was
    observed (Lawless and Nadeau, 1995), and the bounds are M exp(±z √V / M). Systems must be
    independent and leave observation for reasons unrelated to their failures; they need not share a
    rate. V comes from the spread between systems, so the bounds are too narrow when there are few.
    """
    z = -special.ndtri((1 - checked_confidence(confidence)) / 2)
    fleet = checked_fleet(systems)
    if not fleet.times.size:
        raise InsufficientData("A mean cumulative function needs at least 1 failure, and there are none.")
    if fleet.ends.size < 2:
        raise InsufficientData("A mean cumulative function needs at least 2 systems with operating hours.")

    times = sorted_within_systems(fleet)
    order = np.argsort(times)
    times = times[order]
    # A system is still at risk for a failure at exactly its end.
    failures_seen = np.searchsorted(times, fleet.ends, side="right")
    at_risk = fleet.ends.size - np.cumsum(np.bincount(failures_seen, minlength=times.size + 1)[:-1])
    steps = 1 / at_risk
    mean = np.cumsum(steps)
    variance = _robust_variance(fleet, order, failures_seen, at_risk, steps, mean)

    last_of_tie = np.append(times[1:] != times[:-1], True)
    if not last_of_tie.all():
        times, mean = times[last_of_tie], mean[last_of_tie]
        variance, at_risk = variance[last_of_tie], at_risk[last_of_tie]
    spread = np.exp(z * np.sqrt(variance) / mean)
    return MeanCumulativeFunction(times, mean, mean / spread, mean * spread, at_risk, float(confidence))


def _robust_variance(
    fleet: Fleet, order: Integers, failures_seen: Integers, at_risk: Integers, steps: Floats, mean: Floats
) -> Floats:
    """V after each failure in age order, from running sums in place of a systems × ages matrix.

    A system's residual is A − B, where A sums 1/r over its own failures and B sums 1/r² over all
    failures up to its end. Systems at risk share one B, so their squares add to ΣA² − 2BΣA + rB².
    The residual of a system that has ended no longer changes.
    """
    own_steps = np.empty_like(steps)
    own_steps[order] = steps
    running = np.concatenate(([0.0], np.cumsum(own_steps)))
    starts = fleet.starts
    a = running[1:] - np.repeat(running[starts], fleet.counts)
    b = np.concatenate(([0.0], np.cumsum(steps * steps)))
    final_a, final_b = running[starts + fleet.counts] - running[starts], b[failures_seen]

    def sum_over_ended(values: Floats) -> Floats:
        return np.cumsum(np.bincount(failures_seen, values, minlength=steps.size + 1)[:-1])

    # Each failure raises its system's A² by A² − (A − step)².
    squares = np.cumsum(((2 * a - own_steps) * own_steps)[order])
    squares += sum_over_ended(final_b * (final_b - 2 * final_a))
    sum_at_risk = mean - sum_over_ended(final_a)
    # Rounding can leave a true zero slightly negative.
    return np.maximum(squares + b[1:] * (at_risk * b[1:] - 2 * sum_at_risk), 0)
