"""A test's hours and failures for one item, as plain data that a result can keep."""

from collections import defaultdict
from datetime import date
from typing import Any

from apps.analyses.kinds import Json
from apps.fracas.models import FailureReport
from apps.fracas.models.reports import report_label
from apps.programs.models import Article, HoursEntry, Item, Test
from apps.programs.tree import ItemTree


def iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def gather_evidence(test: Test, item: Item | None) -> Json:
    """Without an item, the test as a whole. An article's `fitted` is how many of the item it holds."""
    tree = ItemTree.of(test.program)
    fitted = tree.fitted(item.pk) if item else None
    live = Article.objects.filter(test=test, voided_at=None).order_by("pk")
    articles = list(live.values("pk", "unit", "unit__serial", "unit__item", "start_meter", "started_on"))
    others = {row["unit"] for row in articles if fitted is not None and row["unit__item"] not in fitted}

    reports = FailureReport.objects.filter(test=test, voided_at=None).order_by("number")
    if item:
        reports = reports.filter(item__in=tree.subtree(item.pk))
    columns = ("pk", "number", "report", "unit", "date", "unit_hours", "cumulative_hours", "mode")
    # An SRU that runs as an article of its own adds no hours to its LRU, so it adds no failures either.
    failures = [row for row in reports.values(*columns) if row["unit"] not in others]

    # Other items' articles matter only for reading hours that are given on the whole test's clock.
    if not any(row["cumulative_hours"] is not None for row in failures):
        articles = [row for row in articles if row["unit"] not in others]
    logs = _logs(test)
    index = {row["unit"]: position for position, row in enumerate(articles)}
    return {
        "started_on": iso(test.started_on),
        "articles": [
            {
                "serial": row["unit__serial"],
                "item": row["unit__item"],
                "fitted": 1 if fitted is None else fitted.get(row["unit__item"], 0),
                "start_meter": row["start_meter"],
                "started_on": iso(row["started_on"]),
                "log": logs[row["pk"]],
            }
            for row in articles
        ],
        "failures": [
            {
                "id": row["pk"],
                "label": report_label(row["number"], row["report"]),
                "article": index.get(row["unit"]),
                "date": iso(row["date"]),
                "unit_hours": row["unit_hours"],
                "cumulative_hours": row["cumulative_hours"],
                "mode": row["mode"],
            }
            for row in failures
        ],
    }


def _logs(test: Test) -> dict[int, list[list[Any]]]:
    logs = defaultdict(list)
    entries = HoursEntry.objects.filter(article__test=test, voided_at=None).order_by("date")
    for article, day, hours in entries.values_list("article", "date", "hours"):
        logs[article].append([iso(day), hours])
    return logs
