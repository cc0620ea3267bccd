from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.core.wording import amount, count, fold, listing
from apps.fracas.models import FailureReport
from apps.fracas.services.modes import modes_ensure
from apps.fracas.services.reports import reports_save, senders_key
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field, Row
from apps.programs.importers.fields import ITEM, SERIAL, TEST
from apps.programs.importers.missing import create_missing
from apps.programs.importers.rechecks import future_dates, unknown_names
from apps.programs.models import Article
from apps.programs.names import Names
from apps.programs.tables import with_log_totals

MOST_IN_A_ROW = 1000
LATER = ("mode", "conditions", "repair_hours", "down_hours", "failed_part", "lot", "analysis")


def load_failures(batch: Batch) -> None:
    rows = []
    for row in batch.tracked():
        with batch.collecting(row.line):
            rows += [row] * _count(row.values)
            batch.effects[row.key] = "unchanged"  # stands for a period with no failures
    if untested := sum(not row.values.get("test") for row in rows):
        batch.notes.append(f"With no test, and so in no growth analysis or demonstration: {count(untested, 'report')}.")
    save_reports(batch, create_missing(batch, by_carrier=True), rows)


def _count(values: dict[str, Any]) -> int:
    number = 1 if values.get("failures_in_period") is None else values["failures_in_period"]
    exact = values.get("unit_hours") is not None or values.get("cumulative_hours") is not None
    if number > 1 and (values.get("report") or exact):
        raise Refused(
            "A row that stands for several failures has a date, but no report number or hours.",
            "failures_in_period",
        )
    if number > MOST_IN_A_ROW:
        raise Refused(f"A row can stand for at most {MOST_IN_A_ROW:,} failures.", "failures_in_period")
    return number


def save_reports(batch: Batch, names: Names, rows: list[Row]) -> None:
    """A row matches a stored report by the sender's number or, with none, by what happened where and when."""
    numbered = senders_key(names)

    def identity(report: FailureReport) -> Hashable:
        facts = (
            report.test_id,
            report.item_id,
            report.unit_id,
            report.date,
            report.unit_hours,
            report.cumulative_hours,
        )
        return numbered(report) or (*facts, fold(report.description))

    stored = defaultdict(list)
    for report in batch.matchable(FailureReport).select_related("test", "item", "unit", "mode"):
        stored[identity(report)].append(report)

    lines: dict[Hashable, int] = {}
    reports, voided = [], 0
    for row, values in _resolved(batch, names, rows):
        with batch.collecting(row.line):
            key = identity(FailureReport(**values))
            if values.get("report") and lines.setdefault(key, row.line) != row.line:
                raise _used_twice(values["report"], lines[key])
            matches = stored[key]
            matches.sort(key=lambda match: match.voided_at is None)
            report = matches.pop() if matches else FailureReport()
            if report.voided_at:
                batch.effects[row.key], voided = "unchanged", voided + 1
            elif batch.stage(report, row, values):
                reports.append(report)
    if voided:
        batch.notes.append(f"Rows that match a void report, which stays void: {voided}.")
    _warn_of_unlogged_hours(batch, reports)
    with batch.collecting():
        reports_save(batch.access, reports)


def _warn_of_unlogged_hours(batch: Batch, reports: list[FailureReport]) -> None:
    """A report may come before its hours, so this is no refusal. But 6,900 typed for 690 looks the same."""
    articles = with_log_totals(batch.access.live(Article).filter(test__in={each.test_id for each in reports}))
    logged = {
        (test, unit): start + hours
        for test, unit, start, hours in articles.values_list("test", "unit", "start_meter", "logged_hours")
        if hours
    }
    lines = [
        f"{each.source_line} ({amount(each.unit_hours)} h, against {amount(most)} h)"
        for each in reports
        if each.unit_hours and (most := logged.get((each.test_id, each.unit_id))) and each.unit_hours > most + 1e-6
    ]
    if lines:
        batch.warnings.append(f"A failure comes after all the hours logged for its article, on line {listing(lines)}.")


def _used_twice(number: str, line: int) -> Refused:
    return Refused(f"The report number “{number}” is used twice: also on line {line}.", "report")


