"""The one search box."""

from typing import Any

from django.utils.text import Truncator

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.filters import SearchFilter
from apps.fracas.filters import ModeFilterSet
from apps.fracas.models import FailureMode, FailureReport
from apps.fracas.models.reports import number_in
from apps.programs.models import Item, Unit

MOST = 10
KINDS: dict[str, tuple[Any, Any, str]] = {  # the model, what matches it, and the field that describes it
    "Items": (Item, SearchFilter("name", "part_number", "wuc"), "part_number"),
    "Serials": (Unit, SearchFilter("serial"), "notes"),
    "Reports": (FailureReport, SearchFilter("report", "description", "failed_part"), "description"),
    "Modes": (FailureMode, ModeFilterSet.base_filters["q"], "description"),
}


def search(access: Access, text: str) -> dict[str, list[Json]]:
    """The newest few of each kind. A report's own number always comes first."""
    found: dict[str, list[Json]] = {}
    for kind, (model, matcher, about) in KINDS.items() if text.strip() else ():
        rows = access.live(model).prefetch_related("program", *["item"] * (model is Unit))
        records = list(matcher.filter(rows, text).order_by("-pk")[:MOST])
        if model is FailureReport:
            records = list(dict.fromkeys([*rows.filter(number=number_in(text)), *records]))
        found[kind] = [
            {
                "id": each.pk,
                "name": str(each),
                "about": Truncator(getattr(each, about)).chars(120),
                "url": each.get_absolute_url(),
            }
            for each in records
        ]
    return found
