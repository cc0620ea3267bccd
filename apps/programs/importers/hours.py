from typing import Any

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field, Row
from apps.programs.importers.fields import ITEM, SERIAL, TEST
from apps.programs.importers.missing import create_missing
from apps.programs.importers.rechecks import future_dates, unknown_names
from apps.programs.models import HoursEntry
from apps.programs.names import Names
from apps.programs.services import hours_save


def load_hours(batch: Batch) -> None:
    def values(row: Row) -> dict[str, Any]:
        hours, reading = row.values.get("hours"), row.values.get("meter_reading")
        measure = {"hours": hours, "meter_reading": None} if reading is None else {"meter_reading": reading}
        replaced: dict[str, Any] = {
            name: row.values[name] for name in ("old_meter_last", "new_meter_first") if name in row.values
        }
        return {"date": row.values["date"], **measure, **replaced}

    save_entries(batch, create_missing(batch), [(row, values(row)) for row in batch.tracked()])


def save_entries(batch: Batch, names: Names, rows: list[tuple[Row, dict[str, Any]]]) -> None:
    """An article has one entry for a date, so a row for a known date corrects it."""
    stored = {(entry.article_id, entry.date): entry for entry in batch.access.live(HoursEntry).order_by()}
    lines: dict[Any, Row] = {}
    entries = []
    for row, values in rows:
        with batch.collecting(row.line):
            unit = names.unit(names.item(row.values["item"]), row.values["serial"])
            article = names.article(names.test(row.values["test"]), unit)
            key = (article.pk, values["date"])
            if lines.setdefault(key, row) is not row:
                when = f"for {values['date']}" if values["date"] else "to its end"
                raise Refused(f"Line {lines[key].line} already gives the hours of {unit} {when}.", "date")
            entry = stored.get(key) or HoursEntry()
            entry.article = article
            if batch.stage(entry, row, values):
                entries.append(entry)
    with batch.collecting():
        hours_save(batch.access, entries)


HOURS = ImportKind(
    name="hours",
    label="Hours",
    summary="what each article ran in each period",
    right=Right.REPORT,
    list_route="hours-list",
    load=load_hours,
    rechecks=(unknown_names, future_dates),
    by_month=True,
    times=("hours", "meter_reading", "old_meter_last", "new_meter_first"),
    needs_one_of=("hours", "meter_reading"),
    fields=[
        TEST,
        ITEM,
        SERIAL,
        Field(
            "date",
            "Period end",
            "period",
            required=True,
            synonyms=("period ending", "month", "period", "as of"),
        ),
        Field(
            "hours",
            "Hours run",
            "hours",
            synonyms=("operating hours", "test hours", "hrs", "op hours", "period hours"),
            help="In the period that ends on that date.",
        ),
        Field(
            "meter_reading",
            "Meter reading",
            "hours",
            synonyms=("ETI", "ETI reading", "meter", "hour meter"),
            help="In place of the hours run.",
        ),
        Field(
            "old_meter_last",
            "Old meter’s last reading",
            "hours",
            synonyms=("old meter", "old ETI", "ETI removed", "meter replaced at"),
            help="Only where the meter was replaced.",
        ),
        Field(
            "new_meter_first",
            "New meter’s first reading",
            "hours",
            synonyms=("new meter", "new ETI", "ETI installed"),
            help="If it was not zero.",
        ),
    ],
)
