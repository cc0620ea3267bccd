"""Seeded simulation of the growth status and forecast. Run `python -m benchmarks.growth_status`."""

from contextlib import suppress

import numpy as np

from relmath.errors import InsufficientData
from relmath.growth import System, fit_amsaa, fit_duane
from relmath.growth.forecast import chance_of_goal
from relmath.growth.likelihood import FleetLikelihood
from relmath.growth.planning import PlannedCurve
from relmath.growth.tracking import has_stalled, triple_tracking

PLAN = PlannedCurve(start_mtbf=10, start_hours=100, alpha=0.4)  # AGARD LS-81's example: 80 h by 5,048 h
GOAL, END = 80.0, 5048.0
LOOKS = (0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0)


def power_law(random: np.random.Generator, expected: float, beta: float, end: float) -> np.ndarray:
    return np.sort(end * random.random(random.poisson(expected)) ** (1 / beta))


def flags(trials: int, *, growing: bool, share_fixed: float, seed: int = 1) -> np.ndarray:
    """A row for each test and a column for each look. Without growth, the MTBF stays as the plan's at its start."""
    random = np.random.default_rng(seed)
    found = np.full((trials, len(LOOKS)), "too_early")
    expected = PLAN.expected_failures(END) if growing else END / PLAN.instantaneous_mtbf(PLAN.start_hours)
    for trial in range(trials):
        times = power_law(random, expected, 1 - PLAN.alpha if growing else 1, END)
        fixed = random.random(len(times)) < share_fixed
        for look, share in enumerate(LOOKS):
            seen = times <= share * END
            with suppress(InsufficientData):
                fit = fit_amsaa(times[seen], share * END)
                corrected = int(fixed[seen].sum())
                found[trial, look] = triple_tracking(
                    PLAN, fit, goal_mtbf=GOAL, test_hours=END, corrected_failures=corrected
                ).flag
    return found


def calibration(trials: int, seed: int = 2) -> dict[float, tuple[int, float, float]]:
    """For forecasts within 5 points of 20, 50 and 80%: their number, their mean, and the share that came true.

    True rates are 0 to 0.6, true final MTBFs 0.4 to 2.5 times the goal, and 20 to 90% of the test is run.
    """
    random = np.random.default_rng(seed)
    forecasts, outcomes = [], []
    for _ in range(trials):
        beta, final = random.uniform(0.4, 1), GOAL * np.exp(random.uniform(-0.9, 0.9))
        now = END * random.uniform(0.2, 0.9)
        times = power_law(random, END / (beta * final) * (now / END) ** beta, beta, now)
        if len(times) >= 15:
            forecasts.append(chance_of_goal(FleetLikelihood([System(times, now)]), GOAL, END))
            outcomes.append(final >= GOAL)
    said, came = np.array(forecasts), np.array(outcomes)
    bins = {level: np.abs(said - level) <= 0.05 for level in (0.2, 0.5, 0.8)}
    return {
        level: (int(near.sum()), float(said[near].mean()), float(came[near].mean())) for level, near in bins.items()
    }


def stall_warnings(trials: int, *, stalled: bool, seed: int = 3) -> float:
    """A stalled test has AGARD's example of false growth: a steady 50 h, and 8 extra failures in the first 100 h."""
    random, warned = np.random.default_rng(seed), 0
    for _ in range(trials):
        times = power_law(random, PLAN.expected_failures(3000), 1 - PLAN.alpha, 3000)
        if stalled:
            times = np.sort([*power_law(random, 60, 1, 3000), *power_law(random, 8, 1, 100)])
        warned += has_stalled(times, 3000, max(1 - fit_amsaa(times, 3000).beta, fit_duane(times).alpha))
    return warned / trials


def main() -> None:
    print("Share of the test run:", *(f"{share:6.0%}" for share in LOOKS))
    for label, growing, share_fixed, flag in (
        ("On plan, fixes recorded", True, PLAN.alpha, "red"),
        ("On plan, fixes recorded", True, PLAN.alpha, "green"),
        ("On plan, none recorded", True, 0, "red"),
        ("No growth, no fixes", False, 0, "green"),
        ("No growth, fixes claimed", False, PLAN.alpha, "green"),
        ("No growth, no fixes", False, 0, "red"),
    ):
        shown = flags(5000, growing=growing, share_fixed=share_fixed) == flag
        print(
            f"{label}: {flag}", *(f"{share:6.1%}" for share in shown.mean(0)), f"at any look {shown.any(1).mean():.1%}"
        )
    for level, (number, said, came) in calibration(20_000).items():
        print(f"Forecasts near {level:.0%}: {number} averaging {said:.1%}, of which {came:.1%} came true")
    print(
        f"Stall warnings: {stall_warnings(2000, stalled=True):.0%} if stalled, "
        f"{stall_warnings(2000, stalled=False):.0%} if on plan"
    )


if __name__ == "__main__":
    main()
