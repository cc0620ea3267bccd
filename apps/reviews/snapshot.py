"""A program's standing as plain data: what the dashboard shows now, and what a review freezes.

Each entry of each list names its `item`, by which a contractor's share is cut out. None is the office's alone.
"""

from typing import Any

from django.db.models import Count, Max, OuterRef, QuerySet, Subquery
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses.kinds import Json
from apps.analyses.models import Analysis
from apps.analyses.selectors import analyses_with_figures
from apps.core.status import Status
from apps.demonstration.models import Demonstration
from apps.demonstration.selectors import standings
from apps.ess.models import FleetHours, Study
from apps.fracas.evidence import iso
from apps.fracas.models import FailureReport
from apps.fracas.selectors import OPEN, overdue, red_flag
from apps.growth.selectors import GrowthRow, growth_analyses, growth_rows, lru_rows
from apps.programs.caching import until_written
from apps.programs.models import Article, HoursEntry, Item, Test
from apps.programs.models.record import LIVE

MTBFS = ("required", "predicted", "growth", "demonstrated", "field")


def take_snapshot(access: Access) -> Json:
    rows, attempts = growth_rows(access, growth_analyses(access)), _attempts(access)
    field = _field_results(access)
    decided = {each["item"]: each for each in attempts if each["decision"] in ("accept", "reject")}
    lrus = [
        _growth(row) | _mtbfs(row.item, row, decided.get(row.item.pk), field.get(row.item.pk))
        for row in lru_rows(access, rows)
        if row.item
    ]
    tests = sorted((row for row in rows if row.item is None), key=lambda row: row.recency, reverse=True)
    return {
        "taken_on": timezone.localdate().isoformat(),
        "confidence": access.program.confidence,
        "stale_after_days": access.program.stale_after_days,
        "tests": [_growth(row) | _mtbfs(None, row, None, None) for row in tests if row.figures],
        "lrus": lrus,
        "attempts": attempts,
        "reports": _reports(access),
        "modes": _modes(access),
        "candidates": _candidates(access),
        "logged": _logged(access),
    }


def current_snapshot(access: Access) -> Json:
    return until_written(access, "snapshot", lambda: take_snapshot(access), or_computed=True)


def narrowed(snapshot: Json, access: Access) -> Json:
    return {
        name: [each for each in value if access.sees_item(each["item"])] if isinstance(value, list) else value
        for name, value in snapshot.items()
    }


def status_of(entry: Json) -> Status:
    return Status(*entry["status"])


def result_ids(snapshot: Json) -> set[int]:
    entries = (*snapshot["tests"], *snapshot["lrus"])
    found = {entry[name]["result"] for entry in entries for name in MTBFS}
    return (found | {each["result"] for each in (*snapshot["attempts"], *snapshot["candidates"])}) - {None}


def _growth(row: GrowthRow) -> Json:
    figures = row.figures
    return {
        "item": row.item and row.item.pk,
        "name": str(row.item or row.test),
        "test": row.test and row.test.name,
        "status": [row.status.label, row.status.tone],
        "summary": figures.get("summary", ""),
        "trend": row.trend,
        "hours": figures.get("hours"),
        "milestone": figures.get("milestone"),
        "url": row.url,
    }


def _mtbfs(item: Item | None, row: GrowthRow, attempt: Json | None, field: Json | None) -> Json:
    def mtbf(value: float | None = None, url: str = "", result: int | None = None, **bounds: Any) -> Json:
        return {"mtbf": value, "url": url, "result": result} | bounds

    fit, own = row.figures, row.access.url("item-detail", item.pk) if item else ""
    found = {
        "required": mtbf(item.required_mtbf if item else row.figures.get("required_mtbf"), own),
        "predicted": mtbf(item.predicted_mtbf if item else None, own),
        "growth": mtbf(),
        "demonstrated": mtbf(attempt["mtbf"], attempt["url"], attempt["result"], lower=attempt["lower"])
        if attempt
        else mtbf(),
        "field": field or mtbf(),
    }
    # A fit to field data belongs in the field column, not among growth test estimates.
    if row.test and (item is None or row.test.kind == Test.Kind.GROWTH):
        bounds = {side: fit.get(side) for side in ("lower", "upper")}
        found["growth"] = mtbf(fit.get("current_mtbf"), row.url, row.result_id, **bounds)
    return found


