"""What a failure report can do beyond any record."""

from typing import Any

from django.db import transaction
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.core.api import validated
from apps.core.problems import Refused
from apps.fracas import serializers
from apps.fracas.models import Attachment, Comment, RuleSet
from apps.fracas.selectors import similar_reports
from apps.fracas.services import notes, scoring, workflow
from apps.fracas.services.filing import report_file
from apps.fracas.timeline import timeline
from apps.fracas.views.notes import attachment_response
from apps.programs.names import Names
from apps.programs.records.approval import ApprovalViewSet
from apps.programs.records.history import Revision


def listed(serializer: Any) -> Any:
    """The schema of a route that lists on GET and adds one on POST."""

    def decorate(method: Any) -> Any:
        method = extend_schema(methods=["GET"], responses=serializer(many=True), filters=False)(method)
        return extend_schema(methods=["POST"], request=serializer, responses={201: serializer})(method)

    return decorate


class ReportViewSet(ApprovalViewSet):
    approval = staticmethod(workflow.red_flag_approve)
    approval_right = Right.APPROVE

    def load(self) -> None:
        super().load()
        if self.action == "comments":
            self.write_right = Right.VIEW

    def get_revisions(self) -> list[Revision]:
        return timeline(self.access, self.record)

    def page_of(self, rows: Any, serializer: Any) -> Response:
        page = serializer(self.paginate_queryset(rows), many=True, context=self.get_serializer_context())
        return self.get_paginated_response(page.data)

    def rules_in(self, values: dict[str, Any]) -> RuleSet | None:
        return (
            Names(self.access).rule_set(values.pop("rule_set"))
            if "rule_set" in values
            else scoring.rules_of(self.record)
        )

    @extend_schema(parameters=[OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER)])
    @transaction.atomic
    def create(self, request: Request, **kwargs: Any) -> Response:
        """File a report. A retry answers 200 with the one already filed."""
        serializer: Any = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        report = serializer.build()
        report.request_key = request.headers.get("Idempotency-Key", "")
        report, is_new = report_file(self.access, report)
        return self.show(report, status=201 if is_new else 200)

    @extend_schema(request=serializers.MoveSerializer)
    @action(detail=True, methods=["post"])
    def move(self, request: Request, **kwargs: Any) -> Response:
        """Advance, return, reopen, close or mark duplicate. To its own state, change the owner or due date."""
        values = validated(serializers.MoveSerializer, request)
        self.record.no_fix_reason = values.pop("no_fix_reason", "")
        self.record.duplicate_of = values.pop("duplicate_of", None) if values["to"] == "duplicate" else None
        values.pop("duplicate_of", None)
        if name := values.get("owner"):
            owners = {user.username: user for user in workflow.possible_owners(self.access, self.record)}
            if name not in owners:
                raise Refused(f"The owner must be one of: {', '.join(owners)}.", "owner")
            values["owner"] = owners[name]
        workflow.report_move(self.access, self.record, **values)
        return self.show(self.record)

    @listed(serializers.ScoreSerializer)
    @action(detail=True, methods=["get", "post"])
    def scores(self, request: Request, **kwargs: Any) -> Response:
        """From staff a decision, and from a contractor a proposal."""
        if request.method != "POST":
            return self.page_of(self.record.scores.filter(voided_at=None), serializers.ScoreSerializer)
        values = validated(serializers.ScoreSerializer, request)
        score = scoring.score_give(self.access, self.record, self.rules_in(values), **values)
        return Response(serializers.ScoreSerializer(score).data, status=201)

    @extend_schema(request=serializers.DisputeSerializer, responses=serializers.ScoreSerializer)
    @action(detail=True, methods=["post"])
    def dispute(self, request: Request, **kwargs: Any) -> Response:
        """Object to a decision. The report counts until the office decides again."""
        values = validated(serializers.DisputeSerializer, request)
        score = scoring.score_dispute(self.access, self.record, self.rules_in(values), values["reason"])
        return Response(serializers.ScoreSerializer(score).data)

    @listed(serializers.CommentSerializer)
    @action(detail=True, methods=["get", "post"])
    def comments(self, request: Request, **kwargs: Any) -> Response:
        if request.method != "POST":
            return self.page_of(self.access.live(Comment).filter(report=self.record), serializers.CommentSerializer)
        comment = notes.comment_add(self.access, self.record, validated(serializers.CommentSerializer, request)["text"])
        return Response(serializers.CommentSerializer(comment).data, status=201)

    @listed(serializers.AttachmentSerializer)
    @action(detail=True, methods=["get", "post"])
    def attachments(self, request: Request, **kwargs: Any) -> Response:
        """Send one file as multipart form data. Fetch it from `attachments/ID/`."""
        if request.method != "POST":
            return self.page_of(
                self.access.live(Attachment).filter(report=self.record), serializers.AttachmentSerializer
            )
        file = validated(serializers.AttachmentSerializer, request)["file"]
        return Response(
            serializers.AttachmentSerializer(notes.attachments_add(self.access, self.record, [file])[0]).data,
            status=201,
        )

    @extend_schema(
        parameters=[OpenApiParameter("symptom")], responses=serializers.ReportSerializer(many=True), filters=False
    )
    @action(detail=False)
    def similar(self, request: Request, **kwargs: Any) -> Response:
        """Earlier reports with a like symptom, the likest first."""
        found = [report.pk for report in similar_reports(self.access, request.query_params.get("symptom", ""), None)]
        reports = self.get_queryset().in_bulk(found)
        return self.page_of([reports[pk] for pk in found], serializers.ReportSerializer)


class AttachmentDownload(InProgramApi):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, key: str, pk: int) -> FileResponse:
        return attachment_response(get_object_or_404(self.access.live(Attachment), pk=pk))
