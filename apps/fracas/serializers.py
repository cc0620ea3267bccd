from typing import Any

from rest_framework import serializers

from apps.core.api import StrictFields
from apps.fracas.counting import SCORINGS
from apps.fracas.forms.reports import DETAILS
from apps.fracas.models import (
    Attachment,
    Comment,
    CorrectiveAction,
    FailureMode,
    FailureReport,
    Incorporation,
    RuleSet,
    Score,
    State,
)
from apps.fracas.services.filing import likely_test
from apps.fracas.services.modes import OFFICE_FIELDS, mode_ensure
from apps.programs.names import Names
from apps.programs.records.serializers import RECORD_FIELDS, IdField, NameField, OfItemSerializer, RecordSerializer

LOOP_FIELDS = ["state", "state_since", "due_on", "no_fix_reason", "duplicate_of", "recurrence_of", "filed_at"]


class ReportSerializer(RecordSerializer):
    number = serializers.CharField(source="our_number", read_only=True)
    test = NameField("test.name", optional=True, help_text="Left out, it is the test that the serial is in.")
    item = NameField("item.name")
    serial = NameField("unit.serial", optional=True)
    mode = NameField("mode.name", optional=True, max_length=200, help_text="A new name makes a mode of the item.")
    owner = NameField("owner.username", read_only=True)
    approved_by = NameField("approved_by.username", read_only=True)
    red_flag = serializers.BooleanField(source="is_red_flag", read_only=True)
    scoring = serializers.ChoiceField(list(SCORINGS), read_only=True, help_text="Under the rules of its own test.")

    class Meta:
        model = FailureReport
        fields = ["id", "number", "report", "test", "item", "serial", "date", "unit_hours", "cumulative_hours"]
        fields += ["description", "mode", *DETAILS, *LOOP_FIELDS, "owner", "red_flag", "approved_by", "scoring"]
        fields += RECORD_FIELDS
        read_only_fields = LOOP_FIELDS

    def resolve(self, values: dict[str, Any], record: FailureReport, names: Names) -> None:
        item = values["item"] = names.item(values["item"]) if "item" in values else record.item
        if "test" in values:
            values["test"] = names.test(values["test"]) if values["test"] else None
        elif not record.pk and values.get("serial"):
            values["test"] = likely_test(names, item, values["serial"], values.get("date"))
        if "serial" in values:
            serial = values.pop("serial")
            values["unit"] = names.unit(item, serial, values.get("test", record.test)) if serial else None
        if "mode" in values:
            values["mode"] = mode_ensure(self.access, item, values["mode"])

    def to_representation(self, instance: FailureReport) -> dict[str, Any]:
        shown, original = super().to_representation(instance), instance.duplicate_of
        return shown | {"duplicate_of": None} if original and not self.access.sees_item(original.item_id) else shown


class MoveSerializer(StrictFields):
    to = serializers.ChoiceField(State.choices)
    owner = serializers.CharField(
        required=False, allow_null=True, help_text="The user name of whoever takes the next step."
    )
    due_on = serializers.DateField(required=False)
    comment = serializers.CharField(required=False, max_length=5000)
    with_mode = serializers.BooleanField(required=False)
    no_fix_reason = serializers.CharField(required=False)
    duplicate_of = IdField(FailureReport, required=False)


class ScoreSerializer(StrictFields, serializers.ModelSerializer[Score]):
    rule_set = NameField(
        "rule_set.name", optional=True, help_text="Left out, the test’s rules; null, the standard ones."
    )

    class Meta:
        model = Score
        fields = ["rule_set", "reason", "chargeable_to", "note", "relevant", "is_decision", "dispute"]
        read_only_fields = ["relevant", "is_decision", "dispute"]
        validators: list[Any] = []


class DisputeSerializer(StrictFields):
    rule_set = NameField("rule_set.name", optional=True)
    reason = serializers.CharField(max_length=2000)


class CommentSerializer(StrictFields, serializers.ModelSerializer[Comment]):
    author = NameField("author.username", read_only=True)

    class Meta:
        model = Comment
        fields = ["id", "text", "author", "added_at"]
        read_only_fields = ["added_at"]


class AttachmentSerializer(StrictFields, serializers.ModelSerializer[Attachment]):
    file = serializers.FileField(write_only=True)

    class Meta:
        model = Attachment
        fields = ["id", "file", "name", "size", "added_at"]
        read_only_fields = ["name", "size", "added_at"]


class ModeSerializer(OfItemSerializer):
    class Meta:
        model = FailureMode
        fields = ["id", "item", "name", "origin", "description", *RECORD_FIELDS]


class ActionSerializer(RecordSerializer):
    mode = IdField(FailureMode)

    class Meta:
        model = CorrectiveAction
        fields = [
            "id",
            "mode",
            "description",
            "change_number",
            "due_on",
            "effectiveness",
            *OFFICE_FIELDS,
            *RECORD_FIELDS,
        ]


class IncorporationSerializer(RecordSerializer):
    action = IdField(CorrectiveAction)

    class Meta:
        model = Incorporation
        fields = ["id", "action", "date", "serials", *RECORD_FIELDS]


class RuleSetSerializer(RecordSerializer):
    class Meta:
        model = RuleSet
        fields = ["id", "name", "description", "supplier_only", *RECORD_FIELDS]
