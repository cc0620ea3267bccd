from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.core.api import StrictFields, validated
from apps.imports import downloads, services
from apps.imports.forms import DATE_ORDERS, DECIMAL_MARKS
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.preparing import read_within_limit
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
    hours_per_unit = serializers.FloatField(default=1, help_text="24 for days, 1000 for thousands of hours.")
    gaps = serializers.BooleanField(default=False, help_text="Times are gaps between failures.")
    match_zeros = serializers.BooleanField(default=False, help_text="Take serial 71 for a stored 0071.")
    dry_run = serializers.BooleanField(default=False)
    background = serializers.BooleanField(default=False, help_text="Answer 202 at once, and let a worker do it.")


class ImportSerializer(serializers.ModelSerializer[Import]):
    progress = serializers.IntegerField(read_only=True)

    class Meta:
        model = Import
        fields = [
            "id",
            "kind",
            "name",
            "layout",
            "is_running",
            "progress",
            "preview",
            "outcome",
            "uploaded_at",
            "committed_at",
            "undone_at",
        ]


class ImportViewSet(InProgramApi, viewsets.ReadOnlyModelViewSet[Import]):
    """Imported files."""

    queryset = Import.objects.none()
    serializer_class = ImportSerializer
    filterset_class = ImportFilterSet
    parser_classes = [parsers.MultiPartParser]
    write_right = Right.REPORT

    def get_queryset(self) -> QuerySet[Import]:
        return self.access.visible(Import)

    @extend_schema(
        request=ImportFileSerializer,
        responses={201: OpenApiTypes.OBJECT, 200: OpenApiTypes.OBJECT, 202: ImportSerializer},
    )
    def create(self, request: Request, key: str) -> Response:
        """Import a file, all or nothing. A dry run answers 200 and stores nothing."""
        options = validated(ImportFileSerializer, request)
        kind, file, dry_run = options.pop("kind"), options.pop("file"), options.pop("dry_run")
        background, content = options.pop("background"), read_within_limit(file, file.size)
        layout = Layout(columns=options.pop("map", {}), constants=options.pop("set", {}), **options)
        if background:
            upload = services.import_upload(self.access, kind=kind, name=file.name, content=content, layout=layout)
            services.import_start(self.access, upload, commit=not dry_run, background=True)
            return Response(ImportSerializer(upload).data, status=202)
        outcome = services.import_file(
            self.access, kind=kind, name=file.name, content=content, layout=layout, dry_run=dry_run
        )
        return Response(outcome.counts() | {"notes": outcome.notes}, status=200 if dry_run else 201)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True)
    def marked(self, request: Request, **kwargs: Any) -> FileResponse:
        """The file as a workbook, with the problems of its last preview marked."""
        return downloads.marked_file(self.get_object())
