import django_filters
import django_tables2 as tables

from apps.core.filters import SearchFilter
from apps.core.status import Status
from apps.core.tables import NumberColumn, StatusColumn, Table, UnbrokenColumn
from apps.imports.kinds import KINDS
from apps.imports.models import Import


def import_status(upload: Import) -> Status:
    if upload.undone_at or upload.is_running:
        return Status("Undone" if upload.undone_at else "In progress")
    return Status("Imported", "good") if upload.committed_at else Status("Not imported yet", "unknown")


class ImportTable(Table):
    name = tables.Column(linkify=True)
    kind = tables.Column("Holds")
    state = StatusColumn(status=import_status, order_by="committed_at")
    new = NumberColumn("New", accessor="outcome__new")
    changed = NumberColumn("Changed", accessor="outcome__changed")
    unchanged = NumberColumn("Unchanged", accessor="outcome__unchanged")
    user = tables.Column("By", default="Command line")
    uploaded_at = UnbrokenColumn("Uploaded")

    def render_kind(self, value: str) -> str:
        return KINDS[value].label


class ImportFilterSet(django_filters.FilterSet):
    q = SearchFilter("name")
    kind = django_filters.ChoiceFilter(
        label="Holds",
        choices=lambda: [(kind.name, kind.label) for kind in KINDS.values()],
        empty_label="Anything",
    )
