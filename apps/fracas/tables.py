import django_tables2 as tables

from apps.core.tables import NumberColumn, ProseColumn, UnbrokenColumn
from apps.programs.records.tables import RecordColumn, RecordTable


class ReportTable(RecordTable):
    number = UnbrokenColumn(
        "Number", accessor="our_number", order_by="number", linkify=lambda record: record.get_absolute_url()
    )
    report = UnbrokenColumn("Sender’s number")
    date = UnbrokenColumn("Date")
    test = RecordColumn("Test", order_by="test__name")
    item = RecordColumn("Item", order_by="item__name")
    serial = UnbrokenColumn("Serial", accessor="unit__serial")
    unit_hours = NumberColumn("Unit hours")
    cumulative_hours = NumberColumn("Cumulative hours", visible=False)
    description = ProseColumn("Symptom", orderable=False)
    mode = tables.Column("Mode", order_by="mode__name", visible=False)


class ModeTable(RecordTable):
    name = tables.Column("Mode", linkify=True)
    item = RecordColumn("Item", order_by="item__name")
