"""API conventions: one pagination, and refusals as messages by field."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import pagination, routers, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.paging import RecordPaginator
from apps.core.problems import Conflict, Refused
from apps.core.storage import storage_fault


class Pagination(pagination.PageNumberPagination):
    django_paginator_class = RecordPaginator
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class StrictFields(serializers.Serializer[Any]):
    """Refuses a misspelt field, which would otherwise be dropped without a word."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := set(data) - set(self.fields) - {"csrfmiddlewaretoken"}):
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only)
            raise serializers.ValidationError({name: [f"No such field. Fields: {known}."] for name in unknown})
        return super().to_internal_value(data)


class ReasonSerializer(StrictFields):
    reason = serializers.CharField(max_length=2000)


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    if fault := storage_fault(error):
        return Response({"detail": fault}, status=status.HTTP_503_SERVICE_UNAVAILABLE)
    if not isinstance(error, Refused):
        return views.exception_handler(error, context)
    by_field = defaultdict(list)
    for problem in error.problems:
        if problem.line:
            by_field["rows"].append(str(problem))
        else:
            by_field[problem.field or "non_field_errors"].append(problem.message)
    code = status.HTTP_409_CONFLICT if isinstance(error, Conflict) else status.HTTP_400_BAD_REQUEST
    return Response(by_field, status=code)


@csrf_exempt
def not_found(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": "No such route. /api/v1/docs/ lists them."}, status=404)


def routes(prefix: str, viewset: Any, name: str) -> list[Any]:
    router = routers.SimpleRouter(use_regex_path=False)
    viewset.lookup_value_converter = getattr(viewset, "lookup_value_converter", "id")
    router.register(prefix, viewset, name)
    return router.urls


def validated(serializer_class: type[serializers.Serializer[Any]], request: Request) -> dict[str, Any]:
    serializer = serializer_class(data=request.data, context={"request": request})
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
