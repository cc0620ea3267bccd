"""Plans and decisions as pages and documents show them."""

from collections.abc import Callable

from apps.analyses.kinds import Json
from apps.core.blocks import Block, Facts, Grid, Statement, figure, risk
from apps.core.charts import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Axis, Chart, Series
from apps.core.status import Status
from apps.core.views import Link
from apps.core.wording import amount, count, level, tally
from apps.fracas.counting import SCORINGS

DECISIONS = {
    "accept": Status("Accept", "good"),
    "reject": Status("Reject", "bad"),
    "continue": Status("Continue"),
    "undetermined": Status("Cannot be decided", "watch"),
    "stopped": Status("Stopped for a restart", "unknown"),
}
LOWER, UPPER = "Lower test MTBF θ1 (should be rejected)", "Upper test MTBF θ0 (should be accepted)"


def risk_against_nominal(plan: Json, side: int) -> str:
    true = risk(plan[("producer_risk", "consumer_risk")[side]])
    return f"{true} (nominal {level(plan['nominal_risks'][side])})" if plan["nominal_risks"] else str(true)


def plan_facts(plan: Json, unit: str = "h") -> Facts:
    return Facts(
        f"Plan: {plan['plan']}, {plan['kind']}",
        [
            (LOWER, figure(plan["lower_test_mtbf"], amount, unit)),
            (UPPER, figure(plan["upper_test_mtbf"], amount, unit)),
            ("True consumer’s risk, of accepting at θ1", risk_against_nominal(plan, 1)),
            ("True producer’s risk, of rejecting at θ0", risk_against_nominal(plan, 0)),
            ("Least to accept", figure(plan["minimum_hours"], unit=unit)),
            ("Expected at θ0", figure(plan["expected_hours"], unit=unit)),
            ("At most", figure(plan["maximum_hours"], unit=unit)),
        ],
    )


def boundary_grid(plan: Json, unit: str = "h") -> Grid:
    rows = [
        [figure(number, amount), *(figure(time and time * plan["lower_test_mtbf"], amount) for time in pair)]
        for number, pair in enumerate(zip(plan["reject"], plan["accept"], strict=True))
        if plan["kind"] == "sequential" or number >= len(plan["accept"]) - 2
    ]
    note = "Fewer failures also accept at that time." if plan["kind"] == "fixed" else ""
    return Grid("Boundaries", ["Failures", f"Reject at or before ({unit})", f"Accept on reaching ({unit})"], rows, note)


def staircase(figures: Json, report_url: Callable[[int], str] | None = None, unit: str = "h") -> Chart:
    def line(side: str) -> tuple[list[float], list[float]]:
        points = [(time * figures["lower_test_mtbf"], number) for number, time in enumerate(figures[side]) if time]
        start = [(0.0, points[0][1])] if side == "reject" else []
        return [x for x, _ in start + points], [y for _, y in start + points]

    series = [
        Series("Reject line", *line("reject"), colour=RED, dash="dash"),
        Series("Accept line", *line("accept"), colour=GREEN),
    ]
    if len(series[1].x) == 1:
        series[1] = Series("Accept line", *line("accept"), "points", GREEN, marker="square")
    if "times" in figures:
        # What follows the decision would only shrink the part that matters.
        end = figures["decided_at_hours"] or min(figures["hours"], figures["maximum_hours"])
        times = figures["times"][: figures["failures"]]
        numbers, reports = list(range(1, len(times) + 1)), figures.get("reports", [])[: len(times)]
        series.append(Series("This test", [0, *times, end], [0, *numbers, len(times)], "steps"))
        links = [report_url(report["id"]) for report in reports] if report_url else []
        series.append(
            Series("Failure", times, numbers, "points", labels=[report["label"] for report in reports], links=links)
        )
    return Chart(
        "Failures against the accept and reject lines", Axis(f"Combined test time ({unit})"), Axis("Failures"), series
    )


def characteristic_chart(curves: dict[str, Json], unit: str = "h") -> Chart:
    colours = (BLUE, ORANGE, GREEN, RED, PURPLE, GREY)
    series = [
        Series(
            name,
            curve["mtbf"],
            [100 * each for each in curve["chance"]],
            colour=colours[number % 6],
            dash="dash" if number > 5 else "solid",
        )
        for number, (name, curve) in enumerate(curves.items())
    ]
    return Chart("Operating characteristic", Axis(f"True MTBF ({unit})"), Axis("Chance of accepting (%)"), series)


def decision_blocks(figures: Json, report_url: Callable[[int], str] | None = None) -> list[Block]:
    details = []
    if unsettled := figures.get("unsettled"):
        counted = f"It counts {count(unsettled, 'failure')} still unscored or disputed"
        otherwise = figures["decision_if_nonrelevant"]
        details.append(
            f"{counted}, and "
            + (
                f"depends on that: if scored nonrelevant, it would be “{otherwise}”."
                if otherwise
                else "does not depend on that."
            )
        )
    blocks: list[Block] = [
        Statement(figures["summary"], DECISIONS[figures["decision"]], details, figures["warnings"]),
        staircase(figures, report_url),
    ]
    if doubts := figures.get("validity"):
        blocks.append(
            Grid(
                "Doubts about the test’s validity",
                ["Doubt"],
                [[doubt] for doubt in doubts],
                "These do not change the decision.",
            )
        )
    ending = {
        "accept": "The bounds are exact for a test that this plan ended with an accept.",
        "reject": "The bounds are exact for a test that this plan ended with a reject, at a failure.",
    }
    estimate = [
        ("Observed MTBF", figure(figures["mtbf"], unit="h")),
        (f"Lower {level(figures['confidence'])} two-sided bound", figure(figures["lower"], unit="h")),
        ("Upper bound", figure(figures["upper"], unit="h")),
        ("Left out", tally(figures.get("left_out", {}))),
    ]
    blocks += [
        Facts("MTBF", estimate, ending.get(figures["decision"], "So far, as if the test were stopped by the clock.")),
        plan_facts(figures),
    ]
    if reports := figures.get("reports"):
        rows = [
            [
                Link(each["label"], report_url(each["id"])) if report_url else each["label"],
                each["date"],
                figure(time, amount),
                SCORINGS[each["scoring"]],
            ]
            for each, time in zip(reports, figures["times"] + [None] * len(reports), strict=False)
        ]
        blocks.append(Grid("Failures counted", ["Report", "Date", "At (h)", "Score"], rows[:200]))
    return blocks
