from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.accounts.mixins import InProgram, signed_in
from apps.accounts.models import User
from apps.analyses.kinds import Json
from apps.analyses.live import LivePage
from apps.core.blocks import Grid, Statement
from apps.core.display import display
from apps.core.tables import NumberColumn, StatusColumn, Table
from apps.core.views import Link, ListPage, Page
from apps.fracas.selectors import how_many, inbox
from apps.reviews.attention import standing
from apps.reviews.blocks import MTBF_HEADERS, MTBF_NOTE, dashboard_blocks, mtbf_figure
from apps.reviews.models import ActionItem
from apps.reviews.search import MOST, search
from apps.reviews.snapshot import MTBFS, current_snapshot, status_of


def portfolio(user: User) -> list[tuple[Access, Json]]:
    lines = [(access, standing(current_snapshot(access), access)) for access in Access.for_programs(user)]
    return sorted(lines, key=lambda line: (line[1]["status"].rank, line[1]["name"]))


class PortfolioPage(Page):
    template_name = "reviews/portfolio.html"
    title = "Portfolio"
    section = "home"
    help_page = "dashboards#portfolio"

    def get_actions(self) -> list[Link]:
        return [Link("New program", reverse("program-add"), primary=True, offered=signed_in(self.request).is_office)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        lines = portfolio(signed_in(self.request))
        inboxes = [waiting for access, _ in lines if (waiting := inbox(access)).links]
        return super().get_context_data(
            lines=[line | {"program": access.program} for access, line in lines], inboxes=inboxes
        )


class DashboardPage(LivePage):
    template_name = "reviews/dashboard.html"
    title = "Dashboard"
    section = "dashboard"
    help_page = "dashboards#program-dashboard"
    report = "program"

    def get_actions(self) -> list[Link]:
        url, reports = self.access.url, self.access.has(Right.REPORT)
        return [
            Link("Present", url("present")),
            Link("All LRUs", url("lru-list")),
            Link("Import a file", url("import-add"), offered=reports),
            Link("Log hours", url("hours-add"), offered=reports),
            Link("Report a failure", url("failure-add"), primary=True, offered=reports),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        snapshot = current_snapshot(self.access)
        parts = dashboard_blocks(snapshot, self.access) if snapshot["lrus"] or snapshot["tests"] else []
        waiting = inbox(self.access, most=0).links
        late = self.access.live(ActionItem).filter(closed_on=None, due_on__lt=timezone.localdate())
        if number := how_many(late, "action item"):
            waiting.append(Link(f"{number} overdue", self.access.url("task-list", open="true", sort="due_on")))
        return super().get_context_data(parts=parts, waiting=waiting, **kwargs)


class MtbfColumn(NumberColumn):
    def __init__(self, name: str, header: str) -> None:
        super().__init__(header, accessor=f"{name}__mtbf", empty_values=())
        self.name = name

    def render(self, record: Json) -> str:  # type: ignore[override]
        return display(mtbf_figure(self.name, record[self.name]))


class LruTable(Table):
    name = tables.Column("LRU", linkify=lambda record: record["url"])
    required, predicted, growth, demonstrated, field = map(MtbfColumn, MTBFS, MTBF_HEADERS)
    trend = tables.Column("Trend")
    status = StatusColumn("Status", status=status_of)


class LruListPage(InProgram, ListPage):
    title = "MTBF of each LRU"
    intro = MTBF_NOTE
    section = "dashboard"
    help_page = "dashboards#the-five-mtbfs"
    table_class = LruTable
    empty_text = "There are no LRUs for you to see yet."

    def get_queryset(self) -> list[Json]:
        return list(current_snapshot(self.access)["lrus"])


class SearchPage(InProgram, Page):
    template_name = "reviews/search.html"
    title = "Search"
    help_page = "dashboards#search"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        text = self.request.GET.get("find", "")[:200]
        grids = [
            Grid(
                kind,
                ["Name", "About"],
                [[Link(each["name"], each["url"]), each["about"]] for each in found],
                "Only the newest are shown. Add a word to narrow the search." if len(found) >= MOST else "",
            )
            for kind, found in search(self.access, text).items()
            if found
        ]
        nothing = (
            f"No item, serial, report or mode matches “{text}”."
            if text
            else "Type a name, number or symptom in the search box."
        )
        return super().get_context_data(parts=grids or [Statement(nothing)])
