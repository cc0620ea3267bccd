from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.access import Access
from apps.core.api import StrictFields
from apps.programs.names import Names

RECORD_FIELDS = ["version", "voided_at", "void_reason"]


@extend_schema_field(OpenApiTypes.STR)
class NameField(serializers.CharField):
    """Another record by its name, read along `path`. The serializer's `resolve` looks it up."""

    def __init__(self, path: str, *, optional: bool = False, **options: Any) -> None:
        if optional:
            options |= {"required": False, "allow_null": True, "allow_blank": True}
        super().__init__(**options)
        self.path = path

    def get_attribute(self, instance: Any) -> Any:
        for step in self.path.split("."):
            instance = instance and getattr(instance, step)
        return instance


@extend_schema_field(OpenApiTypes.INT)
class IdField(serializers.PrimaryKeyRelatedField):
    """Another record by its id, among those that the user can see."""

    def __init__(self, model: Any, **options: Any) -> None:
        super().__init__(pk_field=serializers.IntegerField(min_value=0, max_value=10**18), **options)
        self.model = model

    def get_queryset(self) -> Any:
        return self.context["request"].access.live(self.model)


class RecordSerializer(StrictFields, serializers.ModelSerializer[Any]):
    version = serializers.IntegerField(
        required=False,
        help_text="Send the version that you read, and a newer edit by someone else answers 409.",
    )

    @property
    def access(self) -> Access:
        return self.context["request"].access

    def get_validators(self) -> list[Any]:
        return []  # the service checks uniqueness, under the program's lock

    def get_uniqueness_extra_kwargs(self, field_names: Any, declared_fields: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}

    def resolve(self, values: dict[str, Any], record: Any, names: Names) -> None:
        """Replace the names in `values` with the records that they stand for."""

    def build(self) -> Any:
        """The record to save. It runs in the save's transaction, and may raise Refused."""
        record = self.instance or self.Meta.model()  # type: ignore[misc]
        values = dict(self.validated_data)
        if not record.pk:
            values.pop("version", None)
        self.resolve(values, record, Names(self.access))
        for name, value in values.items():
            setattr(record, name, value)
        return record


class OfItemSerializer(RecordSerializer):
    item = NameField("item.name")

    def resolve(self, values: dict[str, Any], record: Any, names: Names) -> None:
        names.replace(values, "item")


class ChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = serializers.CharField(allow_null=True)
    after = serializers.CharField(allow_null=True)


class RevisionSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    by = serializers.CharField()
    action = serializers.CharField()
    reason = serializers.CharField()
    changes = ChangeSerializer(many=True)
