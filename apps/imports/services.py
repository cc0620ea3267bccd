"""Upload, map, preview, commit. A preview is the real import, rolled back."""

import heapq
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from apps.accounts.access import Access
from apps.analyses import jobs
from apps.analyses.models import Job
from apps.core.problems import Problem, Refused, refuse_any
from apps.imports.downloads import MARKS
from apps.imports.kinds import KINDS, ROWS_SHOWN, Batch, Effect
from apps.imports.layout import Layout
from apps.imports.models import HEADING, Import
from apps.imports.preparing import Prepared, open_sheet, prepare
from apps.imports.reading import Row, Sheet

JOB = "import"
LONG_ROWS = 2000  # more than this goes to a worker
PROBLEMS_KEPT = 10_000


@dataclass
class Outcome:
    rows: Sequence[Row]
    effects: dict[Any, Effect]
    made: dict[str, int]
    notes: list[str]
    problems: list[Problem]
    questions: set[str]
    replaced: dict[Any, str]
    warnings: list[str]  # also among the notes

    def counts(self) -> dict[str, Any]:
        tally = Counter(self.effects.values())
        effects = {effect: tally[effect] for effect in ("new", "changed", "unchanged")}
        return {"rows": len(self.rows), **effects, "created": self.made}

    def preview(self) -> dict[str, Any]:
        # Changes overwrite something, so they are the rows to look at first.
        order = {"changed": 0, "new": 1}
        rows = heapq.nsmallest(ROWS_SHOWN, self.rows, key=lambda row: order.get(self.effects.get(row.key, ""), 2))
        sample = [
            {
                "line": row.line,
                "effect": self.effects.get(row.key),
                "replaced": self.replaced.get(row.key, ""),
                "values": row.values,
            }
            for row in rows
        ]
        return (
            self.counts()
            | _faults(self.problems)
            | {"notes": self.notes, "questions": sorted(self.questions), "sample": sample}
            | {"warnings": self.warnings}
        )


def _faults(problems: list[Problem]) -> dict[str, Any]:
    listed = [
        {"sheet": each.sheet, "line": each.line, "column": each.field, "message": each.message}
        for each in problems[:PROBLEMS_KEPT]
    ]
    return {"problems": listed, "problem_count": len(problems)}


def import_upload(access: Access, *, kind: str, name: str, content: bytes, layout: Layout | None = None) -> Import:
    """Keep a readable file. With no layout, it gets the sender's last one for these columns, or a first guess."""
    upload = _new_import(access, kind, name)
    _describe(upload, open_sheet(kind, content, layout or Layout()), layout)
    upload.file.save(name, ContentFile(content))
    return upload


def import_choose_sheet(access: Access, upload: Import, name: str) -> None:
    _require_open(access, upload)
    _describe(upload, open_sheet(upload.kind, upload.content(), Layout(sheet=name)), None)
    upload.save()


def _describe(upload: Import, sheet: Sheet, layout: Layout | None) -> None:
    remembered = None if layout else _remembered(upload, sheet)
    layout = replace(layout or remembered or Layout(), sheet=sheet.name).completed(KINDS[upload.kind], sheet)
    upload.layout, upload.preview = asdict(layout), {}
    upload.heading = _heading(sheet) | {"remembered": bool(remembered), "rows": len(sheet.rows)}
    upload.heading["samples"] = [sheet.samples(column) for column in sheet.columns]


def _heading(sheet: Sheet) -> dict[str, Any]:
    return {name: getattr(sheet, name) for name in HEADING}


def _remembered(upload: Import, sheet: Sheet) -> Layout | None:
    """A sender is a contractor's organization, or one person in the office. A date is never carried over."""
    sent = Import.objects.filter(
        program=upload.program, kind=upload.kind, organization=upload.organization, undone_at=None
    )
    sent = sent if upload.organization else sent.filter(user=upload.user)
    # A preview counts, so that a corrected file need not be mapped again.
    mapped = sent.exclude(committed_at=None, preview={})
    for heading, layout in mapped.values_list("heading", "layout")[:50]:
        if set(heading.get("columns", ())) ^ set(sheet.columns) <= set(MARKS):
            return Layout(
                **layout | {"constants": {name: value for name, value in layout["constants"].items() if name != "date"}}
            )
    return None


def import_map(access: Access, upload: Import, layout: Layout) -> None:
    """Keep the layout, and preview the import with it."""
    _require_open(access, upload)
    layout.check(KINDS[upload.kind], upload.sheet)
    upload.layout, upload.preview = asdict(layout), {}
    upload.save(update_fields=["layout", "preview"])
    import_start(access, upload, commit=False)


