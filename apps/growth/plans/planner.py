"""Works out a plan from its terms, for the planner's page, the calculator and stored plans."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from apps.analyses.kinds import Json
from apps.core.wording import amount, estimate, percent
from relmath.errors import InvalidInput
from relmath.growth.planning import UNKNOWNS, Phase, PlannedCurve, doubling_multiple, solve_plan

MOST_HOURS_A_YEAR = 2500
# Growth rates seen in development tests (RADC-TR-84-20, tables 6-2 and 6-4).
TYPICAL_RATES = {
    "Analog receivers": 0.49,
    "Hydro-mechanical devices": 0.49,
    "Airborne radar": 0.48,
    "Digital computer": 0.48,
    "Aircraft generators": 0.39,
    "Radar transmitters": 0.35,
    "Jet engines": 0.35,
    "Satellite terminal": 0.34,
    "Power supplies and microwave amplifiers": 0.30,
    "Modem": 0.29,
    "Any equipment in service, with an improvement program": 0.15,
    "Any equipment in service, without one": 0.05,
}


def phases_of(terms: Json) -> list[Phase]:
    return [Phase(each["end_hours"], each.get("alpha"), each.get("jump") or 1.0) for each in terms.get("phases", [])]


def curve_of(terms: Json) -> PlannedCurve:
    return PlannedCurve(terms["start_mtbf"], terms["start_hours"], terms["alpha"], phases_of(terms))


def completed(terms: Json) -> Json:
    """With the one unknown solved. Where more are open, the start takes its usual values from the prediction."""
    terms = {name: value for name, value in terms.items() if value is not None}
    for name, share in (("start_hours", 0.5), ("start_mtbf", 0.1)):
        if "predicted_mtbf" in terms and sum(each not in terms for each in UNKNOWNS) > 1:
            terms.setdefault(name, share * terms["predicted_mtbf"])
    open_terms = [name for name in UNKNOWNS if name not in terms]
    return terms | solve_plan(terms, phases_of(terms)) | {"solved_for": open_terms[0]} if open_terms else terms


def work_out(terms: Json) -> Json:
    plan = completed(terms)
    curve, hours, per_year = curve_of(plan), plan["test_hours"], plan.get("hours_per_year", MOST_HOURS_A_YEAR)
    figures: Json = plan | {
        "final_mtbf": curve.instantaneous_mtbf(hours),
        "expected_failures": curve.expected_failures(hours),
        "calendar_months": 12 * hours / (plan.get("articles", 1) * per_year),
        "articles_for_one_year": math.ceil(hours / per_year),
        "doubling_multiple": doubling_multiple(plan["alpha"]) if plan["alpha"] >= 0.05 else None,
        "milestones": [_milestone(each, curve) for each in plan.get("milestones", [])],
        "curve": curve_series(plan),
        "sensitivity": _sensitivity(plan),
        "typical_rates": TYPICAL_RATES,
    }
    figures["warnings"] = list(_warnings(figures))
    figures["summary"] = (
        f"Growing at {plan['alpha']:.2f} from {estimate(plan['start_mtbf'])} h, the MTBF reaches "
        f"{estimate(figures['final_mtbf'])} h after {estimate(hours)} test hours and about "
        f"{estimate(figures['expected_failures'], 2)} failures. That is {estimate(figures['calendar_months'], 2)} "
        f"months with {plan.get('articles', 1)} on test."
    )
    return figures


def _milestone(milestone: Json, curve: PlannedCurve) -> Json:
    return milestone | {"goal": milestone.get("goal") or curve.instantaneous_mtbf(milestone["hours"])}


def curve_series(plan: Json) -> Json:
    curve, end = curve_of(plan), plan["test_hours"]
    corners = [phase.end_hours * nudge for phase in curve.phases if phase.end_hours < end for nudge in (1, 1 + 1e-9)]
    hours = sorted({*np.geomspace(min(plan["start_hours"], end / 2), end, 12).tolist(), *corners})
    return {
        "hours": hours,
        "cumulative": [curve.cumulative_mtbf(each) for each in hours],
        "instantaneous": [curve.instantaneous_mtbf(each) for each in hours],
    }


def _sensitivity(plan: Json) -> Json:
    """Test hours to the goal at other growth rates and starting MTBFs."""
    starts = [plan["start_mtbf"] * factor for factor in (0.5, 0.75, 1, 1.5, 2)]
    rows = []
    for alpha in (plan["alpha"] + change for change in (-0.15, -0.1, -0.05, 0, 0.05, 0.1)):
        with suppress(InvalidInput):
            curves = [curve_of(plan | {"alpha": alpha, "start_mtbf": start}) for start in starts]
            if alpha > 0.04:
                rows.append({"alpha": alpha, "test_hours": [each.hours_to_reach(plan["goal_mtbf"]) for each in curves]})
    return {"start_mtbf": starts, "rows": rows}


def _warnings(plan: Json) -> Iterator[str]:
    """The limits are those of RADC-TR-84-20 and AGARD LS-81."""
    steepest = max([plan["alpha"], *(each.get("alpha") or 0 for each in plan.get("phases", []))])
    hours, predicted = plan["test_hours"], plan.get("predicted_mtbf")
    if steepest > 0.7:
        yield f"A growth rate of {steepest:.2f} is unrealistic: no program has sustained more than 0.7."
    elif steepest > 0.5:
        yield f"A growth rate of {steepest:.2f} is aggressive; 0.35 to 0.5 is usual."
    elif plan["alpha"] < 0.1:
        yield "A growth rate under 0.1 is what happens with no real effort to fix failures."
    if plan["final_mtbf"] < 0.995 * plan["goal_mtbf"]:
        yield f"The plan ends below its goal of {amount(plan['goal_mtbf'])} h."
    if hours <= plan["start_hours"]:
        yield "The goal is met before the curve even starts. Check the starting MTBF."
    if plan["calendar_months"] > 36:
        yield f"The test would last over three years. To finish in one takes {plan['articles_for_one_year']:,} units."
    if plan.get("hours_per_year", 0) > MOST_HOURS_A_YEAR:
        yield f"More than {MOST_HOURS_A_YEAR:,} h a year on one article is rarely achieved."
    if plan.get("articles", 1) > 1 and hours / plan["articles"] < 1000:
        yield "Each unit gets under 1,000 h, which may be too little to bring out its slower failure modes."
    if any(
        max(each.get("end_hours", 0), each.get("hours", 0)) > 1.001 * hours
        for each in plan.get("phases", []) + plan["milestones"]
    ):
        yield "A phase or milestone lies beyond the end of the test."
    if predicted:
        if plan["goal_mtbf"] > predicted / 1.25:
            yield (
                "The predicted MTBF is less than 1.25 times the goal, so the design has too little margin to grow into."
            )
        if hours < 5 * predicted:
            yield "The test is shorter than the recommended 5 times the predicted MTBF."
        if plan["start_mtbf"] > 0.4 * predicted:
            yield f"The start is {percent(plan['start_mtbf'] / predicted)} of the predicted MTBF; 10 to 40% is usual."
