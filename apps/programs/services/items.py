from collections.abc import Iterator, Sequence

from apps.accounts.access import Access, Right
from apps.analyses.staleness import ANYTHING, Change, inputs_changed
from apps.core.problems import Problem
from apps.core.wording import fold
from apps.programs.models import Article, Item, Unit
from apps.programs.names import Names
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing

DEEPEST = 12


def items_save(access: Access, items: Sequence[Item]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, items)
        others = list(access.live(Item))
        check(
            items,
            usable(access, items, "parent"),
            unique(items, others, lambda item: fold(item.name), "name", "Another item has this name."),
            _loops(items, others),
        )
        store(access, items, stored)
        inputs_changed(access.program, ANYTHING)


def _loops(items: Sequence[Item], others: Sequence[Item]) -> Iterator[Problem]:
    parents = {item.pk: item.parent_id for item in [*others, *items] if item.pk}
    for item in items:
        above, depth = item.parent_id, 1
        while above is not None and above != item.pk and depth <= DEEPEST:
            above, depth = parents.get(above), depth + 1
        if above is not None:
            message = "An item cannot be part of itself, or of something below it."
            yield Problem(message if above == item.pk else f"The tree is limited to {DEEPEST} levels.", "parent", item)


def units_save(access: Access, units: Sequence[Unit]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, units)
        others = access.live(Unit).filter(item__in={unit.item_id for unit in units}).order_by()
        taken = "This item already has that serial number."
        check(
            units,
            usable(access, units, "item"),
            unchanged(units, stored, "item"),
            unique(units, others, lambda unit: (unit.item_id, fold(unit.serial)), "serial", taken),
        )
        store(access, units, stored)
        inputs_changed(access.program, Change(topic="field"))
        if stored:  # results name serials
            tests = Article.objects.filter(unit__in=stored).values_list("test", flat=True)
            inputs_changed(access.program, Change(set(tests)))


def unit_ensure(access: Access, item: Item, serial: str) -> Unit:
    """The item's unit with this serial, made if it is new."""
    unit = Names(access).units(item).get(fold(serial))
    if unit is None:
        units_save(access, [unit := Unit(item=item, serial=serial)])
    return unit