def import_start(access: Access, upload: Import, *, commit: bool, background: bool = False) -> None:
    """Preview or commit it: at once if it is short, and otherwise in a worker."""
    _require_open(access, upload)
    if not background and upload.heading["rows"] <= LONG_ROWS:
        _run(access, upload, commit)
        return
    with transaction.atomic():
        if Import.objects.filter(pk=upload.pk, is_running=False).update(is_running=True):
            jobs.enqueue(access.program, JOB, access.user, upload=upload.pk, commit=commit)
    upload.is_running = True


def run_job(job: Job) -> None:
    upload = Import.objects.get(pk=job.payload["upload"])
    access = Access.for_user(job.user, job.program.key) if job.user else Access.for_operator(job.program)
    access.require(KINDS[upload.kind].right)
    _run(access, upload, job.payload["commit"])


def abandon_job(job: Job) -> None:
    failed = _faults([Problem(f"The import could not be finished, and nothing was stored. {job.error}")])
    Import.objects.filter(pk=job.payload["upload"]).update(is_running=False, preview=failed)


def _run(access: Access, upload: Import, commit: bool) -> None:
    try:
        upload.report_progress(5)
        prepared = prepare(upload.kind, upload.content(), Layout(**upload.layout))
        with transaction.atomic():
            access.program.lock()
            upload.refresh_from_db()  # a double click must not commit twice
            _require_open(access, upload, even_if_running=True)
            outcome = _load(access, upload, prepared)
            if commit and not outcome.problems:
                _commit(upload, prepared, outcome)
                return
            transaction.set_rollback(True)
        upload.preview = outcome.preview()
    except Refused as refusal:
        upload.preview = _faults(refusal.problems)
    finally:
        upload.report_progress(None)
    upload.is_running = False
    upload.save(update_fields=["preview", "is_running"])


def import_file(
    access: Access, *, kind: str, name: str, content: bytes, layout: Layout, dry_run: bool = False
) -> Outcome:
    """All the steps at once, for scripts. A program that is not saved yet is made with it."""
    access.require(KINDS[kind].right)
    prepared = prepare(kind, content, layout)
    with transaction.atomic():
        if access.program.pk is None:
            access.program.save()
        upload = _new_import(access, kind, name)
        upload.heading = _heading(prepared.sheet)
        upload.save()
        outcome = _load(access, upload, prepared)
        refuse_any(outcome.problems)
        if dry_run:
            transaction.set_rollback(True)
        else:
            upload.file.save(name, ContentFile(content))
            _commit(upload, prepared, outcome)
    return outcome


def _new_import(access: Access, kind: str, name: str) -> Import:
    access.require(KINDS[kind].right)
    organization = access.organization if access.is_contractor else None
    return Import(program=access.program, kind=kind, name=name[-255:], user=access.user, organization=organization)


def _require_open(access: Access, upload: Import, even_if_running: bool = False) -> None:
    access.require(KINDS[upload.kind].right)
    if upload.committed_at:
        raise Refused("This file has already been imported.")
    if upload.is_running and not even_if_running:
        raise Refused("A worker is busy with this file. Wait until it has finished.")


def _commit(upload: Import, prepared: Prepared, outcome: Outcome) -> None:
    upload.layout, upload.outcome = asdict(prepared.layout), outcome.counts() | {"notes": outcome.notes}
    upload.committed_at, upload.is_running, upload.preview = timezone.now(), False, {}
    upload.save()


def _load(access: Access, upload: Import, prepared: Prepared) -> Outcome:
    layout, parsed = prepared.layout, prepared.parsed
    access.program.lock()
    upload.report_progress(40)
    batch = Batch(access, upload, parsed.rows, layout.create, layout.match_zeros, parsed.questions)
    with batch.collecting():
        prepared.kind.load(batch)
    if lines := {each.line for each in batch.problems[:PROBLEMS_KEPT]} | {row.line for row in parsed.refused}:
        faulty = [*parsed.refused, *(row for row in parsed.rows if row.line in lines)]
        for recheck in prepared.kind.rechecks:
            recheck(batch, faulty)
    upload.report_progress(None)

    problems = [Problem(problem.message, problem.column, line=problem.line) for problem in parsed.problems]
    problems += (replace(each, field=layout.mapping.get(each.field, each.field)) for each in batch.problems)
    distinct = {str(problem): replace(problem, sheet=prepared.sheet.name) for problem in problems}
    problems = sorted(distinct.values(), key=lambda problem: problem.line or 0)
    return Outcome(
        parsed.rows,
        batch.effects,
        dict(+batch.made),
        prepared.notes + batch.notes + batch.warnings,
        problems,
        batch.questions,
        batch.replaced,
        batch.warnings,
    )
