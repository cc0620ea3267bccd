"""One part's failure rate, by parts count or by part stress."""

import difflib
from collections.abc import Callable, Mapping
from typing import Any

from relmath.errors import InsufficientData, InvalidInput
from relmath.prediction import electromechanical, handbook, microcircuits, passives, semiconductors
from relmath.prediction.worksheet import Worksheet

MODELS: dict[str, Callable[[Worksheet], None]] = {
    **microcircuits.MODELS,
    **semiconductors.MODELS,
    **passives.MODELS,
    **electromechanical.MODELS,
}


def part_row(part_type: str) -> dict[str, str]:
    if (row := handbook.part_types().get(part_type)) is None:
        nearest = difflib.get_close_matches(part_type.lower(), handbook.part_types(), n=3, cutoff=0.5)
        raise InvalidInput(
            f"“{part_type}” is not a part type." + (f" The nearest are {', '.join(nearest)}." if nearest else "")
        )
    return row


def parts_count(part_type: str, environment: str, quality: str, years: float = 2) -> Worksheet:
    """λg πQ, and πL for a microcircuit."""
    row = part_row(part_type)
    sheet = Worksheet(row["section"], environment, quality, {})
    factors = {
        "λg": handbook.cell(row, environment, "generic rate for this part"),
        "πQ": handbook.quality_factor("quality_factors", row["quality_group"], quality),
    }
    sheet.product(factors | ({"πL": handbook.learning_factor(years)} if row["family"] == "microcircuit" else {}))
    return sheet


def stress_sheet(
    part_type: str, environment: str, quality: str, given: Mapping[str, Any], warmer_by: float = 0
) -> Worksheet:
    """What is not given takes the value behind the part's parts count row."""
    part_row(part_type)
    defaults = handbook.default_inputs().get(part_type, {})
    if defaults.get("section") not in MODELS:
        raise InsufficientData("There is no part stress model for this part here. Use parts count, or give a rate.")
    return Worksheet(defaults["section"], environment, quality, given, defaults, warmer_by)


def part_stress(sheet: Worksheet) -> Worksheet:
    MODELS[sheet.section](sheet)
    if not sheet.rate > 0:
        raise InvalidInput("These inputs give no failure rate at all. Check them.")
    return sheet
