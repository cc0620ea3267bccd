"""Makes the tests, items, serials and articles that a file names and the program lacks."""

import difflib
import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.core.wording import fold, listing
from apps.imports.kinds import Batch
from apps.imports.reading import Row
from apps.programs import services
from apps.programs.models import Article, Item, Record, Test, Unit
from apps.programs.names import Names

MOST_COMPARED = 200
Found = tuple[Hashable, Callable[[], Record]] | None  # what identifies a missing record, and how to make it


def create_missing(batch: Batch, *, by_carrier: bool = False) -> Names:
    """With `by_carrier`, a row's serial may name an article that its item is fitted in."""

    def test(names: Names, row: dict[str, Any]) -> Found:
        name = row.get("test")
        return (fold(name), lambda: Test(name=name)) if name and fold(name) not in names.tests else None

    def item(names: Names, row: dict[str, Any]) -> Found:
        return (fold(row["item"]), lambda: Item(name=row["item"])) if fold(row["item"]) not in names.items else None

    def carriers(names: Names, row: dict[str, Any]) -> dict[str, Unit]:
        return (
            names.carriers(names.test(row["test"]), names.item(row["item"])) if by_carrier and row.get("test") else {}
        )

    def unit(names: Names, row: dict[str, Any]) -> Found:
        owner, serial = names.item(row["item"]), fold(row.get("serial", ""))
        if not serial or serial in names.units(owner) or serial in carriers(names, row):
            return None
        if names.twins(owner, serial, names.tests.get(fold(row.get("test", "")))):
            return None  # 71 beside a stored 0071 is a spreadsheet's doing, and must not become a second unit
        return (owner.pk, serial), lambda: Unit(item=owner, serial=row["serial"])

    def article(names: Names, row: dict[str, Any]) -> Found:
        if not row.get("test") or not row.get("serial") or carriers(names, row):
            return None
        taking_part, in_test = names.unit(names.item(row["item"]), row["serial"]), names.test(row["test"])
        if taking_part.pk in names.articles(in_test):
            return None
        return (in_test.pk, taking_part.pk), lambda: Article(test=in_test, unit=taking_part)

    # A million rows may name only a few thousand places, so each is looked at once.
    places: dict[Any, Row] = {}
    for row in batch.rows:
        places.setdefault((row.values.get("test"), row.values["item"], row.values.get("serial")), row)
    batch = replace(batch, rows=list(places.values()))
    if batch.create and batch.access.has(Right.MANAGE):
        _create(batch, "test", test, services.tests_save)
        _create(batch, "item", item, services.items_save)
    if not batch.match_zeros:
        _offer_stripped_zeros(batch)
    if batch.create:
        _create(batch, "serial", unit, services.units_save)
    _create(batch, "article", article, services.articles_save)
    return Names(batch.access, match_zeros=batch.match_zeros)


def _create(batch: Batch, noun: str, find: Callable[[Names, dict[str, Any]], Found], save: Any) -> None:
    names, missing = Names(batch.access, match_zeros=batch.match_zeros), {}
    for row in batch.rows:
        try:
            found = find(names, row.values)
        except Refused:
            continue  # reported when the row itself is read
        if found and found[0] not in missing:
            record = missing[found[0]] = found[1]()
            record.source, record.source_line = batch.source, row.line
    if missing and noun in ("test", "item"):
        name_new(
            batch, noun, list(missing.values()), map(str, (names.tests if noun == "test" else names.items).values())
        )
    if missing:
        with batch.collecting():
            save(batch.access, list(missing.values()))
            batch.made[noun] += len(missing)


def name_new(batch: Batch, noun: str, new: list[Any], known: Iterable[str]) -> None:
    """Says what `create` will add, and warns of a name so like another that it may be a typo."""

    def letters(name: str) -> str:
        return re.sub(r"\d", "", fold(name))  # LRU 1 and LRU 2 are meant to differ

    batch.notes.append(f"New {noun}s: {listing([each.name for each in new], 12)}.")
    others = {letters(name): name for name in known}
    for record in new[:MOST_COMPARED]:
        own = letters(record.name)
        if own not in others and (near := difflib.get_close_matches(own, others, n=1, cutoff=0.8)):
            batch.warnings.append(
                f"Line {record.source_line} adds the {noun} “{record.name}”. Did you mean “{others[near[0]]}”?"
            )
        others.setdefault(own, record.name)


def _offer_stripped_zeros(batch: Batch) -> None:
    names = Names(batch.access)
    for row in (row for row in batch.rows if row.values.get("serial", "").isdigit()):
        item, test = names.items.get(fold(row.values["item"])), names.tests.get(fold(row.values.get("test", "")))
        if item and len(names.twins(item, row.values.get("serial", ""), test)) == 1:
            batch.questions.add("match_zeros")
