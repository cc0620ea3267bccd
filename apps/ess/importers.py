from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from apps.accounts.access import Right
from apps.core.problems import Problem, Refused
from apps.core.wording import count, fold, listing
from apps.ess import services
from apps.ess.classes import RemovalClass
from apps.ess.models import FleetHours, Removal
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field, Row
from apps.programs.importers.fields import ITEM, SERIAL
from apps.programs.importers.missing import create_missing
from apps.programs.importers.rechecks import future_dates, past_date, unknown_names
from apps.programs.names import Names

CLASS_WORDS = {
    "1": "type1 inherent failure",
    "1_parts": "1p type1withparts withparts repairwithparts",
    "1_no_parts": "1n 1np type1withoutparts withoutparts noparts adjustment",
    "nrts": "",
    "2": "type2 induced",
    "6": "type6 nodefect cnd cannotduplicate rtok retestok nff nofaultfound",
    "other": "scheduled access upgrade cannibalization excluded",
}
CLASSES = {
    word: key for key, words in CLASS_WORDS.items() for word in (key, fold(RemovalClass(key).label), *words.split())
}
TEXTS = {"job": 100, "type_maintenance": 30, "action_taken": 30, "how_malfunction": 30, "sru": 100}
# As `_plain_rows` gives them. The first three identify a removal that has no job number, with its description.
COLUMNS = ("item_id", "unit_id", "date", "description", "removal_class", "hours_run", *TEXTS)
JOB = COLUMNS.index("job")


def load_removals(batch: Batch) -> None:
    """One job on one item is one removal, however many records the maintenance system keeps of it."""
    names = create_missing(batch)
    names.load_units()  # no query can run while the rows stream into the database
    stored, numbered = _stored(batch), set()
    changed, repeats = {}, 0

    def new_rows() -> Iterator[tuple[Any, ...]]:
        nonlocal repeats
        for row, values in _plain_rows(batch, names):
            key = _identity(values)
            if values[JOB] and key in numbered:
                batch.effects[row.key], repeats = "unchanged", repeats + 1
                continue
            numbered.add(key)
            if not (matches := stored.get(key)):
                batch.effects[row.key] = "new"
                yield (*values, batch.source.pk, row.line)
                continue
            pk, fingerprint = matches.pop()
            batch.effects[row.key] = "unchanged"
            if fingerprint not in (None, hash(values)):
                changed[pk] = row, values

    services.removals_add(batch.access, (*COLUMNS, "source_id", "source_line"), new_rows())
    _correct(batch, changed)
    if repeats:
        batch.notes.append(
            f"One job is one removal, so only its first row is kept: {count(repeats, 'later row')} skipped."
        )


def _identity(values: tuple[Any, ...]) -> Any:
    return f"{values[0]} {values[JOB]}" if values[JOB] else values[:4]


def _stored(batch: Batch) -> dict[Any, list[tuple[int, int | None]]]:
    found: dict[Any, list[tuple[int, int | None]]] = {}
    for pk, voided_at, *values in (
        batch.matchable(Removal).order_by().values_list("pk", "voided_at", *COLUMNS).iterator(10_000)
    ):
        found.setdefault(_identity(tuple(values)), []).append((pk, None if voided_at else hash(tuple(values))))
    return found


def _correct(batch: Batch, changed: dict[int, tuple[Row, tuple[Any, ...]]]) -> None:
    removals = []
    for pk, removal in batch.access.live(Removal).select_related("unit").in_bulk(changed).items():
        row, values = changed[pk]
        fields = {"unit_id": "serial", "removal_class": "class"}
        mapped = {
            name: value for name, value in zip(COLUMNS, values, strict=True) if fields.get(name, name) in row.values
        }
        if batch.stage(removal, row, mapped):
            removals.append(removal)
    with batch.collecting():
        services.removals_save(batch.access, removals)


