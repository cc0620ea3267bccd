"""Views of a test's past that a cumulative curve hides: recent hours, failure modes and fixes."""

from collections import Counter

import numpy as np

from apps.analyses.kinds import Json
from apps.fracas.article_meters import day_number
from apps.fracas.placement import Placed, Placement
from apps.growth.fitting import thinned
from apps.growth.observations import FailureTimes, Periods
from relmath.growth.planning import PlannedCurve
from relmath.growth.projection import share_of_modes_seen
from relmath.growth.tracking import window_failures
from relmath.mtbf import mtbf_interval


def recent_window(
    observed: FailureTimes | Periods, current_mtbf: float, confidence: float, plan: PlannedCurve | None
) -> tuple[Json, Json]:
    """The latest window's figures, and the series of all. A window is 4 MTBFs, kept to 20-50% of the test."""
    total = observed.hours
    window = min(max(4 * current_mtbf, total / 5), total / 2)
    if isinstance(observed, Periods):
        edges, times = np.array([0, *observed.ends]), np.repeat(observed.ends, observed.counts)
        stops = edges[edges >= window][-40:]
        # A window holds whole periods.
        widths = [stop - edges[np.abs(edges[edges < stop] - (stop - window)).argmin()] for stop in stops]
    else:
        times, stops = np.asarray(observed.times), np.linspace(window, total, 25)
        widths = [window] * len(stops)
    spans = [
        (float(stop), float(width), int(window_failures(times, stop, width)))
        for stop, width in zip(stops, widths, strict=True)
    ]
    _, width, number = spans[-1]
    bounds = mtbf_interval(width, number, confidence)
    latest = {
        "hours": width,
        "failures": number,
        "mtbf": width / number if number else None,
        "lower": bounds.lower,
        "upper": bounds.upper,
    }
    series = {
        "hours": [stop for stop, _, _ in spans],
        "mtbf": [width / number if number else None for _, width, number in spans],
        "planned": [plan.window_mtbf(stop, width) for stop, width, _ in spans] if plan else None,
    }
    return latest, series


def discovery(counted: list[Placed], placement: Placement, inputs: Json) -> tuple[Json | None, Json | None]:
    """The staircase of distinct modes, those still unseen, and systematic failures to residual ones."""
    modes = inputs["modes"]
    first = {each.failure["mode"]: each.latest for each in reversed(counted) if each.failure["mode"]}
    if not first:
        return None, None
    per_article = (
        sum(placement.meters[index].total for index in placement.own) / len(placement.own)
        if placement.own
        else placement.hours
    )
    seen = share_of_modes_seen(per_article, inputs["discovery_hours"])

    def ratio(failures: list[Placed]) -> Json:
        origins = Counter(modes[str(each.failure["mode"])]["origin"] for each in failures if each.failure["mode"])
        systematic, residual = origins["systematic"], origins["residual"]
        return {"systematic": systematic, "residual": residual, "ratio": systematic / residual if residual else None}

    figures = {
        "distinct": len(first),
        "share_seen": seen,
        "unseen": len(first) * (1 - seen) / seen if seen > 0.05 else None,
        "time_constant": inputs["discovery_hours"],
        "whole": ratio(counted),
        "recent": ratio([each for each in counted if each.latest > placement.hours / 2]),
    }
    steps = sorted(first, key=first.__getitem__)
    keep = thinned(len(steps))
    series = {
        "hours": [*(first[steps[index]] for index in keep), placement.hours],
        "count": [*(int(index) + 1 for index in keep), len(steps)],
        "names": [*(modes[str(steps[index])]["name"] for index in keep), "Now"],
    }
    return figures, series


def adjusted(counted: list[Placed], hours: float, modes: Json) -> tuple[Json | None, Json | None]:
    """The cumulative MTBF without the modes whose fix the program office has accepted."""
    accepted = {int(pk) for pk, mode in modes.items() if mode["fix"] == "incorporated" and mode["accepted"]}
    left = np.array([each.latest for each in counted if each.failure["mode"] not in accepted])
    if len(left) in (0, len(counted)):
        return None, None
    keep = thinned(len(left))
    series = {"hours": [*left[keep].tolist(), hours], "mtbf": [*(left[keep] / (keep + 1)).tolist(), hours / len(left)]}
    return {"discounted": len(counted) - len(left), "mtbf": hours / len(left)}, series


def fix_marks(placement: Placement, counted: list[Placed], modes: Json) -> list[Json]:
    """Where on the test's hours each fix for one of its modes went in."""
    fixed = [modes[str(pk)] for pk in {each.failure["mode"] for each in counted} if pk] if placement.is_dated else []
    marks = [
        {"hours": placement.clock.at(day_number(mode["fixed_on"])), "label": f"{mode['name']}, {mode['fixed_on']}"}
        for mode in fixed
        if mode["fixed_on"] and mode["fixed_on"] <= placement.logged_to
    ]
    return sorted((mark for mark in marks if mark["hours"]), key=lambda mark: (mark["hours"], mark["label"]))
