"""A test's hours and failures for one item, as plain data that a result can keep."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from apps.analyses.kinds import Json, Subject
from apps.fracas.counting import LEFT_OUT, Rules, with_scoring
from apps.fracas.models import FailureReport
from apps.fracas.models.reports import report_label
from apps.fracas.replaced_meters import on_first_meter, replacements
from apps.programs.models import Article, HoursEntry, Item, Program, Test
from apps.programs.tree import ItemTree


def iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def gather_evidence(test: Test, item: Item | None, rules: Rules = "own") -> Json:
    """Without an item, the test as a whole. An article's `fitted` is how many of the item it holds.

    "failures" are those that count under the rules, and "excluded" the others.
    """
    tree = ItemTree.of(test.program)
    fitted = tree.fitted(item.pk) if item else None
    live = Article.objects.filter(test=test, voided_at=None).order_by("pk")
    articles = list(live.values("pk", "unit", "unit__serial", "unit__item", "start_meter", "started_on"))
    others = {row["unit"] for row in articles if fitted is not None and row["unit__item"] not in fitted}

    reports = with_scoring(FailureReport.objects.filter(test=test, voided_at=None), rules).order_by("number")
    if item:
        reports = reports.filter(item__in=tree.subtree(item.pk))
    columns = ("pk", "number", "report", "unit", "date", "unit_hours", "cumulative_hours", "mode", "scoring")
    # An SRU that runs as an article of its own adds no hours to its LRU, so it adds no failures either.
    failures = [row for row in reports.values(*columns) if row["unit"] not in others]

    # Other items' articles matter only for reading hours that are given on the whole test's clock.
    if not any(row["cumulative_hours"] is not None for row in failures):
        articles = [row for row in articles if row["unit"] not in others]
    logs = _logs(test)
    replaced = {row["unit"]: replacements(row["start_meter"], logs[row["pk"]]) for row in articles}
    for row in failures:
        row["unit_hours"] = on_first_meter(row["unit_hours"], row["date"], replaced.get(row["unit"], []))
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
                "log": [[iso(day), hours] for day, hours, *_ in logs[row["pk"]]],
            }
            for row in articles
        ],
        "failures": [_failure(row, index) for row in failures if row["scoring"] not in LEFT_OUT],
        "excluded": [_failure(row, index) for row in failures if row["scoring"] in LEFT_OUT],
    }


def _failure(row: Json, article_index: dict[int, int]) -> Json:
    return {
        "id": row["pk"],
        "label": report_label(row["number"], row["report"]),
        "article": article_index.get(row["unit"]),
        "date": iso(row["date"]),
        **{name: row[name] for name in ("unit_hours", "cumulative_hours", "mode", "scoring")},
    }


def _logs(test: Test) -> dict[int, list[Any]]:
    logs = defaultdict(list)
    entries = HoursEntry.objects.filter(article__test=test, voided_at=None).order_by("date")
    for article, *entry in entries.values_list("article", "date", "hours", "old_meter_last", "new_meter_first"):
        logs[article].append(entry)
    return logs


def items_in(test: Test, tree: ItemTree) -> set[int]:
    """The articles' items, the LRUs fitted in them, and the LRUs that have reports."""
    tested = set(
        Article.objects.filter(test=test, voided_at=None).order_by().values_list("unit__item", flat=True).distinct()
    )
    fitted = {item.pk for pk in tested for item, _ in tree.walk(pk) if item.level == Item.Level.LRU}
    failed = (
        FailureReport.objects.filter(test=test, voided_at=None).order_by().values_list("item", flat=True).distinct()
    )
    return tested | fitted | {tree.lru_of(pk) for pk in failed if pk not in tested}


def test_subjects(program: Program, test_ids: Collection[int] | None, kinds: Collection[str]) -> Iterator[Subject]:
    """Each test of these kinds as a whole, and each item in it."""
    tests, tree = Test.objects.filter(program=program, voided_at=None, kind__in=kinds), ItemTree.of(program)
    for test in tests if test_ids is None else tests.filter(pk__in=test_ids):
        yield Subject(test.pk)
        for item_id in sorted(items_in(test, tree)):
            yield Subject(test.pk, item_id, fed_by=tree.subtree(item_id))
