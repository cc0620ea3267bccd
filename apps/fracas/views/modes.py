from typing import Any

from django.db.models import QuerySet

from apps.accounts.access import Right
from apps.analyses.live import LivePage
from apps.analyses.models import Analysis
from apps.core.views import Link
from apps.fracas.fixes import FIX_STATES, standings
from apps.fracas.kinds import ACTIONS, REPORTS
from apps.fracas.tables import ReportTable
from apps.programs.records.views import RecordDetailPage, RecordEditPage, RecordListPage

REPORTS_SHOWN = 50


class ModeListPage(RecordListPage):
    def get_actions(self) -> list[Link]:
        return [Link("Corrective actions", self.access.url("action-list")), *super().get_actions()]


class ModePage(RecordDetailPage, LivePage):
    template_name = "fracas/mode.html"

    def get_analyses(self) -> QuerySet[Analysis]:
        return super().get_analyses().filter(kind="fixes", item=self.record.item_id)

    def get_actions(self) -> list[Link]:
        url = self.access.url("action-add", mode=self.record.pk)
        may_add = self.access.has(Right.REPORT) and not self.record.voided_at
        return [*super().get_actions(), Link("Add corrective action", url, primary=True, offered=may_add)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        mode = self.record
        fix = standings(self.access, [mode.item_id]).get(mode.pk)
        reports = list(REPORTS.visible(self.access).filter(mode=mode, voided_at=None)[:REPORTS_SHOWN])
        return super().get_context_data(
            fix=fix,
            status=fix and FIX_STATES[fix["state"]],
            actions=ACTIONS.visible(self.access).filter(mode=mode, voided_at=None).prefetch_related("incorporations"),
            reports=ReportTable(reports, access=self.access, exclude=["item"], orderable=False),
            undated=sum(report.date is None for report in reports),
            **kwargs,
        )


class ActionEditPage(RecordEditPage):
    def perform(self, form: Any) -> str:
        super().perform(form)
        return form.instance.mode.get_absolute_url()


class IncorporationEditPage(RecordEditPage):
    def perform(self, form: Any) -> str:
        super().perform(form)
        return form.instance.action.mode.get_absolute_url()
