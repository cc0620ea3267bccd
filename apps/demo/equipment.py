"""Loads the demo's item tree, and gives the other loaders what they share."""

import datetime
import zlib
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from apps.accounts.access import Access
from apps.accounts.models import Organization
from apps.demo import radar
from apps.programs.models import Item
from apps.programs.services import items_save


@dataclass
class Demo:
    staff: Access
    manager: Access
    contractor: Access
    today: datetime.date
    items: dict[str, Item] = field(default_factory=dict)

    def access_for(self, item: Item) -> Access:
        """The demo's contractor files its own records; the office enters the other suppliers'."""
        return self.contractor if self.contractor.sees_item(item.pk) else self.staff

    def period_ends(self, number: int, *, ended_days_ago: int = 3) -> list[datetime.date]:
        """Four-week periods. Their length is fixed so that the demo is the same on any day."""
        return [self.today - datetime.timedelta(days=ended_days_ago + 28 * back) for back in reversed(range(number))]


def chance(*subject: str) -> np.random.Generator:
    """A generator for each subject, so that extending the demo leaves the rest of it as it was."""
    return np.random.default_rng(zlib.crc32("/".join(subject).encode()))


def load_equipment(demo: Demo, suppliers: dict[str, Organization]) -> None:
    system = Item(
        name=radar.SYSTEM,
        level=Item.Level.SYSTEM,
        wuc="74A00",
        part_number="D-1000",
        required_mtbf=radar.SYSTEM_MTBF,
    )
    items_save(demo.staff, [system])
    lrus = {
        lru.name: Item(
            name=lru.name,
            parent=system,
            part_number=f"D-{1100 + 100 * number}",
            wuc=lru.wuc,
            quantity=lru.quantity,
            supplier=suppliers[lru.supplier],
            unit_cost=Decimal(lru.unit_cost),
            required_mtbf=lru.required_mtbf,
        )
        for number, lru in enumerate(radar.LRUS)
    }
    items_save(demo.staff, list(lrus.values()))
    srus = [
        Item(name=name, parent=lrus[lru.name], level=Item.Level.SRU, wuc=lru.wuc[:4] + letter)
        for lru in radar.LRUS
        for letter, name in zip("AB", lru.srus, strict=False)
    ]
    items_save(demo.staff, srus)
    demo.items = {item.name: item for item in [system, *lrus.values(), *srus]}