def _plain_rows(batch: Batch, names: Names) -> Iterator[tuple[Row, tuple[Any, ...]]]:
    """Each row as database values. Whatever is worked out from a cell is worked out once for each distinct one."""
    unknown = Counter[str]()

    @cache
    def place(item: str, serial: str) -> tuple[int, int | None]:
        found = names.item(item)
        return found.pk, names.unit(found, serial).pk if serial else None

    checked = cache(past_date)

    @cache
    def class_of(word: str) -> str:
        return CLASSES.get(fold(word).removesuffix(".0"), "")

    for row in batch.tracked():
        given = row.values
        try:
            texts, word = [given.get(name, "") for name in TEXTS], given.get("class", "")
            if word and not class_of(word):
                texts[1] = texts[1] or word
                unknown[word] += 1
            if max(map(len, texts)) > 30:
                batch.problems += [
                    Problem(f"This is over {most} characters long.", name, line=row.line)
                    for text, (name, most) in zip(texts, TEXTS.items(), strict=True)
                    if len(text) > most
                ]
                texts = [text[:most] for text, most in zip(texts, TEXTS.values(), strict=True)]
            yield (
                row,
                (
                    *place(given["item"], given.get("serial", "")),
                    checked(given.get("date")),
                    given.get("description", ""),
                    class_of(word),
                    given.get("hours_run"),
                    *texts,
                ),
            )
        except Refused as refusal:
            batch.problems += [replace(problem, line=row.line) for problem in refusal.problems]
    if unknown:
        batch.notes.append(
            "Not a class, so kept as a type-maintenance code for a study’s rules: "
            f"{listing([word for word, _ in unknown.most_common()])}."
        )


REMOVALS = ImportKind(
    name="removals",
    label="Removals",
    summary="field maintenance records",
    right=Right.MANAGE,
    list_route="removal-list",
    load=load_removals,
    rechecks=(unknown_names, future_dates),
    times=("hours_run",),
    needs_one_of=("date", "hours_run", "serial"),
    fields=[
        Field("job", "Job control number", "identifier", synonyms=("JCN", "job no", "job number", "work order")),
        ITEM,
        replace(SERIAL, required=False),
        Field("date", "Date", "date", synonyms=("removal date", "date removed")),
        Field(
            "class",
            "Class",
            "identifier",
            synonyms=("removal class", "type"),
            help="1, 2 or 6; or give the codes below.",
        ),
        Field("type_maintenance", "Type maintenance", "identifier", synonyms=("TM", "type maint")),
        Field("action_taken", "Action taken", "identifier", synonyms=("AT",)),
        Field("how_malfunction", "How malfunction", "identifier", synonyms=("how mal", "HM")),
        Field("sru", "SRU replaced", "text"),
        Field("hours_run", "Hours since last removal", "hours", synonyms=("time since install",)),
        Field("description", "Description", "text", synonyms=("discrepancy",)),
    ],
)


def load_fleet_hours(batch: Batch) -> None:
    names, months = create_missing(batch), []
    stored: dict[Any, FleetHours] = {(each.item_id, each.date): each for each in batch.access.live(FleetHours)}
    lines: dict[Any, Row] = {}
    for row in batch.rows:
        with batch.collecting(row.line):
            values = row.values | {"item": names.item(row.values["item"]), "date": row.values["date"].replace(day=1)}
            key = values["item"].pk, values["date"]
            if lines.setdefault(key, row) is not row:
                raise Refused(f"Line {lines[key].line} already gives this month.", "date")
            month = stored.get(key) or FleetHours()
            if batch.stage(month, row, values):
                months.append(month)
    with batch.collecting():
        services.fleet_hours_save(batch.access, months)


FLEET_HOURS = ImportKind(
    name="fleet-hours",
    label="Fleet hours",
    summary="what the whole fleet ran in each month",
    right=Right.MANAGE,
    list_route="fleet-list",
    load=load_fleet_hours,
    rechecks=(unknown_names,),
    by_month=True,
    times=("hours",),
    fields=[
        replace(ITEM, synonyms=("system",), help="The system whose fleet ran them."),
        Field("date", "Month", "period", required=True),
        Field("hours", "Hours", "hours", required=True, synonyms=("flight hours", "fleet hours", "operating hours")),
        Field("systems", "Systems in service", "integer", synonyms=("aircraft", "fleet size")),
    ],
)
