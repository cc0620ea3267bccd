"""What every service does around its own rules: rights, the program's lock, versions and history."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Count, QuerySet
from django.http import Http404
from django.utils import timezone
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from apps.accounts.access import Access, Right
from apps.core import wording
from apps.core.problems import Conflict, Problem, Refused, field_problems, refuse_any
from apps.programs.models import Record

R = TypeVar("R", bound=Record)
Save = Callable[[Access, Sequence[R]], None]
BATCH = 500


@contextmanager
def writing(access: Access, right: Right) -> Iterator[None]:
    access.require(right)
    with transaction.atomic():
        access.program.lock()
        yield


def stored_versions(access: Access, records: Sequence[R]) -> dict[int, R]:
    """Admit the records to the program, and return what the database holds for those that it has."""
    for record in records:
        record.program = access.program
    edited = [record for record in records if record.pk]
    stored = access.visible(type(edited[0])).in_bulk([record.pk for record in edited]) if edited else {}
    for record in edited:
        if record.pk not in stored:
            raise Http404("Not found.")
        if record.version != stored[record.pk].version:
            raise Conflict("Someone else changed this record after you opened it.")
        if record.voided_at and stored[record.pk].voided_at:
            raise Refused("This record is void. Restore it before you change it.")
    return stored


def check(records: Sequence[R], *rules: Iterable[Problem]) -> None:
    """Refuse with every problem at once. The rules may rely on the records whose fields are valid."""
    refuse_any(problem for record in records if not record.voided_at for problem in field_problems(record))
    refuse_any(problem for rule in rules for problem in rule)


def usable(access: Access, records: Sequence[R], *names: str) -> Iterator[Problem]:
    """The named relations must lead to live records that the user can see."""
    for name in names if records else ():
        field = records[0]._meta.get_field(name)
        wanted = {getattr(record, f"{name}_id") for record in records} - {None}
        allowed = set(access.live(field.related_model).in_bulk(wanted))  # type: ignore[arg-type]
        for record in records:
            target = getattr(record, f"{name}_id")
            if not record.voided_at and target not in allowed and not (target is None and field.null):
                yield Problem("Choose one that exists and is not void.", name, record)


def unchanged(records: Sequence[R], stored: dict[int, R], *names: str) -> Iterator[Problem]:
    for record in records:
        for name in names:
            if record.pk and record.serializable_value(name) != stored[record.pk].serializable_value(name):
                yield Problem("This cannot change. Void the record and enter a new one.", name, record)


def unique(
    records: Sequence[R], others: Iterable[R], key: Callable[[R], Hashable | None], field: str, message: str
) -> Iterator[Problem]:
    """No live record may share its key with one of the others or an earlier one. None is no key."""
    saving = {record.pk for record in records}
    taken = {key(other) for other in others if other.pk not in saving}
    for record in records:
        if not record.voided_at and (own := key(record)) is not None:
            if own in taken:
                yield Problem(message, field, record)
            taken.add(own)


def dependants(model: type[Record]) -> Iterator[tuple[QuerySet[Any], str]]:
    """The live records of each kind that can depend on this kind, and the field by which they do."""
    for relation in model._meta.related_objects:
        other = relation.related_model
        if isinstance(other, type) and issubclass(other, Record) and not other.is_annotation:
            yield other._default_manager.filter(voided_at=None).order_by(), relation.field.name


def unreferenced(records: Sequence[R]) -> Iterator[Problem]:
    """A record cannot be voided while live ones depend on it."""
    voided = [record for record in records if record.voided_at]
    for start in range(0, len(voided), BATCH):
        batch = {record.pk: record for record in voided[start : start + BATCH]}
        for rows, field in dependants(type(records[0])):
            names = str(rows.model._meta.verbose_name), str(rows.model._meta.verbose_name_plural)
            for pk, number in rows.filter(**{f"{field}__in": batch}).values_list(field).annotate(Count("pk")):
                yield Problem(
                    f"Void or move what depends on it first: {wording.count(number, *names)}.", record=batch[pk]
                )


def store(access: Access, records: Sequence[R], stored: dict[int, R], reason: str = "") -> None:
    """Write the records that are new or differ from `stored`, each with a line of history."""
    if not records:
        return
    refuse_any(unreferenced(records))
    model = type(records[0])
    names = [field.attname for field in model._meta.concrete_fields if not field.primary_key]
    new = [record for record in records if not record.pk]
    edited, columns = [], {"version"}
    for record in records:
        if record.pk and (differing := {n for n in names if getattr(record, n) != getattr(stored[record.pk], n)}):
            record.version += 1
            edited.append(record)
            columns |= differing
    options = {"batch_size": BATCH, "default_user": access.user, "default_change_reason": reason}
    if edited:
        bulk_update_with_history(edited, model, sorted(columns), **options)
    if new:
        bulk_create_with_history(new, model, **options)


def record_void(access: Access, record: R, reason: str, save: Save[R]) -> None:
    if record.voided_at:
        raise Refused("This record is already void.")
    record.voided_at, record.void_reason = timezone.now(), reason
    record._change_reason = reason  # type: ignore[attr-defined]
    save(access, [record])


def record_restore(access: Access, record: R, reason: str, save: Save[R]) -> None:
    if not record.voided_at:
        raise Refused("This record is not void.")
    record.voided_at, record.void_reason = None, ""
    record._change_reason = reason  # type: ignore[attr-defined]
    save(access, [record])
