"""A test plan as two boundaries, and the 20 plans of MIL-HDBK-781.

The fixed-length plans are from the RADC Reliability Engineer's Toolkit (1988). It does not print the
sequential boundaries, so those are second-hand: docs/methods/demonstration.md says how far to trust them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from relmath.errors import InvalidInput
from relmath.tables import read_table


@dataclass(frozen=True)
class Plan:
    """By failure count from 0: accept on reaching `accept[r]`, and reject if failure r comes by `reject[r]`."""

    name: str
    ratio: float  # upper test MTBF over lower
    accept: Sequence[float | None]
    reject: Sequence[float | None]
    nominal_risks: tuple[float, float] | None = None  # producer's and consumer's

    def __post_init__(self) -> None:
        accept, reject = list(self.accept), [each or 0.0 for each in self.reject]
        times = [each for each in accept[:-1] if each]
        if not self.ratio > 1:
            raise InvalidInput("The upper test MTBF must be more than the lower one.")
        if len(accept) != len(reject) or len(accept) < 2:
            raise InvalidInput("Give an accept and a reject time for each failure count, from 0 to the last.")
        if len(times) < len(accept) - 1 or accept[-1] is not None or reject[0]:
            raise InvalidInput(
                "Every row but the last needs an accept time, the last has none, and 0 failures never reject."
            )
        if any(later < earlier for column in (times, reject) for earlier, later in pairwise(column)):
            raise InvalidInput("The times cannot fall as the failures rise.")
        if any(rejecting >= accepting for rejecting, accepting in zip(reject, times, strict=False)):
            raise InvalidInput("In each row the reject time must be earlier than the accept time.")
        if reject[-1] < times[-1]:
            raise InvalidInput("The last row must reject up to the longest accept time, or the test might never end.")

    @classmethod
    def fixed(
        cls, name: str, ratio: float, length: float, reject_at: int, nominal: tuple[float, float] | None = None
    ) -> "Plan":
        return cls(name, ratio, (length,) * reject_at + (None,), (None,) * reject_at + (length,), nominal)

    @property
    def shortest(self) -> float:
        """To an accept decision."""
        return self.accept[0] or 0.0

    @property
    def longest(self) -> float:
        return self.accept[-2] or 0.0

    @property
    def is_fixed(self) -> bool:
        return self.shortest == self.longest and not self.reject[-2]


@cache
def handbook_plans() -> dict[str, Plan]:
    def table(name: str) -> list[dict[str, str]]:
        return read_table(f"demonstration/mil_hdbk_781_{name}.csv")

    def risks(row: dict[str, str]) -> tuple[float, float]:
        return float(row["nominal_alpha"]), float(row["nominal_beta"])

    def column(name: str, heading: str) -> tuple[float | None, ...]:
        cells = (row[heading] for row in table("sequential_boundaries") if row["plan"] == name)
        return tuple(None if cell == "NA" else float(cell) for cell in cells)

    plans = [
        Plan.fixed(
            row["plan"],
            float(row["discrimination_ratio"]),
            float(row["duration_theta1"]),
            int(row["reject_at_or_above"]),
            risks(row),
        )
        for row in table("fixed")
    ]
    for row in table("sequential"):
        accept, reject = (
            column(row["plan"], heading) for heading in ("accept_at_or_after_theta1", "reject_at_or_before_theta1")
        )
        plans.append(Plan(row["plan"], float(row["discrimination_ratio"]), accept, reject, risks(row)))
    return {plan.name: plan for plan in plans}
