"""Places each failure on the combined hours of a test's articles. docs/methods/hours.md gives the rules."""

from collections import defaultdict
from dataclasses import dataclass

from apps.analyses.kinds import Json
from apps.core.wording import listing
from apps.fracas import article_meters
from apps.fracas.article_meters import Reading, midday
from relmath.meters import Meter, combined

DOUBTS = {
    "past": "Past the logged hours: {}. The test’s hours are extended to include this. Bring the log up to date.",
    "unlogged": (
        "No hours are logged, so observation is taken to end at the last failure. Hours run since would raise the MTBF."
    ),
    "impossible": "More hours than the article can have run by that date: {}. Counted at the end of its logged hours. "
    "Check the reading.",
    "disagree": "The hours and the date fall in different periods of the log: {}. The hours were used. Check both.",
}


@dataclass(frozen=True)
class Placed:
    """A failure, and the span of combined hours in which it fell."""

    failure: Json
    earliest: float
    latest: float
    known_by: str  # "hours", "date" or "nothing"
    article: int | None = None
    age: float | None = None  # on that article's own hours

    @property
    def is_exact(self) -> bool:
        return self.known_by == "hours"


class Placement:
    def __init__(self, evidence: Json) -> None:
        self.articles: list[Json] = evidence["articles"]
        self.weights = [article["fitted"] for article in self.articles]
        self.own = [index for index, weight in enumerate(self.weights) if weight]
        self._doubts: dict[str, list[str]] = defaultdict(list)

        dates = [date for article in self.articles for date, _ in article["log"]]
        self.is_logged = any(self.articles[index]["log"] for index in self.own)
        self.is_dated = self.is_logged and None not in dates
        self.logged_to: str | None = max(dates) if self.is_dated else None

        readings: list[list[Reading]] = [[] for _ in self.articles]
        for failure in evidence["failures"]:
            if found := self._reading(failure):
                readings[found[0]].append((found[1], midday(failure["date"])))
        build = article_meters.dated_meters if self.is_dated else article_meters.side_by_side_meters
        self.meters = build(evidence, readings)
        self.clock = combined(self.meters, self.weights) if self.meters else Meter.of([0], [0])
        self._test_clock = combined(self.meters, [1] * len(self.meters)) if self.meters else self.clock

        self.waiting: list[Json] = []  # dated after the last logged period, with no hours of their own
        placed = filter(None, map(self._place, evidence["failures"]))
        self.failures = sorted(placed, key=lambda each: (each.latest, each.failure["date"] or ""))
        self.hours = max([self.clock.total, *(each.latest for each in self.failures)])

    @property
    def warnings(self) -> list[str]:
        return [DOUBTS[doubt].format(listing(labels)) for doubt, labels in self._doubts.items()]

    @property
    def period_ends(self) -> list[float]:
        """The combined hours at each date of the log, and at the end."""
        days = {article_meters.day_number(date) for index in self.own for date, _ in self.articles[index]["log"]}
        return sorted({*map(self.clock.at, days), self.hours} - {0.0})

    def thin_articles(self) -> dict[str, float]:
        """Hours by serial, for those with under half the average."""
        hours = {self.articles[index]["serial"]: self.meters[index].total for index in self.own}
        half = sum(hours.values()) / max(len(hours), 1) / 2
        return {serial: run for serial, run in hours.items() if run < half}

    def _reading(self, failure: Json) -> tuple[int, float] | None:
        """The failure's article, and its hours in this test."""
        index = failure["article"]
        if index is None and len(self.own) == 1:
            index = self.own[0]
        if index is None or failure["unit_hours"] is None:
            return None
        return index, max(failure["unit_hours"] - self.articles[index]["start_meter"], 0.0)

    def _place(self, failure: Json) -> Placed | None:
        day = midday(failure["date"]) if self.is_dated else None
        article, age = self._reading(failure) or (None, None)
        if failure["cumulative_hours"] is not None:
            hours = self._from_test_clock(failure, day)
        elif article is not None and age is not None:
            hours = self._from_article(failure, article, age, day)
        elif day is None:
            return Placed(failure, 0, self.clock.total, "nothing")
        elif failure["date"] > self.logged_to:
            self.waiting.append(failure)
            return None
        else:
            return Placed(failure, *self.clock.period_around(day), "date")
        if article is not None and age is not None:
            age = min(age, self.meters[article].total)
        return Placed(failure, hours, hours, "hours", article, age)

    def _from_article(self, failure: Json, article: int, age: float, day: float | None) -> float:
        meter = self.meters[article]
        if age > meter.total + 1e-6:
            self._doubt("impossible", failure)
        else:
            self._compare(failure, meter, age, day, sum(hours for _, hours in self.articles[article]["log"]))
        return round(self.clock.at(meter.day_of(min(age, meter.total), day)), 9)

    def _from_test_clock(self, failure: Json, day: float | None) -> float:
        hours, whole = failure["cumulative_hours"], self._test_clock
        self._compare(failure, whole, hours, day, whole.total if self.is_logged else 0)
        if not self.is_logged or len(set(self.weights)) == 1:
            return hours * (max(self.weights, default=0) or 1)
        if hours > whole.total:
            return hours * self.clock.total / whole.total if whole.total else hours
        return self.clock.at(whole.day_of(hours, day))

    def _compare(self, failure: Json, meter: Meter, hours: float, day: float | None, logged: float) -> None:
        if hours > logged + 1e-6:
            self._doubt("past" if self.is_logged else "unlogged", failure)
        elif day is not None:
            opening, closing = meter.period_around(day)
            if not opening - 1 <= hours <= closing + 1:  # meters are often read to the whole hour
                self._doubt("disagree", failure)

    def _doubt(self, doubt: str, failure: Json) -> None:
        self._doubts[doubt].append(failure["label"])
