"""How the reporting system itself is doing."""

from collections import Counter, defaultdict
from datetime import timedelta
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import Count, FloatField, Func, Q, QuerySet
from django.utils import timezone

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.wording import count
from apps.fracas.counting import LEFT_OUT, UNSETTLED, Rules, with_scoring
from apps.fracas.models import FailureMode, FailureReport, State
from apps.fracas.models.reports import Cause
from apps.fracas.oversight.filters import OversightFilterSet
from apps.fracas.selectors import OPEN, overdue
from apps.programs.caching import until_written
from apps.programs.models import Item
from apps.programs.tree import ItemTree

MOST_BARS = 10
AGES = (0, 8, 31, 91, 181, None)  # whole days since filing at which each band starts

Bar = tuple[str, int, Json]  # label, reports, and the filter that lists them


class DaysToClose(Func):
    """Django's own difference of two times calls back into Python for each row on SQLite."""

    template = "EXTRACT(EPOCH FROM %(expressions)s)::float / 86400"
    arg_joiner = " - "
    output_field = FloatField()

    def __init__(self) -> None:
        super().__init__("state_since", "filed_at")

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, template="julianday(%(expressions)s)", arg_joiner=") - julianday(")


def oversight_figures(access: Access, filters: OversightFilterSet) -> Json:
    def read() -> Json:
        return _figures(access, filters.qs.order_by(), filters.chosen_rules, filters.form.cleaned_data["item"])

    return until_written(access, ("oversight", filters.list_query, filters.form.cleaned_data["rules"]), read)


def _figures(access: Access, reports: QuerySet[FailureReport], rules: Rules, item: Item | None) -> Json:
    """`item` is the one that the reports have been narrowed to, if any."""
    scorings, tallies = Counter[str](), {name: Counter[Any]() for name in ("item", "mode", "cause", "failed_part")}
    for scoring, *values, number in with_scoring(reports, rules).values_list("scoring", *tallies).annotate(Count("pk")):
        scorings[scoring] += number
        for tally, value in zip(tallies.values(), values, strict=True):
            if value and scoring not in LEFT_OUT:
                tally[value] += number
    reasons = {words: scorings[scoring] for scoring, words in LEFT_OUT.items() if scoring in scorings}
    total = scorings.total() - sum(reasons.values())
    bars = {
        "item": _by_item(access, tallies["item"], item),
        "mode": _by_mode(access, tallies["mode"]),
        "cause": [(str(Cause(cause).label), number, {"cause": cause}) for cause, number in tallies["cause"].items()],
        "part": _by_part(tallies["failed_part"]),
    }
    figures = {
        "reports": scorings.total(),
        "counted": total,
        "unsettled": sum(scorings[scoring] for scoring in UNSETTLED),
        "left_out": reasons,
        "paretos": {name: _pareto(each, total) for name, each in bars.items()},
        **_backlog(reports),
    }
    return {"summary": _summary(figures)} | figures


def _by_item(access: Access, tally: Counter[int], within: Item | None) -> list[Bar]:
    """By LRU, until the filter is on one. Then by what is in it."""
    tree = ItemTree(access.visible(Item))
    inside = within is not None and within.level in (Item.Level.LRU, Item.Level.SRU)
    totals = Counter[str]()
    for pk, number in tally.items():
        totals[tree.items[pk if inside else tree.lru_of(pk)].name] += number
    return [(name, number, {"item": name}) for name, number in totals.items()]


def _by_mode(access: Access, tally: Counter[int]) -> list[Bar]:
    modes = access.visible(FailureMode).order_by().values_list("pk", "name", "item__name")
    return [(f"{name} ({item})", tally[pk], {"mode": pk}) for pk, name, item in modes if pk in tally]


def _by_part(tally: Counter[str]) -> list[Bar]:
    """Case does not tell parts apart."""
    spellings = defaultdict(list)
    for part in sorted(tally):
        spellings[part.lower()].append(part)
    return [(same[0], sum(tally[part] for part in same), {"part": same[0]}) for same in spellings.values()]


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
        counts[f"open_{band}"] = Count("pk", filter=aged or None)
        counts[f"overdue_{band}"] = Count("pk", filter=overdue() & aged)
    found = reports.filter(OPEN).aggregate(**counts)
    found |= reports.aggregate(checked=Count("confirmed"), unconfirmed=Count("pk", filter=Q(confirmed=False)))
    days = list(reports.filter(state=State.CLOSED).values_list(DaysToClose(), flat=True))
    # Interpolated between the two nearest reports, as a spreadsheet's PERCENTILE does.
    median, p90 = np.percentile(days, [50, 90]).clip(0).tolist() if days else (None, None)
    ages = [
        {"days": label, "open": found[f"open_{band}"], "overdue": found[f"overdue_{band}"]}
        for band, label in enumerate(labels)
    ]
    return {
        "open": sum(band["open"] for band in ages),
        "overdue": sum(band["overdue"] for band in ages),
        "ages": ages,
        "closed": len(days),
        "median_days_to_close": median,
        "p90_days_to_close": p90,
        "checked": found["checked"],
        "unconfirmed": found["unconfirmed"],
        "unconfirmed_share": found["unconfirmed"] / found["checked"] if found["checked"] else None,
    }


def _summary(figures: Json) -> str:
    if not figures["reports"]:
        return "There are no failure reports here."
    text = f"Of {count(figures['reports'], 'report')}, {figures['open']:,} {'is' if figures['open'] == 1 else 'are'} "
    text += f"open and {figures['overdue']:,} overdue."
    bars = figures["paretos"]["item"]["bars"]
    if len(bars) > 1 and bars[0]["reports"] > bars[1]["reports"]:
        text += f" {bars[0]['label']} has the most counted failures: {bars[0]['reports']:,} of {figures['counted']:,}."
    return text
