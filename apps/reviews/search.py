"""The one search box."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils.text import Truncator

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.filters import SearchFilter
from apps.fracas.filters import ModeFilterSet
from apps.fracas.models import FailureMode, FailureReport
from apps.fracas.models.reports import number_in
from apps.programs.models import Item, Unit

MOST = 10


@dataclass(frozen=True)
class Findable:
    model: Any
    fields: tuple[str, ...]
    about: Callable[[Any], list[Any]]
    related: tuple[str, ...] = ("item",)


KINDS = {
    "Items": Findable(
        Item, ("name", "part_number", "wuc"), lambda each: [each.get_level_display(), each.part_number], ()
    ),
    "Serials": Findable(Unit, Unit.searched, lambda each: [each.notes]),
    "Reports": Findable(FailureReport, FailureReport.searched, lambda each: [each.item, each.date, each.description]),
    "Modes": Findable(
        FailureMode, ModeFilterSet.base_filters["q"].search_fields, lambda each: [each.item, each.description]
    ),
}


def search(access: Access, text: str) -> dict[str, list[Json]]:
    """The newest few of each kind, after any report or serial that has exactly that number."""
    return {name: _find(access, kind, text.strip()) for name, kind in KINDS.items()} if text.strip() else {}


def _find(access: Access, kind: Findable, text: str) -> list[Json]:
    rows = access.live(kind.model).select_related(*kind.related) if kind.related else access.live(kind.model)
    matches = SearchFilter(*kind.fields).filter(rows, text)
    item, _, serial = text.rpartition(" ")  # a serial is shown after its item's name
    numbers = {
        FailureReport: Q(number=number_in(text)),
        Unit: Q(serial__in={serial, serial.upper()}, item__name__icontains=item.strip()),
    }
    exact = rows.filter(numbers[kind.model])[:MOST] if kind.model in numbers else ()
    return [
        {
            "id": each.pk,
            "name": str(each),
            "about": Truncator(", ".join(map(str, filter(None, kind.about(each))))).chars(160),
            "url": access.url(f"{each.route}-detail", each.pk),
        }
        for each in dict.fromkeys([*exact, *matches.order_by("-pk")[:MOST]])
    ]
