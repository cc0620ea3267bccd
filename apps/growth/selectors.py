"""Growth results as the rows of tables and dashboards."""

import math
from dataclasses import dataclass
from functools import cached_property

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.models import Analysis
from apps.analyses.selectors import analyses_with_figures
from apps.core.status import Status
from apps.growth.verdict import overall_status
from apps.programs.models import Item, Test

TREND_LABELS = {"improving": "Improving", "worsening": "Getting worse", "unclear": "No clear trend"}


@dataclass(frozen=True)
class GrowthRow:
    access: Access
    item: Item | None
    analysis: Analysis | None  # None for an LRU that is in no growth test

    @property
    def test(self) -> Test | None:
        return self.analysis.test if self.analysis else None

    @cached_property
    def figures(self) -> Json:
        return self.analysis.result.figures if self.analysis and self.analysis.result else {}

    @cached_property
    def status(self) -> Status:
        if self.analysis is None:
            return Status("In no growth test", "unknown")
        if self.analysis.error:
            return Status("Analysis failed", "bad")
        return overall_status(self.figures) if self.figures else Status("Being computed", "unknown")

    @property
    def trend(self) -> str | None:
        return TREND_LABELS.get(self.figures.get("trend") or "")

    @property
    def share_of_requirement(self) -> float:
        fit, required = self.figures.get("amsaa"), self.figures.get("required_mtbf")
        return fit["current_mtbf"] / required if fit and required else math.inf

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


def growth_rows(access: Access, **filters: object) -> list[GrowthRow]:
    analyses = analyses_with_figures(access, "growth").filter(**filters).order_by("test__name", "item__name")
    return [GrowthRow(access, analysis.item, analysis) for analysis in analyses]


def lru_rows(access: Access, rows: list[GrowthRow]) -> list[GrowthRow]:
    """Each LRU in the growth test that has most recently logged hours on it, worst first."""
    latest = {row.item.pk: row for row in sorted(rows, key=lambda row: row.recency) if row.item}
    tested = [
        row for row in latest.values() if row.item and row.item.level == Item.Level.LRU and not row.item.voided_at
    ]
    others = access.live(Item).filter(level=Item.Level.LRU).exclude(pk__in=latest)
    return sorted(
        [*tested, *(GrowthRow(access, item, None) for item in others)],
        key=lambda row: (row.status.rank, row.share_of_requirement, row.status.label, str(row.item)),
    )
