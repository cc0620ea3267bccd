"""Seeded power-law failures, and how often bounds cover the truth.

`python -m tests.relmath.simulation` prints the coverage table of docs/methods/growth.md.
"""

from contextlib import suppress

import numpy as np

from relmath import growth
from relmath.errors import InsufficientData

BETA = 0.6
END = 1000.0
CONFIDENCE = 0.9


def random_system(rng, expected, end=END):
    """A system that expects `expected` failures by END, watched until `end`."""
    count = rng.poisson(expected * (end / END) ** BETA)
    return growth.System(end * rng.random(count) ** (1 / BETA), end)


def random_fleet(rng, expected, ends):
    return [random_system(rng, expected, end) for end in ends]


def true_mtbf(expected, hours=END):
    return hours / (BETA * expected * (hours / END) ** BETA)


def covers(interval, truth):
    return interval.lower <= truth <= interval.upper


def time_terminated(rng, expected):
    fit = growth.fit_amsaa(random_system(rng, expected).times, END)
    return covers(growth.amsaa_bounds(fit, CONFIDENCE), true_mtbf(expected))


def failure_terminated(rng, failures):
    times = END * (np.cumsum(rng.exponential(size=failures)) / failures) ** (1 / BETA)
    return covers(growth.amsaa_bounds(growth.fit_amsaa(times), CONFIDENCE), true_mtbf(failures, times[-1]))


def grouped(rng, expected):
    ends = END * np.array([0.1, 0.25, 0.5, 0.7, 1])
    counts = rng.poisson(expected * np.diff((ends / END) ** BETA, prepend=0))
    return covers(growth.grouped_bounds(ends, counts, CONFIDENCE), true_mtbf(expected))


def several_systems(rng, expected):
    ends = END * np.array([0.2, 0.45, 0.7, 1])
    each = expected / ((ends / END) ** BETA).sum()
    return covers(growth.systems_bounds(random_fleet(rng, each, ends), CONFIDENCE), true_mtbf(each))


def mean_function(rng, systems):
    """Checked at 0.6 END, when a fifth of the systems have left. Each expects 5 failures by END."""
    age = 0.6 * END
    fleet = random_fleet(rng, 5, np.linspace(END / 2, END, systems))
    mcf = growth.mean_cumulative_function(fleet, CONFIDENCE)
    step = np.searchsorted(mcf.times, age, side="right") - 1
    return step >= 0 and mcf.lower[step] <= 5 * (age / END) ** BETA <= mcf.upper[step]


def coverage(trial, size, trials):
    """The share covered, among the trials that have enough data to give bounds."""
    rng = np.random.default_rng(size)
    results = []
    for _ in range(trials):
        with suppress(InsufficientData):
            results.append(trial(rng, size))
    return np.mean(results)


if __name__ == "__main__":
    for trial in (time_terminated, failure_terminated, grouped, several_systems, mean_function):
        cells = (f"{size}: {coverage(trial, size, 10_000):.1%}" for size in (5, 10, 30, 100))
        print(f"{trial.__name__:<20}", *cells, sep="   ", flush=True)
