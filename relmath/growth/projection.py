"""Crow's projection for delayed fixes (IEC 61164; MIL-HDBK-189C), and the discovery of failure modes.

A modes get no fix, BC modes were fixed during the test, and BD modes are fixed at its end.
"""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass

from relmath.errors import InsufficientData, InvalidInput
from relmath.growth.amsaa import fit_amsaa


@dataclass(frozen=True)
class Projection:
    demonstrated_mtbf: float
    projected_mtbf: float
    growth_potential_mtbf: float  # if every BD mode, seen or not, were fixed as well as these
    beta: float  # of all failures: 1 with no BC mode
    delayed_modes: int
    delayed_beta: float | None  # of the BD modes' first occurrences
    discovery_rate: float  # new BD modes an hour, at the end


def project(
    failures: Sequence[tuple[float, Hashable]],
    end: float,
    delayed_fixes: Mapping[Hashable, float],
    corrected: Collection[Hashable] = (),
    *,
    unbiased: bool = True,
) -> Projection:
    """Rate = demonstrated − Σ dᵢNᵢ/T + mean(d) × Mβ/T, for M BD modes of effectiveness dᵢ."""
    if not failures:
        raise InsufficientData("A projection needs at least one failure.")
    if not all(0 < time <= end for time, _ in failures):
        raise InvalidInput("Every failure must come after hour 0 and no later than the end of the test.")
    if not all(0 <= effectiveness <= 1 for effectiveness in delayed_fixes.values()):
        raise InvalidInput("A fix's effectiveness is a fraction from 0 to 1.")

    def shape(times: list[float]) -> float:
        return fit_amsaa(times, end).beta * (1 - unbiased / len(times))

    counts = Counter(mode for _, mode in failures)
    beta = shape([time for time, _ in failures]) if any(mode in corrected for mode in counts) else 1.0
    rate = len(failures) * beta / end

    first = {mode: time for time, mode in sorted(failures, key=lambda each: -each[0]) if mode in delayed_fixes}
    if rate * end < sum(counts[mode] for mode in first) - 1e-9:
        raise InsufficientData(
            "The modes that await a fix have failed more often than the current failure rate allows, "
            "so Crow's projection would overstate the gain."
        )
    potential = rate - sum(delayed_fixes[mode] * counts[mode] for mode in first) / end
    if potential <= 1e-12 * rate:
        raise InsufficientData(
            "These fixes would remove every failure, which gives no MTBF. Lower their effectiveness."
        )
    delayed_beta = shape(list(first.values())) if len(first) > 1 else None
    discovery = len(first) * (delayed_beta or 0) / end
    unseen = discovery * sum(delayed_fixes[mode] for mode in first) / max(len(first), 1)
    return Projection(1 / rate, 1 / (potential + unseen), 1 / potential, beta, len(first), delayed_beta, discovery)


def mtbf_gain(current_mtbf: float, mode_rate: float, effectiveness: float) -> float | None:
    """The hours of MTBF that fixing one mode alone would buy. None if nothing else would be left to fail."""
    left = 1 / current_mtbf - effectiveness * min(mode_rate, 1 / current_mtbf)
    return 1 / left - current_mtbf if left * current_mtbf > 1e-9 else None


def share_of_modes_seen(hours_per_article: float, time_constant: float) -> float:
    """1 − e^(−t/τ). On airborne radar under cycling and vibration, τ was 400 h (AGARD LS-81)."""
    return -math.expm1(-hours_per_article / time_constant)
