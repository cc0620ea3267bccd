from collections.abc import Callable

from apps.analyses.kinds import Json
from apps.core.charts import BLUE, GREY, RED, Axis, Chart, Series
from apps.core.wording import count

PARETOS = {"item": "Item", "mode": "Mode", "cause": "Cause", "part": "Part"}


def oversight_charts(figures: Json, list_url: Callable[[Json], str]) -> list[Chart]:
    charts = [_pareto(PARETOS[name], each, list_url) for name, each in figures["paretos"].items() if each["bars"]]
    return charts + ([_ages(figures["ages"], list_url)] if figures["open"] else [])


def _pareto(name: str, pareto: Json, list_url: Callable[[Json], str]) -> Chart:
    bars, missing = pareto["bars"], pareto["not_given"]
    labels, links = [bar["label"] for bar in bars], [list_url(bar["query"]) for bar in bars]
    series = [Series("Most frequent", [bar["reports"] for bar in bars], labels, "bars", labels=labels, links=links)]
    if pareto["rest"]:
        series.append(Series("The rest", [pareto["rest"]], ["All the rest"], "bars", GREY))
    note = f"Not shown: {count(missing, 'report')} with no {name.lower()} given." if missing else ""
    return Chart(f"Failures by {name.lower()}", Axis("Counted reports"), Axis(name, "category"), series, note)


def _ages(ages: list[Json], list_url: Callable[[Json], str]) -> Chart:
    days = [band["days"] for band in ages]
    series = [
        Series(
            key.capitalize(), days, [band[key] for band in ages], "bars", colour, links=[list_url(query)] * len(ages)
        )
        for key, colour, query in (("open", BLUE, {"state": "open"}), ("overdue", RED, {"flag": "overdue"}))
    ]
    note = "Overdue reports are among the open ones."
    return Chart("Open reports by age", Axis("Days since filing", "category"), Axis("Reports"), series, note)
