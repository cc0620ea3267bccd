"""How the reporting system itself is doing. All of it is counted in SQL."""

import math
from collections import Counter
from datetime import timedelta
from itertools import pairwise
from typing import Any

from django.db.models import Count, DurationField, ExpressionWrapper, F, Min, Q, QuerySet
from django.db.models.functions import Lower
from django.utils import timezone

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.wording import count
from apps.fracas.counting import LEFT_OUT, UNSETTLED, Rules, counted, with_scoring
from apps.fracas.models import FailureReport, State
from apps.fracas.models.reports import Cause
from apps.fracas.selectors import OPEN, overdue
from apps.programs.models import Item
from apps.programs.tree import ItemTree

MOST_BARS = 10
AGES = (0, 8, 31, 91, 181, None)  # whole days since filing at which each band starts

Bar = tuple[str, int, Json]  # label, reports, and the filter that lists them


def oversight_figures(access: Access, reports: QuerySet[FailureReport], rules: Rules, item: Item | None) -> Json:
    """`item` is the one that the reports have been narrowed to, if any."""
    reports = reports.order_by()
    scorings = dict(with_scoring(reports, rules).values_list("scoring").annotate(Count("pk")))
    reasons = {words: scorings[scoring] for scoring, words in LEFT_OUT.items() if scoring in scorings}
    total, kept = sum(scorings.values()) - sum(reasons.values()), counted(reports, rules)
    bars = {
        "item": _by_item(access, kept, item),
        "mode": _by_mode(kept),
        "cause": _by_cause(kept),
        "part": _by_part(kept),
    }
    figures = {
        "reports": sum(scorings.values()),
        "counted": total,
        "unsettled": sum(scorings.get(scoring, 0) for scoring in UNSETTLED),
        "left_out": reasons,
        "paretos": {name: _pareto(each, total) for name, each in bars.items()},
        **_backlog(reports),
    }
    return {"summary": _summary(figures)} | figures


def _by_item(access: Access, reports: QuerySet[Any], within: Item | None) -> list[Bar]:
    """By LRU, until the filter is on one. Then by what is in it."""
    tree = ItemTree(access.visible(Item))
    inside = within is not None and within.level in (Item.Level.LRU, Item.Level.SRU)
    totals = Counter[str]()
    for pk, number in reports.values_list("item").annotate(Count("pk")):
        totals[tree.items[pk if inside else tree.lru_of(pk)].name] += number
    return [(name, number, {"item": name}) for name, number in totals.items()]


def _by_mode(reports: QuerySet[Any]) -> list[Bar]:
    rows = reports.exclude(mode=None).values_list("mode", "mode__name", "mode__item__name").annotate(Count("pk"))
    return [(f"{name} ({item})", number, {"mode": pk}) for pk, name, item, number in rows]


def _by_cause(reports: QuerySet[Any]) -> list[Bar]:
    rows = reports.exclude(cause="").values_list("cause").annotate(Count("pk"))
    return [(str(Cause(cause).label), number, {"cause": cause}) for cause, number in rows]


def _by_part(reports: QuerySet[Any]) -> list[Bar]:
    rows = reports.exclude(failed_part="").values(part=Lower("failed_part"))
    named = rows.annotate(name=Min("failed_part"), number=Count("pk"))
    return [(row["name"], row["number"], {"part": row["name"]}) for row in named]


def _pareto(bars: list[Bar], total: int) -> Json:
    ranked = sorted(bars, key=lambda bar: (-bar[1], bar[0]))
    return {
        "bars": [{"label": label, "reports": number, "query": query} for label, number, query in ranked[:MOST_BARS]],
        "rest": sum(number for _, number, _ in ranked[MOST_BARS:]),
        "not_given": total - sum(number for _, number, _ in ranked),
    }


def _backlog(reports: QuerySet[FailureReport]) -> Json:
    now, counts, labels = timezone.now(), {}, []
    for band, (first, following) in enumerate(pairwise(AGES)):
        aged = Q(filed_at__lte=now - timedelta(first)) if first else Q()
        if following:
            aged &= Q(filed_at__gt=now - timedelta(following))
        labels.append(f"{first} to {following - 1}" if following else f"{first} or more")
        counts[f"open_{band}"] = Count("pk", filter=OPEN & aged)
        counts[f"overdue_{band}"] = Count("pk", filter=overdue() & aged)
    found = reports.aggregate(
        closed=Count("pk", filter=Q(state=State.CLOSED)),
        checked=Count("confirmed"),
        unconfirmed=Count("pk", filter=Q(confirmed=False)),
        **counts,
    )
    ages = [
        {"days": label, "open": found[f"open_{band}"], "overdue": found[f"overdue_{band}"]}
        for band, label in enumerate(labels)
    ]
    return {
        "open": sum(band["open"] for band in ages),
        "overdue": sum(band["overdue"] for band in ages),
        "ages": ages,
        "closed": found["closed"],
        "median_days_to_close": _days_to_close(reports, found["closed"], 0.5),
        "p90_days_to_close": _days_to_close(reports, found["closed"], 0.9),
        "checked": found["checked"],
        "unconfirmed": found["unconfirmed"],
        "unconfirmed_share": found["unconfirmed"] / found["checked"] if found["checked"] else None,
    }


def _days_to_close(reports: QuerySet[FailureReport], closed: int, share: float) -> float | None:
    """Interpolated between the two nearest reports, as a spreadsheet's PERCENTILE does."""
    took = ExpressionWrapper(F("state_since") - F("filed_at"), DurationField())
    times = reports.filter(state=State.CLOSED).annotate(took=took).order_by("took").values_list("took", flat=True)
    fraction, rank = math.modf(max(closed - 1, 0) * share)
    days = [each / timedelta(1) for each in times[int(rank) : int(rank) + 2]]
    return max(days[0] + fraction * (days[-1] - days[0]), 0.0) if days else None


def _summary(figures: Json) -> str:
    if not figures["reports"]:
        return "There are no failure reports here."
    text = f"Of {count(figures['reports'], 'report')}, {figures['open']:,} {'is' if figures['open'] == 1 else 'are'} "
    text += f"open and {figures['overdue']:,} overdue."
    bars = figures["paretos"]["item"]["bars"]
    if len(bars) > 1 and bars[0]["reports"] > bars[1]["reports"]:
        text += f" {bars[0]['label']} has the most counted failures: {bars[0]['reports']:,} of {figures['counted']:,}."
    return text
