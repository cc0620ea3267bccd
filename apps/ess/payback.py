"""The cost, savings and ROI of screening one unit, for studies and the calculator alike."""

from apps.analyses.kinds import Json
from apps.core.blocks import Block, Facts, Grid, figure
from apps.core.problems import Refused
from apps.core.wording import count, percent
from relmath.ess import economics

METHODS = {"factor": "a multiple of the unit cost", "removals": "removals avoided times the cost of a removal"}


def payback(terms: Json) -> Json:
    """`terms` also has the unit's `age` and `removals_per_year`, the `expected_defects`, and the `total_units`."""
    repair = terms.get("cost_per_repair")
    if not terms.get("unit_cost") and (repair is None or terms.get("savings_factor") is not None):
        raise Refused("The economics need the item’s unit cost.")
    costs = {
        "facility": economics.facility_cost(
            *(
                terms[name]
                for name in (
                    "screen_hours",
                    "units_per_month",
                    "setup_cost",
                    "hours_per_month",
                    "total_units",
                    "programs",
                )
            )
        ),
        "labour": terms["labour"],
        "repairs": terms["expected_defects"]
        * (economics.REPAIR_SHARE * terms["unit_cost"] if repair is None else repair),
    }
    life, age, cost = terms["service_life"], terms["age"], sum(costs.values())
    if terms.get("savings_factor") is not None:
        method, savings = "factor", terms["unit_cost"] * terms["savings_factor"]
    elif terms.get("cost_per_removal") and terms.get("removals_per_year") is not None:
        avoided = terms["removals_per_year"] * (1 - 1 / economics.improvement(age)) * (life - age)
        method, savings = "removals", avoided * terms["cost_per_removal"]
    else:
        raise Refused(
            "The economics need the support cost of a removal, with dated removals; or else a savings factor."
        )
    savings *= terms["defect_yield"]
    roi = economics.annual_roi(savings, cost, life, age)
    return {
        "costs": costs,
        "cost": cost,
        "savings": savings,
        "savings_method": method,
        "roi": roi,
        "passes": roi >= economics.PASSING_ROI,
    }


def with_sensitivity(terms: Json) -> Json:
    """A savings factor is read from the chart for one age, so it has no rows for other ages."""
    found = payback(terms)
    ages = [
        age
        for age in economics.IMPROVEMENT_BY_AGE
        if age < terms["service_life"] and found["savings_method"] == "removals"
    ]
    cases: list[tuple[str, Json]] = [(f"Age {count(age, 'year')}", {"age": age}) for age in ages]
    cases += [(f"Defect yield {percent(share)}", {"defect_yield": share}) for share in (1, 0.5, 0.25)]
    cases += [(f"{hours} h of cycling", {"screen_hours": hours}) for hours in (40, 120)]
    summary = (
        f"The annual ROI is {percent(found['roi'])}, which {'clears' if found['passes'] else 'is under'} the 33⅓% line."
    )
    return found | {
        "summary": summary,
        "sensitivity": [{"case": name, **payback(terms | change)} for name, change in cases],
    }


def money(value: float) -> str:
    return f"{value:,.0f}"


def payback_blocks(found: Json, title: str) -> list[Block]:
    pairs = [(name.capitalize(), figure(value, money)) for name, value in found["costs"].items()]
    pairs += [
        ("Cost", figure(found["cost"], money)),
        ("Savings over its life", figure(found["savings"], money)),
        ("Annual ROI", figure(found["roi"], percent)),
    ]
    rows = [
        [
            each["case"],
            figure(each["cost"], money),
            figure(each["savings"], money),
            figure(each["roi"], percent),
            each["passes"],
        ]
        for each in found["sensitivity"]
    ]
    return [
        Facts(title, pairs, f"Savings are {METHODS[found['savings_method']]}."),
        Grid("Sensitivity", ["If instead", "Cost", "Savings", "Annual ROI", "Clears 33⅓%"], rows),
    ]
