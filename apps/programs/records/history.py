"""A record's fields and past, as one user may read them."""

import datetime
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from django.db import models

from apps.accounts.access import Access
from apps.core.display import field_label, field_value
from apps.core.views import Link
from apps.programs.models import Record, Unit

BOOKKEEPING = {"id", "program", "version", "voided_at", "void_reason", "source", "source_line"}


@dataclass(frozen=True)
class FieldChange:
    field: str
    before: Any
    after: Any


@dataclass(frozen=True)
class Revision:
    at: datetime.datetime
    by: str
    action: str
    reason: str = ""
    changes: list[FieldChange] = field(default_factory=list)


def shown_fields(model: type[models.Model]) -> list["models.Field[Any, Any]"]:
    hidden = BOOKKEEPING | set(getattr(model, "unlisted", ()))
    return [each for each in model._meta.fields if each.name not in hidden]


def shown_value(access: Access, column: "models.Field[Any, Any]", row: Any) -> Any:
    """A related record that is hidden from the user is not even named."""
    value = getattr(row, column.attname)
    model: Any = column.related_model
    if model is None or value is None:
        return field_value(column, value)
    if not issubclass(model, Record):
        return model._default_manager.filter(pk=value).first()
    if related := access.visible(model).filter(pk=value).first():
        return Link(str(related), related.get_absolute_url())
    # The serial of the article that a contractor's item failed in is part of its own report.
    return Unit.objects.get(pk=value).serial if model is Unit else None


def facts(access: Access, record: Record, *names: str) -> list[tuple[str, Any]]:
    """Labels and values for the named fields, or for all."""
    columns: list[Any] = [record._meta.get_field(name) for name in names] or shown_fields(type(record))
    return [(field_label(column), shown_value(access, column, record)) for column in columns]


def author(user: Any) -> str:
    return "Command line" if user is None else str(user)


def revisions(access: Access, record: Any) -> list[Revision]:
    """Newest first. For a contractor they stop where the record was someone else's."""
    rows = list(record.history.select_related("history_user").order_by("-history_id"))
    if isinstance(record, Record) and access.is_contractor:
        rows = list(takewhile(lambda row: record.was_visible(access, row), rows))
    found = []
    for row, older in zip(rows, [*rows[1:], None], strict=False):
        changes = [
            FieldChange(field_label(column), shown_value(access, column, older), shown_value(access, column, row))
            for column in shown_fields(type(record))
            if older and getattr(row, column.attname) != getattr(older, column.attname)
        ]
        if older is None and row.history_type != "+":
            found.append(Revision(row.history_date, "The program office", "Assigned to your organization"))
        else:
            by = author(row.history_user)
            found.append(Revision(row.history_date, by, _action(row, older), row.history_change_reason or "", changes))
    return found


def _action(row: Any, older: Any) -> str:
    imported = getattr(row, "source_id", None) != getattr(older, "source_id", None)
    if older is None:
        return "Imported" if imported else "Created"
    if getattr(row, "voided_at", None) != getattr(older, "voided_at", None):
        return "Voided" if row.voided_at else "Restored"
    return "Changed by import" if imported else "Changed"
