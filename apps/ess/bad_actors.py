"""Both answers to "which serials?", for studies and the calculator alike."""

from collections.abc import Callable, Sequence

import numpy as np

from apps.analyses.kinds import Json
from apps.core.blocks import Block, Grid, Statement, figure
from apps.core.charts import BLUE, GREY, ORANGE, RED, Axis, Chart, Series
from apps.core.views import Link
from apps.core.wording import amount, count, percent
from relmath.ess.bad_actors import Adjusted, adjusted_rule, classic_rule, funnel_limit

MOST_POINTS = 1500
NO_HOURS = (
    "Hours by serial are unknown, so all units are taken to have run alike. "
    "A unit that is merely used more will look like a bad actor."
)


def find_bad_actors(
    serials: Sequence[str], removals: Sequence[int], hours: Sequence[float] | None
) -> tuple[Json, Adjusted]:
    """A unit with no serial stands for one that is in the fleet but was never removed."""
    classic, adjusted = classic_rule(removals), adjusted_rule(removals, hours)
    ranking = [int(index) for index in adjusted.ranking if serials[index]]
    by_rule, by_test = int(classic.flagged.sum()), int(adjusted.flagged.sum())
    summary = (
        f"The classic rule flags {count(by_rule, 'unit')} of {len(serials):,} "
        f"and promises {percent(classic.gain)} fewer removals. "
        f"Allowing for {'' if hours is None else 'hours and '}chance, "
        f"{count(by_test, 'unit')} {'stands' if by_test == 1 else 'stand'} out"
        + (
            f", and {percent(adjusted.gain)} is what to expect."
            if by_test
            else ", so choosing serials would gain nothing."
        )
    )
    expected = adjusted.ordinary_rate * (np.ones(len(serials)) if hours is None else np.asarray(hours))

    def describe(index: int) -> Json:
        return {
            "index": index,
            "serial": serials[index],
            "removals": removals[index],
            "hours": hours and hours[index],
            "expected": float(expected[index]),
            "p_value": float(adjusted.p_values[index]),
            "group": "adjusted" if adjusted.flagged[index] else "classic" if classic.flagged[index] else "ordinary",
        }

    step = max(len(ranking) // MOST_POINTS, 1)
    return {
        "units": len(serials),
        "process_average": classic.process_average,
        "threshold": classic.threshold,
        "classic": {
            "flagged": [serials[index] for index in np.flatnonzero(classic.flagged).tolist()],
            "gain": classic.gain,
        },
        "adjusted": {
            "flagged": [serials[index] for index in ranking if adjusted.flagged[index]],
            "ranking": [serials[index] for index in ranking],
            "gain": adjusted.gain,
            "ordinary_rate": adjusted.ordinary_rate,
        },
        "points": [describe(index) for index in ranking[:100] + ranking[100::step]],
        "summary": summary,
        "warnings": [NO_HOURS] if hours is None else [],
    }, adjusted


def bad_actor_blocks(found: Json, unit_url: Callable[[Json], str] | None = None) -> list[Block]:
    why = (
        "The classic rule flags any unit above the average, so it counts bad luck and heavy use as defects. "
        "The adjusted one expects no more than a tenth of its flags to be false."
    )
    groups = {"adjusted": "Both", "classic": "Classic rule only", "ordinary": "Neither"}
    rows = [
        [
            Link(each["serial"], unit_url(each)) if unit_url else each["serial"],
            figure(each["removals"], amount),
            figure(each["hours"], "{:,.0f}".format),
            figure(each["expected"], "{:.1f}".format),
            figure(each["p_value"], lambda p: "under 0.001" if p < 0.001 else f"{p:.3f}"),
            "Adjusted only"
            if each["group"] == "adjusted" and each["removals"] < found["threshold"]
            else groups[each["group"]],
        ]
        for each in found["points"][:25]
    ]
    note = (
        f"The process average is {found['process_average']:.2f} removals a unit, "
        f"so the classic threshold is {found['threshold']}."
    )
    grid = Grid(
        "The likeliest bad actors",
        ["Serial", "Removals", "Hours", "Ordinary unit’s", "Chance of so many", "Flagged by"],
        rows,
        note,
    )
    return [Statement(found["summary"], details=[why], warnings=found["warnings"]), funnel(found, unit_url), grid]


def funnel(found: Json, unit_url: Callable[[Json], str] | None) -> Chart:
    known = found["points"][0]["hours"] is not None
    points = [
        each | {"x": each["hours"] if known else rank}
        for rank, each in enumerate(found["points"], 1)
        if each["expected"]
    ]
    series = []
    for group, name, colour, marker in (
        ("ordinary", "Not flagged", GREY, "circle"),
        ("classic", "Classic rule only", ORANGE, "circle"),
        ("adjusted", "Bad actor", RED, "diamond"),
    ):
        if own := [each for each in points if each["group"] == group]:
            x, y, labels = (
                [each["x"] for each in own],
                [each["removals"] / each["expected"] for each in own],
                [each["serial"] for each in own],
            )
            series.append(
                Series(
                    name,
                    x,
                    y,
                    "points",
                    colour,
                    marker=marker,  # type: ignore[arg-type]
                    labels=labels,
                    links=list(map(unit_url, own)) if unit_url else (),
                )
            )
    span = np.geomspace(min(each["x"] for each in points), max(each["x"] for each in points), 30)
    expected = found["adjusted"]["ordinary_rate"] * (span if known else np.ones(30))
    for chance, dash in ((0.05, "dot"), (0.001, "dash")):
        limit = funnel_limit(expected, chance) / expected
        tallest = 1.3 * max(each["removals"] / each["expected"] for each in points)
        series.append(
            Series(
                f"Reached by {chance:.1%} of ordinary units",
                span.tolist(),
                [float(each) if each <= max(tallest, limit.min()) else None for each in limit],
                colour=BLUE,
                dash=dash,  # type: ignore[arg-type]
            )
        )
    x_axis = Axis("Hours in the period", "log") if known else Axis("Rank")
    return Chart(
        "Funnel plot",
        x_axis,
        Axis("Removals over an ordinary unit’s"),
        series,
        "Chance alone scatters units widely when they have few hours.",
    )
