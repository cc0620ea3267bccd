"""Planned growth along a Duane line (RADC-TR-84-20; MIL-HDBK-189C).

The cumulative MTBF passes through `start_mtbf` at `start_hours` with slope α. The goal is met by the
instantaneous MTBF, which is the cumulative one over (1 − α).
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from scipy import optimize

from relmath.errors import InvalidInput
from relmath.growth.powerlaw import exp_or_none

UNKNOWNS = ("goal_mtbf", "start_mtbf", "start_hours", "alpha", "test_hours")


@dataclass(frozen=True)
class Phase:
    """Lasts until `end_hours`. Its delayed fixes then multiply the MTBF by `jump`."""

    end_hours: float
    alpha: float | None = None  # None keeps the plan's rate
    jump: float = 1.0


@dataclass(frozen=True)
class PlannedCurve:
    start_mtbf: float
    start_hours: float
    alpha: float
    phases: Sequence[Phase] = ()

    def __post_init__(self) -> None:
        ends = [0.0, *(phase.end_hours for phase in self.phases)]
        if min(self.start_mtbf, self.start_hours, *(phase.jump for phase in self.phases)) <= 0:
            raise InvalidInput("The starting MTBF, its hours and every jump must be more than zero.")
        if max([self.alpha, *(phase.alpha or 0 for phase in self.phases)]) >= 1:
            raise InvalidInput("A growth rate must be less than 1.")
        if sorted(set(ends)) != ends:
            raise InvalidInput("Each phase must end later than the one before it.")

    def _pieces(self) -> Iterator[tuple[float, float, float, float, float]]:
        """Each phase's start, end and rate, and an hour with the instantaneous MTBF that its line has there."""
        opening, anchor, mtbf = 0.0, self.start_hours, math.nan
        for phase in [*self.phases, Phase(math.inf)]:
            alpha = self.alpha if phase.alpha is None else phase.alpha
            if not opening:
                mtbf = self.start_mtbf / (1 - alpha)
            yield opening, phase.end_hours, alpha, anchor, mtbf
            if phase.end_hours < math.inf:
                mtbf *= (phase.end_hours / anchor) ** alpha * phase.jump
                opening = anchor = phase.end_hours

    def instantaneous_mtbf(self, hours: float) -> float:
        """At a phase's end, the value before its jump."""
        return next(mtbf * (hours / anchor) ** alpha for _, end, alpha, anchor, mtbf in self._pieces() if hours <= end)

    def expected_failures(self, hours: float) -> float:
        return sum(
            ((min(hours, end) / anchor) ** (1 - alpha) - (start / anchor) ** (1 - alpha))
            * anchor
            / (mtbf * (1 - alpha))
            for start, end, alpha, anchor, mtbf in self._pieces()
            if hours > start
        )

    def cumulative_mtbf(self, hours: float) -> float:
        return hours / self.expected_failures(hours)

    def window_mtbf(self, hours: float, window: float) -> float:
        """The MTBF that the last `window` hours should show."""
        return window / (self.expected_failures(hours) - self.expected_failures(hours - window))

    def hours_to_reach(self, goal_mtbf: float) -> float | None:
        """When the instantaneous MTBF first reaches the goal. None if it never does."""
        for start, end, alpha, anchor, mtbf in self._pieces():
            if start and mtbf >= goal_mtbf:
                return start
            if alpha > 0:
                hours = exp_or_none(math.log(anchor) + math.log(goal_mtbf / mtbf) / alpha)
                if hours and hours <= end:
                    return hours
        return None

    def jumps_ahead(self, hours: float, until: float) -> float:
        return math.prod(phase.jump for phase in self.phases if hours <= phase.end_hours < until)


def solve_plan(known: Mapping[str, float | None], phases: Sequence[Phase] = ()) -> dict[str, float]:
    """Give four of UNKNOWNS, and get all five: the instantaneous MTBF is at the goal at `test_hours`."""
    missing = [name for name in UNKNOWNS if known.get(name) is None]
    if len(missing) != 1:
        raise InvalidInput("Give all but one of the goal, starting MTBF, starting hours, growth rate and test hours.")
    (unknown,) = missing
    values = {name: known.get(name) or 0.0 for name in UNKNOWNS}

    def curve(trial: Mapping[str, float]) -> PlannedCurve:
        return PlannedCurve(trial["start_mtbf"], trial["start_hours"], trial["alpha"], phases)

    def gap(guess: float) -> float:
        trial = values | {unknown: guess if unknown == "alpha" else math.exp(guess)}
        return math.log(curve(trial).instantaneous_mtbf(trial["test_hours"]) / trial["goal_mtbf"])

    if unknown == "test_hours":
        found = curve(values).hours_to_reach(values["goal_mtbf"])
    else:
        low, high = (0.0, 0.999) if unknown == "alpha" else (-40.0, 40.0)
        root = optimize.brentq(gap, low, high, xtol=1e-14) if gap(low) * gap(high) <= 0 else None
        found = root if root is None or unknown == "alpha" else math.exp(root)
    if found is None:
        raise InvalidInput("No plan fits these numbers: the curve starts above the goal, or never reaches it.")
    return values | {unknown: float(found)}


def doubling_multiple(alpha: float) -> float:
    """By how much the hours so far must multiply for the MTBF to double."""
    if alpha < 0.001:
        raise InvalidInput("With no growth the MTBF never doubles.")
    return 2 ** (1 / alpha)


@dataclass(frozen=True)
class Share:
    even_multiple: float  # of its required MTBF, if the hours were split evenly
    hours: float  # 0 if it is dropped


def share_hours(hours: float, required_mtbf: Mapping[str, float], fewest_multiples: float = 5) -> dict[str, Share]:
    """Split evenly, drop the subsystems that would get too few MTBFs to grow, and share their hours out."""
    multiples = {name: hours / len(required_mtbf) / mtbf for name, mtbf in required_mtbf.items()}
    kept = [name for name, multiple in multiples.items() if multiple >= fewest_multiples]
    if not kept:  # then test as many of the least reliable as the hours allow
        ranked = sorted(required_mtbf, key=required_mtbf.__getitem__)
        kept = [name for count, name in enumerate(ranked, 1) if hours / count >= fewest_multiples * required_mtbf[name]]
    return {name: Share(multiple, hours / len(kept) if name in kept else 0.0) for name, multiple in multiples.items()}
