from typing import Any

import django_tables2 as tables

from apps.accounts.access import Access
from apps.core.tables import Table
from apps.programs.models import Item, Record


class RecordTable(Table):
    class Meta:
        row_attrs = {"class": lambda record: "void" if record.voided_at else None}

    def __init__(self, rows: Any, *, access: Access, **options: Any) -> None:
        super().__init__(rows, **options)
        self.access = access


class RecordColumn(tables.Column):
    """A related record's name, linked without a query for its program."""

    def __init__(self, *args: Any, **options: Any) -> None:
        def url(table: RecordTable, value: Any) -> str | None:
            hidden = not isinstance(value, Record) or (isinstance(value, Item) and not table.access.sees_item(value.pk))
            return None if hidden else table.access.url(f"{value.route}-detail", value.pk)

        super().__init__(*args, linkify=url, **options)


def own_page(record: Record) -> str:
    return record.get_absolute_url()
