"""Filing one report, such that a repeated submit or a retry makes no second one."""

import datetime

from django.db.models import Q
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.core.problems import Conflict, Refused
from apps.core.wording import fold, listing
from apps.fracas.models import Draft, FailureReport
from apps.fracas.services.reports import reports_save
from apps.programs.models import Article, Item, Test
from apps.programs.names import Names
from apps.programs.records.storing import writing

RETRY_WINDOW = datetime.timedelta(minutes=10)
FACTS = ("report", "test_id", "item_id", "unit_id", "date", "unit_hours", "cumulative_hours", "description")


def report_file(access: Access, report: FailureReport) -> tuple[FailureReport, bool]:
    """The stored report, and whether it is new."""
    with writing(access, Right.REPORT):
        if earlier := _sent_before(access, report):
            return earlier, False
        reports_save(access, [report])
        Draft.objects.filter(program=access.program, user=access.user, values__request_key=report.request_key).delete()
        return report, True


def _sent_before(access: Access, report: FailureReport) -> FailureReport | None:
    facts = {name: getattr(report, name) for name in FACTS}
    if report.request_key:
        earlier = access.visible(FailureReport).filter(filed_by=access.user, request_key=report.request_key).first()
        if earlier and any(getattr(earlier, name) != value for name, value in facts.items()):
            raise Conflict(f"This request has already filed {earlier}, with other details.")
        return earlier
    # With no key, the same number or a quick word-for-word repeat is taken for a retry.
    recent = Q() if report.report else Q(filed_by=access.user, filed_at__gt=timezone.now() - RETRY_WINDOW)
    return access.live(FailureReport).filter(recent, **facts).first()


def likely_test(names: Names, item: Item, serial: str, date: datetime.date | None) -> Test | None:
    """The test in which the serial was running, for a report that names none."""
    articles = Article.objects.filter(
        voided_at=None,
        test__in=names.tests.values(),
        unit__item__in=names.tree.fitted(item.pk),
        unit__serial__iexact=serial.strip(),
    )
    day = date or timezone.localdate()
    tests = {
        fold(test.name): test
        for test in (article.test for article in articles.select_related("test"))
        if (test.started_on or day) <= day
    }
    # A test may overrun its planned end, so that date only breaks a tie.
    running = [test for test in tests.values() if day <= (test.ends_on or day)] or list(tests.values())
    if len(running) > 1:
        raise Refused(f"Serial {serial} is in {listing([test.name for test in running])}. Choose the test.", "test")
    return running[0] if running else None
