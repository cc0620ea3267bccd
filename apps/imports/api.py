from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.core.api import StrictFields, validated
from apps.imports import services
from apps.imports.forms import DATE_ORDERS, DECIMAL_MARKS
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.tables import ImportFilterSet


def validate_pairs(value: Any) -> None:
    if not isinstance(value, dict) or not all(isinstance(text, str) for text in value.values()):
        raise serializers.ValidationError('Give a JSON object of texts, such as {"serial": "Tail no"}.')


class ImportFileSerializer(StrictFields):
    kind = serializers.ChoiceField(list(KINDS))
    file = serializers.FileField()
    map = serializers.JSONField(required=False, validators=[validate_pairs], help_text="Columns by field.")
    set = serializers.JSONField(
        required=False, validators=[validate_pairs], help_text="One value for every row, by field."
    )
    create = serializers.BooleanField(default=False)  # type: ignore[assignment]
    sheet = serializers.CharField(default="")
    date_order = serializers.ChoiceField(DATE_ORDERS[1:], default="")
    decimal_mark = serializers.ChoiceField(DECIMAL_MARKS[1:], default="")
    dry_run = serializers.BooleanField(default=False)


class ImportSerializer(serializers.ModelSerializer[Import]):
    class Meta:
        model = Import
        fields = ["id", "kind", "name", "layout", "outcome", "uploaded_at", "committed_at"]


class ImportViewSet(InProgramApi, viewsets.ReadOnlyModelViewSet[Import]):
    """Imported files."""

    queryset = Import.objects.none()
    serializer_class = ImportSerializer
    filterset_class = ImportFilterSet
    parser_classes = [parsers.MultiPartParser]
    write_right = Right.REPORT

    def get_queryset(self) -> QuerySet[Import]:
        return self.access.visible(Import)

    @extend_schema(request=ImportFileSerializer, responses={201: OpenApiTypes.OBJECT, 200: OpenApiTypes.OBJECT})
    def create(self, request: Request, key: str) -> Response:
        """Import a file, all or nothing. A dry run answers 200 and stores nothing."""
        options = validated(ImportFileSerializer, request)
        kind, file, dry_run = options.pop("kind"), options.pop("file"), options.pop("dry_run")
        layout = Layout(columns=options.pop("map", {}), constants=options.pop("set", {}), **options)
        outcome = services.import_file(
            self.access, kind=kind, name=file.name, content=file.read(), layout=layout, dry_run=dry_run
        )
        return Response(outcome.counts() | {"notes": outcome.notes}, status=200 if dry_run else 201)
