from typing import Any

from rest_framework import serializers

from apps.accounts.api import organization_field
from apps.core.api import StrictFields
from apps.programs.models import Article, HoursEntry, Item, Program, Test, Unit
from apps.programs.names import Names
from apps.programs.records.serializers import RECORD_FIELDS, NameField, OfItemSerializer, RecordSerializer
from apps.programs.services import unit_ensure


class ProgramSerializer(StrictFields, serializers.ModelSerializer[Program]):
    class Meta:
        model = Program
        fields = [
            "key",
            "name",
            "description",
            "confidence",
            "red_flag_impact",
            "red_flag_understanding",
            "stale_after_days",
            "marking",
            "is_demo",
        ]


class ItemSerializer(RecordSerializer):
    item = serializers.CharField(source="name", max_length=200)
    parent = NameField("parent.name", optional=True)  # type: ignore[assignment]
    supplier = organization_field()
    unit_cost = serializers.DecimalField(14, 2, coerce_to_string=False, required=False, allow_null=True)

    class Meta:
        model = Item
        fields = ["id", "item", "parent", "level", "part_number", "wuc", "quantity", "supplier"]
        fields += ["required_mtbf", "predicted_mtbf", "allocated_mtbf", "unit_cost", *RECORD_FIELDS]

    def resolve(self, values: dict[str, Any], record: Item, names: Names) -> None:
        if "parent" in values:
            values["parent"] = names.item(values["parent"], "parent") if values["parent"] else None

    def to_representation(self, instance: Item) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown if self.access.sees_item(instance.parent_id) else shown | {"parent": None}


class UnitSerializer(OfItemSerializer):
    class Meta:
        model = Unit
        fields = ["id", "item", "serial", "built_on", "notes", *RECORD_FIELDS]


class TestSerializer(RecordSerializer):
    rule_set = NameField("rule_set.name", optional=True, help_text="Null for the standard rules.")

    class Meta:
        model = Test
        fields = [
            "id",
            "name",
            "kind",
            "started_on",
            "ends_on",
            "rule_set",
            "description",
            *Test.growth_options,
            *RECORD_FIELDS,
        ]

    def resolve(self, values: dict[str, Any], record: Test, names: Names) -> None:
        names.replace(values, "rule_set")


def article_names(values: dict[str, Any], article: Article | None) -> tuple[str, ...]:
    """Take test, item and serial out of `values`. Those that an edit leaves out are the article's own."""
    own = {"test": article.test.name, "item": article.unit.item.name, "serial": article.unit.serial} if article else {}
    return tuple(values.pop(name, None) or own[name] for name in ("test", "item", "serial"))


class ArticleSerializer(RecordSerializer):
    test = NameField("test.name")
    item = NameField("unit.item.name")
    serial = NameField("unit.serial", help_text="A new serial number is added to the item.")

    class Meta:
        model = Article
        fields = ["id", "test", "item", "serial", "started_on", "start_meter", *RECORD_FIELDS]

    def resolve(self, values: dict[str, Any], record: Article, names: Names) -> None:
        test, item, serial = article_names(values, record if record.pk else None)
        values |= {"test": names.test(test), "unit": unit_ensure(self.access, names.item(item), serial)}


class HoursSerializer(RecordSerializer):
    test = NameField("article.test.name")
    item = NameField("article.unit.item.name")
    serial = NameField("article.unit.serial")
    date = serializers.DateField(allow_null=True, help_text="The period’s last day; null for an undated total.")

    class Meta:
        model = HoursEntry
        fields = [
            "id",
            "test",
            "item",
            "serial",
            "date",
            "hours",
            "meter_reading",
            "old_meter_last",
            "new_meter_first",
            *RECORD_FIELDS,
        ]

    def resolve(self, values: dict[str, Any], record: HoursEntry, names: Names) -> None:
        test, item, serial = article_names(values, record.article if record.pk else None)
        values["article"] = names.article(names.test(test), names.unit(names.item(item), serial))
