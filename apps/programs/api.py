from typing import Any

from django.db.models import QuerySet
from rest_framework import viewsets

from apps.accounts.access import Access, Right, require_office, visible_programs
from apps.accounts.mixins import signed_in
from apps.programs import services
from apps.programs.models import Program
from apps.programs.serializers import ProgramSerializer


class ProgramViewSet(viewsets.ModelViewSet[Program]):
    """The programs in which you have a role."""

    queryset = Program.objects.none()
    serializer_class = ProgramSerializer
    http_method_names = ["get", "post", "patch"]
    lookup_field = "key"
    lookup_value_converter = "slug"

    def get_queryset(self) -> QuerySet[Program]:
        return visible_programs(signed_in(self.request))

    def get_object(self) -> Program:
        self.access = Access.for_user(signed_in(self.request), self.kwargs["key"])
        self.access.require(Right.VIEW if self.action == "retrieve" else Right.MANAGE)
        return self.access.program

    def create(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        require_office(signed_in(request))
        return super().create(request, *args, **kwargs)

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.program_create(signed_in(self.request), Program(**serializer.validated_data))

    def perform_update(self, serializer: Any) -> None:
        for name, value in serializer.validated_data.items():
            setattr(serializer.instance, name, value)
        services.program_update(self.access, serializer.instance)
