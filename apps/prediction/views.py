from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Access, Right
from apps.accounts.mixins import InProgram, InProgramApi
from apps.analyses.kinds import Json
from apps.analyses.live import LivePage
from apps.analyses.models import Analysis
from apps.core.blocks import Statement
from apps.core.forms import show_refusal
from apps.core.problems import Problem, Refused
from apps.core.views import Link, ListPage, number_in
from apps.core.wording import count
from apps.prediction import blocks, services
from apps.prediction.forms import BulkForm
from apps.prediction.lines import input_label
from apps.prediction.models import PartLine, Submission
from apps.prediction.selectors import Environments, spec_of, trace
from apps.prediction.tables import TraceFilterSet, TraceTable, submission_status
from apps.programs.models import Item
from apps.programs.records import history
from apps.programs.records.approval import ApprovalPage, ApprovalViewSet
from apps.programs.records.views import RecordDetailPage, RecordListPage


class TabbedList(RecordListPage):
    template_name = "prediction/list.html"


class PartListPage(TabbedList):
    """Also changes many lines at once."""

    template_name = "prediction/parts.html"
    bulk: BulkForm | None = None

    def get_table(self, rows: Any) -> Any:
        return self.table_class(rows, access=self.access, exclude=[] if self.access.has(Right.REPORT) else ["tick"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(bulk=self.bulk or BulkForm(), **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.access.require(Right.REPORT)
        self.bulk = BulkForm(request.POST)
        try:
            if self.bulk.is_valid():
                lines = self.edited(self.bulk.cleaned_data)
                services.parts_save(self.access, lines)
                messages.success(request, f"{count(len(lines), 'line')} saved.")
                return redirect(request.get_full_path())
        except Refused as refusal:
            show_refusal(
                self.bulk, Refused(Problem(f"{each.record or ''} {each.message}") for each in refusal.problems[:10])
            )
        return self.get(request, *args, **kwargs)

    def edited(self, change: Json) -> list[PartLine]:
        filters = self.records.filterset(self.request.GET, self.get_queryset(), request=self.request)
        ticked = [int(pk) for pk in self.request.POST.getlist("lines") if pk.isdecimal() and len(pk) < 19]
        lines = (
            list(filters.qs if change["everything"] else filters.qs.filter(pk__in=ticked)) if filters.is_valid() else []
        )
        if not lines:
            raise Refused("Tick the lines to change, or apply the change to all that match.")
        for line in lines:
            line.part_type = change["part_type"] or line.part_type or (line.suggested_type if change["confirm"] else "")
            line.quality, line.method = change["quality"] or line.quality, change["method"] or line.method
            line.inputs = line.inputs | {
                name: change[name] for name in ("stress", "temperature_C") if change[name] is not None
            }
            if change["void_reason"]:
                line.voided_at, line.void_reason = timezone.now(), change["void_reason"]
        return lines


class PartPage(RecordDetailPage):
    def get_facts(self) -> list[tuple[str, Any]]:
        names = (
            "item",
            "designators",
            "part_number",
            "description",
            "quantity",
            "method",
            "quality",
            "rate",
            "rate_unit",
            "rate_source",
        )
        facts = history.facts(self.access, self.record, *names) + [
            (input_label(name), value) for name, value in self.record.inputs.items()
        ]
        return [fact for fact in facts if fact[1] not in (None, "")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        environment = Environments(self.access).of(self.record.item_id)
        unknown = [Statement("Add a prediction for this item, whose environment the rate depends on.")]
        return super().get_context_data(
            parts=blocks.line_blocks(spec_of(self.record), self.record.quantity, environment)
            if environment
            else unknown
        )


class PredictionPage(RecordDetailPage, LivePage):
    report = "prediction"
    template_name = "records/live.html"

    def get_analyses(self) -> QuerySet[Analysis]:
        return super().get_analyses().filter(kind="prediction", item=self.record.item_id)

    def get_actions(self) -> list[Link]:
        url, pk, may_submit = self.access.url, self.record.pk, self.access.has(Right.REPORT)
        return [
            *super().get_actions(),
            Link("Parts", url("part-list", item=self.record.item)),
            Link("Versions", url("submission-list", prediction=pk)),
            Link("Submit this version", url("submission-add", prediction=pk), primary=True, offered=may_submit),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        analysis, parts = self.record.current_analysis(), []
        if analysis and (result := analysis.result) and not self.record.voided_at:
            parts = blocks.prediction_blocks(result.whole, self.access)
            approved = self.record.submissions.filter(approved_at__isnull=False).first()
            if approved and approved.result_id != result.pk and result.figures["complete"]:
                compared = blocks.comparison(approved.result.whole, result.whole)
                parts.insert(1, blocks.comparison_grid(f"Since approved version {approved.number}", compared))
        return super().get_context_data(parts=parts, **kwargs)


def compared_with(access: Access, submission: Submission, query: Any) -> Submission | None:
    """The version in `?against=`, or else the one before."""
    versions = access.visible(Submission).filter(prediction=submission.prediction_id)
    number = number_in(query, "against")
    return (
        get_object_or_404(versions, number=number) if number else versions.filter(number__lt=submission.number).first()
    )


class SubmissionPage(RecordDetailPage):
    def get_actions(self) -> list[Link]:
        if self.record.approved_at:
            return []
        may_approve = self.access.has(Right.MANAGE) and not self.record.voided_at
        return [*super().get_actions(), Link("Approve", self.url("approve"), primary=True, offered=may_approve)]

    def get_facts(self) -> list[tuple[str, Any]]:
        return [("State", submission_status(self.record)), *super().get_facts()]

    def get_related(self) -> list[Link]:
        others = self.record.prediction.submissions.exclude(pk=self.record.pk).values_list("number", flat=True)
        return [
            Link(f"Compare with version {number}", f"{self.url('detail')}?against={number}") for number in others[:10]
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        parts = blocks.prediction_blocks(self.record.result.whole, self.access)
        if other := compared_with(self.access, self.record, self.request.GET):
            compared = blocks.comparison(other.result.whole, self.record.result.whole)
            parts.insert(1, blocks.comparison_grid(f"Compared with version {other.number}", compared))
        return super().get_context_data(parts=parts)


class SubmissionApprovalPage(ApprovalPage):
    service = staticmethod(services.submission_approve)
    right = Right.MANAGE
    intro = "Its MTBFs become the items’ predicted and allocated ones, which the planners and the FRACAS triggers use."


class SubmissionViewSet(ApprovalViewSet):
    approval = staticmethod(services.submission_approve)
    approval_right = Right.MANAGE

    @extend_schema(parameters=[OpenApiParameter("against", int)], responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def comparison(self, request: Request, **kwargs: Any) -> Response:
        """Why the MTBF differs from that of another version, by default the one before."""
        other = compared_with(self.access, self.record, request.query_params)
        return Response(blocks.comparison((other or self.record).result.whole, self.record.result.whole))


class TracePage(InProgram, ListPage):
    template_name = "prediction/list.html"
    title = "Predicted against observed"
    intro = "Observed MTBF is the plain average over a test, so in a growth test it includes the early failures."
    section = "prediction"
    help_page = "prediction#against-what-happened"
    empty_text = "There are no LRUs yet."
    table_class = TraceTable
    filterset_class = TraceFilterSet

    def get_queryset(self) -> QuerySet[Item]:
        return self.access.live(Item)

    def get_table(self, rows: Any) -> TraceTable:
        wanted = set(rows.values_list("name", flat=True))
        table = TraceTable([row for row in trace(self.access) if row["item"] in wanted])
        table.access = self.access
        return table


class TraceView(InProgramApi):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, key: str) -> Response:
        """Required, allocated, predicted and observed MTBF, with the most excess failures first."""
        return Response({"results": trace(self.access), "next": None})
