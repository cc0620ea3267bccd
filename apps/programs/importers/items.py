from decimal import Decimal
from typing import Any

from apps.accounts.access import Right
from apps.accounts.models import Organization
from apps.accounts.services import organization_save
from apps.core.problems import Refused
from apps.core.wording import fold
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field, Row
from apps.programs.importers.fields import ITEM
from apps.programs.importers.missing import name_new
from apps.programs.models import Item
from apps.programs.names import Names, find
from apps.programs.services import items_save


def load_items(batch: Batch) -> None:
    """Saved a generation at a time, so that a parent may stand anywhere in the file."""
    waiting: dict[str, Row] = {}
    for row in batch.rows:
        with batch.collecting(row.line):
            if (first := waiting.setdefault(fold(row.values["item"]), row)) is not row:
                raise Refused(f"“{row.values['item']}” is already on line {first.line}.", "item")
    suppliers = _suppliers(batch)
    _create_parents(batch, waiting)

    while ready := [key for key, row in waiting.items() if fold(row.values.get("parent", "")) not in waiting]:
        names, items = Names(batch.access), []
        for row in map(waiting.pop, ready):
            with batch.collecting(row.line):
                item = names.items.get(fold(row.values["item"])) or Item(name=row.values["item"])
                if batch.stage(item, row, _values(row.values, item, names, suppliers)):
                    items.append(item)
        with batch.collecting():
            items_save(batch.access, items)
    for row in waiting.values():
        with batch.collecting(row.line):
            raise Refused("The parents of this item lead round in a circle.", "parent")


def _suppliers(batch: Batch) -> dict[str, Organization]:
    known = {fold(organization.name): organization for organization in Organization.objects.all()}
    for row in batch.rows if batch.create else ():
        if (name := row.values.get("supplier")) and fold(name) not in known:
            with batch.collecting(row.line):
                known[fold(name)] = organization_save(batch.access.user, Organization(name=name))
                batch.made["organization"] += 1
    return known


def _create_parents(batch: Batch, in_file: dict[str, Row]) -> None:
    known = Names(batch.access).items
    parents: dict[str, Item] = {}
    for row in batch.rows if batch.create else ():
        if (name := row.values.get("parent")) and fold(name) not in known and fold(name) not in in_file:
            level = Item.Level.LRU if fold(row.values.get("level", "")) == Item.Level.SRU else Item.Level.SYSTEM
            parents.setdefault(fold(name), Item(name=name, level=level, source=batch.source, source_line=row.line))
    if parents:
        name_new(
            batch,
            "item",
            list(parents.values()),
            [*map(str, known.values()), *(row.values["item"] for row in in_file.values())],
        )
        items_save(batch.access, list(parents.values()))
        batch.made["item"] += len(parents)


def _values(row: dict[str, Any], item: Item, names: Names, suppliers: dict[str, Organization]) -> dict[str, Any]:
    values: dict[str, Any] = {
        name: row[name] for name in ("part_number", "wuc", "required_mtbf", "predicted_mtbf") if name in row
    }
    if "parent" in row:
        values["parent"] = names.item(row["parent"], "parent") if row["parent"] else None
    if "supplier" in row:
        missing = f"There is no organization “{row['supplier']}”."
        values["supplier"] = find(suppliers, row["supplier"], missing, "supplier") if row["supplier"] else None
    if "unit_cost" in row:
        values["unit_cost"] = None if row["unit_cost"] is None else Decimal(f"{row['unit_cost']:.2f}")
    if row.get("quantity") is not None:
        values["quantity"] = row["quantity"]
    if level := fold(row.get("level", "")):
        if level not in Item.Level.values:
            raise Refused(f"“{row['level']}” is not a level. Use {', '.join(Item.Level.labels)}.", "level")
        values["level"] = level
    elif not item.pk and (parent := values.get("parent")) and parent.level == Item.Level.LRU and parent.parent_id:
        values["level"] = Item.Level.SRU
    return values


ITEMS = ImportKind(
    name="items",
    label="Items",
    summary="the equipment breakdown, with suppliers and requirements",
    right=Right.MANAGE,
    list_route="item-list",
    load=load_items,
    fields=[
        Field("item", "Item", "text", required=True, synonyms=(*ITEM.synonyms, "name")),
        Field("parent", "Part of", "text", synonyms=("parent item", "next higher assembly", "next higher assy", "NHA")),
        Field("level", "Level", "text", synonyms=("indenture",), help="System, subsystem, LRU or SRU."),
        Field("part_number", "Part number", "identifier", synonyms=("P/N", "part no")),
        Field("wuc", "Work unit code", "identifier"),
        Field("quantity", "Quantity", "integer", synonyms=("qty", "QPA"), help="In one of its parent."),
        Field("supplier", "Supplier", "text", synonyms=("vendor", "contractor", "manufacturer")),
        Field("required_mtbf", "Required MTBF", "hours", synonyms=("MTBF requirement", "specified MTBF", "spec MTBF")),
        Field("predicted_mtbf", "Predicted MTBF", "hours"),
        Field("unit_cost", "Unit cost", "number", synonyms=("cost", "price", "unit price")),
    ],
)
