from typing import Any

from rest_framework import serializers

from apps.accounts.access import Right
from apps.prediction import forms, services, tables
from apps.prediction.models import Arrangement, PartLine, Prediction, Submission
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RECORD_FIELDS, IdField, OfItemSerializer, RecordSerializer


class PartSerializer(OfItemSerializer):
    inputs = serializers.DictField(required=False, help_text="Stress inputs by name.")

    class Meta:
        model = PartLine
        fields = ["id", *forms.PartForm.Meta.fields, "inputs", "suggested_type", *RECORD_FIELDS]


class PredictionSerializer(OfItemSerializer):
    class Meta:
        model = Prediction
        fields = ["id", *forms.PredictionForm.Meta.fields, *RECORD_FIELDS]


class ArrangementSerializer(OfItemSerializer):
    class Meta:
        model = Arrangement
        fields = ["id", *forms.ArrangementForm.Meta.fields, *RECORD_FIELDS]


class SubmissionSerializer(RecordSerializer):
    prediction = IdField(Prediction)

    class Meta:
        model = Submission
        fields = ["id", "prediction", "number", "note", "result", "submitted_at", "approved_at", *RECORD_FIELDS]
        read_only_fields = ["approved_at"]


SHARED: dict[str, Any] = {"right": Right.REPORT, "section": "prediction"}

PARTS = RecordKind(
    model=PartLine,
    path="parts",
    save=services.parts_save,
    form=forms.PartForm,
    table=tables.PartTable,
    filterset=tables.PartFilterSet,
    serializer=PartSerializer,
    related=("item",),
    import_kind="parts",
    help_page="prediction#parts-lists",
    empty_text="No parts yet. Import the bill of materials of each LRU or SRU.",
    **SHARED,
)

PREDICTIONS = RecordKind(
    model=Prediction,
    path="predictions",
    save=services.predictions_save,
    form=forms.PredictionForm,
    table=tables.PredictionTable,
    filterset=tables.ByItemFilterSet,
    serializer=PredictionSerializer,
    related=("item",),
    help_page="prediction",
    empty_text="No predictions yet. Import a parts list, then add a prediction for its item or for the system.",
    **SHARED,
)

ARRANGEMENTS = RecordKind(
    model=Arrangement,
    path="arrangements",
    save=services.arrangements_save,
    form=forms.ArrangementForm,
    table=tables.ArrangementTable,
    filterset=tables.ByItemFilterSet,
    serializer=ArrangementSerializer,
    related=("item",),
    help_page="prediction#the-system",
    empty_text="Every unit is needed, all the time. Add an arrangement for an item with redundancy or a duty cycle.",
    **SHARED,
)

SUBMISSIONS = RecordKind(
    model=Submission,
    path="submissions",
    save=services.submissions_save,
    form=forms.SubmissionForm,
    table=tables.SubmissionTable,
    filterset=tables.SubmissionFilterSet,
    serializer=SubmissionSerializer,
    related=("prediction__item", "result"),
    annotate=lambda submissions: submissions.defer("result__inputs", "result__series"),
    help_page="prediction#versions",
    empty_text="No version has been submitted. Submit one from the page of a complete prediction.",
    **SHARED,
)
