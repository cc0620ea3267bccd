"""Replays a test against its plan, and bounds the MTBF in the way that suits how it ended."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from scipy import optimize

from relmath.demonstration.plans import Plan
from relmath.demonstration.risks import behaviour
from relmath.mtbf import Interval, mtbf_interval

ROUNDING = 1e-12  # so that 4.4 × 100 h is on the boundary at 440 h


@dataclass(frozen=True)
class Decision:
    outcome: Literal["accept", "reject", "continue"]
    at: float  # when it was decided, or else the time so far
    failures: int  # by then


def decide(plan: Plan, times: Sequence[float], now: float) -> Decision:
    """The first crossing stands. A failure exactly on a boundary counts before the boundary is tested."""
    failures = 0
    for time in sorted(time for time in times if time <= now * (1 + ROUNDING)):
        if (accept := plan.accept[failures]) and time > accept * (1 + ROUNDING):
            return Decision("accept", accept, failures)
        failures += 1
        if (reject := plan.reject[failures]) and time <= reject * (1 + ROUNDING):
            return Decision("reject", time, failures)
    if (accept := plan.accept[failures]) and now >= accept * (1 - ROUNDING):
        return Decision("accept", accept, failures)
    return Decision("continue", now, failures)


@dataclass(frozen=True)
class Prospect:
    accept_at: float  # with no more failures
    failures_to_reject: int  # at any time before then
    fewest_to_reject: int  # if they come by `soon`
    soon: float


def prospect(plan: Plan, running: Decision) -> Prospect:
    accept_at, reject = plan.accept[running.failures] or 0.0, [each or 0.0 for each in plan.reject[running.failures :]]
    certain = next(more for more, time in enumerate(reject) if time >= accept_at)
    fewest = next(more for more, time in enumerate(reject) if more and time > running.at)
    return Prospect(accept_at, certain, fewest, reject[fewest])


def mtbf_bounds(plan: Plan, decision: Decision, confidence: float) -> Interval:
    """Exact two-sided bounds, ordering outcomes by how soon they accept or reject.

    For a fixed-length plan these are the χ² bounds, failure-terminated after a reject. While the test runs,
    they are the time-terminated ones.
    """
    if decision.outcome == "continue":
        return mtbf_interval(decision.at, decision.failures, confidence)
    tail, guess = (1 - confidence) / 2, math.log(decision.at / max(decision.failures, 1))

    def mtbf_where(chance: Callable[[float], float], wanted: float) -> float:
        return math.exp(optimize.brentq(lambda log: chance(math.exp(log)) - wanted, guess - 12, guess + 14, xtol=1e-10))

    def rejected_by_then(mtbf: float) -> float:
        return behaviour(plan, mtbf, decision.at).rejected

    def accepted_with_under(failures: int) -> Callable[[float], float]:
        return lambda mtbf: float(behaviour(plan, mtbf).accepted[:failures].sum())

    if decision.outcome == "reject":
        return Interval(mtbf_where(rejected_by_then, 1 - tail), mtbf_where(rejected_by_then, tail), confidence)
    upper = mtbf_where(accepted_with_under(decision.failures), 1 - tail) if decision.failures else None
    return Interval(mtbf_where(accepted_with_under(decision.failures + 1), tail), upper, confidence)
