from collections.abc import Callable

from apps.analyses.kinds import Json
from apps.core.charts import BLUE, GREY, ORANGE, RED, Axis, Chart, Series
from apps.core.wording import level


def growth_charts(result: Json, report_url: Callable[[int], str] | None = None) -> list[Chart]:
    """`result` holds a growth result's figures and series together."""
    charts = [duane_chart(result, report_url)] if result.get("cumulative_hours") else []
    return charts + ([mcf_chart(result)] if result.get("mcf") else [])


def duane_chart(result: Json, report_url: Callable[[int], str] | None) -> Chart:
    hours, fit, lines = result["cumulative_hours"], result["amsaa"], result.get("lines", {})
    links = [report_url(pk) for pk in result.get("report_ids", [])] if report_url else []
    series = [
        Series("Observed cumulative MTBF", hours, result["cumulative_mtbf"], "points", GREY,
               labels=result.get("report_labels", ()), links=links),
    ]  # fmt: skip
    for key, name, colour, dash in (
        ("cumulative", "Cumulative (Crow-AMSAA)", BLUE, "solid"),
        ("duane", "Cumulative (Duane regression)", GREY, "dot"),
        ("instantaneous", "Instantaneous (Crow-AMSAA)", ORANGE, "solid"),
    ):
        if lines.get(key):
            series.append(Series(name, lines["hours"], lines[key], colour=colour, dash=dash))  # type: ignore[arg-type]
    if fit:
        name = f"Current MTBF, {level(result['confidence'])} bounds"
        bounds = {"lower": [fit["lower"]], "upper": [fit["upper"]]}
        series.append(Series(name, [fit["at_hours"]], [fit["current_mtbf"]], "points", ORANGE, **bounds))  # type: ignore[arg-type]
    if required := result.get("required_mtbf"):
        span = lines.get("hours") or [hours[0] / 2, result["hours"]]
        series.append(Series("Requirement", span, [required] * 2, colour=RED, dash="dash"))

    note = "Select a point to open its report." if links else ""
    if result["method"] == "grouped":
        note = "Each point is the end of a period."
    elif len(hours) < result["failures"]:
        note += f" {len(hours):,} of the {result['failures']:,} failures are drawn; the fit uses them all."
    x_title = "Hours on each article" if result.get("by_age") else "Combined test hours"
    return Chart("Duane plot", Axis(x_title, "log"), Axis("MTBF (h)", "log"), series, note.strip())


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
