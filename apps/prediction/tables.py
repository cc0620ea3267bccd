from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils.html import format_html

from apps.analyses.selectors import analyses_with_figures
from apps.core.display import display
from apps.core.filters import IdFilter, SearchFilter
from apps.core.status import Status
from apps.core.tables import NumberColumn, ProseColumn, StatusColumn, Table, UnbrokenColumn
from apps.core.wording import estimate, level
from apps.prediction.blocks import prediction_status
from apps.prediction.lines import type_label
from apps.prediction.models import PartLine, Prediction, Submission
from apps.prediction.selectors import Environments, spec_of
from apps.programs.records.filters import ChoiceFilter, ItemFilter, RecordFilterSet
from apps.programs.records.tables import RecordColumn, RecordTable, own_page
from relmath.errors import MethodError


class PartTable(RecordTable):
    tick = tables.Column("Tick", empty_values=(), orderable=False, exclude_from_export=True)
    item = RecordColumn("Item", order_by="item__name")
    designators = tables.Column("Designators", linkify=own_page, empty_values=())
    part_number = UnbrokenColumn("Part number")
    description = ProseColumn("Description")
    quantity = NumberColumn("Quantity")
    part_type = tables.Column("Part type", empty_values=())
    quality = tables.Column("Quality")
    method = tables.Column("Method")
    predicted = tables.Column(
        "Each, per 10⁶ h", empty_values=(), orderable=False, attrs={"cell": {"class": "text-end"}}
    )
    inputs = tables.Column("Stress inputs", visible=False)
    rate = tables.Column("Rate", visible=False)
    rate_unit = tables.Column("Rate unit", visible=False)
    rate_source = tables.Column("Rate source", visible=False)

    @cached_property
    def environments(self) -> Environments:
        return Environments(self.access)

    def render_tick(self, record: PartLine) -> str:
        box = '<input class="form-check-input" type="checkbox" form="bulk" name="lines" value="{}" aria-label="{}">'
        return format_html(box, record.pk, f"Select {record}")

    def render_designators(self, value: str) -> str:
        return value[:40] or "Open"

    def value_designators(self, value: str) -> str:
        return value

    def render_part_type(self, record: PartLine) -> str:
        if record.suggested_type:
            return format_html("{} {}", display(Status("Suggested", "unknown")), type_label(record.suggested_type))
        return type_label(record.part_type) if record.part_type else "–"

    def value_part_type(self, value: str) -> str:
        return value

    def render_inputs(self, value: dict[str, Any]) -> str:
        return "; ".join(f"{name}={each}" for name, each in value.items())

    def value_predicted(self, record: PartLine) -> float | None:
        try:
            return spec_of(record).worksheet(self.environments.of(record.item_id) or "").rate
        except MethodError:
            return None

    def render_predicted(self, record: PartLine) -> str:
        rate = self.value_predicted(record)
        return (
            estimate(rate)
            if rate
            else display(Status("No rate", "watch") if self.environments.of(record.item_id) else None)
        )


class PartFilterSet(RecordFilterSet):
    q = SearchFilter("designators", "part_number", "description", "part_type", "suggested_type")
    item = ItemFilter()
    method = ChoiceFilter("Method", PartLine.Method.choices)
    lacking = ChoiceFilter(
        "Lacking", [("part_type", "A confirmed type"), ("quality", "A quality level")], method="lacks"
    )

    def lacks(self, lines: QuerySet[Any], name: str, field: str) -> QuerySet[Any]:
        return lines.filter(Q(**{field: ""})).exclude(method=PartLine.Method.GIVEN)


class PredictionTable(RecordTable):
    item = tables.Column("Prediction for", linkify=own_page, order_by="item__name")
    environment = tables.Column("Environment")
    working = NumberColumn("Working MTBF (h)", empty_values=(), orderable=False)
    approved = NumberColumn("Predicted MTBF in use (h)", accessor="item__predicted_mtbf", show=estimate)
    required = NumberColumn("Required (h)", accessor="item__required_mtbf")
    status = tables.Column("Status", empty_values=(), orderable=False)

    @cached_property
    def figures(self) -> dict[int | None, Any]:
        return {
            each.item_id: each.result.figures
            for each in analyses_with_figures(self.access, "prediction")
            if each.result
        }

    def value_working(self, record: Prediction) -> float | None:
        return self.figures.get(record.item_id, {}).get("mtbf")

    def render_working(self, record: Prediction) -> str:
        return estimate(mtbf) if (mtbf := self.value_working(record)) else "–"

    def value_status(self, record: Prediction) -> Status | None:
        return prediction_status(self.figures[record.item_id]) if record.item_id in self.figures else None

    def render_status(self, record: Prediction) -> str:
        return display(self.value_status(record))


class ArrangementTable(RecordTable):
    item = tables.Column("Arrangement of", linkify=own_page, order_by="item__name")
    fitted = NumberColumn("Fitted", accessor="item__quantity")
    needed = NumberColumn("Needed")
    standby = tables.BooleanColumn(verbose_name="Spares", yesno="Standby,Active")
    repair_hours = NumberColumn("Repair time (h)")
    duty_cycle = NumberColumn("Duty cycle", show=level)
    weight = NumberColumn("Weight")


def submission_status(submission: Submission) -> Status:
    return (
        Status(f"Approved {submission.approved_at:%Y-%m-%d}", "good")
        if submission.approved_at
        else Status("Awaits approval", "unknown")
    )


class SubmissionTable(RecordTable):
    number = tables.Column("Version", linkify=own_page)
    prediction = RecordColumn("Prediction", order_by="prediction__item__name")
    mtbf = NumberColumn("MTBF (h)", accessor="result__figures__mtbf", show=estimate)
    submitted_at = UnbrokenColumn("Submitted")
    note = ProseColumn("Note", orderable=False)
    approved_at = StatusColumn("State", status=submission_status)


class ByItemFilterSet(RecordFilterSet):
    item = ItemFilter()


class SubmissionFilterSet(RecordFilterSet):
    item = ItemFilter("prediction__item")
    prediction = IdFilter()


class TraceTable(Table):
    item = tables.Column("LRU")
    required_mtbf = NumberColumn("Required (h)")
    allocated_mtbf = NumberColumn("Allocated (h)", show=estimate)
    predicted_mtbf = NumberColumn("Predicted (h)", show=estimate)
    test = tables.Column(
        "Test",
        linkify=lambda record, table: (
            record["test"] and table.access.url("failure-list", test=record["test"], item=record["item"])
        ),
    )
    kind = tables.Column("Kind")
    mtbf = NumberColumn("Observed (h)", show=estimate)
    failures = NumberColumn("Failures")
    hours = NumberColumn("Hours", show="{:,.0f}".format)
    time_basis = ProseColumn("Time basis")
    excess = NumberColumn("Failures over prediction", show="{:+.1f}".format)
    significant = StatusColumn(
        "Finding", status=lambda row: Status("Worse than predicted", "bad") if row["significant"] else None
    )


class TraceFilterSet(django_filters.FilterSet):
    q = SearchFilter("name", "part_number")
