from typing import Any

from django.db.models import QuerySet
from django.http import Http404

from apps.accounts.access import Right
from apps.analyses.live import LivePage, freshness
from apps.analyses.models import Analysis
from apps.core.views import Link, number_in
from apps.ess import services
from apps.ess.models import Study
from apps.ess.study.forms import FIELDS, STEPS
from apps.ess.study.report import study_report
from apps.programs.records import history
from apps.programs.records.approval import ApprovalPage, ApprovalViewSet
from apps.programs.records.views import RecordDetailPage, RecordEditPage


class StudyAddPage(RecordEditPage):
    """With `?like=ID`, reruns an earlier study's terms on a new period."""

    def get_form_kwargs(self) -> dict[str, Any]:
        earlier = self.access.live(Study).filter(pk=number_in(self.request.GET, "like") or 0).first()
        kept = (
            {name: getattr(earlier, name) for name in FIELDS if name not in ("name", "date_from", "date_to")}
            if earlier
            else {}
        )
        return super().get_form_kwargs() | {"instance": Study(**kept)}


class StudyPage(RecordDetailPage, LivePage, RecordEditPage):
    """One step: what it found, and below that the terms that it asks for."""

    template_name = "ess/study.html"
    submit_label = "Save and rerun"
    report = "study"

    def load(self) -> None:
        super().load()
        self.step = self.request.GET.get("step", "act" if self.record.approved_at else "data")
        if self.step not in STEPS:
            raise Http404
        self.title, self.right = str(self.record), Right.MANAGE if self.request.method == "POST" else Right.OVERSEE

    def get_analyses(self) -> QuerySet[Analysis]:
        return super().get_analyses().filter(kind__in=["ess", "screening"])

    def get_form_options(self) -> dict[str, Any]:
        return super().get_form_options() | {"step": self.step}

    def get_actions(self) -> list[Link]:
        url, pk, staff = self.access.url, self.record.pk, self.access.has(Right.MANAGE)
        if self.record.approved_at:
            return [
                Link("Rerun as a new study", url("study-add", like=pk), offered=staff),
                Link("Pull list", url("screening-list", study=pk), primary=True),
            ]
        return [
            Link("Restore" if self.record.voided_at else "Void", self.url("void"), offered=staff),
            Link("Approve", self.url("approve"), primary=self.step == "act", offered=staff),
        ]

    def get_facts(self) -> list[tuple[str, Any]]:
        return history.facts(self.access, self.record, "approved_by", *STEPS[self.step][1])

    def perform(self, form: Any) -> str:
        super().perform(form)
        steps = list(STEPS)
        return f"{self.url('detail')}?step={steps[min(steps.index(self.step) + ('next' in self.request.POST), 5)]}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        editable = (
            self.access.has(Right.MANAGE)
            and not (self.record.approved_at or self.record.voided_at)
            and STEPS[self.step][1]
        )
        kwargs.setdefault("freshness", freshness(self.get_analyses()))
        steps = [(key, title) for key, (title, _) in STEPS.items()]
        parts = [block for each in study_report(self.access, self.record, self.step).values() for block in each]
        return super().get_context_data(parts=parts, steps=steps, editable=editable, **kwargs)


class StudyApprovalPage(ApprovalPage):
    service = staticmethod(services.study_approve)
    right = Right.MANAGE
    intro = "This freezes the study and issues its pull list. No other study will list those units."


class StudyViewSet(ApprovalViewSet):
    approval = staticmethod(services.study_approve)
    approval_right = Right.MANAGE
