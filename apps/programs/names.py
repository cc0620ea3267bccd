"""Finds records by the names that people use for them, among those that the user can see."""

import difflib
from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeVar

from apps.accounts.access import Access
from apps.core.problems import Refused
from apps.core.wording import fold
from apps.programs.models import Article, Item, Test, Unit
from apps.programs.tree import ItemTree

T = TypeVar("T")


def find(known: Mapping[str, T], name: str, missing: str, field: str, attribute: str = "name") -> T:
    if (found := known.get(fold(name))) is not None:
        return found
    # A spreadsheet turns serial 0071 into 71, which no measure of likeness would pair with it.
    nearest = [key for key in known if key.lstrip("0") == fold(name).lstrip("0")]
    nearest = nearest or difflib.get_close_matches(fold(name), list(known)[:2000], n=1)
    hint = f" Did you mean “{getattr(known[nearest[0]], attribute)}”?" if nearest else ""
    raise Refused(missing + hint, field)


class Names:
    """A snapshot: make a new one after saving anything that it should find."""

    def __init__(self, access: Access, *, match_zeros: bool = False) -> None:
        self.access, self.match_zeros = access, match_zeros
        self._stripped: dict[int, dict[str, list[Unit]]] = {}
        self._units: dict[int, dict[str, Unit]] = {}
        self._articles: dict[int, dict[int, Article]] = {}
        self._carriers: dict[tuple[int, int], dict[str, Unit]] = {}
        self._refusals: dict[Any, Refused] = {}

    @cached_property
    def tree(self) -> ItemTree:
        return ItemTree.of(self.access.program)

    @cached_property
    def items(self) -> dict[str, Item]:
        return {fold(item.name): item for item in self.tree.items.values() if self.access.sees_item(item.pk)}

    @cached_property
    def tests(self) -> dict[str, Test]:
        return {fold(test.name): test for test in self.access.live(Test)}

    def units(self, item: Item) -> dict[str, Unit]:
        if item.pk not in self._units:
            self._units[item.pk] = {fold(unit.serial): unit for unit in item.units.filter(voided_at=None).order_by()}
        return self._units[item.pk]

    def load_units(self) -> None:
        """Those of every item, in one query."""
        self._units = {item.pk: {} for item in self.items.values()}
        for unit in self.access.live(Unit).order_by().only("item", "serial"):
            self._units[unit.item_id][fold(unit.serial)] = unit

    def articles(self, test: Test) -> dict[int, Article]:
        """By unit."""
        if test.pk not in self._articles:
            articles = test.articles.filter(voided_at=None).select_related("unit__item").order_by()
            self._articles[test.pk] = {article.unit_id: article for article in articles}
        return self._articles[test.pk]

    def carriers(self, test: Test | None, item: Item) -> dict[str, Unit]:
        """The test's articles that have the item fitted in them, by serial."""
        if test is None:
            return {}
        if (test.pk, item.pk) not in self._carriers:
            above = {parent.pk for parent in self.tree.lineage(item.parent_id)}
            units = (article.unit for article in self.articles(test).values()) if above else ()
            self._carriers[test.pk, item.pk] = {fold(unit.serial): unit for unit in units if unit.item_id in above}
        return self._carriers[test.pk, item.pk]

    def item(self, name: str, field: str = "item") -> Item:
        return self._find(self.items, name, f"There is no item “{name}”.", field)

    def test(self, name: str) -> Test:
        return self._find(self.tests, name, f"There is no test “{name}”.", "test")

    def replace(self, values: dict[str, Any], *fields: str) -> None:
        """Put records in place of the names of a test or an item."""
        for field in set(fields) & set(values):
            values[field] = getattr(self, field)(values[field]) if values[field] else None

    def rule_set(self, name: str | None) -> Any:
        """None stands for the standard rules."""
        known = {fold(str(rules)): rules for rules in self.access.live(Test.rule_set.field.related_model)}
        return find(known, name, f"There is no rule set “{name}”.", "rule_set") if name else None

    def unit(self, item: Item, serial: str, test: Test | None = None) -> Unit:
        """With a test, the serial may be that of the article which the item was fitted in."""
        own, carriers = self.units(item), self.carriers(test, item)
        if found := carriers.get(fold(serial)) or own.get(fold(serial)):
            return found
        if self.match_zeros and len(twins := self.twins(item, serial, test)) == 1:
            return twins[0]
        return self._find(own | carriers, serial, f"{item} has no serial “{serial}”.", "serial", "serial")

    def twins(self, item: Item, serial: str, test: Test | None = None) -> list[Unit]:
        """The units whose serial is this one but for leading zeros, unless one has it exactly."""
        if not serial.isdigit():
            return []
        own, carriers, key = self.units(item), self.carriers(test, item), fold(serial)
        if key in own or key in carriers:
            return []
        if item.pk not in self._stripped:
            self._stripped[item.pk] = {}
            for known, unit in own.items():
                self._stripped[item.pk].setdefault(known.lstrip("0"), []).append(unit)
        carrying = [unit for known, unit in carriers.items() if known.lstrip("0") == key.lstrip("0")]
        return carrying or self._stripped[item.pk].get(key.lstrip("0"), [])

    def article(self, test: Test, unit: Unit) -> Article:
        if article := self.articles(test).get(unit.pk):
            return article
        raise Refused(f"{unit} is not an article of {test}. Add it to the test first.", "serial")

    def _find(self, known: Mapping[str, T], name: str, missing: str, field: str, attribute: str = "name") -> T:
        # One wrong name can fill a whole file, and looking for its nearest is slow.
        if refusal := self._refusals.get((missing, field)):
            raise Refused(refusal.problems)
        try:
            return find(known, name, missing, field, attribute)
        except Refused as refusal:
            self._refusals[missing, field] = refusal
            raise
