"""A demonstration as a record: its form, table, filters and serializer."""

from functools import cached_property
from typing import Any

import django_tables2 as tables
from django import forms
from rest_framework import serializers

from apps.accounts.access import Right
from apps.analyses import fields
from apps.core.api import StrictFields
from apps.core.display import display
from apps.core.forms import PercentField
from apps.core.rows import RowsField
from apps.core.tables import NumberColumn
from apps.demonstration.calculators.plans import plan_choices
from apps.demonstration.figures import SECOND_HAND
from apps.demonstration.models import CONTRACT, Demonstration
from apps.demonstration.selectors import standings
from apps.demonstration.services import demonstrations_save
from apps.programs.models import Test
from apps.programs.names import Names
from apps.programs.records.filters import ItemTestFilterSet
from apps.programs.records.forms import RecordForm
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RECORD_FIELDS, NameField, RecordSerializer
from apps.programs.records.tables import RecordColumn, RecordTable, own_page

OTHER_PLANS = {
    "fixed": "Design a fixed-length plan",
    "sequential": "Design a sequential plan",
    CONTRACT: "The contract’s own table",
}
TERMS = [
    "plan",
    "lower_test_mtbf",
    "discrimination_ratio",
    "starts_on",
    "producer_risk",
    "consumer_risk",
    "boundaries",
    "rationale",
]
SIGNATURES = ["approved_at", "approved_late", "decision", "signed_at", "signed_result"]


def risk_field(label: str) -> PercentField:
    return PercentField(
        label=f"{label} risk (%)", required=False, min_value=0.1, max_value=50, help_text="For a designed plan."
    )


class DemonstrationForm(RecordForm):
    plan = forms.ChoiceField(
        choices=lambda: {"": "Choose", **plan_choices(), "Other": OTHER_PLANS}, help_text=SECOND_HAND
    )
    producer_risk = risk_field("Producer’s")
    consumer_risk = risk_field("Consumer’s")
    boundaries = RowsField(
        {
            "reject": forms.FloatField(label="Reject at or before (× θ1)", required=False, min_value=0, max_value=1e6),
            "accept": forms.FloatField(label="Accept on reaching (× θ1)", required=False, min_value=0, max_value=1e6),
        },
        label="The contract’s own table",
        help_text="Only for that choice of plan. A row for each failure count, "
        "from 0. Leave a cell empty where the table has none.",
    )
    fixed = ("test", "item")

    class Meta:
        model = Demonstration
        fields = ["test", "item", *TERMS]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.plan != CONTRACT:
            self.initial["boundaries"] = []
        if "test" in self.fields:
            self.fields["test"].queryset = self.access.live(Test).filter(kind=Test.Kind.DEMONSTRATION)  # type: ignore[attr-defined]
            self.fields["test"].help_text = "Add one of the kind “demonstration” under Tests."

    def clean(self) -> None:
        if self.cleaned_data.get("boundaries") and self.cleaned_data.get("plan") != CONTRACT:
            self.add_error("plan", "To use the table below, choose “The contract’s own table”.")


class DemonstrationTable(RecordTable):
    attempt = tables.Column("Demonstration", linkify=own_page, order_by=["item__name", "attempt"])
    test = RecordColumn("Test", order_by="test__name")
    plan = tables.Column("Plan")
    lower_test_mtbf = NumberColumn("Lower test MTBF θ1 (h)")
    discrimination_ratio = NumberColumn("Ratio")
    status = tables.Column("Decision", empty_values=(), orderable=False)

    @cached_property
    def statuses(self) -> dict[int, Any]:
        return {
            each.attempt.pk: each.status for each in standings(self.access, (row.record for row in self.paginated_rows))
        }

    def render_attempt(self, record: Demonstration) -> str:
        return f"{record.item}, attempt {record.attempt}"

    def render_status(self, record: Demonstration) -> str:
        return display(self.statuses[record.pk])

    def value_status(self, record: Demonstration) -> str:
        return str(self.statuses[record.pk])


class BoundarySerializer(StrictFields):
    reject = fields.hours(allow_null=True, default=None)
    accept = fields.hours(allow_null=True, default=None)


class DemonstrationSerializer(RecordSerializer):
    test = NameField("test.name")
    item = NameField("item.name")
    plan = serializers.CharField(
        max_length=20, help_text="A handbook plan such as IIID; or fixed, sequential or contract."
    )
    boundaries = serializers.ListField(child=BoundarySerializer(), required=False, max_length=3001)

    class Meta:
        model = Demonstration
        fields = ["id", "test", "item", "attempt", *TERMS, *SIGNATURES, *RECORD_FIELDS]
        read_only_fields = SIGNATURES

    def resolve(self, values: dict[str, Any], record: Demonstration, names: Names) -> None:
        names.replace(values, "test", "item")


DEMONSTRATIONS = RecordKind(
    model=Demonstration,
    path="demonstrations",
    save=demonstrations_save,
    right=Right.REPORT,
    form=DemonstrationForm,
    table=DemonstrationTable,
    filterset=ItemTestFilterSet,
    serializer=DemonstrationSerializer,
    related=("test", "item", "signed_result", "signed_by"),
    help_page="demonstrations",
    empty_text="No demonstrations yet. Add a test of the kind “demonstration”, then compare the plans and choose one.",
)
