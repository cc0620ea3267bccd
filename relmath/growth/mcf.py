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

    order, times = _age_order(sorted_within_systems(fleet))
    # A system is still at risk for a failure at exactly its end.
    failures_seen = np.searchsorted(times, fleet.ends, side="right")
    # spans[k] is how many failures came while exactly k systems had ended.
    spans = np.diff(np.sort(failures_seen), prepend=0).astype(np.intp)
    at_risk = np.repeat(np.arange(fleet.ends.size, 0, -1), spans)
    steps = 1 / at_risk
    variance = _robust_variance(fleet, order, failures_seen, spans, steps)
    mean = np.cumsum(steps, out=steps)

    last_of_tie = np.append(times[1:] != times[:-1], True)
    if not last_of_tie.all():
        times, mean = times[last_of_tie], mean[last_of_tie]
        variance, at_risk = variance[last_of_tie], at_risk[last_of_tie]
    spread = np.sqrt(variance, out=variance)
    spread *= z
    spread /= mean
    np.exp(spread, out=spread)
    lower = mean / spread
    upper = np.multiply(mean, spread, out=spread)
    return MeanCumulativeFunction(times, mean, lower, upper, at_risk, float(confidence))


def _age_order(times: Floats) -> tuple[Integers, Floats]:
    """An argsort of positive times, and the sorted times, sooner than argsort gives them.

    Positive floats order as their bits do, so a plain sort can carry each index in the lowest bits.
    """
    index_bits = (1 << times.size.bit_length()) - 1
    order = times.view(np.int64) & ~index_bits
    order |= np.arange(times.size)
    order.sort()
    alike = np.flatnonzero((order[1:] ^ order[:-1]) <= index_bits)
    order &= index_bits
    times = times[order]
    if np.any(times[alike] > times[alike + 1]):
        # Some times differ only in those bits, and were left in index order.
        unsure = np.zeros(times.size, dtype=bool)
        unsure[alike] = unsure[alike + 1] = True
        repair = np.argsort(times[unsure], kind="stable")
        order[unsure], times[unsure] = order[unsure][repair], times[unsure][repair]
    return order, times


def _robust_variance(fleet: Fleet, order: Integers, failures_seen: Integers, spans: Integers, steps: Floats) -> Floats:
    """V after each failure in age order, from running sums in place of a systems × ages matrix.

    A system's residual is A − B, where A sums 1/r over its own failures and B sums 1/r² over all
    failures up to its end. The r systems at risk share one B, and all residuals add to zero, so

        V = Σ A² + Σ_ended B_q (B_q − 2A_q) + B (2 Σ_ended (A_q − B_q) − rB).

    Arrays are updated in place: at a million failures, fresh ones cost as much as the arithmetic.
    """
    own_steps = np.empty_like(steps)
    own_steps[order] = steps
    running, b = _running_sum(own_steps), _running_sum(steps * steps)
    before = running[fleet.starts]
    final_a, final_b = running[fleet.starts + fleet.counts] - before, b[failures_seen]
    ending_order = np.argsort(failures_seen)

    def sum_over_ended(values: Floats) -> Floats:
        return np.repeat(_running_sum(values[ending_order])[:-1], spans)

    # Each failure raises its system's A² by (2A − step) × step.
    rise = running[1:]
    rise -= np.repeat(before, fleet.counts)
    rise *= 2
    rise -= own_steps
    rise *= own_steps
    variance = np.cumsum(rise[order], out=own_steps)
    variance += sum_over_ended(final_b * (final_b - 2 * final_a))
    shared = sum_over_ended(2 * (final_a - final_b))
    shared -= np.divide(b[1:], steps, out=rise)
    shared *= b[1:]
    variance += shared
    # Rounding can leave a true zero slightly negative.
    return np.maximum(variance, 0, out=variance)


def _running_sum(values: Floats) -> Floats:
    """The sums of the first 0, 1, ..., n values."""
    sums = np.empty(values.size + 1)
    sums[0] = 0
    np.cumsum(values, out=sums[1:])
    return sums
