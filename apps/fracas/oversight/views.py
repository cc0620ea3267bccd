from typing import Any

from django.db.models import QuerySet

from apps.accounts.mixins import InProgram
from apps.analyses.live import LivePage, freshness
from apps.analyses.models import Analysis
from apps.core.views import ListPage, Page
from apps.fracas.models import FailureReport
from apps.fracas.oversight.charts import oversight_charts
from apps.fracas.oversight.figures import oversight_figures
from apps.fracas.oversight.filters import ObservedFilterSet, OversightFilterSet
from apps.fracas.oversight.selectors import alerts_for, observed_analyses, observed_rows
from apps.fracas.oversight.tables import ObservedTable


class OversightPage(InProgram, Page):
    template_name = "fracas/oversight/page.html"
    title = "Oversight"
    section = "oversight"
    help_page = "oversight"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        filterset = OversightFilterSet(self.request.GET, self.access.live(FailureReport), request=self.request)
        context = super().get_context_data(filterset=filterset, **kwargs)
        if not filterset.is_valid():
            return context

        def list_url(query: dict[str, Any]) -> str:
            return self.access.url("failure-list", **(filterset.list_query | query))

        figures = oversight_figures(self.access, filterset)
        urls = {flag: list_url({"flag": flag}) for flag in ("overdue", "unconfirmed")}
        urls |= {state: list_url({"state": state}) for state in ("open", "closed")}
        return context | {"figures": figures, "urls": urls, "charts": oversight_charts(figures, list_url)}


class ObservedListPage(InProgram, ListPage):
    template_name = "fracas/oversight/observed.html"
    title = "Observed MTBF"
    section = "oversight"
    help_page = "oversight#observed-mtbf"
    empty_text = "Figures appear here once there is a test."
    filterset_class = ObservedFilterSet

    def get_queryset(self) -> QuerySet[Analysis]:
        return observed_analyses(self.access)

    def get_table(self, rows: Any) -> ObservedTable:
        filterset = ObservedFilterSet(self.request.GET, rows, request=self.request)
        return ObservedTable(observed_rows(rows, filterset) if filterset.is_valid() else [])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        noted = [row.record for row in kwargs["table"].paginated_rows if row.record["notes"]]
        return super().get_context_data(freshness=freshness(self.get_queryset()), noted=noted, **kwargs)


class AlertListPage(LivePage):
    template_name = "fracas/oversight/alert_list.html"
    title = "Alerts"
    intro = "Patterns in the counted failures that call for analysis."
    section = "oversight"
    help_page = "oversight#alerts"

    def get_analyses(self) -> QuerySet[Analysis]:
        return super().get_analyses().filter(kind="alerts")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(alerts=alerts_for(self.access), **kwargs)
