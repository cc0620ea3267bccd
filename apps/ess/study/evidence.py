"""Reads what a study needs. The database does the counting, so a million removals never come out of it."""

import calendar
import datetime
from collections import Counter, defaultdict
from functools import cache
from typing import Any

from django.db.models import Count, Max, Min, Q, QuerySet, Sum

from apps.analyses.kinds import Json
from apps.ess.classes import CODES, LEFT_OUT, classify
from apps.ess.models import FleetHours, Removal, Screening, Study
from apps.fracas.evidence import iso
from apps.programs.models import HoursEntry, Item, Test, Unit
from apps.programs.tree import ItemTree

TOP_LRUS = 25
TERMS = (
    "age_years",
    "overhauled",
    "judgement",
    "basis",
    "low_c",
    "high_c",
    "dwell_minutes",
    "screen_hours",
    "survey",
    "proposed",
    "service_life",
    "cost_per_removal",
    "savings_factor",
    "defect_yield",
    "labour",
    "cost_per_repair",
    "setup_cost",
    "units_per_month",
    "hours_per_month",
    "programs",
    "budget",
)
Period = tuple[datetime.date, datetime.date]


def classifier(rules: list[Json]) -> Any:
    return cache(lambda given, *codes: classify(given, codes, rules))


def gather_study(study: Study) -> Json:
    tree, everything = (
        ItemTree.of(study.program),
        Removal.objects.filter(program=study.program, voided_at=None).order_by(),
    )
    period, class_of = _period(study, everything), classifier(study.code_rules)
    removals = everything.filter(date__range=period) if period else everything
    left_out, mixes, srus = (
        Counter[str](),
        defaultdict[int, Counter[str]](Counter),
        defaultdict[int, Counter[str]](Counter),
    )
    for item, sru, *codes, number in removals.values_list("item", "sru", "removal_class", *CODES).annotate(
        number=Count("pk")
    ):
        if (kind := class_of(*codes)) in LEFT_OUT:
            left_out[LEFT_OUT[kind]] += number
            continue
        mixes[lru := tree.lru_of(item)][kind] += number
        if name := sru or (tree.items[item].name if item != lru else ""):
            srus[lru][name] += number
    left_out["outside the period, or undated"] = (
        everything.count() - left_out.total() - sum(mix.total() for mix in mixes.values())
    )

    ranked = sorted(mixes, key=lambda pk: (-mixes[pk].total(), tree.items[pk].name))
    fleets = _fleets(study, period)
    detailed = [pk for rank, pk in enumerate(ranked) if rank < TOP_LRUS or pk == study.candidate_id]
    serials = _serials(study, detailed, removals, period)
    return {name: getattr(study, name) for name in TERMS} | {
        "name": study.name,
        "period": period and [iso(day) for day in period],
        "candidate": study.candidate_id,
        "left_out": dict(sorted((+left_out).items())),
        "lrus": [
            _lru(tree, tree.items[pk], fleets)
            | {
                "classes": dict(sorted(mixes[pk].items())),
                "srus": dict(sorted(srus[pk].items())),
                "serials": serials.get(pk),
            }
            for pk in ranked
        ],
    }


def _period(study: Study, removals: QuerySet[Removal]) -> Period | None:
    dates = removals.aggregate(first=Min("date"), last=Max("date"))
    if (last := study.date_to or dates["last"]) is None:
        return None
    return study.date_from or max(last - datetime.timedelta(days=364), min(dates["first"] or last, last)), last


def _fleets(study: Study, period: Period | None) -> dict[int, Json]:
    """By system: its hours in the period, with a month that is partly in it counted in proportion."""
    fleets: dict[int, Json] = defaultdict(lambda: {"hours": 0.0, "systems": 0, "days": 0})
    for month in FleetHours.objects.filter(program=study.program, voided_at=None).order_by("date") if period else ():
        assert period is not None
        length = calendar.monthrange(month.date.year, month.date.month)[1]
        if (days := (min(month.date.replace(day=length), period[1]) - max(month.date, period[0])).days + 1) > 0:
            fleet = fleets[month.item_id]
            fleet.update(
                hours=fleet["hours"] + month.hours * days / length,
                systems=max(fleet["systems"], month.systems or 0),
                days=fleet["days"] + days,
            )
    return dict(fleets)


def _lru(tree: ItemTree, item: Item, fleets: dict[int, Json]) -> Json:
    fitted = tree.fitted(item.pk)
    system = next((pk for pk in fitted if pk in fleets), None)
    return {
        "id": item.pk,
        "name": item.name,
        "equipment": tree.items[item.parent_id].name if item.parent_id else item.name,
        "required_mtbf": item.required_mtbf,
        "unit_cost": item.unit_cost and float(item.unit_cost),
        "fleet": fleets[system] | {"fitted": fitted[system]} if system else None,
    }


def _serials(
    study: Study, items: list[int], removals: QuerySet[Removal], period: Period | None
) -> dict[int, list[Any]]:
    """For each unit: id, serial, built on, already listed, and its removals and hours in each half of the period."""
    early = Q(date__lte=period[0] + (period[1] - period[0]) / 2) if period else Q(pk__isnull=False)
    class_of, counts = classifier(study.code_rules), defaultdict[Any, list[float]](lambda: [0, 0, 0.0, 0.0])
    sums = {
        "early": Count("pk", filter=early),
        "number": Count("pk"),
        "early_hours": Sum("hours_run", filter=early, default=0),
        "hours": Sum("hours_run", default=0),
    }
    for unit, *codes, first, number, early_hours, hours in (
        removals.filter(item__in=items).values_list("unit", "removal_class", *CODES).annotate(**sums).iterator(10_000)
    ):
        row, counted = counts[unit], class_of(*codes) not in LEFT_OUT
        row[:] = (
            row[0] + first * counted,
            row[1] + (number - first) * counted,
            row[2] + early_hours,
            row[3] + hours - early_hours,
        )
    logged = HoursEntry.objects.filter(
        article__unit__item__in=items, article__test__kind=Test.Kind.FIELD, voided_at=None
    ).order_by()
    logged = logged.filter(date__range=period) if period else logged
    for unit, early_hours, hours in logged.values_list("article__unit").annotate(
        early=Sum("hours", filter=early, default=0), total=Sum("hours")
    ):
        counts[unit][2:] = early_hours, hours - early_hours

    listed = set(Screening.objects.filter(program=study.program, voided_at=None).values_list("unit", flat=True))
    serials: dict[int, list[Any]] = {pk: [] for pk in items}
    for pk, item, serial, built_on in (
        Unit.objects.filter(item__in=items, voided_at=None)
        .order_by("pk")
        .values_list("pk", "item", "serial", "built_on")
    ):
        serials[item].append([pk, serial, iso(built_on), pk in listed, *(round(each, 4) for each in counts[pk])])
    return serials
