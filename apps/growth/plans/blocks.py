"""A growth plan as pages show it."""

from apps.analyses.kinds import Json
from apps.core.blocks import Block, Facts, Grid, Statement, figure
from apps.core.help import term
from apps.core.wording import amount, estimate
from apps.growth.charts import plan_chart


def plan_blocks(plan: Json) -> list[Block]:
    terms = [
        ("Goal MTBF", figure(plan["goal_mtbf"], unit="h")),
        ("Predicted MTBF", figure(plan.get("predicted_mtbf"), unit="h")),
        ("Start", f"{estimate(plan['start_mtbf'])} h cumulative, at {estimate(plan['start_hours'])} h"),
        (term("Growth rate"), figure(plan["alpha"], "{:.3f}".format)),
        ("Units to finish in a year", figure(plan["articles_for_one_year"], amount)),
        ("To double the MTBF", figure(plan["doubling_multiple"], unit="times the hours")),
    ]
    table = plan["sensitivity"]
    return [
        Statement(plan["summary"], warnings=plan["warnings"]),
        plan_chart(plan),
        Facts("", terms),
        Grid(
            "Test hours to the goal, by growth rate and starting MTBF",
            ["Rate", *(f"From {estimate(start)} h" for start in table["start_mtbf"])],
            [[f"{row['alpha']:.2f}", *map(figure, row["test_hours"])] for row in table["rows"]],
        ),
        Facts(
            "Typical growth rates",
            [(name, f"{rate:.2f}") for name, rate in plan["typical_rates"].items()],
            "From RADC-TR-84-20.",
        ),
    ]


def shares_grid(shares: Json) -> Grid:
    rows = [
        [
            each["name"],
            figure(each["required_mtbf"], amount),
            figure(each["even_multiple"], "{:.1f}".format),
            figure(each["hours"] or None),
            figure(each["multiple"] or None, "{:.1f}".format),
        ]
        for each in shares["subsystems"]
    ]
    return Grid(
        "Hours by subsystem",
        ["Subsystem", "Required MTBF (h)", "MTBFs in an even split", "Hours given", "MTBFs given"],
        rows,
        shares["summary"],
    )
