from collections.abc import Callable
from dataclasses import replace

from apps.analyses.kinds import Json
from apps.core.charts import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Axis, Chart, Mark, Series
from apps.core.wording import estimate, level

FOR_ANALYSTS = ("Cumulative (Duane)", "Adjusted cumulative", "Fix incorporated", "Planned cumulative")


def growth_charts(result: Json, report_url: Callable[[int], str] | None = None) -> list[Chart]:
    """`result` holds a growth result's figures and series together."""
    charts = [duane_chart(result, report_url)] if result.get("cumulative_hours") else []
    others = (("window", window_chart), ("staircase", staircase_chart), ("mcf", mcf_chart))
    return charts + [chart(result) for key, chart in others if result.get(key)]


def duane_chart(result: Json, report_url: Callable[[int], str] | None) -> Chart:
    hours, fit, lines = result["cumulative_hours"], result["amsaa"], result.get("lines", {})
    links = [report_url(pk) for pk in result.get("report_ids", [])] if report_url else []
    series = [
        Series("Observed cumulative MTBF", hours, result["cumulative_mtbf"], "points", GREY,
               labels=result.get("report_labels", ()), links=links),
    ]  # fmt: skip
    for key, name, colour, dash in (
        ("cumulative", "Cumulative (Crow-AMSAA)", BLUE, "solid"),
        ("duane", "Cumulative (Duane)", GREY, "dot"),
        ("instantaneous", "Instantaneous (Crow-AMSAA)", ORANGE, "solid"),
    ):
        if lines.get(key):
            series.append(Series(name, lines["hours"], lines[key], colour=colour, dash=dash))  # type: ignore[arg-type]
    if fit:
        name = f"Current MTBF, {level(result['confidence'])} bounds"
        bounds: Json = {"lower": [fit["lower"]], "upper": [fit["upper"]]}
        series.append(
            Series(name, [fit["at_hours"]], [fit["current_mtbf"]], "points", ORANGE, marker="diamond", **bounds)
        )
    series += _management_series(result)
    if required := result.get("required_mtbf"):
        last = max(
            result["plan"]["test_hours"] if result.get("plan") else 0, fit["at_hours"] if fit else result["hours"]
        )
        series.append(Series("Requirement", [min(hours[0], last / 2), last], [required] * 2, colour=RED, dash="dash"))

    note = "Select a point to open its report." if links else ""
    if result["method"] == "grouped":
        note = "Each point is the end of a period."
    elif len(hours) < result["failures"]:
        note += f" {len(hours):,} of the {result['failures']:,} failures are drawn; the fit uses them all."
    x_title = "Hours on each article" if result.get("by_age") else "Combined test hours"
    return Chart(
        "Duane plot",
        Axis(x_title, "log"),
        Axis("MTBF (h)", "log"),
        series,
        note.strip(),
        _phase_marks(result.get("plan") or {}),
    )


def briefing_chart(result: Json, title: str, report_url: Callable[[int], str] | None = None) -> Chart:
    """The Duane plot without the series that only an analyst asks for."""
    chart = duane_chart(result, report_url)
    return replace(chart, title=title, series=[each for each in chart.series if each.name not in FOR_ANALYSTS])


def mcf_chart(result: Json) -> Chart:
    mcf = result["mcf"]
    name = f"Mean cumulative failures, {level(result['confidence'])} bounds"
    return Chart(
        "Mean cumulative function",
        Axis("Hours on each article"),
        Axis("Failures per article"),
        [Series(name, mcf["times"], mcf["mean"], "steps", lower=mcf["lower"], upper=mcf["upper"])],
        f"A curve that flattens means fewer failures with age. The band is {level(result['confidence'])} "
        "robust bounds, which run narrow with fewer than about 30 articles.",
    )


def _management_series(result: Json) -> list[Series]:
    """The adjusted curve is drawn only here, beside the unpurged one."""
    series = []
    if curve := result.get("adjusted_curve"):
        series.append(Series("Adjusted cumulative", curve["hours"], curve["mtbf"], colour=PURPLE, dash="dot"))
    if fixes := result.get("fix_marks"):
        floor = [min(result["cumulative_mtbf"])] * len(fixes)
        hours, labels = [fix["hours"] for fix in fixes], [fix["label"] for fix in fixes]
        series.append(Series("Fix incorporated", hours, floor, "points", PURPLE, marker="triangle-up", labels=labels))
    if curve := result.get("original_curve"):
        series.append(Series("Original plan", curve["hours"], curve["instantaneous"], colour=GREY, dash="dash"))
    if curve := result.get("planned_curve"):
        series += _plan_series(curve, result["tracking"]["milestones"])
    return series


def _plan_series(curve: Json, milestones: list[Json]) -> list[Series]:
    series = [
        Series("Planned cumulative", curve["hours"], curve["cumulative"], colour=GREEN, dash="dot"),
        Series("Planned instantaneous", curve["hours"], curve["instantaneous"], colour=GREEN),
    ]
    for key, colour, marker in (("goal", GREEN, "square"), ("threshold", RED, "triangle-down")):
        if given := [each for each in milestones if each.get(key)]:
            x, y, labels = ([each[part] for each in given] for part in ("hours", key, "name"))
            series.append(Series(f"Milestone {key}", x, y, "points", colour, marker=marker, labels=labels))  # type: ignore[arg-type]
    return series


def _phase_marks(plan: Json) -> list[Mark]:
    return [Mark(phase["end_hours"], f"End of {phase['name'] or 'phase'}") for phase in plan.get("phases", [])]


def plan_chart(plan: Json) -> Chart:
    curve = plan["curve"]
    goal = Series("Goal", [curve["hours"][0], curve["hours"][-1]], [plan["goal_mtbf"]] * 2, colour=RED, dash="dash")
    series = [*_plan_series(curve, plan["milestones"]), goal]
    return Chart("Planned growth", Axis("Test hours", "log"), Axis("MTBF (h)", "log"), series, marks=_phase_marks(plan))


def window_chart(result: Json) -> Chart:
    window = result["window"]
    series = [Series("Observed", window["hours"], window["mtbf"])]
    if window["planned"]:
        series.append(Series("Planned", window["hours"], window["planned"], colour=GREEN, dash="dash"))
    note = (
        f"Each point covers the {estimate(result['recent']['hours'])} h or so before it. "
        "A gap is a window with no failure."
    )
    return Chart("MTBF over a moving window", Axis("Combined test hours"), Axis("MTBF (h)"), series, note)


def staircase_chart(result: Json) -> Chart:
    steps = result["staircase"]
    series = [Series("Distinct modes", steps["hours"], steps["count"], "steps", labels=steps["names"])]
    note = "Steps that keep coming mean that more modes are still to be found."
    return Chart("Failure modes found", Axis("Combined test hours"), Axis("Distinct modes"), series, note)
