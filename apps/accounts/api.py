from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import services
from apps.accounts.access import Right, require_administrator, require_office
from apps.accounts.mixins import InProgramApi, signed_in
from apps.accounts.models import LogEntry, Membership, Organization
from apps.accounts.tables import LogFilterSet, MemberFilterSet, OrganizationFilterSet
from apps.core.api import StrictFields, validated


def organization_field() -> "serializers.SlugRelatedField[Organization]":
    return serializers.SlugRelatedField(
        slug_field="name", queryset=Organization.objects.all(), required=False, allow_null=True
    )


class OrganizationSerializer(StrictFields, serializers.ModelSerializer[Organization]):
    class Meta:
        model = Organization
        fields = ["id", "name", "cage_code"]


class OrganizationViewSet(viewsets.ModelViewSet[Organization]):
    """Suppliers and other organizations, which all programs share. For staff."""

    queryset = Organization.objects.all()
    serializer_class = OrganizationSerializer
    filterset_class = OrganizationFilterSet
    http_method_names = ["get", "post", "patch"]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        require_office(signed_in(request))

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = Organization()
        self.perform_update(serializer)

    def perform_update(self, serializer: Any) -> None:
        for name, value in serializer.validated_data.items():
            setattr(serializer.instance, name, value)
        services.organization_save(signed_in(self.request), serializer.instance)


class MemberSerializer(StrictFields, serializers.ModelSerializer[Membership]):
    username = serializers.CharField(source="user.username", max_length=150)
    organization = organization_field()
    password = serializers.CharField(read_only=True, help_text="Given once, when the account is new.")

    class Meta:
        model = Membership
        fields = ["id", "username", "role", "organization", "password"]


class MemberViewSet(InProgramApi, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Membership]):
    """Who has which role in the program."""

    queryset = Membership.objects.none()
    serializer_class = MemberSerializer
    filterset_class = MemberFilterSet
    read_right = Right.OVERSEE

    def get_queryset(self) -> QuerySet[Membership]:
        return self.access.program.memberships.select_related("user", "organization")

    @extend_schema(description="Give an account a role or change it, making the account if need be.")
    def create(self, request: Request, key: str) -> Response:
        values = validated(MemberSerializer, request)
        membership, password = services.member_add(self.access, username=values.pop("user")["username"], **values)
        return Response({**self.get_serializer(membership).data, "password": password}, status=201)

    def perform_destroy(self, instance: Membership) -> None:
        services.member_remove(self.access, instance)


class LogEntrySerializer(serializers.ModelSerializer[LogEntry]):
    class Meta:
        model = LogEntry
        fields = ["at", "event", "username", "detail", "actor", "address"]


class LogView(ListAPIView[LogEntry]):
    """Sign-ins and changes of rights, for administrators."""

    queryset = LogEntry.objects.all()
    serializer_class = LogEntrySerializer
    filterset_class = LogFilterSet

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        require_administrator(signed_in(request))
