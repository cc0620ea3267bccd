"""The hours log. An entry made by meter reading takes its hours from the entries before it."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy

from apps.accounts.access import Access, Right
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem, refuse_any
from apps.core.wording import amount, count
from apps.programs.models import Article, HoursEntry, Test
from apps.programs.records.storing import check, store, stored_versions, unchanged, usable, writing
from apps.programs.tree import ItemTree


def hours_save(access: Access, entries: Sequence[HoursEntry]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, entries)
        for entry in entries:
            was = stored.get(entry.pk)
            if was and entry.hours not in (None, was.hours) and entry.meter_reading == was.meter_reading:
                entry.meter_reading = None  # corrected hours replace the reading that gave the old ones
        check(
            entries,
            usable(access, entries, "article"),
            unchanged(entries, stored, "article"),
            _incomplete(entries),
        )
        articles = {entry.article_id: entry.article for entry in entries}.values()
        _store_logs(access, articles, entries, stored)
        hours_changed(access, articles)


def hours_changed(access: Access, articles: Collection[Article]) -> None:
    tree, tested = ItemTree.of(access.program), {article.unit.item_id for article in articles}
    items = {pk for item in tested for pk in tree.subtree(item)}
    inputs_changed(access.program, Change({article.test_id for article in articles}, items, hours=True))
    if any(article.test.kind == Test.Kind.FIELD for article in {each.test_id: each for each in articles}.values()):
        inputs_changed(access.program, Change(topic="field"))


def logs_recount(access: Access, articles: Sequence[Article]) -> None:
    """After a change to where the articles' meters or logs start."""
    _store_logs(access, articles, [], {})


def _incomplete(entries: Sequence[HoursEntry]) -> Iterator[Problem]:
    for entry in entries:
        if entry.hours is None and entry.meter_reading is None:
            yield Problem("Give the hours run or a meter reading.", "hours", entry)
        if entry.new_meter_first is not None and entry.old_meter_last is None:
            yield Problem("A new meter needs the old meter’s last reading.", "old_meter_last", entry)


def _store_logs(
    access: Access, articles: Iterable[Article], entries: Sequence[HoursEntry], stored: dict[int, HoursEntry]
) -> None:
    """Check each article's whole log with the entries in it, then store them and any that they recount."""
    by_pk = {article.pk: article for article in articles}
    neighbours = [
        entry for entry in access.live(HoursEntry).filter(article__in=by_pk).order_by() if entry.pk not in stored
    ]
    before = {entry.pk: copy(entry) for entry in neighbours}
    logs = defaultdict(list)
    for entry in [*neighbours, *entries]:
        if not entry.voided_at:
            logs[entry.article_id].append(entry)

    problems = []
    for pk, log in logs.items():
        edited = next((entry for entry in reversed(log) if entry.pk not in before), None)
        for problem in _count_log(by_pk[pk], log):
            if (
                isinstance(problem.record, HoursEntry) and problem.record.pk in before
            ):  # the fault lies with what is being saved
                problem = Problem(
                    f"The entry of {problem.record.date} would be wrong. {problem.message}", record=edited
                )
            problems.append(problem)
    refuse_any(problems)
    store(access, entries, stored)
    store(access, neighbours, before, "Recounted from the meter readings")


def _count_log(article: Article, log: list[HoursEntry]) -> Iterator[Problem]:
    """Set the hours of the entries made by meter, and find what is impossible."""
    if len(log) > 1 and any(entry.date is None for entry in log):
        yield Problem("An article has either dated entries or one undated total, not both.", "date", log[-1])
        return
    meter, previous = article.start_meter, None
    for entry in sorted(log, key=lambda entry: entry.date or datetime.date.min):
        if entry.date and entry.date == previous:
            yield Problem(f"{article.unit} already has hours for the period ending {entry.date}.", "date", entry)
            continue
        field = "hours" if entry.meter_reading is None else "meter_reading"
        if entry.old_meter_last is not None:
            if entry.old_meter_last < meter - 1e-6:
                yield Problem(f"The old meter had already read {amount(meter)} h.", "old_meter_last", entry)
                continue
            meter += (entry.new_meter_first or 0) - entry.old_meter_last  # as if the new one had always been fitted
        if entry.meter_reading is not None:
            if entry.meter_reading < max(meter, entry.new_meter_first or 0) - 1e-6:
                message = (
                    f"The meter cannot go back from {amount(max(meter, entry.new_meter_first or 0))} "
                    f"h to {amount(entry.meter_reading)} h. "
                    "If it was replaced, give the old meter’s last reading."
                )
                yield Problem(message, field, entry)
                continue
            entry.hours = round(max(entry.meter_reading - meter, 0), 6)
        # A meter may be read early on one day and late on the next, hence the extra day.
        if entry.date and previous and entry.hours > 24 * ((days := (entry.date - previous).days) + 1):
            yield Problem(
                f"{amount(entry.hours)} h cannot be run in the {count(days, 'day')} since {previous}.",
                field,
                entry,
            )
        if entry.date and article.started_on and entry.date < article.started_on:
            yield Problem(f"{article.unit} joined the test only on {article.started_on}.", "date", entry)
        meter, previous = meter + entry.hours, entry.date
