"""Simulates the demo's growth tests: hours by period, and failures from a power-law process."""

import datetime
from collections.abc import Iterator

import numpy as np

from apps.demo import radar
from apps.demo.equipment import Demo, chance
from apps.fracas.models import FailureReport
from apps.fracas.services.modes import mode_ensure
from apps.fracas.services.reports import reports_save
from apps.programs import services
from apps.programs.models import Article, HoursEntry, Item, Test
from relmath.meters import Meter, combined

RADAR_TEST, BENCH_TEST = "Radar growth test", "Transmitter bench test"


def load_growth_tests(demo: Demo) -> None:
    # The bench test came first, so the transmitter's latest result is the one from the whole radar.
    bench = Test(name=BENCH_TEST, description="Simulated. Two transmitters alone, before the radar was integrated.")
    bench.ends_on = demo.today - datetime.timedelta(days=500)
    meters = run_articles(
        demo, bench, demo.items["Transmitter"], ["TX-001", "TX-002"], demo.period_ends(6, ended_days_ago=500)
    )
    reports = _reports(demo, bench, meters, radar.LRUS[0], current_mtbf=230)

    test = Test(name=RADAR_TEST, description="Simulated. Four radars under thermal cycling and vibration.")
    test.ends_on = demo.today + datetime.timedelta(days=250)
    meters = run_articles(
        demo, test, demo.items[radar.SYSTEM], ["R-001", "R-002", "R-003", "R-004"], demo.period_ends(16)
    )
    for lru in radar.LRUS:
        reports += _reports(demo, test, meters, lru, lru.current_mtbf)
    file_reports(demo, reports)


def file_reports(demo: Demo, reports: list[FailureReport]) -> None:
    """In order of date, so that their numbers run as they would in life."""
    reports.sort(key=lambda report: report.date or demo.today)
    reports_save(demo.staff, reports)


def run_articles(
    demo: Demo, test: Test, item: Item, serials: list[str], ends: list[datetime.date]
) -> dict[Article, Meter]:
    """Save the test, and log about 170 h in each period on each serial."""
    test.started_on = ends[0] - datetime.timedelta(days=27)
    services.tests_save(demo.staff, [test])
    articles = [Article(test=test, unit=services.unit_ensure(demo.staff, item, serial)) for serial in serials]
    services.articles_save(demo.staff, articles)
    days = [ends[0].toordinal() - 28, *(end.toordinal() for end in ends)]
    meters, entries = {}, []
    for article in articles:
        hours = chance(test.name, article.unit.serial).uniform(120, 220, len(ends)).round(1).tolist()
        entries += [HoursEntry(article=article, date=end, hours=run) for end, run in zip(ends, hours, strict=True)]
        meters[article] = Meter.of(days, np.cumsum([0, *hours]))
    services.hours_save(demo.access_for(item), entries)
    return meters


def _failure_hours(random: np.random.Generator, total: float, current_mtbf: float, growth_rate: float) -> list[float]:
    beta = 1 - growth_rate
    return sorted(total * random.random(random.poisson(total / (beta * current_mtbf))) ** (1 / beta))


def failures_at(
    test: Test, meters: dict[Article, Meter], item: Item, combined_hours: list[float]
) -> Iterator[FailureReport]:
    """Reports as a technician would write them: a serial, a date and that article's meter."""
    random, clock, articles = (
        chance(test.name, item.name, "articles"),
        combined(list(meters.values()), [1] * len(meters)),
        list(meters),
    )
    for hours in combined_hours:
        day, article = clock.day_of(hours), articles[random.integers(len(articles))]
        reading = max(round(meters[article].at(day), 1), 0.1)
        date = datetime.date.fromordinal(int(np.ceil(day)))
        yield FailureReport(test=test, item=item, unit=article.unit, date=date, unit_hours=reading)


def _reports(
    demo: Demo, test: Test, meters: dict[Article, Meter], lru: radar.Lru, current_mtbf: float
) -> list[FailureReport]:
    item, random = demo.items[lru.name], chance(test.name, lru.name)
    total = sum(meter.total for meter in meters.values())
    hours = _failure_hours(random, total, current_mtbf / lru.quantity, lru.growth_rate)
    reports = list(failures_at(test, meters, item, hours))
    for number, report in enumerate(reports):
        # Where there is growth, the earlier modes die out as they are fixed.
        fixed = int(number / len(reports) * len(lru.modes)) if lru.growth_rate > 0.25 else 0
        mode = lru.modes[random.integers(fixed, len(lru.modes))]
        report.description, report.mode = mode.symptom, mode_ensure(demo.staff, item, mode.name)
        report.report = f"{lru.wuc[2:4]}-{test.started_on:%y}{number + 1:02}{'B' if test.name == BENCH_TEST else ''}"
    return reports
