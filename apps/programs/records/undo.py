"""Undoes an import: what it added is voided, and what it changed is changed back."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from apps.accounts.access import Access
from apps.core.problems import Problem, Refused, refuse_any
from apps.imports.kinds import KINDS
from apps.imports.models import Import
from apps.programs.models import Article, Item, Record, Test, Unit
from apps.programs.records.kinds import RECORD_KINDS, RecordKind
from apps.programs.records.storing import dependants, writing

PLACES = (Article, Item, Test, Unit)  # these stay if other records have come to use them
BOOKKEEPING = {"id", "version"}


def import_undo(access: Access, upload: Import, reason: str) -> None:
    with writing(access, KINDS[upload.kind].right):
        upload.refresh_from_db()
        if not upload.committed_at or upload.undone_at:
            raise Refused(
                "This import has already been undone." if upload.undone_at else "This file was never imported."
            )
        note, kept = f"Import of {upload} undone: {reason}", 0
        for kind in _dependants_first():
            _change_back(access, kind, upload, note)
            kept += _void(access, kind, access.live(kind.model).filter(source=upload), note)
        upload.undone_at = timezone.now()
        upload.outcome["undone"] = {"by": str(access.user), "reason": reason, "kept": kept}
        upload.save()


def _dependants_first() -> list[RecordKind]:
    needs = {
        model: {field.related_model for field in model._meta.fields if field.related_model in RECORD_KINDS} - {model}
        for model in RECORD_KINDS
    }
    return [RECORD_KINDS[model] for model in reversed(list(TopologicalSorter[Any](needs).static_order()))]


def _change_back(access: Access, kind: RecordKind, upload: Import, note: str) -> None:
    model: Any = kind.model
    touched = model.history.filter(program=access.program, source=upload.pk)
    later = access.live(model).filter(pk__in=touched.values("id")).exclude(source=upload)
    if record := later.filter(source__gt=upload.pk, source__undone_at=None).first():
        raise Refused(f"A later import, of {record.source}, has changed {record}. Undo that one first.")
    names = [field.attname for field in model._meta.concrete_fields if field.name not in BOOKKEEPING]
    earlier = model.history.filter(id__in=touched.values("id")).exclude(source=upload.pk)
    records = access.live(model).filter(source=upload, pk__in=earlier.values("id")).in_bulk()
    previous: dict[int, Any] = {}
    reverted, problems = [], []
    for row in model.history.filter(id__in=earlier.values("id")).order_by("history_id"):
        before, previous[row.id] = previous.get(row.id), row
        if (
            row.source_id != upload.pk
            or not (record := records.pop(row.id, None) if row.id in records else None)
            or before is None
        ):
            continue
        for name in (name for name in names if getattr(row, name) != getattr(before, name)):
            if getattr(record, name) != getattr(row, name):
                problems.append(
                    Problem(f"{record} has been edited since, in a field that the import set. Correct it by hand.")
                )
            setattr(record, name, getattr(before, name))
        record._change_reason = note
        reverted.append(record)
    refuse_any(dict.fromkeys(problems))
    if reverted:
        kind.save(access, reverted)


def _void(access: Access, kind: RecordKind, added: QuerySet[Any], note: str) -> int:
    """Returns how many stay. An item waits for the items below it, hence the loop."""
    if not added.exists():
        return 0
    if not access.has(kind.void_right or kind.right):
        raise Refused(
            f"Only the program office can void {kind.model._meta.verbose_name_plural}. Ask it to undo this import."
        )
    if kind.void_imported:
        kind.void_imported(access, added, note)
    free = added.filter(*_unused(kind.model)) if kind.model in PLACES else added
    while records := list(free.select_related(*kind.related)):
        for record in records:
            record.voided_at, record.void_reason, record._change_reason = timezone.now(), note, note
        kind.save(access, records)
        free = free.all()
    return added.count()


def _unused(model: type[Record]) -> Iterator[Any]:
    for rows, field in dependants(model):
        yield ~Exists(rows.filter(**{field: OuterRef("pk")}))
    if model is Article:  # a report names its test and serial, not the article
        reports = apps.get_model("fracas", "FailureReport").objects
        yield ~Exists(reports.filter(voided_at=None, test=OuterRef("test"), unit=OuterRef("unit")))
