"""Simulates an earlier lot of radars in service, a screen that was approved a year ago, and this year's study."""

import datetime
from typing import Any

from apps.analyses.refresh import refresh_analysis
from apps.demo import radar
from apps.demo.equipment import Demo, chance
from apps.demo.growth_tests import failures_at, file_reports, run_articles
from apps.ess import services
from apps.ess.models import FleetHours, Study
from apps.programs import services as records
from apps.programs.models import Test, Unit
from apps.programs.services import tests_save

SYSTEMS, QUARTERS, HOURS_A_QUARTER = 60, 8, 150
FIELDED = {"Transmitter": 500, "Power supply": 420, "Antenna servo": 900, "Receiver": 1500}  # an ordinary unit's MTBR
CODES = [("B", "R", "242"), ("B", "R", "242"), ("B", "P", "799"), ("B", "R", "374"), ("B", "R", "800")]
COLUMNS = ("item_id", "unit_id", "date", "job", "type_maintenance", "action_taken", "how_malfunction", "sru")


def load_field_data(demo: Demo) -> None:
    start = demo.today - datetime.timedelta(days=91 * QUARTERS + 3)
    units = {
        name: [
            Unit(
                item=demo.items[name],
                serial=f"L1-{number:03}",
                built_on=start - datetime.timedelta(days=900 + 9 * number),
            )
            for number in range(1, SYSTEMS + 1)
        ]
        for name in FIELDED
    }
    records.units_save(demo.staff, [unit for fleet in units.values() for unit in fleet])
    months = sorted({(start + datetime.timedelta(days=day)).replace(day=1) for day in range(91 * QUARTERS + 1)})
    services.fleet_hours_save(
        demo.staff,
        [
            FleetHours(item=demo.items[radar.SYSTEM], date=month, hours=SYSTEMS * HOURS_A_QUARTER / 3, systems=SYSTEMS)
            for month in months
        ],
    )

    _serve(demo, units, start, range(4), set())
    first = _study(demo, "Last year’s power supply screen", start, budget=25_000, candidate=demo.items["Power supply"])
    services.study_approve(demo.staff, first, "Simulated approval.")
    screenings = list(first.screenings.all())
    for screening in screenings:
        screening.date, screening.defects, screening.findings = (
            start + datetime.timedelta(days=364),
            2,
            "Simulated: cracked solder joints.",
        )
    services.screenings_save(demo.staff, screenings)
    _serve(demo, units, start, range(4, QUARTERS), {each.unit_id for each in screenings})
    survey = [{"from_hz": 140, "to_hz": 170, "q": 18}]
    _study(
        demo,
        "This year’s candidates",
        start + datetime.timedelta(days=364),
        budget=120_000,
        candidate=demo.items["Transmitter"],
        survey=survey,
    )


def _serve(demo: Demo, units: dict[str, list[Unit]], start: datetime.date, quarters: range, screened: set[int]) -> None:
    """Every eighth transmitter and power supply is a bad actor, until it is screened."""
    rows: list[tuple[Any, ...]] = []
    for name, fleet in units.items():
        for number, unit in enumerate(fleet):
            random = chance("field", name, unit.serial, str(quarters.start))
            bad = number % 8 == 0 and name in ("Transmitter", "Power supply") and unit.pk not in screened
            for _ in range(random.poisson(len(quarters) * HOURS_A_QUARTER / FIELDED[name] * (7 if bad else 1))):
                date = start + datetime.timedelta(
                    days=int(random.integers(91 * quarters.start + 1, 91 * quarters.stop + 1))
                )
                sru = "Modulator" if name == "Transmitter" and random.random() < 0.4 else ""
                rows.append(
                    (
                        unit.item_id,
                        unit.pk,
                        date,
                        f"SIM{quarters.start}{len(rows):05}",
                        *CODES[random.integers(len(CODES))],
                        sru,
                    )
                )
    services.removals_add(demo.staff, COLUMNS, sorted(rows, key=lambda row: row[2]))


def _study(demo: Demo, name: str, start: datetime.date, **terms: object) -> Study:
    period = {"date_from": start + datetime.timedelta(days=1), "date_to": start + datetime.timedelta(days=364)}
    study = Study(name=name, cost_per_removal=4000, labour=3000, setup_cost=40_000, **period, **terms)
    services.studies_save(demo.staff, [study])
    if analysis := study.current_analysis():
        refresh_analysis(analysis)
    return study


def load_field_test(demo: Demo) -> None:
    item, test = demo.items["Exciter"], Test(name="Exciter field trial", kind=Test.Kind.FIELD, description="Simulated.")
    tests_save(demo.staff, [test])
    articles = run_articles(demo, test, item, [f"EX-10{n}" for n in range(6)], demo.period_ends(6))
    reports = list(failures_at(test, articles, item, [730.0, 2150.0, 3020.0, 4400.0]))
    for report in reports:
        report.description = "Loses lock in flight"
    file_reports(demo, reports)
