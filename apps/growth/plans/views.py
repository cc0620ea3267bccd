from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.forms import show_refusal
from apps.core.problems import Refused
from apps.core.views import Link, number_in
from apps.growth.calculators.planning import GROWTH_PLAN, GROWTH_SHARES, PlannerForm
from apps.growth.models import GrowthPlan
from apps.growth.plans.kind import plan_status
from apps.growth.plans.services import plan_approve
from apps.programs.models import Item
from apps.programs.records import history
from apps.programs.records.approval import ApprovalPage, ApprovalViewSet
from apps.programs.records.views import RecordDetailPage, RecordEditPage


class PlannerPage(RecordEditPage):
    template_name = "growth/planner.html"
    intro = (
        "Leave one of the goal, the starting MTBF and hours, "
        "the growth rate and the test hours empty, and it is solved for."
    )

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = super().get_form_kwargs()
        return kwargs if self.record else kwargs | {"initial": self.starting_point() | kwargs["initial"]}

    def starting_point(self) -> dict[str, Any]:
        """The item's latest plan in this test, or else the usual values for its requirement and prediction."""
        item, test = (number_in(self.request.GET, name) or 0 for name in ("item", "test"))
        if latest := self.access.live(GrowthPlan).filter(item=item, test=test).first():
            return latest.terms()
        if not (chosen := self.access.live(Item).filter(pk=item).first()):
            return {"alpha": 0.4}
        predicted = chosen.predicted_mtbf and round(chosen.predicted_mtbf, 1)
        start = {"start_mtbf": round(0.1 * predicted, 2), "start_hours": round(0.5 * predicted, 2)} if predicted else {}
        return {"predicted_mtbf": predicted, "goal_mtbf": chosen.required_mtbf, "alpha": 0.4, **start}


class PlanPreview(InProgram):
    """The planner's answer to what is typed so far."""

    right = Right.REPORT

    def post(self, request: HttpRequest, key: str) -> HttpResponse:
        form = PlannerForm(request.POST)
        parts = None
        try:
            if form.is_valid():
                parts = GROWTH_PLAN.present(GROWTH_PLAN.answer_one(form.as_request()))
        except Refused as refusal:
            show_refusal(form, refusal)
        return render(request, "analyses/preview.html", {"form": form, "parts": parts})


class PlanPage(RecordDetailPage):
    def get_actions(self) -> list[Link]:
        plan, may, url = self.record, self.access.has, self.access.url
        if plan.approved_at:
            return [
                Link("Re-plan", url("plan-add", test=plan.test_id, item=plan.item_id), offered=may(Right.REPORT)),
                Link("Track it", url("growth", plan.test_id, plan.item_id), primary=True),
            ]
        approve = Link("Approve", self.url("approve"), primary=True, offered=may(Right.OVERSEE) and not plan.voided_at)
        return [*super().get_actions(), approve]

    def get_facts(self) -> list[tuple[str, Any]]:
        return [
            ("State", plan_status(self.record)),
            *history.facts(self.access, self.record, "approved_by", "test", "item", "rationale"),
        ]

    def get_related(self) -> list[Link]:
        return [Link("All versions", self.access.url("plan-list", test=self.record.test, item=self.record.item))]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        parts = list(GROWTH_PLAN.present(GROWTH_PLAN.answer_one(self.record.terms())))
        below = self.access.live(Item).filter(parent=self.record.item, required_mtbf__isnull=False)
        subsystems = [{"name": item.name, "required_mtbf": item.required_mtbf} for item in below]
        if subsystems[1:]:
            parts += GROWTH_SHARES.present(
                GROWTH_SHARES.answer_one({"hours": self.record.test_hours, "subsystems": subsystems})
            )
        return super().get_context_data(parts=parts)


class PlanApprovalPage(ApprovalPage):
    service = staticmethod(plan_approve)
    intro = "An approved plan never changes. The item is tracked against it until a later version is approved."


class PlanViewSet(ApprovalViewSet):
    approval = staticmethod(plan_approve)
