"""The generic screen of RADC-TR-87-225, tailored, and the baseline of the RADC Toolkit (1988)."""

import math
from collections.abc import Sequence
from itertools import pairwise

LEVEL = 0.04  # g²/Hz
BREAKS = (20.0, 80.0, 350.0, 2000.0)
SLOPE = 3 / (10 * math.log10(2))  # 3 dB an octave, as an exponent
MOST_AMPLIFICATION = 10
RAMP = 5  # °C a minute

Band = tuple[float, float, float]  # from and to in Hz, and the amplification that a sine survey found

# The "R&M 2000" minimum for a unit and for an assembly. None is no requirement.
BASELINE = {
    "low_c": (-54, -54),
    "high_c": (71, 85),
    "rate": (5, 30),
    "cycles": (10, 25),
    "grms": (6, None),
    "low_hz": (50, None),
    "high_hz": (1000, None),
    "axes": (2, None),
    "minutes": (10, None),
    "cycles_after": (5, None),
    "switchings": (3, None),
}
AT_MOST = ("low_c", "low_hz")


def density(hertz: float, survey: Sequence[Band] = ()) -> float:
    """The spectrum's level. Where the amplification Q is over 10, it is held to 0.04 × 10/Q."""
    level = LEVEL * min(hertz / BREAKS[1], 1, BREAKS[2] / hertz) ** SLOPE
    return min([level, *(LEVEL * MOST_AMPLIFICATION / q for low, high, q in survey if low < hertz <= high)])


def spectrum(survey: Sequence[Band] = ()) -> list[tuple[float, float]]:
    """Points between which the level is straight on log-log axes."""
    edges = {edge * nudge for low, high, _ in survey for edge in (low, high) for nudge in (1, 1 + 1e-9)}
    meets = {
        hertz
        for *_, q in survey
        for hertz in (BREAKS[1] * (10 / q) ** (1 / SLOPE), BREAKS[2] * (q / 10) ** (1 / SLOPE))
    }
    return [
        (hertz, density(hertz, survey))
        for hertz in sorted({*BREAKS, *edges, *meets})
        if BREAKS[0] <= hertz <= BREAKS[-1]
    ]


def grms(points: Sequence[tuple[float, float]]) -> float:
    area = 0.0
    for (low, start), (high, end) in pairwise(points):
        growth = math.log(end * high / (start * low))
        area += start * low * math.log(high / low) * (math.expm1(growth) / growth if growth else 1)
    return math.sqrt(area)


def thermal_cycle(low_c: float, high_c: float, dwell_minutes: float) -> list[tuple[float, float]]:
    """Minutes and °C, from the end of a hot dwell. The unit is unpowered on the way down."""
    ramp = (high_c - low_c) / RAMP
    times = (0, ramp, ramp + dwell_minutes, 2 * ramp + dwell_minutes, 2 * (ramp + dwell_minutes))
    return list(zip(times, (high_c, low_c, low_c, high_c, high_c), strict=True))


def meets_baseline(name: str, proposed: float, *, assembly: bool = False) -> bool:
    required = BASELINE[name][assembly]
    return required is None or (proposed <= required if name in AT_MOST else proposed >= required)
