"""Marks the results that a change touches, and queues one job for all of them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from apps.analyses import jobs
from apps.analyses.kinds import ANALYSES, Subject
from apps.analyses.models import Analysis

if TYPE_CHECKING:
    from apps.programs.models import Program


@dataclass(frozen=True)
class Change:
    """Which tests and items had their records changed. None means any."""

    test_ids: Collection[int] | None = None
    item_ids: Collection[int] | None = None
    hours: bool = False  # then the whole clock of those tests has moved
    topic: str | None = "tests"  # what sort of record; None for a change that any analysis may feel

    def touches(self, subject: Subject) -> bool:
        if self.item_ids is None or subject.fed_by is None or (self.hours and subject.test_id):
            return True
        return any(item in subject.fed_by for item in self.item_ids)


ANYTHING = Change(topic=None)


@transaction.atomic
def inputs_changed(program: "Program", change: Change) -> None:
    """Bring the analyses in line with their kinds' subjects, and queue the jobs for those that need computing."""
    listening = [kind for kind in ANALYSES.values() if change.topic in (None, kind.topic)]
    subjects = {(kind.name, each.key): each for kind in listening for each in kind.subjects(program, change.test_ids)}
    known = Analysis.objects.filter(program=program, kind__in=[kind.name for kind in listening])
    if change.test_ids is not None:
        known = known.filter(Q(test__in=change.test_ids) | Q(test=None))

    stale, gone = {}, []
    for pk, kind, key, voided_at in known.values_list("pk", "kind", "key", "voided_at"):
        if (subject := subjects.pop((kind, key), None)) and (voided_at or change.touches(subject)):
            stale[pk] = kind
        elif not subject and not voided_at:
            gone.append(pk)

    if gone:
        Analysis.objects.filter(pk__in=gone).update(voided_at=timezone.now())
    if stale:
        Analysis.objects.filter(pk__in=stale).update(revision=F("revision") + 1, voided_at=None)
    Analysis.objects.bulk_create(
        Analysis(program=program, kind=kind, key=key, test_id=subject.test_id, item_id=subject.item_id)
        for (kind, key), subject in subjects.items()
    )
    waiting = {*stale.values(), *(kind for kind, _ in subjects)}
    for job in sorted({ANALYSES[kind].job for kind in waiting}):
        jobs.enqueue(program, job)


def programs_with_outdated_methods() -> set[int]:
    settled = Analysis.objects.filter(voided_at=None, error="", settled_revision=F("revision"))
    found = settled.values_list("program", "kind", "result__method_version").distinct()
    return {program for program, kind, version in found if kind in ANALYSES and version != ANALYSES[kind].version}
