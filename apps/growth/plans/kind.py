"""A growth plan as a record: its form, table, filters and serializer."""

from typing import Any

import django_tables2 as tables

from apps.accounts.access import Right
from apps.core.status import Status
from apps.core.tables import NumberColumn, StatusColumn
from apps.core.wording import estimate
from apps.growth.models import TERMS, GrowthPlan
from apps.growth.plans.inputs import TermsSerializer, milestones_field, phases_field
from apps.growth.plans.services import plans_save
from apps.programs.names import Names
from apps.programs.records.filters import ItemTestFilterSet
from apps.programs.records.forms import RecordForm
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RECORD_FIELDS, NameField, RecordSerializer
from apps.programs.records.tables import RecordColumn, RecordTable, own_page


class PlanForm(RecordForm):
    phases = phases_field()
    milestones = milestones_field()
    fixed = ("test", "item")

    class Meta:
        model = GrowthPlan
        fields = ["test", "item", *TERMS, "rationale"]


def plan_status(plan: GrowthPlan) -> Status:
    return Status(f"Approved {plan.approved_at:%Y-%m-%d}", "good") if plan.approved_at else Status("Draft", "unknown")


class PlanTable(RecordTable):
    number = tables.Column("Plan", linkify=own_page)
    item = RecordColumn("Item", order_by="item__name")
    test = RecordColumn("Test", order_by="test__name")
    goal_mtbf = NumberColumn("Goal (h)", show=estimate)
    alpha = NumberColumn("Growth rate", show=lambda alpha: f"{alpha:.2f}")
    test_hours = NumberColumn("Test hours", show=estimate)
    approved_at = StatusColumn("State", status=plan_status)

    def render_number(self, value: int) -> str:
        return f"Version {value}"


class PlanSerializer(RecordSerializer, TermsSerializer):
    test = NameField("test.name")
    item = NameField("item.name")
    approved_by = NameField("approved_by.username", read_only=True)

    class Meta:
        model = GrowthPlan
        fields = ["id", "test", "item", "number", *TERMS, "rationale", "approved_by", "approved_at", *RECORD_FIELDS]
        read_only_fields = ["approved_at"]

    def resolve(self, values: dict[str, Any], record: GrowthPlan, names: Names) -> None:
        names.replace(values, "test", "item")


PLANS = RecordKind(
    model=GrowthPlan,
    path="growth-plans",
    save=plans_save,
    right=Right.REPORT,
    form=PlanForm,
    table=PlanTable,
    filterset=ItemTestFilterSet,
    serializer=PlanSerializer,
    related=("test", "item", "approved_by"),
    section="growth",
    help_page="growth-plans",
    empty_text="No growth plans yet. Add one, and the item is judged against it once it is approved.",
)
