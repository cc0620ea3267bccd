"""Growth figures and chart series from observations, for stored results and the calculator alike."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import numpy as np

from apps.analyses.kinds import Findings, Json
from apps.core.wording import count
from apps.growth.observations import Array, FailureTimes, Fleet, Observations, Periods
from relmath import growth
from relmath.errors import InsufficientData
from relmath.mtbf import mtbf_interval

FEW_FAILURES = 5
SIGNIFICANCE = 0.10  # for trends, two-sided
MISFIT = 0.05
MOST_POINTS = 400  # drawn; the fit uses every one
AT_HOUR_ZERO = "at hour 0, where a growth model has no meaning (dead on arrival)"


def unfitted(failures: int, hours: float, confidence: float, *, failure_terminated: bool = False) -> Json:
    """What can be said with no model of growth: the plain average."""
    average = None
    if hours:
        interval = mtbf_interval(hours, failures, confidence, failure_terminated=failure_terminated and failures > 0)
        average = {
            "mtbf": hours / failures if failures else None,
            "lower": interval.lower,
            "upper": interval.upper,
        }
    return {
        "failures": failures,
        "hours": hours,
        "confidence": confidence,
        "average": average,
        **dict.fromkeys(("method", "amsaa", "duane", "trend", "goodness_of_fit", "no_fit_reason")),
        "trend_tests": [],
        "left_out": {},
        "warnings": [],
    }


def fit_growth(observed: Observations, confidence: float, *, from_hours: float = 0, weighted: bool = False) -> Findings:
    figures = unfitted(observed.failures, observed.hours, confidence, failure_terminated=observed.failure_terminated)
    if not observed.failures or not observed.hours:
        return Findings(figures)
    hours, mtbf = observed.points()
    series = _points(observed, hours, mtbf)
    try:
        fit, bounds = observed.fit(), observed.bounds(confidence)
    except InsufficientData as reason:
        return Findings(figures | {"no_fit_reason": str(reason)}, series)

    figures["method"] = fit.method
    figures["amsaa"] = {
        "beta": fit.beta,
        "beta_unbiased": fit.beta_unbiased,
        "lambda": fit.scale,
        "growth_rate": 1 - fit.beta,
        "at_hours": fit.end,
        "current_mtbf": fit.current_mtbf,
        "lower": bounds.lower,
        "upper": bounds.upper,
        "cramer_von_mises": None,
    }
    span = np.array([hours[0], fit.end])
    lines = {"hours": span.tolist(), "cumulative": _line(fit.cumulative_mtbf, span)}
    lines["instantaneous"] = _line(fit.instantaneous_mtbf, span)
    with suppress(InsufficientData):
        duane = growth.fit_duane_points(hours, mtbf, from_hours=from_hours, weighted=weighted)
        current = _line(duane.instantaneous_mtbf, span) if duane.alpha < 1 else None
        figures["duane"] = {"alpha": duane.alpha, "k": duane.k, "r_squared": duane.r_squared}
        figures["duane"]["current_mtbf"] = current and current[-1]
        figures["duane"] |= {
            "lower": current and duane.lower_bound(fit.end, confidence),
            "from_hours": from_hours,
            "weighted": weighted,
        }
        lines["duane"] = _line(duane.cumulative_mtbf, span)
    _test_the_model(observed, figures)
    return Findings(figures, series | {"lines": lines})


def _line(mtbf_at: Callable[[Array], Any], span: Array) -> list[float] | None:
    with np.errstate(all="ignore"):
        values = np.asarray(mtbf_at(span))
    return values.tolist() if np.isfinite(values).all() and (values > 0).all() else None


def _test_the_model(observed: Observations, figures: Json) -> None:
    with suppress(InsufficientData):
        tests = observed.trends()
        figures["trend_tests"] = [asdict(test) for test in tests]
        figures["trend"] = tests[0].direction if tests[0].p_value < SIGNIFICANCE else "unclear"
    with suppress(InsufficientData):
        goodness = observed.goodness()
        figures["goodness_of_fit"] = asdict(goodness)
        if not isinstance(observed, Periods):
            figures["amsaa"]["cramer_von_mises"] = goodness.statistic
        if goodness.p_value < MISFIT:
            figures["warnings"].append(
                "The growth model does not fit these failures well, so the current MTBF and its bounds are "
                "doubtful. Look for a change of design, test conditions or counting rules."
            )
    if figures["trend"] == "worsening":
        figures["warnings"].append("Reliability is getting worse: failures come faster as the hours build up.")
    if observed.failures < FEW_FAILURES:
        figures["warnings"].append(f"The fit rests on only {count(observed.failures, 'failure')}. Go by the bounds.")


def thinned(length: int) -> Any:
    """Which points to draw, spaced to suit a logarithmic axis."""
    if length <= MOST_POINTS:
        return np.arange(length)
    return np.unique(np.geomspace(1, length, MOST_POINTS).round().astype(int)) - 1


def _points(observed: Observations, hours: Array, mtbf: Array) -> Json:
    keep = thinned(len(hours))
    series = {"cumulative_hours": hours[keep].tolist(), "cumulative_mtbf": mtbf[keep].tolist()}
    if isinstance(observed, FailureTimes | Fleet) and observed.ids:
        series |= {
            "report_ids": [observed.ids[i] for i in keep],
            "report_labels": [observed.labels[i] for i in keep],
        }
    return series


def mcf_series(systems: Sequence[growth.System], confidence: float) -> Json:
    """The fleet's mean cumulative function, or nothing if there is too little for one."""
    try:
        mcf = growth.mean_cumulative_function(systems, confidence)
    except InsufficientData:
        return {}
    keep = np.unique(np.linspace(0, len(mcf.times) - 1, MOST_POINTS).round().astype(int))
    return {"mcf": {name: getattr(mcf, name)[keep].tolist() for name in ("times", "mean", "lower", "upper", "at_risk")}}


def leave_out(figures: Json, number: int, reason: str) -> None:
    if number:
        figures["left_out"][reason] = number
        figures["warnings"].append(f"Left out of the fit: {count(number, 'failure')} {reason}.")
