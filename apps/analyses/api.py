from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.analyses import services
from apps.analyses.calculators import Calculator
from apps.analyses.models import Analysis, Job, Result
from apps.analyses.selectors import current_results
from apps.analyses.tables import JobFilterSet


class ResultsView(InProgramApi):
    @extend_schema(responses=OpenApiTypes.OBJECT, operation_id="results_current")
    def get(self, request: Request, key: str) -> Response:
        """The latest result of each analysis. `stale` is true while a newer one is on its way."""
        return Response(current_results(self.access))


class ResultSerializer(serializers.ModelSerializer[Result]):
    kind = serializers.CharField(source="analysis.kind")
    inputs = serializers.JSONField(required=False, help_text="Not given to contractors.")

    class Meta:
        model = Result
        fields = ["id", "kind", "method_version", "computed_at", "figures", "series", "inputs"]


class ResultView(InProgramApi):
    @extend_schema(responses=ResultSerializer)
    def get(self, request: Request, key: str, pk: int) -> Response:
        """One result, current or past, with the inputs that it was computed from."""
        result = get_object_or_404(Result.objects.filter(analysis__in=self.access.visible(Analysis)), pk=pk)
        answer = dict(ResultSerializer(result).data)
        if self.access.is_contractor:
            del answer["inputs"]  # they can hold the hours of other suppliers' articles
        return Response(answer)


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "kind", "state", "attempts", "error", "created_at", "started_at", "finished_at"]


class JobViewSet(InProgramApi, viewsets.ReadOnlyModelViewSet[Job]):
    """Background work. Not for contractors."""

    queryset = Job.objects.none()
    serializer_class = JobSerializer
    filterset_class = JobFilterSet
    read_right = write_right = Right.OVERSEE

    def get_queryset(self) -> QuerySet[Job]:
        return self.access.visible(Job)

    @extend_schema(request=None, responses={202: None})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, **kwargs: Any) -> Response:
        """Queue a failed job's work again."""
        services.job_retry(self.access, self.get_object())
        return Response(status=202)


def calculator_route(calculator: Calculator) -> URLPattern:
    """A route of its own, so that the schema shows this calculator's inputs."""

    class CalculatorView(APIView):
        @extend_schema(
            request=calculator.serializer,
            responses=OpenApiTypes.OBJECT,
            description=f"{calculator.summary} A list of objects gives a list of answers.",
        )
        def post(self, request: Request) -> Response:
            return Response(calculator.answer(request.data))

    return path(f"calc/{calculator.name}/", CalculatorView.as_view(), name=f"calc-{calculator.name}")
