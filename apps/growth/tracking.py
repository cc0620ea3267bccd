"""A test against its approved plan, with the reasons in words."""

import datetime
from contextlib import suppress

from apps.analyses.kinds import Json
from apps.core import wording
from apps.core.status import Status
from apps.core.wording import count, estimate
from apps.fracas.placement import Placement
from apps.growth.observations import FailureTimes, Periods
from apps.growth.plans.planner import curve_of
from relmath.errors import InsufficientData
from relmath.growth import DuaneFit, forecast, tracking
from relmath.mtbf import mtbf_interval

FLAGS = {
    "red": Status("Red, off plan", "bad"),
    "yellow": Status("Yellow, at risk", "watch"),
    "green": Status("Green, on plan", "good"),
    "too_early": Status("Too early to say", "unknown"),
}
PACE_DAYS = 90

OneClock = FailureTimes | Periods


def track(observed: OneClock, figures: Json, plan: Json, corrected: int) -> Json:
    """`corrected` counts the failures of modes whose fix is in and has held."""
    curve, goal, end = curve_of(plan), plan["goal_mtbf"], plan["test_hours"]
    found: Json = {"flag": "too_early", "conditions": [], "criteria": [], "satisfactory": None}
    found |= {
        "milestones": [_milestone(observed, each, plan) for each in plan["milestones"]],
        "phases": _phases(observed, plan),
    }
    early = f"It is too early to judge against the plan: that takes {tracking.FEWEST_FAILURES} failures and a fit"
    if (
        not figures["amsaa"]
        or (
            triple := tracking.triple_tracking(
                curve, observed.fit(), goal_mtbf=goal, test_hours=end, corrected_failures=corrected
            )
        ).flag
        == "too_early"
    ):
        return found | {"reason": f"{early}, after the plan’s first {estimate(plan['start_hours'])} h."}

    def judged(name: str, condition: tracking.Condition, finding: str, target: str) -> Json:
        best = "no limit" if condition.best is None else f"{estimate(condition.best)} h"
        text = f"{finding.format(best)}, against {target} {estimate(condition.planned)} h."
        return {"name": name, "ok": not condition.out_of_tolerance, "text": text}

    found["conditions"] = [
        judged(
            "Instantaneous",
            triple.instantaneous,
            f"Without the {count(corrected, 'failure')} of fixed modes, the MTBF is at best {{}}",
            "a planned",
        ),
        judged("Cumulative", triple.cumulative, "With every failure, the cumulative MTBF is at best {}", "a planned"),
        judged("Projection", triple.projection, "The trend leads to {} at the end of the test", "the goal of"),
    ]
    failing = [each["text"] for each in reversed(found["conditions"]) if not each["ok"]]
    found |= {
        "flag": triple.flag,
        "reason": failing[0] if failing else "The MTBF is in line with the plan, and the trend reaches the goal.",
    }
    if duane := figures["duane"]:
        line = DuaneFit(duane["alpha"], duane["k"], 0, duane["r_squared"])
        met = tracking.mil_std_1635(curve, line, *observed.points(), now=observed.hours, goal_mtbf=goal, test_hours=end)
        found["satisfactory"] = met.satisfactory
        found["criteria"] = [
            {"name": "A", "ok": met.points_on_plan, "text": "The plotted points stay on or above the planned line."},
            {"name": "B", "ok": met.line_on_plan, "text": "The fitted Duane line is on or above the planned line."},
            {
                "name": "C",
                "ok": met.reaches_goal_in_time,
                "text": "The fitted line reaches the goal no later than the plan does.",
            },
        ]
    return found