def numbers_used_twice(batch: Batch, faulty: Sequence[Row]) -> None:
    """Suppliers number their own reports. An unknown item is taken to be the same supplier's as the other row's."""
    names = Names(batch.access)
    first: dict[tuple[str, str], dict[Hashable, int]] = defaultdict(dict)  # lines, by number and then by supplier
    for line, row in sorted({row.line: row for row in (*batch.rows, *faulty)}.items()):
        if number := row.values.get("report"):
            item = names.items.get(fold(row.values.get("item", "")))
            supplier = names.tree.supplier_of(item.pk) if item else "unknown"
            seen = first[fold(row.values.get("test", "")), fold(number)]
            earlier = [at for whose, at in seen.items() if whose == supplier or "unknown" in (whose, supplier)]
            seen.setdefault(supplier, line)
            if earlier:
                with batch.collecting(line):
                    raise _used_twice(number, earlier[0])


def _resolved(batch: Batch, names: Names, rows: list[Row]) -> list[tuple[Row, dict[str, Any]]]:
    """Each row's values, with records in place of names."""
    resolved = []
    for row in rows:
        with batch.collecting(row.line):
            values = {name: value for name, value in row.values.items() if name not in ("serial", "failures_in_period")}
            # A blank cell does not undo what has since been found out here.
            values = {name: value for name, value in values.items() if name not in LATER or value not in (None, "")}
            item = values["item"] = names.item(values["item"])
            if "test" in values:
                values["test"] = names.test(values["test"]) if values["test"] else None
            if "serial" in row.values:
                serial = row.values["serial"]
                values["unit"] = names.unit(item, serial, values.get("test")) if serial else None
            resolved.append((row, values))

    modes = modes_ensure(batch.access, ((values["item"], values.get("mode", "")[:200]) for _, values in resolved))
    for _, values in resolved:
        if mode := values.pop("mode", ""):
            values["mode"] = modes[values["item"].pk, fold(mode[:200])]
    return resolved


FAILURES = ImportKind(
    name="failures",
    label="Failures",
    summary="one failure report in each row",
    right=Right.REPORT,
    list_route="failure-list",
    load=load_failures,
    rechecks=(unknown_names, future_dates, numbers_used_twice),
    times=("unit_hours", "cumulative_hours"),
    running={"unit_hours": ("test", "item", "serial"), "cumulative_hours": ("test",)},
    needs_one_of=("date", "unit_hours", "cumulative_hours"),
    fields=[
        Field(
            "report",
            "Sender’s number",
            "identifier",
            synonyms=("FR No.", "FR", "report no", "report number", "FRACAS no"),
            help="A later file with the same number corrects the report.",
        ),
        replace(TEST, required=False, help="A failure with no test is in no growth analysis."),
        ITEM,
        replace(SERIAL, required=False),
        Field(
            "date",
            "Date",
            "date",
            synonyms=("failure date", "date of failure", "failed on", "date failed", "fail date"),
        ),
        Field(
            "unit_hours",
            "Unit hours",
            "hours",
            synonyms=("ETI", "ETI reading", "meter", "meter reading", "hours at failure"),
            help="The article’s own.",
        ),
        Field(
            "cumulative_hours",
            "Cumulative hours",
            "hours",
            synonyms=("cum hours", "cum ETI", "total test hours"),
            help="Of all the test’s articles together.",
        ),
        Field("description", "Symptom", "text", synonyms=("failure description", "discrepancy", "narrative")),
        Field("conditions", "Conditions", "text"),
        Field("repair_hours", "Repair time", "hours"),
        Field("down_hours", "Down time", "hours", synonyms=("downtime",)),
        Field("failed_part", "Failed part", "text"),
        Field("lot", "Lot", "identifier", synonyms=("lot code", "date code")),
        Field("analysis", "Analysis", "text", synonyms=("root cause",)),
        Field("mode", "Mode", "text", synonyms=("failure mode",)),
        Field(
            "failures_in_period",
            "Failures in period",
            "integer",
            help="Where only a count for each period is known.",
        ),
    ],
)
