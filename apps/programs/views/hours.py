from typing import Any

from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.core.views import FormPage, Link, number_in
from apps.programs.forms import HoursGridForm
from apps.programs.models import Article, HoursEntry, Test
from apps.programs.records.views import RecordListPage, RecordPage
from apps.programs.services import hours_save
from apps.programs.views.tests import test_articles

GRID_ROWS = 200


class HoursListPage(RecordListPage):
    def add_link(self) -> Link:
        return Link("Log hours", self.url("add"), primary=True)


class HoursGridPage(RecordPage, FormPage):
    template_name = "programs/hours_grid.html"
    right = Right.REPORT
    form_class = HoursGridForm
    done_message = "The hours are logged."

    def load(self) -> None:
        super().load()
        self.tests = self.access.live(Test)
        pk = number_in(self.request.GET, "test")
        self.test = get_object_or_404(self.tests, pk=pk) if pk else None
        self.title = f"Log hours for {self.test}" if self.test else "Log hours"
        articles = test_articles(self.access, self.test) if self.test else Article.objects.none()
        self.page = Paginator(articles, GRID_ROWS).get_page(self.request.GET.get("page"))

    def get_form_kwargs(self) -> dict[str, Any]:
        articles: list[Any] = list(self.page)
        replacements = self.access.live(HoursEntry).filter(article__in=articles).exclude(old_meter_last=None).order_by()
        replaced = dict(
            replacements.values_list("article").annotate(
                lost=Sum("old_meter_last") - Sum("new_meter_first", default=0.0)
            )
        )
        for article in articles:
            article.meter = article.start_meter + article.logged_hours - replaced.get(article.pk, 0)
        return super().get_form_kwargs() | {"articles": articles}

    def perform(self, form: HoursGridForm) -> str:
        hours_save(self.access, form.entries())
        return self.access.url("hours-list", test=self.test)

    def refused(self, form: Any, refusal: Refused) -> HttpResponse:
        for problem in refusal.problems:
            entry, box = problem.record, None
            if isinstance(entry, HoursEntry):
                box = f"{'hours' if entry.meter_reading is None else 'meter_reading'}_{entry.article_id}"
            form.add_error(box, problem.message)
        return self.form_invalid(form)
