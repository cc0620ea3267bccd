"""Generates a simulated program of a given size, straight into the tables."""

import datetime
from collections.abc import Iterator

import numpy as np

from apps.accounts.access import Access
from apps.analyses.refresh import refresh_stale
from apps.analyses.staleness import ANYTHING, inputs_changed
from apps.core.bulk import insert_rows
from apps.fracas.models import FailureMode, FailureReport, Score
from apps.programs.models import Article, HoursEntry, Item, Program, Test, Unit

START = datetime.date(2024, 1, 1)
PERIODS, PERIOD_DAYS, PERIOD_HOURS = 12, 28, 500
ARTICLES, LRUS_IN_A_TEST = 4, 10
SYMPTOMS = ("No output at cold start", "Intermittent under vibration", "Fails built-in test", "Overheats at full power")


def generate(key: str, lrus: int, serials: int, reports: int) -> Access:
    """Each growth test runs four articles of each of ten LRUs. One report in ten is still open and unscored."""
    random, program = np.random.default_rng(0), Program.objects.create(key=key, name=f"Simulated {key}")
    access = Access.for_operator(program)
    items = Item.objects.bulk_create(Item(program=program, name=f"LRU {n:03}", required_mtbf=150) for n in range(lrus))
    tests = Test.objects.bulk_create(
        Test(program=program, name=f"Test {n}", started_on=START) for n in range(-(-lrus // LRUS_IN_A_TEST))
    )
    modes = FailureMode.objects.bulk_create(
        FailureMode(program=program, item=item, name=name) for item in items for name in SYMPTOMS
    )
    insert_rows(Unit(program=program), ("item_id", "serial"), ((items[n % lrus].pk, f"S{n}") for n in range(serials)))
    articles = Article.objects.bulk_create(
        Article(program=program, test=tests[n % lrus // LRUS_IN_A_TEST], unit=unit)
        for n, unit in enumerate(access.live(Unit).order_by("pk")[: lrus * ARTICLES])
    )
    ends = [START + datetime.timedelta(PERIOD_DAYS * n - 1) for n in range(1, PERIODS + 1)]
    insert_rows(
        HoursEntry(program=program, hours=PERIOD_HOURS),
        ("article_id", "date"),
        ((each.pk, end) for each in articles for end in ends),
    )

    def failures() -> Iterator[tuple[object, ...]]:
        for n, share in enumerate(np.sort(random.random(reports) ** (1 / 0.7)).tolist()):  # a power law with β of 0.7
            article, kind = articles[place := int(random.integers(len(articles)))], int(random.integers(len(SYMPTOMS)))
            day = START + datetime.timedelta(int(share * PERIODS * PERIOD_DAYS))
            mode, state = modes[place % lrus * len(SYMPTOMS) + kind], "closed" if n % 10 else "reported"
            yield (
                n + 1,
                article.test_id,
                mode.item_id,
                article.unit_id,
                day,
                share * PERIODS * PERIOD_HOURS,
                mode.name,
                mode.pk,
                state,
            )

    columns = ("number", "test_id", "item_id", "unit_id", "date", "unit_hours", "description", "mode_id", "state")
    insert_rows(FailureReport(program=program, number=0), columns, failures())
    closed = list(access.live(FailureReport).filter(state="closed").values_list("pk", flat=True))
    decision = Score(program=program, is_decision=True, reason="design", chargeable_to=Score.Party.SUPPLIER)
    insert_rows(decision, ("report_id",), zip(closed))
    return access


def compute(access: Access) -> None:
    inputs_changed(access.program, ANYTHING)
    errors = refresh_stale(access.program.pk)
    assert not errors, errors


def removals_file(lrus: int, serials: int, removals: int) -> bytes:
    random = np.random.default_rng(1)
    days = [str(START + datetime.timedelta(n)) for n in range(700)]
    drawn = zip(
        random.integers(serials, size=removals).tolist(), random.integers(700, size=removals).tolist(), strict=True
    )
    lines = (f"J{n},LRU {unit % lrus:03},S{unit},{days[day]},{'126'[n % 3]}\n" for n, (unit, day) in enumerate(drawn))
    return ("job,item,serial,date,class\n" + "".join(lines)).encode()
