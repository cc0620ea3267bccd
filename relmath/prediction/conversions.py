"""Rules of thumb from the RADC Reliability Engineer's Toolkit (1988). They hold for series MTBF, not MTBCF."""

from dataclasses import dataclass

from relmath.errors import InvalidInput
from relmath.tables import read_table


def conversion_factor(kind: str, old: str, new: str) -> float:
    """`kind` is environment or quality. Convert in one step: the factors are too coarse to chain."""
    for row in read_table(f"prediction/toolkit/conversion_{kind}.csv"):
        if (row[f"from_{kind}"], row[f"to_{kind}"]) == (old, new):
            return float(row["mtbf_multiplier"])
    raise InvalidInput(f"The Toolkit has no factor from “{old}” to “{new}”.")


def temperature_factor(warmer_by: float) -> float:
    return 1.25 ** (-warmer_by / 10)


@dataclass(frozen=True)
class Translation:
    value: float
    coefficient: float
    exponent: float
    in_range: bool | None  # None where the source's limit is unreadable


def translate(
    environment: str, value: float, given: str, wanted: str, possessed_to_operating: float = 1
) -> Translation:
    """Between contract MTBF and a field measure. Ground measures on possessed hours are scaled to operating hours."""
    rows = [
        row for row in read_table("prediction/toolkit/operational_translation.csv") if row["environment"] == environment
    ]
    row = next((row for row in rows if (row["input"], row["output"]) == (given, wanted)), None)
    if row is None:
        measures = ", ".join(row["output"] for row in rows if row["input"] == "MTBF")
        raise InvalidInput(f"In {environment}, MTBF translates to and from {measures}.")

    def scale(measure: str) -> float:
        return possessed_to_operating ** (1 if measure.startswith("MTBM") else -1 if "_PH_" in measure else 0)

    value /= scale(given)
    inside = float(row["input_min"] or 0) <= value <= float(row["input_max"] or "inf")
    coefficient, exponent = float(row["coefficient"]), float(row["exponent"])
    in_range = None if inside and not (row["input_min"] and row["input_max"]) else inside
    return Translation(coefficient * value**exponent * scale(wanted), coefficient, exponent, in_range)
