import django_tables2 as tables

from apps.core.status import Status
from apps.core.tables import StatusColumn, Table, UnbrokenColumn


class NotificationTable(Table):
    created_at = UnbrokenColumn("When")
    read_at = StatusColumn("Status", status=lambda notice: Status("Read") if notice.read_at else Status("New", "watch"))
    program = tables.Column("Program", accessor="program__name")
    text = tables.Column(
        "Notice", linkify=lambda record: record.url, orderable=False, attrs={"td": {"class": "long-text"}}
    )


class DigestTable(Table):
    text = tables.Column("Overdue", linkify=lambda record: record["url"], orderable=False)
