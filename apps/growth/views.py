from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.analyses.live import LivePage
from apps.analyses.models import Analysis
from apps.analyses.selectors import analyses_with_figures, as_json
from apps.core.views import Link, ListPage
from apps.growth.blocks import growth_blocks
from apps.growth.selectors import growth_analyses, growth_rows
from apps.growth.tables import GrowthFilterSet, GrowthTable
from apps.programs.models import Article, Item, Test
from apps.programs.views.tests import test_actions


class GrowthListPage(InProgram, ListPage):
    title = "Growth"
    intro = "Every item in every growth or field test."
    section = "growth"
    help_page = "growth"
    empty_text = "Results appear here once a growth test has articles or failures."
    table_class = GrowthTable
    filterset_class = GrowthFilterSet

    def get_actions(self) -> list[Link]:
        return [Link("Growth plans", self.access.url("plan-list"))]

    def get_queryset(self) -> QuerySet[Analysis]:
        return growth_analyses(self.access).exclude(item=None)

    def get_table(self, rows: Any) -> GrowthTable:
        return GrowthTable(growth_rows(self.access, rows))


class GrowthPage(LivePage):
    """One test, as a whole or for one item."""

    template_name = "growth/page.html"
    section = "growth"
    help_page = "growth"

    def load(self) -> None:
        self.test = get_object_or_404(self.access.live(Test), pk=self.kwargs["pk"])
        self.item = get_object_or_404(self.access.live(Item), pk=self.kwargs["item"]) if "item" in self.kwargs else None
        if not self.test.tracks_growth:
            raise Http404
        self.title = f"{self.item} in {self.test}" if self.item else str(self.test)

    def get_analyses(self) -> QuerySet[Analysis]:
        return growth_analyses(self.access).filter(test=self.test)

    def get_actions(self) -> list[Link]:
        item = {"item": self.item.pk} if self.item else {}
        tested = self.access.live(Article).filter(test=self.test).order_by().values_list("unit__item", flat=True)
        planned = item or ({"item": only[0]} if len(only := list(tested.distinct()[:2])) == 1 else {})
        plan = Link(
            "Plan", self.access.url("plan-add", test=self.test.pk, **planned), offered=self.access.has(Right.REPORT)
        )
        return [plan, *test_actions(self.access, self.test, **item)]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # The test as a whole is not a contractor's to see, so one with a single item goes straight to it.
        if self.access.is_contractor and not self.item and not request.htmx:  # type: ignore[attr-defined]
            items = list(self.get_analyses().values_list("item", flat=True)[:2])
            if len(items) == 1:
                return redirect(self.access.url("growth", self.test.pk, items[0]))
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(
            test=self.test, back=Link("Growth", self.access.url("growth-list")), **kwargs
        )
        analysis = (
            analyses_with_figures(self.access, "growth", series=True).filter(test=self.test, item=self.item).first()
        )
        if analysis and analysis.result:
            context |= {"result": analysis.result, "parts": growth_blocks(as_json(analysis), self.access)}
        if not self.item and (rows := growth_rows(self.access, self.get_analyses().exclude(item=None))):
            context["table"] = GrowthTable(
                sorted(rows, key=lambda row: row.status.rank), exclude=["test"], orderable=False
            )
        return context
