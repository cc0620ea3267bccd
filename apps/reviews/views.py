from itertools import groupby
from typing import Any

from django.urls import reverse

from apps.accounts.access import Access, Right
from apps.accounts.mixins import signed_in
from apps.analyses.live import LivePage
from apps.core.views import Link, Page
from apps.core.wording import listing
from apps.fracas.selectors import inbox
from apps.growth.selectors import GrowthRow, charts_of, growth_rows, lru_rows
from apps.growth.tables import GrowthTable


class HomePage(Page):
    template_name = "reviews/home.html"
    title = "Home"
    section = "home"
    help_page = "getting-started"

    def get_actions(self) -> list[Link]:
        return [Link("New program", reverse("program-add"), primary=True)] * signed_in(self.request).is_office

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        accesses = Access.for_programs(signed_in(self.request))
        inboxes = [waiting for waiting in map(inbox, accesses) if waiting.links]
        return super().get_context_data(programs=[access.program for access in accesses], inboxes=inboxes)


class DashboardPage(LivePage):
    template_name = "reviews/dashboard.html"
    title = "Dashboard"
    section = "dashboard"
    help_page = "growth#the-dashboard"

    def get_actions(self) -> list[Link]:
        url = self.access.url
        actions = [
            Link("Import a file", url("import-add")),
            Link("Log hours", url("hours-add")),
            Link("Report a failure", url("failure-add"), primary=True),
        ]
        return actions if self.access.has(Right.REPORT) else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rows = growth_rows(self.access)
        lrus = lru_rows(self.access, rows)
        tests = sorted((row for row in rows if row.item is None), key=lambda row: row.recency, reverse=True)
        return super().get_context_data(
            tests=tests,
            waiting=inbox(self.access, most=0).links,
            charts=charts_of(tests[0])[:1] if tests else [],
            headline=headline(lrus),
            table=GrowthTable(lrus, orderable=False) if lrus else None,
            **kwargs,
        )


def headline(lrus: list[GrowthRow]) -> str:
    """The rows come worst first, and those in trouble are named."""
    parts = []
    for status, rows in groupby(lrus, key=lambda row: row.status):
        names = [str(row.item) for row in rows]
        parts.append(f"{status}: {listing(names, 3) if status.tone == 'bad' else len(names)}.")
    return " ".join(parts)