def _milestone(observed: OneClock, milestone: Json, plan: Json) -> Json:
    """Judged on what was known when the test reached it."""
    goal = milestone.get("goal") or curve_of(plan).instantaneous_mtbf(milestone["hours"])
    found = {"threshold": None, **milestone, "goal": goal, "mtbf": None, "state": "ahead"}
    if observed.hours < milestone["hours"]:
        return found
    then = observed.between(0, milestone["hours"])
    with suppress(InsufficientData):
        found["mtbf"] = then.fit().current_mtbf if then.failures >= tracking.FEWEST_FAILURES else None
    if found["mtbf"] is None:
        # With too few failures for a trend, only the bounds can settle it.
        bounds = mtbf_interval(then.hours, then.failures)
        if bounds.upper and bounds.upper < (found["threshold"] or 0):
            return found | {"state": "breach", "mtbf": then.hours / then.failures}
        return found | {"state": "met" if bounds.lower >= goal else "unknown"}
    if found["mtbf"] < (found["threshold"] or 0):
        return found | {"state": "breach"}
    return found | {"state": "met" if found["mtbf"] >= goal else "missed"}


def _phases(observed: OneClock, plan: Json) -> list[Json]:
    """Each phase on its own clock."""
    rows, start = [], 0.0
    phases: list[Json] = [*plan["phases"], {"name": "Since", "end_hours": observed.hours}] if plan["phases"] else []
    for phase in phases:
        if start < (stop := min(phase["end_hours"], observed.hours)):
            part = observed.between(start, stop)
            row = {
                "name": phase["name"],
                "from": start,
                "to": stop,
                "failures": part.failures,
                "growth_rate": None,
                "mtbf": None,
            }
            row["average"] = part.hours / part.failures if part.failures else None
            with suppress(InsufficientData):
                row |= (
                    {"growth_rate": 1 - part.fit().beta, "mtbf": part.fit().current_mtbf} if part.failures > 2 else {}
                )
            rows.append(row)
        start = phase["end_hours"]
    return rows


def outlook(observed: OneClock, placement: Placement, goal: float, plan: Json | None, ends_on: str | None) -> Json:
    """When the goal is reached, and how likely that is by the end: the plan's, or else the test's planned date."""
    fit, clock = observed.fit(), placement.clock
    pace = None  # hours a day
    if placement.is_dated:
        days = min(PACE_DAYS, clock.days[-1] - clock.days[0])
        pace = (clock.total - clock.at(clock.days[-1] - days)) / days

    def date_at(hours: float | None) -> str | None:
        ahead = (hours - fit.end) / pace if hours and pace and hours > fit.end else None
        return str(datetime.date.fromordinal(round(clock.days[-1] + ahead))) if ahead and ahead < 36500 else None

    end = plan["test_hours"] if plan else None
    if end is None and pace and ends_on:
        end = fit.end + pace * max(datetime.date.fromisoformat(ends_on).toordinal() - clock.days[-1], 0)
    jumps = curve_of(plan).jumps_ahead(fit.end, plan["test_hours"]) if plan else 1
    hours = forecast.hours_to_goal(fit, goal)
    hours = hours if hours and hours < 1000 * fit.end else None
    found = {
        "goal_mtbf": goal,
        "hours_to_goal": hours,
        "date_of_goal": date_at(hours),
        "end_hours": end,
        "end_date": date_at(end),
    }
    found |= {"probability": None, "projected_mtbf": None, "jumps_credited": jumps}

    if hours is None:
        when = f"The fitted line does not reach {estimate(goal)} h."
    elif hours <= fit.end:
        when = f"The estimate is already at the goal of {estimate(goal)} h."
    else:
        around = f", around {found['date_of_goal']}" if found["date_of_goal"] else ""
        when = f"If it held, the fitted line would reach {estimate(goal)} h at {estimate(hours)} test hours{around}."
    if end is None:
        return found | {"summary": when}
    chance = forecast.chance_of_goal(observed.likelihood(), goal / jumps, end)
    by = f"by the end of the test ({estimate(end)} h)" if end > fit.end else "now that the planned hours are run"
    credit = ", if the planned jumps come" if jumps != 1 else ""
    found |= {"probability": chance, "projected_mtbf": forecast.projected_mtbf(fit, end) * jumps}
    return found | {"summary": f"The chance of being at the goal {by} is {wording.chance(chance)}{credit}. {when}"}
