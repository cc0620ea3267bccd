"""Seeded simulation of the two bad-actor rules. Run `python -m benchmarks.bad_actors`."""

import numpy as np

from relmath.ess.bad_actors import adjusted_rule, classic_rule

UNITS, REMOVALS_EACH, HOURS_SIGMA, BAD_RATE = 400, 1.5, 0.9, 4


def simulate(fleets: int, bad_share: float, seed: int = 0) -> dict[str, dict[str, float]]:
    """Each rule's averages. The true gain is the share of removals that its flagged units have in excess."""
    random = np.random.default_rng(seed)
    found: dict[str, list[list[float]]] = {"classic": [], "adjusted": []}
    for _ in range(fleets):
        hours, bad = random.lognormal(6, HOURS_SIGMA, UNITS), random.permutation(UNITS) < bad_share * UNITS
        expected = hours * np.where(bad, BAD_RATE, 1)
        removals = random.poisson(expected * REMOVALS_EACH * UNITS / expected.sum())
        classic, adjusted = classic_rule(removals), adjusted_rule(removals, hours)
        by_count = np.argsort(-removals, kind="stable")
        for name, flagged, gain, ranking in (
            ("classic", classic.flagged, classic.gain, by_count),
            ("adjusted", adjusted.flagged, adjusted.gain, adjusted.ranking),
        ):
            true_gain = (expected - hours)[flagged].sum() / expected.sum()
            false_share = (flagged & ~bad).sum() / max(flagged.sum(), 1)
            found[name].append(
                [
                    float(flagged.any()),
                    flagged.sum(),
                    false_share,
                    bad[ranking[:40]].sum(),
                    gain,
                    true_gain,
                    abs(gain - true_gain),
                ]
            )
    labels = ("flags anything", "flagged", "false share", "bad in top 40", "forecast gain", "true gain", "gain error")
    return {name: dict(zip(labels, np.mean(rows, axis=0).tolist(), strict=True)) for name, rows in found.items()}


if __name__ == "__main__":
    for share in (0, 0.1):
        for rule, figures in simulate(1000, share).items():
            print(f"{share:.0%} bad, {rule}:", ", ".join(f"{label} {value:.3f}" for label, value in figures.items()))
