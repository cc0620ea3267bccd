"""Plans whose true risks do not exceed those asked."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import optimize, special

from relmath.demonstration.plans import Plan
from relmath.demonstration.risks import behaviour, true_risks
from relmath.errors import InvalidInput

MOST_FAILURES = 3000
LONGEST = 1.28  # a sequential plan's cut-off, over the fixed plan's length


def length_to_show(confidence: float, failures: int = 0) -> float:
    """The multiples of an MTBF that show it with this one-sided confidence, if no more failures occur."""
    return float(special.gammaincinv(failures + 1, confidence))


def design_fixed(producer_risk: float, consumer_risk: float, ratio: float) -> Plan:
    """The shortest: each reject number gets the least time that holds the consumer's risk."""
    if not (ratio > 1 and 0 < producer_risk < 1 and 0 < consumer_risk < 1 - producer_risk):
        raise InvalidInput("The ratio must be over 1, and the risks must be fractions that add up to less than 1.")
    numbers = np.arange(1, MOST_FAILURES + 1)
    lengths = np.ceil(1e4 * special.gammainccinv(numbers, consumer_risk)) / 1e4
    fitting = np.flatnonzero(special.gammainc(numbers, lengths / ratio) <= producer_risk)
    if not fitting.size:
        raise InvalidInput(f"Such a test would need over {MOST_FAILURES:,} failures. Raise the ratio or the risks.")
    first = fitting[0]
    return Plan.fixed(
        "Designed fixed", ratio, float(lengths[first]), int(numbers[first]), (producer_risk, consumer_risk)
    )


@lru_cache(maxsize=64)
def design_sequential(producer_risk: float, consumer_risk: float, ratio: float) -> Plan:
    """Wald's parallel lines, cut off, and moved as close together as the exact risks allow.

    Of a few cut-offs, it takes the one that expects to finish soonest at the upper test MTBF.
    """
    fixed = design_fixed(producer_risk, consumer_risk, ratio)
    slope, fewest = math.log(ratio) / (1 - 1 / ratio), len(fixed.accept) - 1
    most = max(int(fewest * LONGEST), fewest + 1)
    tried = [_tightest(fixed, slope, number) for number in range(most, fewest - 1, -1)[: 4 if fewest < 50 else 1]]
    return min([*filter(None, tried), fixed], key=lambda plan: behaviour(plan, ratio).expected_length)


def _tightest(fixed: Plan, slope: float, reject_at: int) -> Plan | None:
    assert fixed.nominal_risks is not None
    producer, consumer = fixed.nominal_risks
    # Between the lengths at which a fixed plan with this reject number would just meet each risk.
    low, high = special.gammainccinv(reject_at, consumer), fixed.ratio * special.gammaincinv(reject_at, producer)
    cutoff = round(min((low + high) / 2, LONGEST * fixed.longest), 4)
    if not low < cutoff < high:
        return None

    def plan(above: float, below: float) -> Plan:
        accept = [min(round(above + slope * count, 4), cutoff) for count in range(reject_at)]
        reject = [min(round(slope * count - below, 4), cutoff - 1e-4) for count in range(reject_at)]
        return Plan(
            "Designed sequential",
            fixed.ratio,
            (*accept, None),
            (*(t if t > 0 else None for t in reject), cutoff),
            fixed.nominal_risks,
        )

    def least(excess: Callable[[float], float], start: float) -> float:
        end = slope * reject_at + cutoff
        return start if excess(start) <= 0 else optimize.brentq(excess, start, end, xtol=1e-4) + 2e-3

    def too_lenient(trial: float) -> float:
        return behaviour(plan(trial, below), 1).chance_of_accepting - consumer

    def too_strict(trial: float) -> float:
        return behaviour(plan(above, trial), fixed.ratio).rejected - producer

    # Widening one side for its own risk raises the other's a little, so the two settle in a few rounds.
    above = below = 1e-3
    for _ in range(30):
        above = least(too_lenient, above)
        below = least(too_strict, below)
        risks = true_risks(plan(above, below))
        if risks[0] <= producer and risks[1] <= consumer:
            return plan(above, below)
    return None
