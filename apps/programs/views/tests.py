from typing import Any

from django.db.models import QuerySet

from apps.accounts.access import Access, Right
from apps.core.views import Link
from apps.programs.kinds import ARTICLES
from apps.programs.models import Test
from apps.programs.records.forms import RecordForm
from apps.programs.records.history import facts
from apps.programs.records.views import RecordDetailPage, RecordEditPage
from apps.programs.tables import ArticleTable

ARTICLES_SHOWN = 50


def test_articles(access: Access, test: Test) -> QuerySet[Any]:
    return ARTICLES.visible(access).filter(test=test, voided_at=None)


def test_actions(access: Access, test: Test, **preset: Any) -> list[Link]:
    """The two things that people come to a running test to do."""
    if test.voided_at or not access.has(Right.REPORT):
        return []
    return [
        Link("Log hours", access.url("hours-add", test=test.pk)),
        Link("Report a failure", access.url("failure-add", test=test.pk, **preset), primary=True),
    ]


class TestDetailPage(RecordDetailPage):
    template_name = "programs/test.html"

    def get_actions(self) -> list[Link]:
        return super().get_actions() + test_actions(self.access, self.record)

    def get_facts(self) -> list[tuple[str, Any]]:
        options = Test.growth_options if self.record.tracks_growth else ()
        return facts(self.access, self.record, "kind", "started_on", "ends_on", "rule_set", *options, "description")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        articles = test_articles(self.access, self.record)
        table = ArticleTable(list(articles[:ARTICLES_SHOWN]), access=self.access, exclude=["test"], orderable=False)
        return super().get_context_data(test=self.record, articles=table, article_count=articles.count())


class ArticleAddPage(RecordEditPage):
    def perform(self, form: RecordForm) -> str:
        super().perform(form)
        return self.access.url("test-detail", form.instance.test_id)


class ArticleDetailPage(RecordDetailPage):
    def get_related(self) -> list[Link]:
        unit = self.record.unit
        article = {"test": self.record.test.name, "item": unit.item.name, "serial": unit.serial}
        return [
            Link("Hours", self.access.url("hours-list", **article)),
            Link("Failures", self.access.url("failure-list", **article)),
        ]
