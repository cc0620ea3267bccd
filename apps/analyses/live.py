"""Pages that swap in a newer result by themselves."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse

from apps.accounts.mixins import InProgram
from apps.analyses.models import Analysis
from apps.analyses.recovery import live_workers
from apps.core.views import Page


@dataclass(frozen=True)
class Freshness:
    stamp: str  # changes whenever the page would
    waiting: bool
    no_worker: bool
    error: str


def freshness(analyses: QuerySet[Analysis]) -> Freshness:
    totals = analyses.aggregate(
        results=Sum("result"),  # not revisions, which a competitor's records also raise
        stale=Count("pk", filter=Q(settled_revision__lt=F("revision"))),
        failed=Count("pk", filter=~Q(error="")),
    )
    no_worker = bool(totals["stale"]) and not live_workers().exists()
    error = analyses.exclude(error="").values_list("error", flat=True)[0] if totals["failed"] else ""
    return Freshness("-".join(map(str, [*totals.values(), no_worker])), bool(totals["stale"]), no_worker, error)


class LivePage(InProgram, Page):
    """Its template extends analyses/live.html, which polls this same view with the stamp that it shows."""

    def get_analyses(self) -> QuerySet[Analysis]:
        return self.access.live(Analysis)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Read before the results, so that a result which arrives in between is fetched on the next poll.
        state = freshness(self.get_analyses())
        if request.headers.get("X-Stamp") == state.stamp:
            return HttpResponse(status=204)
        return self.render_to_response(self.get_context_data(freshness=state))
