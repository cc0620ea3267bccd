from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import InProgramApi, signed_in
from apps.core.api import StrictFields, validated
from apps.notifications.digest import digest_lines
from apps.notifications.models import Notification
from apps.notifications.selectors import notices_for
from apps.notifications.services import mark_read


class NotificationSerializer(serializers.ModelSerializer[Notification]):
    program = serializers.CharField(source="program.key")

    class Meta:
        model = Notification
        fields = ["id", "program", "text", "url", "created_at", "read_at"]


class MarkReadSerializer(StrictFields):
    ids = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**63 - 1),
        max_length=1000,
        required=False,
        help_text="Leave out for all.",
    )


class DigestLineSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    url = serializers.CharField()


class NotificationFilterSet(django_filters.FilterSet):
    unread = django_filters.BooleanFilter("read_at", "isnull")


class NotificationViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Notification]):
    """Your notices in every program, newest first. Listing them does not mark them read."""

    queryset = Notification.objects.none()
    serializer_class = NotificationSerializer
    filterset_class = NotificationFilterSet

    def get_queryset(self) -> QuerySet[Notification]:
        if getattr(self, "swagger_fake_view", False):
            return Notification.objects.none()
        return notices_for(signed_in(self.request))

    @extend_schema(
        request=MarkReadSerializer, responses=inline_serializer("MarkedRead", {"marked": serializers.IntegerField()})
    )
    @action(detail=False, methods=["post"])
    def read(self, request: Request) -> Response:
        """Mark some or all of your notices read."""
        notices, ids = self.get_queryset(), validated(MarkReadSerializer, request).get("ids")
        return Response({"marked": mark_read(notices if ids is None else notices.filter(pk__in=ids))})


class DigestView(InProgramApi):
    @extend_schema(responses=DigestLineSerializer(many=True))
    def get(self, request: Request, key: str) -> Response:
        """What is overdue for you in this program now."""
        return Response([{"text": text, "url": url} for text, url in digest_lines(self.access)])
