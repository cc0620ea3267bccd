"""Compares an item's screened units with its unscreened ones, from the first screen on."""

import datetime
from collections.abc import Collection, Iterator

from django.db.models import Count, F, Max, Q, Sum

from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.analyses.models import Analysis
from apps.core.blocks import Block, Grid, Statement, figure
from apps.core.wording import count, estimate, level
from apps.ess.classes import CODES, LEFT_OUT, RemovalClass, usual_rules
from apps.ess.models import Removal, Screening
from apps.ess.study.evidence import classifier
from apps.programs.models import HoursEntry, Program, Test, Unit
from relmath.ess.bad_actors import rate_ratio_bounds


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    done = Screening.objects.filter(program=program, voided_at=None, date__isnull=False).order_by()
    return (Subject(item_id=pk) for pk in done.values_list("unit__item", flat=True).distinct())


def gather(analysis: Analysis) -> Json:
    listed = Screening.objects.filter(unit__item=analysis.item, voided_at=None).select_related("study").order_by("pk")
    done = {each.unit_id: each for each in listed if each.date}
    start = min(each.date for each in done.values() if each.date)
    end = Removal.objects.filter(program=analysis.program, voided_at=None).aggregate(last=Max("date"))["last"] or start
    class_of = classifier(next((each.study.code_rules for each in listed if each.study), usual_rules()))
    # Units that await their screen were chosen as bad, so they would flatter the comparison.
    others = Unit.objects.filter(item=analysis.item, voided_at=None).exclude(pk__in=listed.values("unit"))

    def classes(where: Q) -> dict[str, int]:
        found: dict[str, int] = {}
        for *codes, number in (
            Removal.objects.filter(where, voided_at=None)
            .order_by()
            .values_list("removal_class", *CODES)
            .annotate(number=Count("pk"))
        ):
            if (kind := class_of(*codes)) not in LEFT_OUT:
                found[kind] = found.get(kind, 0) + number
        return found

    log = HoursEntry.objects.filter(
        article__test__kind=Test.Kind.FIELD, voided_at=None, date__lte=end + datetime.timedelta(days=31)
    ).order_by()
    after_own = Q(article__unit__screenings__in=done.values(), date__gt=F("article__unit__screenings__date"))
    hours = dict(log.filter(after_own).values_list("article__unit").annotate(total=Sum("hours")))
    other_hours = log.filter(article__unit__in=others, date__gt=start).aggregate(total=Sum("hours"))["total"]
    by_hours = bool(hours and other_hours)
    return {
        "confidence": analysis.program.confidence,
        "basis": "hours" if by_hours else "unit-days",
        "screened": [
            [
                hours.get(pk, 0) if by_hours else max((end - (each.date or end)).days, 0),
                each.relative_rate,
                each.defects or 0,
            ]
            for pk, each in done.items()
        ],
        "screened_removals": classes(Q(unit__screenings__in=done.values(), date__gt=F("unit__screenings__date"))),
        "other_exposure": other_hours if by_hours else others.count() * max((end - start).days, 0),
        "other_removals": classes(Q(unit__in=others, date__gt=start)),
    }


def compute(inputs: Json) -> Findings:
    exposure, other_exposure = sum(each[0] for each in inputs["screened"]), inputs["other_exposure"]
    after, others = (sum(inputs[name].values()) for name in ("screened_removals", "other_removals"))
    lead = (
        f"{count(len(inputs['screened']), 'unit')} screened, "
        f"with {count(sum(each[2] for each in inputs['screened']), 'defect')} found."
    )
    figures = {
        "confidence": inputs["confidence"],
        "time_basis": inputs["basis"],
        "mtbr_ratio": None,
        "rates": [],
        "warnings": [],
    }
    if not exposure or not other_exposure or not others:
        return Findings(figures | {"summary": f"{lead} A comparison needs later removals, on unscreened units too."})
    lower, upper = rate_ratio_bounds(others, other_exposure, after, exposure, inputs["confidence"])
    ratio = others / other_exposure / (after / exposure) if after else None
    expected = others / other_exposure * sum(each[0] * each[1] for each in inputs["screened"])
    since = (
        f"{estimate(ratio)} times that of unscreened units ({level(inputs['confidence'])} "
        f"bounds {estimate(lower)} to {figure(upper)})"
        if ratio
        else f"at least {estimate(lower)} times that of unscreened units"
    )
    summary = (
        f"{lead} Their MTBR since is {since}. They have had {count(after, 'removal')}, "
        f"where about {estimate(expected, 2)} were expected of them without the screen."
    )
    rates = [
        [
            kind,
            1000 * inputs["screened_removals"].get(kind, 0) / exposure,
            1000 * inputs["other_removals"].get(kind, 0) / other_exposure,
        ]
        for kind in sorted(inputs["screened_removals"] | inputs["other_removals"])
    ]
    warnings = (
        ["Hours by serial are unknown, so the comparison is by calendar time."] if inputs["basis"] != "hours" else []
    )
    return Findings(
        figures
        | {
            "summary": summary,
            "mtbr_ratio": ratio,
            "lower": lower,
            "upper": upper,
            "removals": after,
            "expected_without": expected,
            "rates": rates,
            "warnings": warnings,
        }
    )


def check_blocks(figures: Json, title: str = "Did it work?") -> list[Block]:
    labels = dict(RemovalClass.choices)
    rows = [[labels.get(kind, "Unclassified"), *(figure(rate) for rate in rates)] for kind, *rates in figures["rates"]]
    grid = Grid(f"Removals per 1,000 {figures['time_basis']}", ["Class", "Screened", "Unscreened"], rows)
    return [Statement(figures["summary"], warnings=figures["warnings"], title=title), *([grid] if rows else [])]


SCREENING = AnalysisKind("screening", 1, subjects, gather, compute, topic="field")
