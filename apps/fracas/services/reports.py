from collections.abc import Callable, Hashable, Iterator, Sequence
from copy import copy

from django.db.models import Max
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem
from apps.core.wording import amount, fold
from apps.fracas import notices
from apps.fracas.models import FailureReport, State
from apps.fracas.models.reports import FINISHED
from apps.fracas.services.recurrences import recurrences_update
from apps.fracas.steps import usual_due_date
from apps.programs.models import Article
from apps.programs.names import Names
from apps.programs.records.storing import check, store, stored_versions, unique, usable, writing
from apps.programs.services import articles_save


def reports_save(access: Access, reports: Sequence[FailureReport]) -> None:
    with writing(access, Right.REPORT):
        stored, names = stored_versions(access, reports), Names(access)
        numbered = access.live(FailureReport).exclude(report="").only("report", "test", "item").order_by()
        if len(reports) == 1:
            numbered = numbered.filter(report__iexact=reports[0].report)
        check(reports, usable(access, reports, "item", "test", "mode"))
        check(
            reports,
            unique(
                reports,
                numbered,
                senders_key(names),
                "report",
                "This report number is already used in this test.",
            ),
            (problem for report in reports if not report.voided_at for problem in _inconsistent(report, names)),
            (problem for report in reports if report.pk for problem in _forbidden(access, report, stored[report.pk])),
        )
        new = [report for report in reports if not report.pk]
        _open(access, new)
        for report in reports:
            if was := stored.get(report.pk):
                _withdraw_outdated(access, report, was, names)
        store(access, reports, stored)
        _enrol(access, reports, names)
        recurrences_update(access, {report.mode_id for report in reports})
        results_follow(access, [*reports, *stored.values()])
        notices.announce_new(access, new)
        notices.announce_red_flags(access, reports, stored)


def results_follow(access: Access, reports: Sequence[FailureReport]) -> None:
    tests = {report.test_id for report in reports if report.test_id}
    inputs_changed(access.program, Change(tests, {report.item_id for report in reports}))


def senders_key(names: Names) -> Callable[[FailureReport], Hashable | None]:
    """Each supplier numbers its own reports, so that a clash tells nobody about a competitor's."""
    return lambda each: (each.test_id, names.tree.supplier_of(each.item_id), fold(each.report)) if each.report else None


def _inconsistent(report: FailureReport, names: Names) -> Iterator[Problem]:
    test, unit = report.test, report.unit
    if report.date is None and report.unit_hours is None and report.cumulative_hours is None:
        yield Problem("Give the date or the hours at which it failed.", "date", report)
    if report.cumulative_hours is not None and test is None:
        yield Problem("Cumulative hours are those of a test. Name the test.", "test", report)
    if report.mode and report.mode.item_id != report.item_id:
        yield Problem(f"“{report.mode}” is a mode of another item.", "mode", report)
    if unit and (unit.voided_at or unit.item_id not in names.tree.fitted(report.item_id)):
        yield Problem(
            f"Serial {unit.serial} is neither a {report.item} nor something that it is fitted in.",
            "serial",
            report,
        )
    article = names.articles(test).get(unit.pk) if test and unit else None
    if (
        article
        and report.unit_hours is not None
        and report.unit_hours < article.start_meter
        and not article.log.filter(voided_at=None).exclude(old_meter_last=None).exists()
    ):
        message = f"The meter already read {amount(article.start_meter)} h when this article joined the test."
        yield Problem(message, "unit_hours", report)


def _forbidden(access: Access, report: FailureReport, was: FailureReport) -> Iterator[Problem]:
    if report.voided_at:
        return
    if access.is_contractor:
        if was.state in FINISHED:
            yield Problem(
                f"{was} is {was.get_state_display().lower()}. Ask the program office to reopen it.", "", report
            )
        if was.test_id and report.test_id != was.test_id:
            yield Problem("Only the program office can take a report out of its test.", "test", report)
        if was.is_red_flag and not report.is_red_flag:
            yield Problem("Only the program office can lower the rating of a red flag.", "impact", report)
    if was.state == report.state == State.CLOSED:
        if not report.cause:
            yield Problem("A closed report needs its cause.", "cause", report)
        if report.rating != was.rating or report.mode_id != was.mode_id:
            yield Problem("Reopen the report before you change its mode or its risk rating.", "", report)


def _withdraw_outdated(access: Access, report: FailureReport, was: FailureReport, names: Names) -> None:
    """What was decided about the report as it stood no longer holds."""
    if report.rating != was.rating:
        report.approved_by = None
    if report.mode_id != was.mode_id or report.voided_at:
        report.recurrence_of = None
    if names.tree.supplier_of(report.item_id) != names.tree.supplier_of(was.item_id):
        report.owner = None
        scores = list(report.scores.filter(voided_at=None))
        before = {score.pk: copy(score) for score in scores}
        for score in scores:
            score.voided_at, score.void_reason = timezone.now(), "The report moved to another supplier’s item."
        store(access, scores, before)


def _open(access: Access, reports: Sequence[FailureReport]) -> None:
    last = FailureReport.objects.filter(program=access.program).aggregate(last=Max("number", default=0))["last"]
    for number, report in enumerate(reports, start=last + 1):
        report.number, report.filed_by = number, access.user
        report.due_on = report.due_on or usual_due_date(report.state)


def _enrol(access: Access, reports: Sequence[FailureReport], names: Names) -> None:
    """A unit that fails in a test is one of its articles, unless it ran fitted in one."""
    joining = {
        (report.test.pk, report.unit.pk): Article(test=report.test, unit=report.unit)
        for report in reports
        if report.test and report.unit and not report.voided_at
        if report.unit.pk not in names.articles(report.test) and not names.carriers(report.test, report.unit.item)
    }
    if joining:
        articles_save(access, list(joining.values()))
