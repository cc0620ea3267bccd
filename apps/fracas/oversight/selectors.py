"""Stored alerts and observed figures, as the user may see them."""

from django.db.models import QuerySet

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.models import Analysis
from apps.analyses.selectors import analyses_with_figures
from apps.fracas.oversight.alerts import RULES
from apps.fracas.oversight.filters import ObservedFilterSet
from apps.programs.models import Item
from apps.programs.tree import ItemTree


def alerts_for(access: Access, item: Item | None = None) -> list[Json]:
    """The gravest rules first. With an item, those of the LRUs at or below it."""
    analyses = analyses_with_figures(access, "alerts").order_by("item__name", "pk")
    if item:
        analyses = analyses.filter(item__in=ItemTree.of(access.program).subtree(item.pk))
    alerts = [
        alert | {"label": RULES[alert["rule"]], "url": access.url("failure-list", **alert["query"])}
        for analysis in analyses
        if analysis.result
        for alert in analysis.result.figures["alerts"]
    ]
    return sorted(alerts, key=lambda alert: list(RULES).index(alert["rule"]))


def observed_analyses(access: Access) -> QuerySet[Analysis]:
    return analyses_with_figures(access, "observed", series=True).order_by("test__name", "item__name")


def observed_rows(analyses: QuerySet[Analysis], filterset: ObservedFilterSet) -> list[Json]:
    """`item` is None for a test as a whole."""
    return [
        {"test": str(analysis.test), "item": str(analysis.item) if analysis.item else None}
        | row
        | {"confidence": analysis.result.figures["confidence"], "stale": analysis.is_stale}
        for analysis in analyses
        if analysis.result
        for row in analysis.result.series["periods"]
        if filterset.wants(row)
    ]
