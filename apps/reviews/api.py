from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi, signed_in
from apps.core.api import ReasonSerializer, StrictFields, validated
from apps.programs.records.api import RecordViewSet
from apps.reviews import packages, services
from apps.reviews.attention import concerns, standing
from apps.reviews.content import content_of
from apps.reviews.models import Package
from apps.reviews.search import search
from apps.reviews.snapshot import current_snapshot
from apps.reviews.views.dashboards import portfolio
from apps.reviews.views.packages import package_response

AS_OBJECT = extend_schema(responses=OpenApiTypes.OBJECT)


class PortfolioView(APIView):
    @AS_OBJECT
    def get(self, request: Request) -> Response:
        """Every program that you may see, worst first."""
        lines = [line | {"status": str(line["status"])} for _, line in portfolio(signed_in(request))]
        return Response({"results": lines, "next": None})


class DashboardView(InProgramApi):
    @AS_OBJECT
    def get(self, request: Request, **kwargs: Any) -> Response:
        """All that the dashboard shows."""
        snapshot = current_snapshot(self.access)
        line = standing(snapshot, self.access)
        found = [vars(each) | {"status": str(each.status)} for each in concerns(snapshot, self.access)]
        return Response(snapshot | line | {"status": str(line["status"]), "attention": found})


class SearchView(InProgramApi):
    @extend_schema(responses=OpenApiTypes.OBJECT, parameters=[OpenApiParameter("find", str)])
    def get(self, request: Request, **kwargs: Any) -> Response:
        """Items, serials, reports and modes that hold every word."""
        found = search(self.access, request.query_params.get("find", "")[:200])
        return Response(
            {"results": [each | {"kind": kind.lower()} for kind, rows in found.items() for each in rows], "next": None}
        )


class ReviewViewSet(RecordViewSet):
    def load(self) -> None:
        super().load()
        if self.action == "check":
            self.write_right = Right.OVERSEE

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def freeze(self, request: Request, **kwargs: Any) -> Response:
        """Keep its numbers, charts and inputs unchanged for good."""
        services.review_freeze(self.access, self.record, validated(ReasonSerializer, request)["reason"])
        return self.show(self.record)

    @extend_schema(request=None, responses={202: None})
    @action(detail=True, methods=["post"])
    def check(self, request: Request, **kwargs: Any) -> Response:
        """Queue a check. `content/` then gives `checked_at` and any `faults`."""
        services.review_check(self.access, self.record)
        return Response(status=202)

    @AS_OBJECT
    @action(detail=True)
    def content(self, request: Request, **kwargs: Any) -> Response:
        """Its figures, checklist and what changed since the review before."""
        seal = ("digest", "checked_at", "faults") if self.record.frozen_at else ()
        return Response(
            content_of(self.access, self.record) | {name: getattr(self.record.baseline, name) for name in seal}
        )


class CriticalItemViewSet(RecordViewSet):
    @extend_schema(request=None, responses=OpenApiTypes.OBJECT)
    @action(detail=False, methods=["post"])
    def nominate(self, request: Request, **kwargs: Any) -> Response:
        """Add those with derating exceptions, no redundancy or an open red flag."""
        added = self.get_serializer(services.critical_items_nominate(self.access), many=True)
        return Response({"results": added.data, "next": None})


class SupplierField(serializers.SlugRelatedField):
    def get_queryset(self) -> Any:
        return packages.suppliers(self.context["request"].access)


class PackageSerializer(StrictFields, serializers.ModelSerializer[Package]):
    supplier = SupplierField(slug_field="name", required=False, allow_null=True)

    class Meta:
        model = Package
        fields = ["id", "subject", "record", "supplier", "format", "progress", "error", "name", "created_at"]


class PackageViewSet(InProgramApi, viewsets.ReadOnlyModelViewSet[Package]):
    """Documents. Ask for one, poll it until `progress` is 100, then fetch `file/`."""

    serializer_class = PackageSerializer
    write_right = Right.VIEW

    def get_queryset(self) -> QuerySet[Package]:
        fake = getattr(self, "swagger_fake_view", False)
        return Package.objects.none() if fake else self.access.visible(Package).select_related("supplier")

    def create(self, request: Request, **kwargs: Any) -> Response:
        package = packages.package_request(self.access, Package(**validated(PackageSerializer, request)))
        return Response(self.get_serializer(package).data, status=202)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True)
    def file(self, request: Request, **kwargs: Any) -> FileResponse:
        return package_response(self.get_object())
