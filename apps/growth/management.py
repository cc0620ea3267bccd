"""Adds the plan, the outlook, the modes and the guards to a growth result."""

from apps.accounts.access import Access
from apps.accounts.models import Role
from apps.analyses.kinds import Findings, Json
from apps.analyses.models import Analysis
from apps.core.wording import estimate
from apps.fracas.placement import Placed, Placement
from apps.growth import guards, history, tracking
from apps.growth.fitting import FEW_FAILURES
from apps.growth.observations import FailureTimes, Periods
from apps.growth.plans.planner import curve_of, curve_series
from apps.growth.projection import project_modes
from apps.notifications.services import notify


def manage(
    found: Findings, observed: FailureTimes | Periods, placement: Placement, counted: list[Placed], inputs: Json
) -> None:
    figures, series, modes = found.figures, found.series, inputs["modes"]
    failures = [(each.latest, each.failure["mode"] and str(each.failure["mode"])) for each in counted]
    plan = inputs["plans"][-1] if inputs["plans"] else None
    if plan:
        corrected = sum(mode is not None and modes[mode]["fix"] == "incorporated" for _, mode in failures)
        figures |= {"plan": plan, "tracking": tracking.track(observed, figures, plan, corrected)}
        series["planned_curve"] = curve_series(plan)
        series["original_curve"] = curve_series(inputs["plans"][0]) if inputs["plans"][1:] else None
        figures["warnings"] += breaches(figures)
    if not (fit := figures["amsaa"]):
        return

    figures["modes"], series["staircase"] = history.discovery(counted, placement, inputs)
    figures["adjusted"], series["adjusted_curve"] = history.adjusted(counted, observed.hours, modes)
    series["fix_marks"] = history.fix_marks(placement, counted, modes)
    if observed.failures < FEW_FAILURES:
        return
    curve = curve_of(plan) if plan else None
    figures["recent"], series["window"] = history.recent_window(
        observed, fit["current_mtbf"], inputs["confidence"], curve
    )
    figures["warnings"] += guards.false_growth(observed, figures, inputs)
    if goal := plan["goal_mtbf"] if plan else inputs["required_mtbf"]:
        figures["outlook"] = tracking.outlook(observed, placement, goal, plan, inputs["ends_on"])
    if figures["modes"] and isinstance(observed, FailureTimes):
        series["projection"] = project_modes(failures, observed.hours, fit["current_mtbf"], modes)


def breaches(figures: Json) -> list[str]:
    return [
        f"Threshold breach at {each['name']}: the MTBF was {estimate(each['mtbf'])} h against a threshold of "
        f"{estimate(each['threshold'])} h. That calls for a review."
        for each in figures.get("tracking", {}).get("milestones", [])
        if each["state"] == "breach"
    ]


def announce(analysis: Analysis, figures: Json) -> None:
    """Once for each plan that turns red, and for each breach."""
    if not analysis.item or not (tracked := figures.get("tracking")):
        return
    news = {
        each["name"]: f"has breached its threshold at {each['name']}"
        for each in tracked["milestones"]
        if each["state"] == "breach"
    }
    for key, text in (news | ({"": "is off its growth plan"} if tracked["flag"] == "red" else {})).items():
        notify(
            analysis.program,
            item_id=analysis.item_id,
            text=f"{analysis.item} in {analysis.test} {text}.",
            url=Access.for_operator(analysis.program).url("growth", analysis.test_id, analysis.item_id),
            roles=list(Role),
            key=f"plan:{figures['plan']['id']}:{key}",
        )
