from typing import Any

import django_tables2 as tables
from django.db.models import Max, QuerySet, Sum
from django.db.models.functions import Coalesce
from django.utils.html import format_html

from apps.core.counting import total_of
from apps.core.tables import NumberColumn, ProseColumn, UnbrokenColumn
from apps.core.wording import estimate
from apps.programs.models import Article, HoursEntry, Item
from apps.programs.records.tables import RecordColumn, RecordTable, own_page


class ItemTable(RecordTable):
    name = tables.Column("Item", linkify=True)
    parent = RecordColumn("Part of", order_by="parent__name")
    level = tables.Column("Level")
    part_number = UnbrokenColumn("Part number")
    wuc = tables.Column("WUC")
    quantity = NumberColumn("Quantity")
    supplier = tables.Column("Supplier", order_by="supplier__name")
    required_mtbf = NumberColumn("Required MTBF (h)")
    predicted_mtbf = NumberColumn("Predicted MTBF (h)", show=estimate)
    unit_cost = NumberColumn("Unit cost")

    def render_name(self, record: Item) -> str:
        return format_html('<span class="depth-{}">{}</span>', min(getattr(record, "depth", 0), 4), record.name)

    def value_name(self, value: str) -> str:
        return value

    def render_parent(self, value: Item) -> Item | str:
        return value if self.access.sees_item(value.pk) else ""


class UnitTable(RecordTable):
    serial = tables.Column("Serial", linkify=True)
    item = RecordColumn("Item", order_by="item__name")
    built_on = UnbrokenColumn("Built on")
    notes = ProseColumn("Notes", orderable=False)


class TestTable(RecordTable):
    name = tables.Column("Test", linkify=True)
    kind = tables.Column("Kind")
    started_on = UnbrokenColumn("Started on")
    ends_on = UnbrokenColumn("Planned end")
    description = ProseColumn("Description", orderable=False)


def with_log_totals(articles: QuerySet[Article]) -> QuerySet[Any]:
    log = HoursEntry.objects.filter(voided_at=None)
    hours = total_of(log, "article", Sum("hours"))
    return articles.annotate(logged_hours=Coalesce(hours, 0.0), logged_to=total_of(log, "article", Max("date")))


class ArticleTable(RecordTable):
    serial = tables.Column("Serial", accessor="unit__serial", linkify=own_page)
    item = RecordColumn("Item", accessor="unit__item", order_by="unit__item__name")
    test = RecordColumn("Test", order_by="test__name")
    started_on = UnbrokenColumn("Joined on")
    start_meter = NumberColumn("Meter at start (h)")
    logged_hours = NumberColumn("Hours in test")
    logged_to = UnbrokenColumn("Logged to")


class HoursTable(RecordTable):
    date = UnbrokenColumn("Period end", linkify=own_page, empty_values=())
    test = RecordColumn("Test", accessor="article__test", order_by="article__test__name")
    item = RecordColumn("Item", accessor="article__unit__item", order_by="article__unit__item__name")
    serial = tables.Column("Serial", accessor="article__unit__serial")
    hours = NumberColumn("Hours run")
    meter_reading = NumberColumn("Meter reading (h)")
    old_meter_last = NumberColumn("Old meter’s last reading", visible=False)
    new_meter_first = NumberColumn("New meter’s first reading", visible=False)

    def render_date(self, value: Any) -> Any:
        return value or "Undated total"

    def value_date(self, value: Any) -> Any:
        return value
