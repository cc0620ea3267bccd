from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html_join

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.views import Link, number_in
from apps.core.wording import fold
from apps.programs.models import Item, Test
from apps.programs.names import Names
from apps.programs.records.views import RecordDetailPage, RecordListPage
from apps.programs.tree import ItemTree


class ItemListPage(RecordListPage):
    def get_table(self, rows: Any) -> Any:
        """As a tree, until the user sorts by a column."""
        if not self.request.GET.get("sort"):
            walk, rows = ItemTree(rows).walk(), []
            for item, depth in walk:
                item.depth = depth  # type: ignore[attr-defined]
                rows.append(item)
        return super().get_table(rows)


class ItemDetailPage(RecordDetailPage):
    def get_related(self) -> list[Link]:
        url, name = self.access.url, self.record.name
        return [
            Link("Growth", url("growth-list", item=name)),
            Link("Compare demonstration plans", url("demonstration-choose", item=self.record.pk)),
            Link("Items below", url("item-list", under=name)),
            Link("Parts", url("part-list", item=name)),
            Link("Serials", url("unit-list", item=name)),
            Link("Hours", url("hours-list", item=name)),
            Link("Failures", url("failure-list", item=name)),
        ]


class UnitDetailPage(RecordDetailPage):
    def get_related(self) -> list[Link]:
        unit = {"item": self.record.item.name, "serial": self.record.serial}
        return [
            Link("Whole history", self.access.url("unit-timeline", self.record.pk)),
            Link("Tests", self.access.url("article-list", **unit)),
            Link("Hours", self.access.url("hours-list", **unit)),
            Link("Failures", self.access.url("failure-list", **unit)),
        ]


class SerialChoices(InProgram):
    """The options for a serial box, given the form's item and test."""

    right = Right.REPORT

    def get(self, request: HttpRequest, key: str) -> HttpResponse:
        def chosen(model: Any, name: str) -> Any:
            return self.access.live(model).filter(pk=number_in(request.GET, name) or 0).first()

        names, item, typed = Names(self.access), chosen(Item, "item"), fold(request.GET.get("serial", ""))
        units = (names.carriers(chosen(Test, "test"), item) or names.units(item)) if item else {}
        serials = sorted(unit.serial for serial, unit in units.items() if typed in serial)[:50]
        return HttpResponse(format_html_join("", '<option value="{}"></option>', zip(serials)))
