"""The growth analysis of a test as a whole, and of each LRU in it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from apps.analyses.kinds import AnalysisKind, Findings, Json
from apps.analyses.models import Analysis
from apps.core.wording import count, listing
from apps.fracas.counting import UNSETTLED, left_out
from apps.fracas.evidence import gather_evidence, test_subjects
from apps.fracas.placement import Placed, Placement
from apps.growth import fitting
from apps.growth.observations import FailureTimes, Fleet, Observations, Periods
from apps.growth.verdict import conclude
from apps.programs.models import Item, Test
from relmath.growth import System


def gather(analysis: Analysis) -> Json:
    assert analysis.test is not None
    evidence, item = gather_evidence(analysis.test, analysis.item), analysis.item
    kinds = {article["item"] for article in evidence["articles"] if article["fitted"]}
    if item is None:
        # The test as a whole has a requirement only when it tests one kind of item.
        kinds = kinds or set(analysis.test.failures.filter(voided_at=None).values_list("item", flat=True))
        item = Item.objects.get(pk=min(kinds)) if len(kinds) == 1 else None
    return evidence | {
        "confidence": analysis.program.confidence,
        "required_mtbf": item.required_mtbf if item else None,
        "mixed": item is None and len(kinds) > 1,
    }


def compute(inputs: Json) -> Findings:
    placement, confidence = Placement(inputs), inputs["confidence"]
    by_age = (
        not placement.is_dated and len(placement.own) > 1 and all(each.age is not None for each in placement.failures)
    )
    counted = [
        each for each in placement.failures if not (each.is_exact and (each.age if by_age else each.latest) == 0)
    ]

    if unplaced := [each.failure["label"] for each in counted if each.known_by == "nothing"]:
        reason = (
            f"These cannot be placed on the test’s hours: {listing(unplaced)}. Each needs a serial and unit hours, "
        )
        reason += "cumulative hours, or a date within a dated hours log."
        found = Findings(fitting.unfitted(len(counted), placement.hours, confidence) | {"no_fit_reason": reason})
    else:
        found = fitting.fit_growth(_observations(placement, counted, by_age), confidence)

    figures = found.figures
    fitting.leave_out(figures, len(placement.failures) - len(counted), fitting.AT_HOUR_ZERO)
    fitting.leave_out(figures, len(placement.waiting), "dated after the last logged period, until its hours are logged")
    figures["warnings"] += [*placement.warnings, *_cautions(inputs, counted)]
    figures |= {
        "time_basis": _time_basis(placement, by_age),
        "by_age": by_age,
        "logged_to": placement.logged_to,
    }
    figures["left_out"] |= left_out(failure["scoring"] for failure in inputs["excluded"])
    figures["unsettled"] = sum(each.failure["scoring"] in UNSETTLED for each in counted)
    figures["articles"] = len(placement.own)
    series = found.series
    if len(placement.own) > 1 and counted and not inputs["mixed"] and all(each.age is not None for each in counted):
        series |= fitting.mcf_series(_systems(placement, counted, per_unit=False), confidence)
    return Findings(conclude(figures, inputs["required_mtbf"]), series)


def _observations(placement: Placement, counted: list[Placed], by_age: bool) -> Observations:
    if not all(each.is_exact for each in counted) and placement.hours:
        ends = placement.period_ends
        periods = np.searchsorted(ends, [min(each.latest, ends[-1]) - 1e-6 for each in counted])
        return Periods(ends, np.bincount(periods, minlength=len(ends)).tolist())
    if by_age:
        counted = sorted(counted, key=lambda each: (each.age or 0) * placement.weights[each.article or 0])
    ids, labels = [each.failure["id"] for each in counted], [each.failure["label"] for each in counted]
    if by_age:
        return Fleet(_systems(placement, counted, per_unit=True), ids, labels)
    times = [each.latest for each in counted]
    at_failure = bool(times) and times[-1] >= placement.hours - 1e-6
    return FailureTimes(times, times[-1] if at_failure else placement.hours, at_failure, ids, labels)


def _systems(placement: Placement, counted: list[Placed], *, per_unit: bool) -> list[System]:
    """Each article on its own hours; `per_unit` multiplies them by the number of the item fitted in it."""
    ages: dict[int | None, list[float]] = {index: [] for index in placement.own}
    for each in counted:
        if each.age:
            ages[each.article].append(each.age)
    scales = {index: placement.weights[index] if per_unit else 1 for index in placement.own}
    return [
        System(np.sort(ages[index]) * scale, placement.meters[index].total * scale)
        for index, scale in scales.items()
        if placement.meters[index].total
    ]


def _cautions(inputs: Json, counted: list[Placed]) -> Iterator[str]:
    if dated := [each.failure["label"] for each in counted if each.known_by == "date"]:
        yield (
            f"Only a date is known for {count(len(dated), 'failure')} ({listing(dated, 3)}), so failures are "
            "counted by period of the hours log, with the grouped estimator."
        )
    if inputs["mixed"]:
        yield (
            "This test pools different items, "
            "so its MTBF is neither that of any one of them nor a system’s. See each LRU."
        )


def _time_basis(placement: Placement, by_age: bool) -> str:
    articles = count(len(placement.own), "article")
    if by_age:
        return f"Each article’s own hours, for {articles}"
    if not placement.own:
        return "Cumulative hours as reported"
    fitted = max(placement.weights)
    return f"Combined operating hours of {articles}" + (f", with {fitted} units fitted in each" if fitted > 1 else "")


GROWTH = AnalysisKind(
    name="growth",
    version=2,
    subjects=partial(test_subjects, kinds=[Test.Kind.GROWTH, Test.Kind.FIELD]),
    gather=gather,
    compute=compute,
)
