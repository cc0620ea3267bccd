from typing import Any

from rest_framework import serializers

from apps.fracas.models import FailureMode, FailureReport
from apps.fracas.services.modes import mode_ensure
from apps.programs.names import Names
from apps.programs.records.serializers import RECORD_FIELDS, NameField, RecordSerializer


class ReportSerializer(RecordSerializer):
    number = serializers.CharField(source="our_number", read_only=True)
    test = NameField("test.name", optional=True)
    item = NameField("item.name")
    serial = NameField("unit.serial", optional=True)
    mode = NameField("mode.name", optional=True, max_length=200, help_text="A new name makes a mode of the item.")

    class Meta:
        model = FailureReport
        fields = [
            "id",
            "number",
            "report",
            "test",
            "item",
            "serial",
            "date",
            "unit_hours",
            "cumulative_hours",
        ]
        fields += ["description", "mode", *RECORD_FIELDS]

    def resolve(self, values: dict[str, Any], record: FailureReport, names: Names) -> None:
        item = values["item"] = names.item(values["item"]) if "item" in values else record.item
        if "test" in values:
            values["test"] = names.test(values["test"]) if values["test"] else None
        if "serial" in values:
            serial = values.pop("serial")
            values["unit"] = names.unit(item, serial, values.get("test", record.test)) if serial else None
        if "mode" in values:
            values["mode"] = mode_ensure(self.access, item, values["mode"])


class ModeSerializer(RecordSerializer):
    item = NameField("item.name")

    class Meta:
        model = FailureMode
        fields = ["id", "item", "name", *RECORD_FIELDS]

    def resolve(self, values: dict[str, Any], record: FailureMode, names: Names) -> None:
        if "item" in values:
            values["item"] = names.item(values["item"])
