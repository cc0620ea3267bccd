"""Warnings of growth that may not be real."""

from collections.abc import Iterator

import numpy as np

from apps.analyses.kinds import Json
from apps.core.wording import amount, listing
from apps.fracas.placement import Placement
from apps.growth.observations import FailureTimes, Periods
from relmath.growth.tracking import has_stalled


def false_growth(observed: FailureTimes | Periods, figures: Json, inputs: Json) -> Iterator[str]:
    rate = max(figures["amsaa"]["growth_rate"], (figures["duane"] or {}).get("alpha", 0))
    if isinstance(observed, Periods):
        times = np.repeat(np.array(observed.ends) - np.diff(observed.ends, prepend=0) / 2, observed.counts)
    else:
        times = np.asarray(observed.times)
    if has_stalled(times, observed.hours, rate):
        yield (
            "Growth has stalled: the slope comes from early failures, "
            "and later hours show no gain. Go by the recent MTBF."
        )
    elif inputs["plans"] and observed.failures >= 15 and rate < 0.1 and figures["trend"] == "unclear":
        yield "Growth has stalled: the failures show no gain in MTBF."
    if figures["trend"] == "improving" and not any(mode["fixed_on"] for mode in inputs["modes"].values()):
        yield (
            "The MTBF is rising, but no fix is recorded as incorporated. That may be early failures "
            "being weeded out, or a change in counting, rather than growth."
        )


def thin_articles(placement: Placement) -> Iterator[str]:
    if thin := placement.thin_articles():
        named = listing([f"{serial} ({amount(hours)} h)" for serial, hours in thin.items()])
        yield f"Under half the average hours of an article: {named}. The result says little about them."
