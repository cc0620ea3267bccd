"""Observed MTBF, repair times and availability of a test as a whole and of each LRU in it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial
from statistics import fmean

from apps.analyses.kinds import AnalysisKind, Findings, Json
from apps.analyses.models import Analysis
from apps.core.wording import count, listing
from apps.fracas.article_meters import midday
from apps.fracas.counting import LEFT_OUT, left_out, with_scoring
from apps.fracas.evidence import gather_evidence, test_subjects
from apps.fracas.models import FailureReport, RuleSet
from apps.fracas.models.scoring import STANDARD_RULES
from apps.fracas.placement import Placed, Placement
from apps.programs.models import Test
from apps.programs.tree import ItemTree
from relmath.mtbf import mtbf_interval

ALL_TIME = "All time"
WAITING = "dated after the last logged period"
HEADLINE = ("hours", "failures", "mtbf", "lower", "upper", "mttr", "availability", "left_out", "warnings")


def gather(analysis: Analysis) -> Json:
    test = analysis.test
    assert test is not None
    evidence = gather_evidence(test, analysis.item)
    failures = sorted(evidence.pop("failures") + evidence.pop("excluded"), key=lambda failure: failure["id"])
    reports = FailureReport.objects.filter(test=test, voided_at=None)
    if analysis.item:
        reports = reports.filter(item__in=ItemTree.of(analysis.program).subtree(analysis.item.pk))
    times = {
        pk: {"repair_hours": repair, "down_hours": down}
        for pk, repair, down in reports.values_list("pk", "repair_hours", "down_hours")
    }
    failures = [failure | times[failure["id"]] for failure in failures if failure["id"] in times]

    own = test.rule_set
    rule_sets = [{"name": own.name if own else STANDARD_RULES, "scorings": [each["scoring"] for each in failures]}]
    for rules in (None, *RuleSet.objects.filter(program=analysis.program, voided_at=None)):
        if rules != own:
            scorings = dict(with_scoring(reports, rules).values_list("pk", "scoring"))
            rule_sets.append(
                {
                    "name": rules.name if rules else STANDARD_RULES,
                    "scorings": [scorings.get(each["id"], "unscored") for each in failures],
                }
            )
    return evidence | {"failures": failures, "rule_sets": rule_sets, "confidence": analysis.program.confidence}


def compute(inputs: Json) -> Findings:
    """The first rule set is the test's own."""
    rows = []
    for position, rules in enumerate(inputs["rule_sets"]):
        scored = [each | {"scoring": s} for each, s in zip(inputs["failures"], rules["scorings"], strict=True)]
        rows += [row | {"rules": rules["name"], "own_rules": not position} for row in _rows(inputs, scored)]
    figures = {name: rows[0][name] for name in HEADLINE}
    return Findings(
        figures | {"confidence": inputs["confidence"], "time_basis": _time_basis(inputs)}, {"periods": rows}
    )


def _rows(inputs: Json, scored: list[Json]) -> Iterator[Json]:
    placement = Placement(inputs | {"failures": [each for each in scored if each["scoring"] not in LEFT_OUT]})
    excluded = [each for each in scored if each["scoring"] in LEFT_OUT]
    counted, confidence = [each.failure for each in placement.failures], inputs["confidence"]

    known = hours_cover_failures(placement)
    whole = _row(placement.hours, counted, excluded + placement.waiting, confidence, known, _ends_at_failure(placement))
    warnings = placement.warnings
    if not known:
        warnings.append("No hours are logged and some failures give none, so there is no MTBF.")
    if len({article["item"] for article in inputs["articles"] if article["fitted"]}) > 1:
        warnings.append("The hours of different kinds of article are pooled here.")
    yield whole | {"length": "all", "period": ALL_TIME, "warnings": warnings + whole["warnings"]}
    if placement.is_dated:
        yield from _calendar_rows(placement, excluded, confidence)


def hours_cover_failures(placement: Placement) -> bool:
    """Without a log the hours end at the last reading, which says nothing of a failure that has none."""
    return placement.is_logged or all(each.is_exact for each in placement.failures)


