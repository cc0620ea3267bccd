import datetime
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses.refresh import digest_of
from apps.analyses.staleness import Change, inputs_changed
from apps.core.bulk import insert_rows
from apps.core.problems import Problem, Refused
from apps.core.wording import fold
from apps.ess.models import FleetHours, Removal, Screening, Study
from apps.ess.study.evidence import gather_study
from apps.fracas.models import FailureReport
from apps.fracas.services.filing import likely_test
from apps.fracas.services.reports import reports_save
from apps.programs.names import Names
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing


def field_data_changed(access: Access) -> None:
    inputs_changed(access.program, Change(topic="field"))


def removals_save(access: Access, removals: Sequence[Removal]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, removals)
        others = access.live(Removal).filter(
            item__in={each.item_id for each in removals}, job__in={each.job for each in removals} - {""}
        )
        check(
            removals,
            usable(access, removals, "item", "unit"),
            unique(
                removals,
                others,
                lambda each: (each.item_id, each.job) if each.job else None,
                "job",
                "This job is already recorded for the item.",
            ),
            (
                Problem("That serial is of another item.", "serial", each)
                for each in removals
                if each.unit and each.unit.item_id != each.item_id
            ),
        )
        _begin_history([was for was in stored.values() if was.version == 1 and was.source_id])
        store(access, removals, stored)
        field_data_changed(access)


def _begin_history(imported: list[Removal]) -> None:
    for removal in imported:
        removal._history_date = removal.source.uploaded_at if removal.source else None  # type: ignore[attr-defined]
        removal._history_user = removal.source and removal.source.user  # type: ignore[attr-defined]
    Removal.history.bulk_history_create(imported, batch_size=500)


def removals_add(access: Access, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """An import's new removals, already checked. There can be millions, so they go in as plain rows."""
    with writing(access, Right.MANAGE):
        insert_rows(Removal(program=access.program), columns, rows)
        field_data_changed(access)


def removals_void_imported(access: Access, removals: QuerySet[Removal], reason: str) -> None:
    """Those that nobody has touched since. As when they were added, the import is their history."""
    with writing(access, Right.MANAGE):
        removals.filter(version=1).update(voided_at=timezone.now(), void_reason=reason)
        field_data_changed(access)


def removal_raise(access: Access, removal: Removal, symptom: str) -> FailureReport:
    """The report and the removal stay one event: a study counts the removal, and FRACAS the report."""
    with writing(access, Right.MANAGE):
        removal.refresh_from_db()
        if removal.report:
            return removal.report
        report = FailureReport(item=removal.item, unit=removal.unit, date=removal.date, description=symptom)
        report.test = (
            likely_test(Names(access), removal.item, removal.unit.serial, removal.date) if removal.unit else None
        )
        reports_save(access, [report])
        removal.report = report
        removals_save(access, [removal])
        return report


def fleet_hours_save(access: Access, months: Sequence[FleetHours]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, months)
        for month in months:
            month.date = month.date.replace(day=1)
        check(
            months,
            usable(access, months, "item"),
            unique(
                months,
                access.live(FleetHours),
                lambda each: (each.item_id, each.date),
                "date",
                "This month already has its hours.",
            ),
            (
                Problem("That month is in the future.", "date", each)
                for each in months
                if each.date > timezone.localdate()
            ),
        )
        store(access, months, stored)
        field_data_changed(access)


def screenings_save(access: Access, screenings: Sequence[Screening]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, screenings)
        others = access.live(Screening).filter(unit__in={each.unit_id for each in screenings})
        check(
            screenings,
            usable(access, screenings, "unit"),
            unchanged(screenings, stored, "unit"),
            unique(
                screenings,
                others,
                lambda each: each.unit_id,
                "serial",
                "This unit is already listed or screened. A second screen would use up its life.",
            ),
            (
                Problem("Give the date of the screen.", "date", each)
                for each in screenings
                if not each.date and (each.defects is not None or not each.study_id)
            ),
        )
        store(access, screenings, stored)
        field_data_changed(access)


def studies_save(access: Access, studies: Sequence[Study]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, studies)
        if any(was.approved_at for was in stored.values()):
            raise Refused("An approved study never changes. Rerun it as a new one.")
        check(
            studies,
            usable(access, studies, "candidate"),
            unique(studies, access.live(Study), lambda each: fold(each.name), "name", "Another study has this name."),
            (problem for study in studies for problem in _unsound(study)),
        )
        store(access, studies, stored)
        field_data_changed(access)


def _unsound(study: Study) -> Iterator[Problem]:
    if (study.date_from or datetime.date.min) > (study.date_to or datetime.date.max):
        yield Problem("The period cannot end before it starts.", "date_to", study)
    if study.low_c >= study.high_c:
        yield Problem("This must be above the lowest temperature.", "high_c", study)
    if any(band["from_hz"] >= band["to_hz"] for band in study.survey):
        yield Problem("Each band must end above where it starts.", "survey", study)


def study_approve(access: Access, study: Study, comment: str) -> None:
    """Freezes the study and issues its pull list."""
    with writing(access, Right.MANAGE):
        stored, analysis = stored_versions(access, [study]), study.current_analysis()
        if study.approved_at:
            raise Refused("This study is already approved.")
        if not analysis or not analysis.result or analysis.result.digest != digest_of(gather_study(study)):
            raise Refused("The study is still being brought up to date. Read it again in a moment.")
        if not (units := analysis.result.series.get("pull_list")):
            raise Refused(f"There is no pull list to approve. {analysis.result.figures['summary']}")
        study.approved_by, study.approved_at, study.approved_result = access.user, timezone.now(), analysis.result
        store(access, [study], stored, comment)
        screenings_save(
            access, [Screening(unit_id=unit["id"], study=study, relative_rate=unit["relative_rate"]) for unit in units]
        )