def _field_results(access: Access) -> dict[int, Json]:
    """Each item in the field test where it has run longest."""
    analyses = analyses_with_figures(access, "observed").filter(test__kind=Test.Kind.FIELD).exclude(item=None)
    results = sorted(
        ((each, each.result) for each in analyses if each.result), key=lambda pair: pair[1].figures["hours"] or 0
    )
    return {
        analysis.item_id or 0: {name: result.figures[name] for name in ("mtbf", "lower", "upper")}
        | {"result": result.pk, "url": access.url("observed-list", test=analysis.test, item=analysis.item)}
        for analysis, result in results
    }


def _attempts(access: Access) -> list[Json]:
    approved = access.live(Demonstration).exclude(approved_at=None).order_by("approved_at", "pk")
    attempts = approved.select_related("item", "test", "program", "signed_result").defer("signed_result__inputs")
    return [
        {
            "item": each.attempt.item_id,
            "name": str(each.attempt),
            "series": [each.attempt.test_id, each.attempt.item_id],
            "status": [each.status.label, each.status.tone],
            "result": each.attempt.signed_result_id or (each.latest and each.latest.pk),
            "url": each.attempt.get_absolute_url(),
        }
        | {name: each.figures.get(name) for name in ("decision", "summary", "mtbf", "lower")}
        for each in standings(access, attempts)
    ]


def _reports(access: Access) -> list[Json]:
    counts = {
        "open": Count("item"),  # unlike the id, this is in the index
        "overdue": Count("item", filter=overdue()),
        "red_flag": Count("item", filter=red_flag(access)),
    }
    reports = access.live(FailureReport).filter(OPEN).order_by("item_id")
    return [dict(row) for row in reports.values("item").annotate(**counts)]


def _modes(access: Access) -> list[Json]:
    """The five largest of each item, so that any supplier's five largest are among them."""
    analyses = access.live(Analysis).filter(kind="fixes").order_by("item_id")
    found = [
        {"item": item, "id": pk, "name": name, "of": of, "failures": failures}
        for item, of, headline in analyses.values_list("item", "item__name", "headline")
        for pk, name, failures in headline.get("largest", ())
    ]
    return sorted(found, key=lambda mode: -mode["failures"])


def _candidates(access: Access) -> list[Json]:
    study = access.live(Study).first() if access.has(Right.OVERSEE) else None
    if study is None:
        return []
    result = study.current_result()
    source = {"item": None, "study": study.name, "url": study.get_absolute_url() + "?step=rank"}
    return [each | source | {"result": result.pk} for each in result.figures.get("candidates", [])] if result else []


def _logged(access: Access) -> list[Json]:
    """The latest hours in a test and in the fleet, or with no log at all, the last failure."""

    def latest(rows: QuerySet[Any], item: str = "item") -> list[Any]:
        return list(rows.filter(date__isnull=False).order_by("-date").values_list(item, "date")[:1])

    hours = latest(access.live(HoursEntry).filter(article__voided_at=None), "article__unit__item")
    found = hours + latest(access.live(FleetHours)) or latest(access.live(FailureReport))
    return [{"item": item, "to": iso(last)} for item, last in found]


def logged_by_item(access: Access) -> list[Json]:
    """For a snapshot that will be narrowed, since the latest hours of all may be another supplier's."""
    log = HoursEntry.objects.filter(LIVE, article=OuterRef("pk"), date__isnull=False).order_by("-date").values("date")
    hours = access.live(Article).order_by().values_list("unit__item").annotate(last=Max(Subquery(log[:1])))
    fleet = access.live(FleetHours).order_by().values_list("item").annotate(last=Max("date"))
    return [{"item": item, "to": iso(last)} for item, last in (*hours, *fleet) if last]
