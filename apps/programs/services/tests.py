from collections.abc import Iterator, Sequence

from apps.accounts.access import Access, Right
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem
from apps.core.wording import fold
from apps.programs.models import Article, Test
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing
from apps.programs.services.hours import hours_changed, logs_recount


def tests_save(access: Access, tests: Sequence[Test]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, tests)
        check(
            tests,
            usable(access, tests, "rule_set"),
            unique(tests, access.live(Test), lambda test: fold(test.name), "name", "Another test has this name."),
            _backwards(tests),
        )
        store(access, tests, stored)
        inputs_changed(access.program, Change({test.pk for test in tests}))


def _backwards(tests: Sequence[Test]) -> Iterator[Problem]:
    for test in tests:
        if test.started_on and test.ends_on and test.ends_on < test.started_on:
            yield Problem("The test cannot end before it starts.", "ends_on", test)


def articles_save(access: Access, articles: Sequence[Article]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, articles)
        tests = {article.test_id for article in articles}
        others = access.live(Article).filter(test__in=tests).order_by()
        taken = "This serial is already in the test."
        check(
            articles,
            usable(access, articles, "test", "unit"),
            unchanged(articles, stored, "test", "unit"),
            unique(articles, others, lambda article: (article.test_id, article.unit_id), "unit", taken),
        )
        store(access, articles, stored)
        logs_recount(access, [article for article in articles if article.pk in stored])
        hours_changed(access, articles)
