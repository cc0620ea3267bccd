"""The API that every kind of record has."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import InProgramApi
from apps.core.api import ReasonSerializer, routes, validated
from apps.programs.records import storing
from apps.programs.records.history import Revision, revisions
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RevisionSerializer


class RecordViewSet(InProgramApi, viewsets.ReadOnlyModelViewSet[Any]):
    records: RecordKind

    def load(self) -> None:
        self.write_right = self.records.right
        if "pk" in self.kwargs:
            self.record = get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.records.model._default_manager.none()
        return self.records.visible(self.access)

    def get_object(self) -> Any:
        return self.record

    def get_revisions(self) -> list[Revision]:
        return revisions(self.access, self.record)

    def show(self, record: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status=status)

    @transaction.atomic
    def write(self, serializer: Any) -> Any:
        serializer.is_valid(raise_exception=True)
        record = serializer.build()
        self.records.save(self.access, [record])
        return record

    def create(self, request: Request, **kwargs: Any) -> Response:
        return self.show(self.write(self.get_serializer(data=request.data)), status=201)

    def partial_update(self, request: Request, **kwargs: Any) -> Response:
        return self.show(self.write(self.get_serializer(self.record, data=request.data, partial=True)))

    def with_reason(self, service: Callable[..., None]) -> Response:
        self.access.require(self.records.void_right or self.records.right)
        service(self.access, self.record, validated(ReasonSerializer, self.request)["reason"], self.records.save)
        return self.show(self.record)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, **kwargs: Any) -> Response:
        """Take the record out of every result. Nothing is ever deleted."""
        return self.with_reason(storing.record_void)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, **kwargs: Any) -> Response:
        """Bring a void record back."""
        return self.with_reason(storing.record_restore)

    @extend_schema(responses=RevisionSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, **kwargs: Any) -> Response:
        """Who changed what, newest first."""
        page = self.paginate_queryset(self.get_revisions())
        return self.get_paginated_response(RevisionSerializer(page, many=True).data)


def record_api(records: RecordKind, base: type[RecordViewSet] = RecordViewSet) -> list[Any]:
    declared = {
        "records": records,
        "serializer_class": records.serializer,
        "filterset_class": records.filterset,
    }
    viewset = type(f"{records.model.__name__}ViewSet", (base,), declared | {"__doc__": f"{records.title}."})
    return routes(f"programs/<slug:key>/{records.path}", viewset, records.model.route)
