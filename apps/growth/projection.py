"""What fixes would buy, from a test's failure modes."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from apps.analyses.kinds import Json
from apps.core.wording import count, estimate, listing
from relmath.errors import InsufficientData
from relmath.growth.projection import mtbf_gain, project

USUAL_EFFECTIVENESS = 0.7


def projection_figures(
    failures: Sequence[tuple[float, Any]], end: float, delayed: Mapping[Any, float], corrected: Collection[Hashable]
) -> Json:
    found = project(failures, end, delayed, corrected)
    summary = "No fix is waiting to go in, so there is no jump in MTBF to project."
    if found.delayed_modes:
        summary = (
            f"Fixing {count(found.delayed_modes, 'mode')} should move the "
            f"MTBF from {estimate(found.demonstrated_mtbf)} h "
            f"to {estimate(found.projected_mtbf)} h. The growth potential is {estimate(found.growth_potential_mtbf)} h."
        )
    warnings = ["With one delayed mode, the rate of new ones cannot be estimated, so the projection is optimistic."]
    return asdict(found) | {
        "summary": summary,
        "ranking": ranking(failures, end, found.demonstrated_mtbf, delayed, corrected),
        "warnings": warnings if found.delayed_modes == 1 else [],
    }


def ranking(
    failures: Sequence[tuple[float, Any]],
    end: float,
    mtbf: float,
    delayed: Mapping[Any, float],
    corrected: Collection[Hashable],
) -> list[Json]:
    """The modes that are not yet fixed, by the MTBF that fixing each alone would buy."""
    rows = []
    for mode, number in Counter(mode for _, mode in failures if mode not in (None, "A", *corrected)).items():
        effectiveness = delayed.get(mode, USUAL_EFFECTIVENESS)
        gain = mtbf_gain(mtbf, number / end, effectiveness)
        rows.append(
            {"mode": mode, "failures": number, "effectiveness": effectiveness, "planned": mode in delayed, "gain": gain}
        )
    return sorted(rows, key=lambda row: -row["failures"] * row["effectiveness"])[:25]


def project_modes(failures: Sequence[tuple[float, Any]], end: float, current_mtbf: float, modes: Json) -> Json:
    """For stored failures. `modes` says where each one's fix stands."""
    seen = {mode: modes[mode] for _, mode in failures if mode}
    waiting = {pk: mode for pk, mode in seen.items() if mode["fix"] == "delayed"}
    delayed = {
        pk: USUAL_EFFECTIVENESS if mode["effectiveness"] is None else mode["effectiveness"]
        for pk, mode in waiting.items()
    }
    corrected = {pk for pk, mode in seen.items() if mode["fix"] == "incorporated"}
    try:
        figures = projection_figures(failures, end, delayed, corrected)
    except InsufficientData as reason:
        figures = {
            "summary": str(reason),
            "warnings": [],
            "ranking": ranking(failures, end, current_mtbf, delayed, corrected),
        }
    if assumed := [mode["name"] for mode in waiting.values() if mode["effectiveness"] is None]:
        figures["warnings"].append(
            f"A fix effectiveness of {USUAL_EFFECTIVENESS:.0%} is assumed for {listing(assumed)}."
        )
    if ungrouped := sum(mode is None for _, mode in failures):
        figures["warnings"].append(f"No fix is credited for the {count(ungrouped, 'failure')} with no mode.")
    figures["ranking"] = [
        row | {"id": int(row["mode"]), "mode": seen[row["mode"]]["name"]} for row in figures["ranking"]
    ]
    return figures
