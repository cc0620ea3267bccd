"""Growth results as the rows of tables and dashboards."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import QuerySet

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.models import Analysis
from apps.core.status import Status
from apps.growth.verdict import overall_status
from apps.programs.models import Item, Test

ITEM_FIELDS = ("name", "level", "voided_at", "required_mtbf", "predicted_mtbf")
TREND_LABELS = {"improving": "Improving", "worsening": "Getting worse", "unclear": "No clear trend"}


def headline(figures: Json) -> Json:
    """What a row shows of a result."""
    fit, tracking = figures["amsaa"] or {}, figures.get("tracking")
    milestones = tracking["milestones"] if tracking else []
    return {
        **{name: figures[name] for name in ("hours", "failures", "trend", "summary", "required_mtbf", "logged_to")},
        **{name: fit.get(name) for name in ("current_mtbf", "lower", "upper")},
        "standing": figures["standing"],
        "tracking": tracking and {"flag": tracking["flag"]},
        "chance_of_goal": (figures.get("outlook") or {}).get("probability"),
        "milestone": next((each for each in milestones if each["state"] == "ahead"), None),
    }


@dataclass(frozen=True)
class GrowthRow:
    access: Access
    item: Item | None
    test: Test | None = None  # None for an LRU that is in no growth test
    result_id: int | None = None
    error: str = ""
    figures: Json = field(default_factory=dict)  # the headline

    @cached_property
    def status(self) -> Status:
        if self.test is None:
            return Status("In no growth test", "unknown")
        if self.error:
            return Status("Analysis failed", "bad")
        return overall_status(self.figures) if self.figures else Status("Being computed", "unknown")

    @property
    def trend(self) -> str | None:
        return TREND_LABELS.get(self.figures.get("trend") or "")

    @property
    def share_of_requirement(self) -> float:
        current, required = self.figures.get("current_mtbf"), self.figures.get("required_mtbf")
        return current / required if current and required else math.inf

    @property
    def recency(self) -> tuple[bool, str, float]:
        """Growth tests rank above field data, and then the most recently logged."""
        is_growth = self.test is not None and self.test.kind == Test.Kind.GROWTH
        return is_growth, self.figures.get("logged_to") or "", self.figures.get("hours") or 0

    @cached_property
    def url(self) -> str:
        item = [self.item.pk] if self.item else []
        return self.access.url("growth", self.test.pk, *item) if self.test else self.access.url("item-detail", *item)

    @property
    def failures_url(self) -> str:
        return self.access.url(
            "failure-list", **{name: each for name in ("test", "item") if (each := getattr(self, name))}
        )


def growth_analyses(access: Access) -> QuerySet[Analysis]:
    return access.live(Analysis).filter(kind="growth")


def growth_rows(access: Access, analyses: QuerySet[Analysis]) -> list[GrowthRow]:
    """By test and item. A dashboard reads them all, so each test and item is read once and no analysis is built."""
    found = list(analyses.values_list("item", "test", "result", "error", "headline"))
    items = Item.objects.filter(pk__in={row[0] for row in found}).only(*ITEM_FIELDS).order_by().in_bulk()
    tests = Test.objects.filter(pk__in={row[1] for row in found}).only("name", "kind").order_by().in_bulk()
    rows = [
        GrowthRow(access, items.get(item), tests[test], result, error, figures)
        for item, test, result, error, figures in found
    ]
    return sorted(rows, key=lambda row: (str(row.test), str(row.item or "")))


def lru_rows(access: Access, rows: list[GrowthRow]) -> list[GrowthRow]:
    """Each LRU in the growth test that has most recently logged hours on it, worst first."""
    latest = {row.item.pk: row for row in sorted(rows, key=lambda row: row.recency) if row.item}
    tested = [
        row for row in latest.values() if row.item and row.item.level == Item.Level.LRU and not row.item.voided_at
    ]
    analysed = growth_analyses(access).exclude(item=None).values("item")
    untested = access.live(Item).filter(level=Item.Level.LRU).exclude(pk__in=analysed)
    return sorted(
        [*tested, *(GrowthRow(access, item) for item in untested)],
        key=lambda row: (row.status.rank, row.share_of_requirement, row.status.label, str(row.item)),
    )
