"""The layout of statistics packages: a row for each failure and for each end of observation."""

from dataclasses import replace

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.core.wording import amount, fold
from apps.fracas.importers.failures import save_reports
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field, Row
from apps.programs.importers.fields import ITEM, SERIAL, TEST
from apps.programs.importers.hours import save_entries
from apps.programs.importers.missing import create_missing
from apps.programs.importers.rechecks import unknown_names

WORDS = {
    "failure": "failure fail failed f 1 1.0 true yes event repair replacement replace removal report",
    "end": "end e 0 0.0 false no censored censor c suspension suspended s retired stop",
    "start": "start begin",
}
EVENTS_BY_WORD = {word: event for event, words in WORDS.items() for word in words.split()}


def load_events(batch: Batch) -> None:
    rows: dict[str, list[Row]] = {event: [] for event in WORDS}
    for row in batch.rows:
        with batch.collecting(row.line):
            rows[_event(row)].append(row)
    if "event" not in (batch.rows[0].values if batch.rows else ["event"]):
        batch.notes.append("No column says which event a row is, so every row is a failure.")
    batch.effects |= {row.key: "unchanged" for row in rows["start"]}
    _refuse_failures_after_the_end(batch, rows["failure"], rows["end"])

    names = create_missing(batch)
    save_entries(batch, names, [(row, {"date": None, "meter_reading": row.values["time"]}) for row in rows["end"]])
    place = ("test", "item", "serial")
    failures = [
        Row(row.line, {name: row.values[name] for name in place} | {"unit_hours": row.values["time"]})
        for row in rows["failure"]
    ]
    save_reports(batch, names, failures)


def _event(row: Row) -> str:
    word = row.values.get("event", "failure")
    event = EVENTS_BY_WORD.get(fold(word))
    if event is None:
        raise Refused(f"“{word}” is not an event. Use failure (or 1), end (or 0) or start.", "event")
    if event == "start" and row.values["time"]:
        raise Refused("Observation must start at time 0. Subtract the start from this serial’s times.", "time")
    return event


def _refuse_failures_after_the_end(batch: Batch, failures: list[Row], ends: list[Row]) -> None:
    def article(row: Row) -> tuple[str, ...]:
        return tuple(fold(row.values[name]) for name in ("test", "item", "serial"))

    end_of = {article(row): row for row in ends}
    for row in failures:
        if (end := end_of.get(article(row))) and row.values["time"] > end.values["time"]:
            with batch.collecting(row.line):
                raise Refused(
                    f"This failure comes after the end at {amount(end.values['time'])} on line {end.line}.",
                    "time",
                )


EVENTS = ImportKind(
    name="events",
    label="Events",
    summary="failures and ends of observation in one list, as statistics packages keep them",
    right=Right.REPORT,
    list_route="failure-list",
    load=load_events,
    rechecks=(unknown_names,),
    times=("time",),
    running={"time": ("test", "item", "serial")},
    fields=[
        TEST,
        ITEM,
        replace(SERIAL, synonyms=(*SERIAL.synonyms, "unit", "system", "system id")),
        Field(
            "time",
            "Time",
            "hours",
            required=True,
            synonyms=("hours", "age"),
            help="The serial’s own running total.",
        ),
        Field("event", "Event", "text", synonyms=("event type", "status"), help="Failure or end."),
    ],
)
