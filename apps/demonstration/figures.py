"""A plan and a decision in hours, for stored results and calculators alike."""

from collections.abc import Sequence

import numpy as np

from apps.analyses.kinds import Json
from apps.core.problems import Refused
from apps.core.wording import amount, count, fold
from relmath.demonstration.decision import Decision, decide, mtbf_bounds, prospect
from relmath.demonstration.plans import Plan, handbook_plans
from relmath.demonstration.risks import behaviour, true_risks

SECOND_HAND = (
    "The boundaries of the sequential plans ID to VIIID are second-hand. Check them against MIL-HDBK-781 "
    "before a contract turns on them, or enter the contract’s own table."
)


def handbook_plan(name: str) -> Plan:
    plans = handbook_plans()
    if (plan := plans.get(fold(name).replace("-", "").upper())) is None:
        raise Refused(f"There is no plan “{name}”. The plans are {', '.join(plans)}.", "plan")
    return plan


def plan_figures(plan: Plan, lower_test_mtbf: float = 1) -> Json:
    producer, consumer = true_risks(plan)
    second_hand = plan.name in handbook_plans() and not plan.is_fixed
    return {
        "plan": plan.name,
        "kind": "fixed" if plan.is_fixed else "sequential",
        "discrimination_ratio": plan.ratio,
        "lower_test_mtbf": lower_test_mtbf,
        "upper_test_mtbf": lower_test_mtbf * plan.ratio,
        "producer_risk": producer,
        "consumer_risk": consumer,
        "nominal_risks": plan.nominal_risks,
        "minimum_hours": plan.shortest * lower_test_mtbf,
        "expected_hours": behaviour(plan, plan.ratio).expected_length * lower_test_mtbf,
        "maximum_hours": plan.longest * lower_test_mtbf,
        "accept": list(plan.accept),
        "reject": list(plan.reject),
        "warnings": [SECOND_HAND] if second_hand else [],
    }


def operating_characteristic(plan: Plan, lower_test_mtbf: float) -> Json:
    multiples = np.geomspace(plan.ratio**-0.8, plan.ratio**1.8, 27).tolist()
    chances = [behaviour(plan, multiple).chance_of_accepting for multiple in multiples]
    return {"mtbf": [multiple * lower_test_mtbf for multiple in multiples], "chance": chances}


def replay(plan: Plan, lower_test_mtbf: float, times: Sequence[float], hours: float) -> Decision:
    return decide(plan, [time / lower_test_mtbf for time in times], hours / lower_test_mtbf)


def decision_figures(
    plan: Plan, lower_test_mtbf: float, times: Sequence[float], hours: float, confidence: float
) -> Json:
    decision = replay(plan, lower_test_mtbf, times, hours)
    at, running = round(decision.at * lower_test_mtbf, 6), decision.outcome == "continue"
    bounds = mtbf_bounds(plan, decision, confidence) if at else None
    figures = plan_figures(plan, lower_test_mtbf) | {
        "decision": decision.outcome,
        "decided_at_hours": None if running else at,
        "hours": hours,
        "failures": decision.failures,
        "times": sorted(times),
        "mtbf": at / decision.failures if at and decision.failures else None,
        "lower": bounds and bounds.lower * lower_test_mtbf,
        "upper": bounds and bounds.upper and bounds.upper * lower_test_mtbf,
        "confidence": confidence,
        "next": None,
    }
    seen = count(decision.failures, "failure")
    if not running:
        later = sum(time <= hours for time in times) - decision.failures
        ignored = f" The {count(later, 'later failure')} cannot change that." if later else ""
        return figures | {
            "summary": f"{decision.outcome.capitalize()}: decided at {amount(at)} h with {seen}.{ignored}"
        }

    ahead = prospect(plan, decision)
    more, soon = (round(time * lower_test_mtbf - hours, 6) for time in (ahead.accept_at, ahead.soon))
    summary = (
        f"Continue, after {amount(hours)} h with {seen}. Accept in {amount(more)} more hours with no failure; "
        f"{count(ahead.failures_to_reject, 'more failure')} before then would reject"
    )
    if ahead.fewest_to_reject < ahead.failures_to_reject:
        summary += f", as would {ahead.fewest_to_reject} within {amount(soon)} h"
    return figures | {
        "summary": summary + ".",
        "next": {"hours_to_accept": more, "failures_to_reject": ahead.failures_to_reject},
    }
