"""A plan's exact behaviour, by carrying the Poisson probabilities from one boundary time to the next."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np
from scipy import special

from relmath.demonstration.plans import Plan


@dataclass(frozen=True)
class Behaviour:
    accepted: np.ndarray  # the probability of accepting with each failure count
    rejected: float
    expected_length: float

    @property
    def chance_of_accepting(self) -> float:
        return min(float(self.accepted.sum()), 1.0)


def behaviour(plan: Plan, mtbf: float, until: float = math.inf) -> Behaviour:
    """At a true MTBF, in multiples of θ1. With `until`, only the decisions made by then."""
    accept, reject = [each for each in plan.accept if each], [each or 0.0 for each in plan.reject]
    stops = sorted({min(time, until, plan.longest) for time in accept + reject} - {0})
    log_factorials = special.gammaln(np.arange(len(reject)) + 1)
    accepted, rejected, failures = np.zeros(len(accept)), 0.0, 0.0
    running, fewest, now = np.ones(1), 0, 0.0  # running[i]: undecided with fewest + i failures
    for stop in stops:
        rejecting = bisect_left(reject, stop)  # the first count that rejects anywhere in this stretch
        room, mean = rejecting - fewest, (stop - now) / mtbf
        arrivals = np.exp(np.arange(room) * math.log(mean) - mean - log_factorials[:room])
        survivors = np.convolve(running, arrivals)[:room]
        lost = max(running.sum() - survivors.sum(), 0.0)
        rejected, failures = rejected + lost, failures + lost * rejecting
        passing = min(bisect_right(accept, stop) - fewest, room)
        accepted[fewest : fewest + passing] = survivors[:passing]
        running, fewest, now = survivors[passing:], fewest + passing, stop
        if not running.size:
            break
    # Wald's identity: the expected length is the MTBF times the expected failures at the decision.
    return Behaviour(accepted, float(rejected), float(mtbf * (failures + accepted @ np.arange(len(accept)))))


def true_risks(plan: Plan) -> tuple[float, float]:
    """The producer's, of rejecting at the upper test MTBF, and the consumer's, of accepting at the lower."""
    return behaviour(plan, plan.ratio).rejected, behaviour(plan, 1).chance_of_accepting
