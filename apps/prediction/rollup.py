"""Rolls rates up an item tree, and allocates a requirement down it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from apps.analyses.kinds import Json
from relmath.prediction.redundancy import Curve, Group, mean_life


@dataclass
class Node:
    """One unit of an item. Rates are per 10⁶ of its own operating hours."""

    item: Json
    environment: str
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)
    own_rate: float = 0.0
    lines: int = 0
    unrated: int = 0
    allocated_rate: float | None = None

    @property
    def share(self) -> float:
        """Its operating hours in an hour of its parent. Standby spares are unpowered."""
        return (self.group.needed if self.group.standby else self.group.fitted) * self.item["duty_cycle"]

    @cached_property
    def multiplier(self) -> float:
        return self.share * self.parent.multiplier if self.parent else 1.0

    @cached_property
    def group(self) -> Group:
        item = self.item
        needed = min(item["needed"] or item["quantity"], item["quantity"])
        return Group(item["quantity"], needed, item["standby"], item["repair_hours"], item["switch_reliability"])

    @property
    def is_redundant(self) -> bool:
        return self.group.needed < self.group.fitted

    @cached_property
    def rate(self) -> float:
        return self.own_rate + sum(child.share * child.rate for child in self.children)

    @cached_property
    def is_complete(self) -> bool:
        return (
            bool(self.lines or self.children) and not self.unrated and all(child.is_complete for child in self.children)
        )

    def reliability(self, hours: Curve) -> Curve:
        return np.prod(
            [np.exp(-self.own_rate * hours / 1e6), *(child.in_parent(hours) for child in self.children)], axis=0
        )

    def in_parent(self, hours: Curve) -> Curve:
        """Of all its fitted units, after these hours of the parent's."""
        duty = self.item["duty_cycle"]
        if self.is_redundant and (self.group.standby or self.group.repair_hours):
            # The Markov chain needs a constant rate, so a unit with redundancy inside it takes its mean.
            return self.group.reliability(duty / self.mtbcf, hours) if self.mtbcf else np.ones_like(hours)
        return self.group.surviving(self.reliability(hours * duty))

    @cached_property
    def mtbcf(self) -> float | None:
        if not any(node.is_redundant for node in self.below()):
            return 1e6 / self.rate
        hours = 1e6 / self.rate * np.geomspace(1e-4, 1e12, 240)
        return mean_life(hours, self.reliability(hours))

    def below(self) -> list["Node"]:
        return [node for child in self.children for node in (child, *child.below())]

    def allocate(self, rate: float, method: str) -> None:
        """Its own parts take a share like one more unit."""

        def claim(node: "Node") -> float:
            return {"predicted": node.rate, "equal": 1.0, "weight": node.item["weight"]}[method]

        self.allocated_rate = rate
        own = self.own_rate if method == "predicted" else float(bool(self.lines))
        total = own + sum(child.share * claim(child) for child in self.children)
        for child in self.children if self.is_complete or method != "predicted" else ():
            child.allocate(rate * claim(child) / total, method)


def build_tree(items: list[Json], environment: str) -> dict[int, Node]:
    """`items` come parents first."""
    nodes: dict[int, Node] = {}
    for item in items:
        parent = nodes.get(item["parent"])
        node = nodes[item["id"]] = Node(
            item, (item["environment"] or parent.environment) if parent else environment, parent
        )
        if parent:
            parent.children.append(node)
    return nodes
