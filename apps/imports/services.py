"""Upload, map, preview, commit. A preview is the real import, rolled back."""

from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from apps.accounts.access import Access
from apps.core import wording
from apps.core.problems import Problem, Refused, refuse_any
from apps.imports.kinds import KINDS, Batch, Effect
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.reading import Row, Sheet, UnreadableFile, parse_rows, read_sheet


@dataclass
class Outcome:
    rows: list[Row]
    effects: dict[int, Effect]
    made: dict[str, int]
    notes: list[str]
    problems: list[Problem]
    questions: set[str] = field(default_factory=set)

    def counts(self) -> dict[str, Any]:
        tally = Counter(self.effects.values())
        effects = {effect: tally[effect] for effect in ("new", "changed", "unchanged")}
        return {"rows": len(self.rows), **effects, "created": self.made}


def open_sheet(kind: str, content: bytes, layout: Layout) -> Sheet:
    try:
        return read_sheet(content, KINDS[kind].fields, sheet=layout.sheet, columns=list(layout.mapping.values()))
    except UnreadableFile as error:
        raise Refused(str(error), "file") from error


def import_upload(access: Access, *, kind: str, name: str, content: bytes) -> Import:
    """Keep a readable file, with a first guess at its layout."""
    upload = _new_import(access, kind, name)
    upload.layout = asdict(Layout().completed(KINDS[kind], open_sheet(kind, content, Layout())))
    upload.file.save(name, ContentFile(content))
    return upload


def import_map(access: Access, upload: Import, layout: Layout) -> None:
    _require_open(access, upload)
    layout.check(KINDS[upload.kind], open_sheet(upload.kind, upload.content(), layout))
    upload.layout = asdict(layout)
    upload.save(update_fields=["layout"])


@transaction.atomic
def import_preview(access: Access, upload: Import) -> Outcome:
    _require_open(access, upload)
    outcome = _load(access, upload, upload.content())
    transaction.set_rollback(True)
    return outcome


@transaction.atomic
def import_commit(access: Access, upload: Import) -> Outcome:
    access.program.lock()
    upload.refresh_from_db()  # a double click must not commit twice
    _require_open(access, upload)
    return _commit(access, upload, upload.content())


@transaction.atomic
def import_file(
    access: Access, *, kind: str, name: str, content: bytes, layout: Layout, dry_run: bool = False
) -> Outcome:
    """All the steps at once, for scripts."""
    upload = _new_import(access, kind, name)
    upload.layout = asdict(layout)
    upload.save()
    outcome = _commit(access, upload, content)
    if dry_run:
        transaction.set_rollback(True)
    else:
        upload.file.save(name, ContentFile(content))
    return outcome


def _new_import(access: Access, kind: str, name: str) -> Import:
    access.require(KINDS[kind].right)
    organization = access.organization if access.is_contractor else None
    return Import(program=access.program, kind=kind, name=name[-255:], user=access.user, organization=organization)


def _require_open(access: Access, upload: Import) -> None:
    access.require(KINDS[upload.kind].right)
    if upload.committed_at:
        raise Refused("This file has already been imported.")


def _commit(access: Access, upload: Import, content: bytes) -> Outcome:
    outcome = _load(access, upload, content)
    refuse_any(outcome.problems)
    upload.committed_at = timezone.now()
    upload.outcome = outcome.counts() | {"notes": outcome.notes}
    upload.save()
    return outcome


def _load(access: Access, upload: Import, content: bytes) -> Outcome:
    kind, layout = KINDS[upload.kind], Layout(**upload.layout)
    sheet = open_sheet(kind.name, content, layout)
    layout = layout.completed(kind, sheet)
    layout.check(kind, sheet)
    upload.layout = asdict(layout)
    parsed = parse_rows(
        sheet, kind.fields, layout.mapping, layout.constants,
        date_order=layout.date_order, decimal_mark=layout.decimal_mark,
    )  # fmt: skip

    access.program.lock()
    batch = Batch(access, upload, parsed.rows, layout.create)
    with batch.collecting():
        kind.load(batch)

    def in_the_files_terms(problem: Problem) -> Problem:
        return replace(problem, field=layout.mapping.get(problem.field, problem.field))

    problems = [Problem(problem.message, problem.column, line=problem.line) for problem in parsed.problems]
    problems += map(in_the_files_terms, batch.problems)
    problems = list({str(problem): problem for problem in problems}.values())
    problems.sort(key=lambda problem: problem.line or 0)
    notes = _reading_notes(sheet, layout) + batch.notes
    return Outcome(parsed.rows, batch.effects, dict(+batch.made), notes, problems, parsed.questions)


def _reading_notes(sheet: Sheet, layout: Layout) -> list[str]:
    notes = [f"Read as {sheet.description}" + (f", sheet “{sheet.name}”." if sheet.name else ".")]
    if unused := [column for column in sheet.columns if column not in layout.mapping.values()]:
        notes.append(f"Columns not imported: {wording.listing(unused, 12)}.")
    if sheet.similar_sheets:
        notes.append(f"These sheets look alike but are not imported: {wording.listing(sheet.similar_sheets)}.")
    if sheet.skipped:
        notes.append(f"Lines skipped: {wording.listing([f'{line} ({why})' for line, why in sheet.skipped])}.")
    return notes
