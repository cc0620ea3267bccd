from functools import cached_property
from typing import Any

import django_tables2 as tables

from apps.core.display import display
from apps.core.tables import NumberColumn, ProseColumn, StatusColumn, UnbrokenColumn
from apps.fracas import steps
from apps.fracas.counting import SCORINGS
from apps.fracas.fixes import FIX_STATES, standings
from apps.fracas.models import FailureMode, FailureReport
from apps.programs.records.tables import RecordColumn, RecordTable, own_page


class ReportTable(RecordTable):
    """Hidden columns are in the export."""

    number = UnbrokenColumn("Number", accessor="our_number", order_by="number", linkify=own_page)
    report = UnbrokenColumn("Sender’s number")
    date = UnbrokenColumn("Date")
    test = tables.Column("Test", visible=False)
    item = RecordColumn("Item", order_by="item__name")
    serial = UnbrokenColumn("Serial", accessor="unit__serial")
    unit_hours = NumberColumn("Unit hours", visible=False)
    cumulative_hours = NumberColumn("Cumulative hours", visible=False)
    description = ProseColumn("Symptom", orderable=False)
    mode = tables.Column("Mode", visible=False)
    state = tables.Column("Step")
    due_on = UnbrokenColumn("Due")
    scoring = StatusColumn("Score", status=lambda report: SCORINGS[report.scoring])
    flags = tables.Column("Flags", empty_values=(), orderable=False)
    conditions = tables.Column("Conditions", visible=False)
    severity = tables.Column("Severity", visible=False)
    repair_hours = tables.Column("Repair time (h)", visible=False)
    down_hours = tables.Column("Down time (h)", visible=False)
    failed_part = tables.Column("Failed part", visible=False)
    lot = tables.Column("Lot", visible=False)
    cause = tables.Column("Cause", visible=False)
    analysis = tables.Column("Analysis", visible=False)

    def render_flags(self, record: FailureReport) -> str:
        return display(steps.flags(record))

    def value_flags(self, record: FailureReport) -> str:
        return ", ".join(map(str, steps.flags(record)))


class ModeTable(RecordTable):
    name = tables.Column("Mode", linkify=True)
    item = RecordColumn("Item", order_by="item__name")
    origin = tables.Column("Class")
    reports = NumberColumn("Reports")
    last_seen = UnbrokenColumn("Last seen")
    fix = tables.Column("Fix", empty_values=(), orderable=False)

    @cached_property
    def standings(self) -> dict[int, Any]:
        return standings(self.access, (row.record.item_id for row in self.paginated_rows))

    def render_fix(self, record: FailureMode) -> str:
        return display(self.value_fix(record))

    def value_fix(self, record: FailureMode) -> Any:
        return FIX_STATES.get(self.standings.get(record.pk, {}).get("state", ""))


class ActionTable(RecordTable):
    description = ProseColumn("Action", linkify=own_page, orderable=False)
    mode = RecordColumn("Mode", order_by="mode__name")
    item = RecordColumn("Item", accessor="mode__item", order_by="mode__item__name")
    change_number = UnbrokenColumn("Change")
    due_on = UnbrokenColumn("Due")
    incorporated_on = UnbrokenColumn("First incorporated")


class IncorporationTable(RecordTable):
    date = UnbrokenColumn("Date", linkify=own_page)
    action = RecordColumn("Action", orderable=False)
    serials = ProseColumn("Serials", default="All")


class RuleSetTable(RecordTable):
    name = tables.Column("Rule set", linkify=True)
    supplier_only = tables.BooleanColumn(
        verbose_name="Counts", yesno="Relevant and chargeable to the supplier,All relevant"
    )
    description = ProseColumn("Description", orderable=False)
