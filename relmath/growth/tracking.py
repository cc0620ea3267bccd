"""Judges a growth test against its plan, by MIL-STD-1635 and by Simkins's triple tracking (RADC-TR-84-20)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relmath.growth.amsaa import AmsaaFit
from relmath.growth.duane import DuaneFit
from relmath.growth.forecast import projected_mtbf
from relmath.growth.planning import PlannedCurve
from relmath.mtbf import mtbf_interval

FEWEST_FAILURES = 5
# Two-sided. A program is looked at many times, and at 90% one in eight that are on plan would show red at some look.
BAND = 0.98

Flag = Literal["green", "yellow", "red", "too_early"]


@dataclass(frozen=True)
class Condition:
    """`best` is the most that the data allow, and `planned` what it must reach. None is no limit."""

    best: float | None
    planned: float

    @property
    def out_of_tolerance(self) -> bool:
        return self.best is not None and self.best < self.planned


@dataclass(frozen=True)
class TripleTracking:
    flag: Flag
    instantaneous: Condition
    cumulative: Condition
    projection: Condition


def triple_tracking(
    plan: PlannedCurve, fit: AmsaaFit, *, goal_mtbf: float, test_hours: float, corrected_failures: int = 0
) -> TripleTracking:
    """Red if all three conditions are out of tolerance, yellow if one or two, and green if none.

    The instantaneous MTBF here is the hours over the failures that are left after censoring the corrected
    ones. The projection is credited with the plan's jumps that are still to come.
    """
    hours = fit.end
    conditions = (
        Condition(mtbf_interval(hours, fit.failures - corrected_failures, BAND).upper, plan.instantaneous_mtbf(hours)),
        Condition(mtbf_interval(hours, fit.failures, BAND).upper, plan.cumulative_mtbf(hours)),
        Condition(projected_mtbf(fit, test_hours) * plan.jumps_ahead(hours, test_hours), goal_mtbf),
    )
    flags: tuple[Flag, ...] = ("green", "yellow", "yellow", "red")
    early = fit.failures < FEWEST_FAILURES or hours < plan.start_hours
    return TripleTracking(
        "too_early" if early else flags[sum(each.out_of_tolerance for each in conditions)], *conditions
    )


@dataclass(frozen=True)
class Criteria:
    """Progress is satisfactory if any of the three holds."""

    points_on_plan: bool
    line_on_plan: bool
    reaches_goal_in_time: bool

    @property
    def satisfactory(self) -> bool:
        return self.points_on_plan or self.line_on_plan or self.reaches_goal_in_time


def mil_std_1635(
    plan: PlannedCurve,
    line: DuaneFit,
    hours: ArrayLike,
    mtbf: ArrayLike,
    *,
    now: float,
    goal_mtbf: float,
    test_hours: float,
) -> Criteria:
    """`hours` and `mtbf` are the plotted cumulative points. Those before the plan starts are not judged."""
    points = [(x, y) for x, y in zip(np.asarray(hours), np.asarray(mtbf), strict=True) if x >= plan.start_hours]
    span = np.geomspace(min(plan.start_hours, now), now, 20)
    planned_hours = plan.hours_to_reach(goal_mtbf) or test_hours
    slack = 1 - 1e-9
    return Criteria(
        bool(points) and all(y >= slack * plan.cumulative_mtbf(x) for x, y in points),
        all(y >= slack * plan.cumulative_mtbf(x) for x, y in zip(span, line.cumulative_mtbf(span), strict=True)),
        line.alpha < 0.999 and float(line.instantaneous_mtbf(planned_hours)) >= slack * goal_mtbf,
    )


def has_stalled(times: ArrayLike, end: float, alpha: float) -> bool:
    """Whether the growth rate α rests on early failures alone.

    It does if, after the first tenth of the hours, failures show no fall, and come later than α predicts
    (a Laplace test, one-sided at 10%).
    """
    start, beta = end / 10, 1 - alpha
    late = np.asarray(times, dtype=float)
    late = late[late > start]
    if len(late) < 10 or not 0.1 <= alpha < 1:
        return False
    as_predicted = (late**beta - start**beta) / (end**beta - start**beta)
    return bool(
        (late.mean() - start) / (end - start) > 0.47 and (as_predicted.mean() - 0.5) * np.sqrt(12 * len(late)) > 1.28
    )


def window_failures(times: ArrayLike, ends: ArrayLike, window: float) -> np.ndarray:
    """The failures in the `window` hours up to each end. `times` are in order."""
    stops = np.asarray(ends, dtype=float)
    return np.searchsorted(times, stops + 1e-9, "right") - np.searchsorted(times, stops - window + 1e-9, "right")
