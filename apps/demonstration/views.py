from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.analyses.kinds import Json
from apps.analyses.live import LivePage
from apps.analyses.models import Analysis
from apps.analyses.views import CalculatorPage
from apps.core.api import ReasonSerializer, validated
from apps.core.blocks import Block, Statement
from apps.core.forms import ReasonForm
from apps.core.views import FormPage, Link, number_in
from apps.core.wording import chance, estimate
from apps.demonstration import services
from apps.demonstration.calculators.plans import CHOICE, choice_blocks, plan_blocks
from apps.demonstration.figures import operating_characteristic, plan_figures
from apps.demonstration.selectors import standings
from apps.programs.models import Item
from apps.programs.records import history
from apps.programs.records.approval import ApprovalPage, ApprovalViewSet
from apps.programs.records.views import RecordDetailPage, RecordListPage, RecordPage
from apps.programs.views.tests import test_actions
from relmath.demonstration.risks import behaviour


class DemonstrationListPage(RecordListPage):
    def get_actions(self) -> list[Link]:
        return [Link("Compare plans", self.access.url("demonstration-choose")), *super().get_actions()]


class ChoosePage(InProgram, CalculatorPage):
    """The comparison, started from an item's figures, with a way to use each plan."""

    section = "demonstration"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().dispatch(request, *args, name=CHOICE.name, **kwargs)

    def get_actions(self) -> list[Link]:
        return []

    def get_initial(self) -> dict[str, Any]:
        item = self.access.live(Item).filter(pk=number_in(self.request.GET, "item") or 0).first()
        return (
            {"upper_test_mtbf": item.required_mtbf, "true_mtbf": item.predicted_mtbf and round(item.predicted_mtbf, 1)}
            if item
            else {}
        )

    def present(self, answer: Json) -> list[Block]:
        def use(plan: Json) -> str:
            preset = {name: pk for name in ("test", "item") if (pk := number_in(self.request.GET, name))}
            return self.access.url(
                "demonstration-add", plan=plan["plan"], lower_test_mtbf=f"{plan['lower_test_mtbf']:.6g}", **preset
            )

        return choice_blocks(answer, use if self.access.has(Right.REPORT) else None)


class DemonstrationPage(RecordDetailPage, LivePage):
    report = "demonstration"
    template_name = "demonstration/page.html"

    def get_analyses(self) -> QuerySet[Analysis]:
        return super().get_analyses().filter(kind="demonstration", test=self.record.test_id, item=self.record.item_id)

    def get_actions(self) -> list[Link]:
        attempt, may = self.record, self.access.has
        if not attempt.approved_at:
            approve = Link("Approve", self.url("approve"), True, offered=may(Right.OVERSEE) and not attempt.voided_at)
            return [*super().get_actions(), approve]
        same = {
            "test": attempt.test_id,
            "item": attempt.item_id,
            "plan": attempt.plan,
            "lower_test_mtbf": attempt.lower_test_mtbf,
        }
        restart = Link("Restart", self.access.url("demonstration-add", **same), offered=may(Right.REPORT))
        if attempt.signed_at:
            return [restart]
        return [restart, *test_actions(self.access, attempt.test, item=attempt.item_id)]

    def get_facts(self) -> list[tuple[str, Any]]:
        return history.facts(self.access, self.record, "test", "item", "starts_on", "approved_by", "rationale")

    def get_related(self) -> list[Link]:
        return [
            Link("All attempts", self.access.url("demonstration-list", test=self.record.test, item=self.record.item))
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        (standing,) = standings(self.access, [self.record])
        decided = standing.figures.get("decision") in ("accept", "reject")
        can_sign = decided and not self.record.signed_at and self.access.has(Right.MANAGE)
        parts = standing.blocks(self.access) if standing.figures else self.draft_blocks(standing.status)
        return super().get_context_data(parts=parts, sign_url=self.url("sign") if can_sign else None, **kwargs)

    def draft_blocks(self, status: Any) -> list[Block]:
        plan, lower, predicted = self.record.as_plan(), self.record.lower_test_mtbf, self.record.item.predicted_mtbf
        figures = plan_figures(plan, lower) | {"characteristic": operating_characteristic(plan, lower)}
        passing = predicted and behaviour(plan, predicted / lower).chance_of_accepting
        details = (
            [f"At its predicted MTBF of {estimate(predicted)} h, the item’s chance of passing is {chance(passing)}."]
            if predicted
            else []
        )
        return [
            Statement(
                "Approval locks this plan. It should come before the test starts.",
                status,
                details,
                list(figures["warnings"]),
            ),
            *plan_blocks(figures),
        ]


class PlanApprovalPage(ApprovalPage):
    service = staticmethod(services.demonstration_approve)
    intro = "This locks the plan. From then on the test is decided under it."


class SignForm(ReasonForm):
    result = forms.IntegerField(widget=forms.HiddenInput)


class SignPage(RecordPage, FormPage):
    right = Right.MANAGE
    form_class = SignForm
    submit_label = "Sign"
    done_message = "The decision is signed, and its evidence frozen."

    def load(self) -> None:
        super().load()
        (self.standing,) = standings(self.access, [self.record])
        figures = self.standing.figures
        depends = (
            " It depends on failures that are unscored or disputed." if figures.get("decision_if_nonrelevant") else ""
        )
        self.title, self.intro = (
            f"Sign the decision on {self.record}",
            figures.get("summary", "") + depends + " A signature cannot be undone.",
        )

    def get_initial(self) -> dict[str, Any]:
        return {"result": self.standing.latest.pk if self.standing.latest else 0}

    def perform(self, form: SignForm) -> str:
        services.demonstration_sign(self.access, self.fetch(), form.cleaned_data["reason"], form.cleaned_data["result"])
        return self.url("detail")


class SignSerializer(ReasonSerializer):
    result = serializers.IntegerField(help_text="The id of the result that you read, from `results/`.")


class DemonstrationViewSet(ApprovalViewSet):
    approval = staticmethod(services.demonstration_approve)

    @extend_schema(request=SignSerializer)
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, **kwargs: Any) -> Response:
        """Record the decision, and freeze its evidence."""
        self.access.require(Right.MANAGE)
        values = validated(SignSerializer, request)
        services.demonstration_sign(self.access, self.record, values["reason"], values["result"])
        return self.show(self.record)
