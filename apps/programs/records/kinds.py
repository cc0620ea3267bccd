"""One declaration gives a kind of record its list, detail, edit, void and history pages, and its API."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.text import capfirst
from django_filters import FilterSet
from django_tables2 import Table

from apps.accounts.access import Access, Right
from apps.programs.models import Record
from apps.programs.records.forms import RecordForm
from apps.programs.records.serializers import RecordSerializer
from apps.programs.records.storing import Save


@dataclass(frozen=True)
class RecordKind:
    model: type[Record]
    path: str  # under programs/KEY/
    save: Save[Any]
    right: Right  # to add and edit
    form: type[RecordForm]
    table: type[Table]
    filterset: type[FilterSet]
    serializer: type[RecordSerializer]
    help_page: str
    empty_text: str
    related: tuple[str, ...] = ()  # what its name, table and serializer read
    annotate: Callable[[QuerySet[Any]], QuerySet[Any]] = lambda rows: rows
    void_right: Right | None = None  # if not the same as `right`
    import_kind: str = ""
    section: str = ""  # if not its own entry in the menu
    # Where an import adds too many for `save` to void.
    void_imported: Callable[[Access, QuerySet[Any], str], None] | None = None

    def __post_init__(self) -> None:
        RECORD_KINDS[self.model] = self

    @property
    def noun(self) -> str:
        return str(self.model._meta.verbose_name)

    @property
    def title(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    def route(self, page: str) -> str:
        return f"{self.model.route}-{page}"

    def visible(self, access: Access) -> QuerySet[Any]:
        return self.annotate(access.visible(self.model).select_related("program", *self.related))


RECORD_KINDS: dict[Any, RecordKind] = {}
