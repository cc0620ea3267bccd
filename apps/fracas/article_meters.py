"""Turns each article's log into a meter against the calendar. docs/methods/hours.md gives the rules."""

import datetime
from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import median

from apps.analyses.kinds import Json
from relmath.meters import Meter

USUAL_PERIOD_DAYS = 30
INSTANT = 1e-4  # days

Reading = tuple[float, float | None]  # a failure's hours in the test, and its day if known


def day_number(date: str) -> float:
    """The end of that day."""
    return float(datetime.date.fromisoformat(date).toordinal())


def midday(date: str | None) -> float | None:
    return day_number(date) - 0.5 if date else None


def dated_meters(evidence: Json, readings: Sequence[Sequence[Reading]]) -> list[Meter]:
    articles = evidence["articles"]
    log_days = sorted({day_number(date) for article in articles for date, _ in article["log"]})
    period = median([later - earlier for earlier, later in pairwise(log_days)] or [USUAL_PERIOD_DAYS])
    origin = day_number(evidence["started_on"]) - 1 if evidence["started_on"] else log_days[0]
    openings = [origin if origin < log_days[0] else log_days[0] - period, *log_days]

    meters = []
    for article, own in zip(articles, readings, strict=True):
        days = [day_number(date) for date, _ in article["log"]]
        failure_days = [day for _, day in own if day is not None]
        if article["started_on"]:
            start = day_number(article["started_on"]) - 1
        else:
            start = _likely_start(openings, days, failure_days, period)
        meters.append(_extended([start, *days], [0.0, *accumulate(hours for _, hours in article["log"])], own))
    return meters


def _likely_start(openings: list[float], days: list[float], failure_days: list[float], period: float) -> float:
    """The test's start or log date that makes the article's first period about as long as its second."""
    first = min([*days[:1], *failure_days], default=openings[-1])
    possible = [day for day in openings if day < first] or openings[:1]
    ideal = days[0] - (days[1] - days[0] if len(days) > 1 else period) if days else first
    return min(possible, key=lambda day: abs(day - ideal))


def _extended(days: list[float], hours: list[float], readings: Sequence[Reading]) -> Meter:
    """A failure past the logged hours shows that the article ran that far, if the calendar allows it."""
    logged_day, logged_hours = days[-1], hours[-1]
    for reading, day in sorted(readings, key=lambda each: each[0]):
        possible = day is None or len(days) == 1 or reading - logged_hours <= 24 * (max(day - logged_day, 0) + 1.5)
        if reading > hours[-1] + 1e-9 and possible:
            days.append(max(day or 0, days[-1] + INSTANT))
            hours.append(reading)
    return Meter.of(days, hours)


def side_by_side_meters(evidence: Json, readings: Sequence[Sequence[Reading]]) -> list[Meter]:
    """With no calendar, the articles start together and each stops at its own total."""
    meters = []
    for article, own in zip(evidence["articles"], readings, strict=True):
        end = max([sum(hours for _, hours in article["log"]), *(reading for reading, _ in own)])
        meters.append(Meter.of([0, end], [0, end]) if end else Meter.of([0], [0]))
    return meters