def _ends_at_failure(placement: Placement) -> bool:
    return any(each.is_exact and each.latest >= placement.hours - 1e-6 for each in placement.failures)


def _calendar_rows(placement: Placement, excluded: list[Json], confidence: float) -> Iterator[Json]:
    clock = placement.clock
    days = [(each, _day(placement, each)) for each in placement.failures]
    undated = [each.failure["label"] for each, day in days if day is None]
    # Hours that a failure shows to have been run past the log belong to that failure's period.
    surplus, surplus_day = placement.hours - clock.total, days[-1][1] if days else None

    for length, months in (("year", 12), ("quarter", 3)):
        counted, omitted, hours = defaultdict(list), defaultdict(list), defaultdict[int, float](float)
        for each, day in days:
            if day is not None:
                counted[_period(day, months)].append(each.failure)
        for failure in excluded + placement.waiting:
            if day := midday(failure["date"]):
                omitted[_period(day, months)].append(failure)
        for period in range(_period(clock.days[0], months), _period(clock.days[-1], months) + 1):
            if run := round(clock.at(_opening(period + 1, months)) - clock.at(_opening(period, months)), 6):
                hours[period] = run
        if surplus > 1e-6 and surplus_day:
            hours[_period(surplus_day, months)] += surplus

        for period in sorted({*hours, *counted, *omitted}):
            row = _row(hours[period], counted[period], omitted[period], confidence, known=not undated)
            if undated:
                row["warnings"].append(f"No MTBF by period, since these have no date: {listing(undated)}.")
            year, part = divmod(period, 12 // months)
            yield row | {"length": length, "period": f"{year} Q{part + 1}" if length == "quarter" else str(year)}


def _day(placement: Placement, placed: Placed) -> float | None:
    return midday(placed.failure["date"]) or (placement.clock.day_of(placed.latest) if placed.is_exact else None)


def _period(day: float, months: int) -> int:
    """Periods are numbered from year 0. A whole number of days is the end of that day."""
    when = date.fromordinal(max(math.ceil(day), 1))
    return (when.year * 12 + when.month - 1) // months


def _opening(period: int, months: int) -> float:
    year, month = divmod(period * months, 12)
    return date(year, month + 1, 1).toordinal() - 1


def _row(
    hours: float, failures: list[Json], omitted: list[Json], confidence: float, known: bool, at_failure: bool = False
) -> Json:
    number, warnings = len(failures), []
    bounds = mtbf_interval(hours, number, confidence, failure_terminated=at_failure) if hours and known else None
    mtbf = hours / number if bounds and number else None

    def mean(field: str, name: str) -> float | None:
        times = [failure[field] for failure in failures if failure[field] is not None]
        if 0 < len(times) < number:
            warnings.append(f"The mean {name} rests on {len(times):,} of {number:,} failures.")
        return fmean(times) if times else None

    def availability(outage: float | None) -> float | None:
        return None if mtbf is None or outage is None else mtbf / (mtbf + outage)

    mttr, down = mean("repair_hours", "repair time"), mean("down_hours", "down time")
    reasons = left_out(failure["scoring"] for failure in omitted)
    if waiting := len(omitted) - sum(reasons.values()):
        reasons[WAITING] = waiting
    return {
        "hours": hours or None,
        "failures": number,
        "left_out": reasons,
        "mtbf": mtbf,
        "lower": bounds.lower if bounds else None,
        "upper": bounds.upper if bounds else None,
        "mttr": mttr,
        "mean_down_time": down,
        "availability": availability(mttr),
        "operational_availability": availability(down),
        "warnings": warnings,
    }


def _time_basis(inputs: Json) -> str:
    fitted = [article["fitted"] for article in inputs["articles"] if article["fitted"]]
    if not fitted:
        return "Cumulative hours as reported"
    each = ", times the units fitted in each" if max(fitted) > 1 else ""
    return f"Combined operating hours of {count(len(fitted), 'article')}{each}"


OBSERVED = AnalysisKind(
    name="observed",
    version=1,
    subjects=partial(test_subjects, kinds=Test.Kind.values),
    gather=gather,
    compute=compute,
)
