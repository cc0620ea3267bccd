"""Look-ups in the MIL-HDBK-217F tables. An empty cell is refused, never read as zero."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

from relmath.errors import InsufficientData, InvalidInput
from relmath.tables import read_table

ENVIRONMENTS = {
    "GB": "Ground, benign",
    "GF": "Ground, fixed",
    "GM": "Ground, mobile",
    "NS": "Naval, sheltered",
    "NU": "Naval, unsheltered",
    "AIC": "Airborne, inhabited cargo",
    "AIF": "Airborne, inhabited fighter",
    "AUC": "Airborne, uninhabited cargo",
    "AUF": "Airborne, uninhabited fighter",
    "ARW": "Airborne, rotary wing",
    "SF": "Space, flight",
    "MF": "Missile, flight",
    "ML": "Missile, launch",
    "CL": "Cannon, launch",
}
# The handbook calls the lowest grade of microcircuits "commercial", and of other parts "lower".
SAME_GRADE = {"commercial": "lower", "lower": "commercial", "non_mil": "lower", "mil": "mil_spec"}


@cache
def rows(table: str, /, **wanted: str) -> list[dict[str, str]]:
    return [row for row in read_table(f"prediction/mil_hdbk_217f/{table}.csv") if wanted.items() <= row.items()]


@cache
def rows_by(table: str, column: str, /, **wanted: str) -> dict[str, dict[str, str]]:
    return {row[column]: row for row in rows(table, **wanted)}


@cache
def part_types() -> dict[str, dict[str, str]]:
    """The parts count rows, and two kinds of part that have only a stress model."""
    listed = {row["id"]: row for row in rows("parts_count")}
    only_stress = {"family": "microcircuit", "quality_group": "microcircuit", "values": "", "checked": ""}
    listed["ic_vhsic"] = only_stress | {"part_type": "CMOS over 60,000 gates (part stress only)", "section": "5.3"}
    listed["ic_hybrid"] = only_stress | {"part_type": "Hybrid (part stress only)", "section": "5.5"}
    return listed


@cache
def default_inputs() -> dict[str, dict[str, Any]]:
    """By part type, the stress inputs behind its parts count row."""
    listed = json.loads((Path(__file__).parent / "mil_hdbk_217f/parts_count_defaults.json").read_text(encoding="utf-8"))
    junction = {"temperature_row": "parts_count_junction_C"}
    return listed | {
        "ic_vhsic": junction | {"section": "5.3"},
        "ic_hybrid": {"section": "5.5"},
        "board_smt": {"section": "16.2"},
    }


def cell(row: dict[str, str], environment: str, what: str) -> float:
    if environment not in ENVIRONMENTS:
        raise InvalidInput(f"“{environment}” is not an environment. Use one of {', '.join(ENVIRONMENTS)}.")
    if not row.get(environment):
        raise InsufficientData(f"The handbook has no {what} in {environment}. Give a rate from another source.")
    return float(row[environment])


@cache
def quality_factor(table: str, group: str, level: str) -> float:
    """`table` is quality_factors for parts count, and stress_quality for part stress."""
    if group == "none":
        return 1.0
    known = {
        row["level"]: float(row["pi_Q"]) for row in rows(table) if row.get("quality_group", row.get("table")) == group
    }
    folded = {name.lower(): factor for name, factor in known.items()}
    word = level.strip().lower().replace(" ", "_").replace("mil-", "mil_").replace("-mil", "_mil")
    if (factor := folded.get(word) or folded.get(SAME_GRADE.get(word, ""))) is None:
        lead = f"“{level}” is not a quality level of this part." if level else "The quality level is missing."
        raise InsufficientData(f"{lead} Use one of {', '.join(known)}.")
    return factor


def learning_factor(years_in_production: float) -> float:
    if years_in_production <= 0.1:
        return 2.0
    return 1.0 if years_in_production >= 2 else 0.01 * math.exp(5.35 - 0.35 * years_in_production)


def custom_screening_factor(points: float) -> float:
    """πQ of a microcircuit screened to a flow of its own."""
    return 2 + 87 / points


def arrhenius(electron_volts: float, celsius: float, reference_kelvin: float = 298) -> float:
    return thermal(electron_volts / 8.617e-5, celsius, reference_kelvin)


def thermal(constant: float, celsius: float, reference_kelvin: float = 298) -> float:
    return math.exp(-constant * (1 / (celsius + 273) - 1 / reference_kelvin))
