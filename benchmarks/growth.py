"""Time the growth estimators against surpyval and reliability on the same failures.

    python -m benchmarks.growth [--events N] [--systems N] [--seconds N] [--shuffle]

Each library runs in its own process with the data already in the form it asks for. Imports and data
preparation are not timed, and the best of several calls counts. Exits non-zero if answers differ or
a ratio is below the target.
"""

import argparse
import math
import multiprocessing
import platform
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from multiprocessing.connection import Connection

import numpy as np

from relmath import growth
from relmath.growth.inputs import Floats

TARGET_RATIO = 10
MEMORY_BYTES = 8 * 2**30
MOST_CALLS = 15
ENOUGH_SECONDS = 5
BETA = 0.7

Call = Callable[[], float]


@dataclass(frozen=True)
class Data:
    """Seeded power-law failures, in time order as a log would hold them unless `shuffle` is set."""

    events: int
    systems: int
    shuffle: bool

    def one_clock(self) -> Floats:
        times = 1e6 * np.random.default_rng(1).random(self.events) ** (1 / BETA)
        return times if self.shuffle else np.sort(times)

    def fleet(self) -> list[tuple[Floats, float]]:
        rng = np.random.default_rng(2)
        ends = rng.uniform(500, 1500, self.systems)
        counts = rng.multinomial(self.events, ends**BETA / (ends**BETA).sum())
        return [
            (np.sort(end * rng.random(count) ** (1 / BETA)), float(end))
            for end, count in zip(ends, counts, strict=True)
        ]


def relmath_amsaa(data: Data) -> Call:
    times = data.one_clock()
    return lambda: growth.fit_amsaa(times).beta


def relmath_duane(data: Data) -> Call:
    times = data.one_clock()
    return lambda: growth.fit_duane(times).alpha


def relmath_mcf(data: Data) -> Call:
    systems = [growth.System(times, end) for times, end in data.fleet()]
    return lambda: growth.mean_cumulative_function(systems).mean[-1]


def surpyval_amsaa(data: Data) -> Call:
    from surpyval.recurrent import CrowAMSAA

    times = data.one_clock()
    return lambda: CrowAMSAA.fit(times).params[1]


def surpyval_duane(data: Data) -> Call:
    from surpyval.recurrent import Duane

    times = data.one_clock()
    return lambda: 1 - Duane.fit(times).params[0]


def surpyval_mcf(data: Data) -> Call:
    from surpyval.recurrent import NonParametricCounting

    fleet = data.fleet()
    ages = np.concatenate([np.append(times, end) for times, end in fleet])
    units = np.repeat(np.arange(len(fleet)), [times.size + 1 for times, _ in fleet])
    is_end = np.append(units[1:] != units[:-1], True).astype(int)
    return lambda: NonParametricCounting.fit(ages, i=units, c=is_end).mcf_hat[-1]


def reliability_amsaa(data: Data) -> Call:
    from reliability.Repairable_systems import reliability_growth

    times = data.one_clock()
    return lambda: reliability_growth(times, model="Crow-AMSAA", show_plot=False, print_results=False).Beta


def reliability_duane(data: Data) -> Call:
    from reliability.Repairable_systems import reliability_growth

    times = data.one_clock()
    return lambda: reliability_growth(times, model="Duane", show_plot=False, print_results=False).Alpha


def reliability_mcf(data: Data) -> Call:
    from reliability.Repairable_systems import MCF_nonparametric

    rows = [[*times.tolist(), end] for times, end in data.fleet()]
    return lambda: MCF_nonparametric(rows, show_plot=False, print_results=False).MCF[-1]


@dataclass(frozen=True)
class Rival:
    name: str
    prepare: Callable[[Data], Call]
    tolerance: float = 1e-8


CONTESTS = [
    (
        "Crow-AMSAA estimate (beta)",
        relmath_amsaa,
        [Rival("surpyval", surpyval_amsaa), Rival("reliability", reliability_amsaa)],
    ),
    (
        "Duane fit (alpha)",
        relmath_duane,
        # surpyval fits the same line by maximum likelihood, so it agrees only to sampling error.
        [Rival("surpyval", surpyval_duane, tolerance=0.05), Rival("reliability", reliability_duane)],
    ),
    (
        "Mean cumulative function (last value)",
        relmath_mcf,
        [Rival("surpyval", surpyval_mcf), Rival("reliability", reliability_mcf)],
    ),
]


@dataclass(frozen=True)
class Timing:
    """Without an answer the call did not finish, and `seconds` is how long it had run."""

    seconds: float
    answer: float | None


def measure(prepare: Callable[[Data], Call], data: Data, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    call = prepare(data)
    pipe.send("ready")
    spent = 0.0
    for _ in range(MOST_CALLS):
        start = time.perf_counter()
        try:
            answer = float(call())
        except MemoryError:
            answer = None
        seconds = time.perf_counter() - start
        pipe.send(Timing(seconds, answer))
        spent += seconds
        if answer is None or spent > ENOUGH_SECONDS:
            break
    pipe.send(None)


def best_timing(prepare: Callable[[Data], Call], data: Data, limit_seconds: float) -> Timing:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=measure, args=(prepare, data, sender))
    process.start()
    sender.close()
    timings = []
    try:
        receiver.recv()
        while receiver.poll(limit_seconds) and (timing := receiver.recv()):
            timings.append(timing)
    finally:
        process.kill()
        process.join()
    return min(timings, key=lambda timing: timing.seconds, default=Timing(limit_seconds, None))


def report(name: str, timing: Timing, note: str = "") -> None:
    answer = "stopped at the time or memory limit" if timing.answer is None else f"{timing.answer:.10g}"
    print(f"  {name:<12}{timing.seconds * 1000:>12,.1f} ms   {answer}{note}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description="Time the growth estimators against other libraries.")
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--systems", type=int, default=1_000, help="fleet size for the mean function")
    parser.add_argument("--seconds", type=float, default=60, help="limit on one call")
    parser.add_argument("--shuffle", action="store_true", help="give the two fits their times out of order")
    options = parser.parse_args()
    data = Data(options.events, options.systems, options.shuffle)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "surpyval", "reliability"))
    print(f"{data.events:,} events, {data.systems:,} systems; Python {platform.python_version()}, {libraries}")

    passed = True
    for title, prepare, rivals in CONTESTS:
        print(title)
        ours = best_timing(prepare, data, options.seconds)
        report("relmath", ours)
        if ours.answer is None:
            return 1
        timings = []
        for rival in rivals:
            theirs = best_timing(rival.prepare, data, options.seconds)
            differs = theirs.answer is not None and not math.isclose(
                theirs.answer, ours.answer, rel_tol=rival.tolerance
            )
            report(rival.name, theirs, "   DIFFERS" if differs else "")
            timings.append(theirs)
            passed &= not differs
        fastest = min(timings, key=lambda timing: timing.seconds)
        ratio = fastest.seconds / ours.seconds
        print(f"  {'at least ' if fastest.answer is None else ''}{ratio:.1f} times the faster rival's speed")
        passed &= ratio >= TARGET_RATIO
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
