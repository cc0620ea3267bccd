from collections.abc import Iterable
from typing import Any

from django_filters.utils import translate_validation
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import InProgramApi
from apps.fracas.models import FailureReport
from apps.fracas.oversight.figures import oversight_figures
from apps.fracas.oversight.filters import ObservedFilterSet, OversightFilterSet
from apps.fracas.oversight.selectors import alerts_for, observed_analyses, observed_rows


def described(operation: str, filters: Iterable[str] = ()) -> Any:
    parameters = [OpenApiParameter(name) for name in filters]
    return extend_schema(responses=OpenApiTypes.OBJECT, operation_id=operation, parameters=parameters)


class OversightView(InProgramApi):
    @described("oversight", OversightFilterSet.base_filters)
    def get(self, request: Request, key: str) -> Response:
        """Paretos, open reports by age, time to close and the unconfirmed share."""
        filterset = OversightFilterSet(request.query_params, self.access.live(FailureReport), request=request)
        if not filterset.is_valid():
            raise translate_validation(filterset.errors)
        return Response(oversight_figures(self.access, filterset))


class ObservedView(InProgramApi):
    @described("observed_list", ObservedFilterSet.base_filters)
    def get(self, request: Request, key: str) -> Response:
        """Observed MTBF and availability. `length` is `year` or `quarter`, and `rules` a name or `*` for all."""
        filterset = ObservedFilterSet(request.query_params, observed_analyses(self.access), request=request)
        if not filterset.is_valid():
            raise translate_validation(filterset.errors)
        return Response({"results": observed_rows(filterset.qs, filterset)})


class AlertsView(InProgramApi):
    @described("alerts_list")
    def get(self, request: Request, key: str) -> Response:
        """The alerts that stand now."""
        return Response({"results": alerts_for(self.access)})
