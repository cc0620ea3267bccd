"""A program's item tree, read in one query."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Self

from apps.programs.models import Item, Program


class ItemTree:
    def __init__(self, items: Iterable[Item]) -> None:
        self.items = {item.pk: item for item in items}
        self.children: dict[int | None, list[Item]] = defaultdict(list)
        for item in self.items.values():
            # An item whose parent is not among these, as for a contractor, stands as a root.
            self.children[item.parent_id if item.parent_id in self.items else None].append(item)

    @classmethod
    def of(cls, program: Program) -> Self:
        return cls(Item.objects.filter(program=program, voided_at=None))

    def walk(self, parent_id: int | None = None, depth: int = 0) -> Iterator[tuple[Item, int]]:
        """Everything below the parent with its depth, parents first."""
        for item in self.children.get(parent_id, []):
            yield item, depth
            yield from self.walk(item.pk, depth + 1)

    def subtree(self, item_id: int) -> set[int]:
        return {item_id} | {item.pk for item, _ in self.walk(item_id)}

    def lineage(self, item_id: int | None) -> list[Item]:
        """The item, its parent, and so on up."""
        line = []
        while item_id in self.items:
            line.append(self.items[item_id])
            item_id = line[-1].parent_id
        return line

    def fitted(self, item_id: int) -> dict[int, int]:
        """How many of the item there are in one of itself and in one of each item above it."""
        counts, count = {}, 1
        for item in self.lineage(item_id):
            counts[item.pk] = count
            count *= item.quantity
        return counts

    def lru_of(self, item_id: int) -> int:
        """The LRU that the item is or belongs to; itself if there is none."""
        return next((item.pk for item in self.lineage(item_id) if item.level == Item.Level.LRU), item_id)

    def supplier_of(self, item_id: int) -> int | None:
        return next((item.supplier_id for item in self.lineage(item_id) if item.supplier_id), None)
