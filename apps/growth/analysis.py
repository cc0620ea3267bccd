"""The growth analysis of a test as a whole, and of each LRU in it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from apps.analyses.kinds import AnalysisKind, Findings, Json
from apps.core.wording import count, listing
from apps.fracas.counting import UNSETTLED, left_out
from apps.fracas.evidence import test_subjects
from apps.fracas.placement import Placed, Placement
from apps.growth import fitting, guards
from apps.growth.evidence import gather
from apps.growth.management import announce, manage
from apps.growth.observations import FailureTimes, Fleet, Observations, Periods
from apps.growth.selectors import headline
from apps.growth.verdict import conclude, overall_status
from apps.programs.models import Test
from relmath.growth import System


def compute(inputs: Json) -> Findings:
    found = _assess(inputs)
    if rescored := [each for each in inputs["excluded"] if each["scoring"] != "duplicate"]:
        otherwise = _assess(inputs | {"failures": inputs["failures"] + rescored, "excluded": []}).figures
        if (status := overall_status(otherwise)) != overall_status(found.figures):
            found.figures["warnings"].append(
                f"The status depends on scoring: with the {count(len(rescored), 'failure')} "
                f"left out by the board, it would be “{status}”."
            )
    return found


def _assess(inputs: Json) -> Findings:
    placement, confidence = Placement(inputs), inputs["confidence"]
    by_age = (
        not placement.is_dated and len(placement.own) > 1 and all(each.age is not None for each in placement.failures)
    )
    counted = [
        each for each in placement.failures if not (each.is_exact and (each.age if by_age else each.latest) == 0)
    ]

    observed = None
    if unplaced := [each.failure["label"] for each in counted if each.known_by == "nothing"]:
        reason = (
            f"These cannot be placed on the test’s hours: {listing(unplaced)}. Each needs a serial and unit hours, "
        )
        reason += "cumulative hours, or a date within a dated hours log."
        found = Findings(fitting.unfitted(len(counted), placement.hours, confidence) | {"no_fit_reason": reason})
    else:
        observed = _observations(placement, counted, by_age)
        found = fitting.fit_growth(
            observed, confidence, from_hours=inputs["duane_from_hours"], weighted=inputs["duane_weighted"]
        )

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
    if inputs["is_growth_test"] and not by_age and not inputs["mixed"]:
        figures["warnings"] += guards.thin_articles(placement)
    if isinstance(observed, FailureTimes | Periods):
        manage(Findings(figures, series), observed, placement, counted, inputs)
    elif inputs["plans"]:
        figures["warnings"].append(
            "The plan cannot be tracked until every failure has its place on the combined hours."
        )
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
    version=4,
    subjects=partial(test_subjects, kinds=[Test.Kind.GROWTH, Test.Kind.FIELD]),
    gather=gather,
    compute=compute,
    published=announce,
    headline=headline,
)
