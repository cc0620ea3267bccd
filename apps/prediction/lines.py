"""The failure rate of one line of a parts list, by whichever method it names."""

from contextlib import suppress
from typing import Any, NamedTuple

from relmath.errors import InsufficientData, MethodError
from relmath.prediction import rates
from relmath.prediction.handbook import part_types
from relmath.prediction.worksheet import Worksheet

# What the stress models and the derating check can be given.
NUMBERS = {
    "stress": "Stress ratio (0 to 1)",
    "temperature_C": "Temperature, junction for semiconductors (°C)",
    "rated_max_C": "Rated maximum (°C)",
    "power_stress": "Power ratio, for derating",
    "current_stress": "Current ratio, for derating",
    "years": "Years in production",
    "size": "Size (gates, transistors or bits)",
    "pins": "Functional pins",
    "dissipated_W": "Power dissipated (W)",
    "rated_W": "Rated power (W)",
    "rated_A": "Rated current (A)",
    "output_W": "Output power (W)",
    "microfarads": "Capacitance (µF)",
    "ohms_per_volt": "Series ohms per volt",
    "MHz": "Frequency (MHz)",
    "GHz": "Frequency (GHz)",
    "rise_C": "Temperature rise (°C)",
    "amperes": "Current per contact (A)",
    "cycles_per_h": "Cycles an hour",
    "cycles_per_1000h": "Matings per 1,000 h",
    "flotox_cycles": "Lifetime programming cycles (Flotox)",
    "screening_points": "Custom screening points",
    "pi_Q": "Own quality factor",
    "die_cm2": "Die area (cm²)",
    "feature_um": "Feature size (µm)",
    "esd_volts": "ESD threshold (V)",
    "sum_of_elements": "Sum of element rates",
    "junctions": "Junctions",
    "duty_percent": "Duty (%)",
    "duty": "Duty (0 to 1)",
    "peak_A": "Peak current (A)",
    "power_ratio": "Optical power ratio",
    "characters": "Characters",
    "planes": "Circuit planes",
    "machine_soldered": "Machine-soldered holes",
    "hand_soldered": "Hand-soldered holes",
    "design_life_h": "Design life (h)",
    "swing_C": "Temperature swing (°C)",
    "board_ppm": "Board expansion (ppm/°C)",
    "package_ppm": "Package expansion (ppm/°C)",
    "d_mils": "Centre to farthest joint (mils)",
    "h_mils": "Joint height (mils)",
    "pi_LC": "Lead factor (1, 150 or 5000)",
}
WORDS = (
    "device",
    "technology",
    "activation_group",
    "package",
    "application",
    "error_correction",
    "manufacture",
    "function",
    "type",
    "contact",
    "metallization",
    "matching",
    "construction",
    "logic_chip",
    "style",
    "rating",
    "load",
    "contact_form",
    "use",
    "gauge",
    "mated_pair",
)


def input_label(name: str) -> str:
    return NUMBERS.get(name) or name.replace("_", " ").capitalize()


class Spec(NamedTuple):
    """All that a part's rate depends on. Like parts share one, so each is worked out once."""

    method: str
    part_type: str
    quality: str
    inputs: tuple[tuple[str, Any], ...]
    rate: float | None
    rate_unit: str

    @classmethod
    def of(
        cls, method: str, part_type: str, quality: str, inputs: dict[str, Any], rate: float | None, unit: str
    ) -> "Spec":
        return cls(method, part_type, quality, tuple(sorted(inputs.items())), rate, unit)

    def worksheet(self, environment: str, warmer_by: float = 0) -> Worksheet:
        """Raises MethodError with the reason why there is no rate."""
        given = dict(self.inputs)
        if self.method == "given" and self.rate:
            sheet = Worksheet("", environment, "", {})
            per_million = {"fpmh": self.rate, "fit": self.rate / 1000, "mtbf": 1e6 / self.rate}[self.rate_unit]
            sheet.solved("as given", {}, per_million)
            return sheet
        if not self.part_type:
            raise InsufficientData("The part type is not confirmed.")
        if self.method == "stress":
            return rates.part_stress(rates.stress_sheet(self.part_type, environment, self.quality, given, warmer_by))
        if given.get("stress", 0) > 1:
            raise InsufficientData(f"A stress ratio of {given['stress']:g} is past the part’s rating.")
        sheet = rates.parts_count(self.part_type, environment, self.quality, given.get("years", 2))
        # A generic rate follows temperature as its stress model does at the handbook's defaults.
        with suppress(MethodError):
            models = (rates.stress_sheet(self.part_type, environment, "", {"pi_Q": 1}, each) for each in (warmer_by, 0))
            sheet.rate *= (
                rates.part_stress(next(models)).rate / rates.part_stress(next(models)).rate if warmer_by else 1
            )
        return sheet

    @property
    def provenance(self) -> str:
        if self.method != "count":
            return {"given": "Rate from another source", "stress": "Part stress model"}[self.method]
        row = part_types()[self.part_type]
        return (
            "Parts count row computed from its model"
            if row["values"] == "computed"
            else f"Printed parts count row ({row['checked']})"
        )


def type_label(part_type: str) -> str:
    row = part_types().get(part_type)
    if row is None:
        return "Rates from other sources"
    return (
        row["part_type"]
        if row["family"] in row["part_type"].lower()
        else f"{family_label(part_type)}: {row['part_type']}"
    )


def family_label(part_type: str) -> str:
    return part_types().get(part_type, {}).get("family", "rates from other sources").capitalize()
