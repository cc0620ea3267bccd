"""MIL-HDBK-217F section 6."""

import math

from relmath.prediction.handbook import thermal
from relmath.prediction.worksheet import Worksheet

LOW, HIGH, OPTO = (
    ("semiconductor", "semiconductor_lf"),
    ("transistor_rf", "semiconductor_hf"),
    ("semiconductor", "opto"),
)
UNSTRESSED_DIODES = ("transient_suppressor", "current_regulator", "voltage_regulator_or_reference")


def _finish(
    sheet: Worksheet, tables: tuple[str, str], factors: dict[str, float], limits: tuple[float, float] = (-65, 200)
) -> None:
    """Adds the base rate and temperature factor, unless the model has its own, and quality and environment."""
    if "λb" not in factors:
        base = sheet.base()
        factors = {
            "λb": float(base["lambda_b"]),
            "πT": thermal(float(base["temperature_constant_K"]), sheet.celsius(*limits)),
        } | factors
    sheet.product(factors | {"πQ": sheet.quality(tables[0]), "πE": sheet.surroundings(tables[1])})


def _bipolar_factors(sheet: Worksheet) -> dict[str, float]:
    watts = sheet.positive("rated_W")
    return {"πR": 0.43 if watts <= 0.1 else watts**0.37, "πS": 0.045 * math.exp(3.1 * sheet.stress())}


def diode(sheet: Worksheet) -> None:
    kind, factors = sheet.base()["type"], {"πS": 1.0, "πC": sheet.chosen("pi_C", "contact")}
    if kind not in UNSTRESSED_DIODES:
        factors["πS"] = 0.054 if (stress := sheet.stress()) <= 0.3 else stress**2.43
    _finish(sheet, LOW, factors | ({"n": sheet.positive("junctions")} if kind == "hv_stack_per_junction" else {}))


def microwave_diode(sheet: Worksheet) -> None:
    kind = sheet.base()["type"]
    power = max(0.5, 0.326 * math.log(sheet.positive("rated_W", most=3000)) - 0.25) if kind == "pin" else 1
    quality = "diode_hf_schottky" if kind == "schottky_or_point_contact" else "diode_hf"
    _finish(sheet, (quality, HIGH[1]), {"πA": sheet.chosen("pi_A", "application"), "πR": power})


def rf_power_transistor(sheet: Worksheet) -> None:
    frequency = sheet.positive("GHz", most=5)
    watts = sheet.number("output_W", least=1, most=(600, 300, 200, 100, 50)[math.ceil(frequency) - 1])
    floor, slope, constant = {"gold": (0.1, 2, 2903), "aluminum": (0.38, 7.55, 5794)}[
        sheet.word("metallization", ("gold", "aluminum"))
    ]
    stress, duty = sheet.stress(most=0.55), sheet.positive("duty_percent", most=100)
    factors = {
        "λb": 0.032 * math.exp(0.354 * frequency + 0.00558 * watts),
        "πT": (floor if stress <= 0.4 else slope * (stress - 0.35)) * thermal(constant, sheet.celsius(100, 200), 373),
        "πA": 7.6 if duty == 100 else 0.4 + 0.06 * min(max(duty, 1), 30),
        "πM": sheet.chosen("pi_M", "matching"),
    }
    _finish(sheet, HIGH, factors)


def gaas_fet(sheet: Worksheet) -> None:
    watts = sheet.positive("output_W", most=6)
    frequency = sheet.number("GHz", least=1 if watts < 0.1 else 4, most=10)
    factors = {
        "λb": 0.052 if watts < 0.1 else 0.0093 * math.exp(0.429 * frequency + 0.486 * watts),
        "πT": thermal(4485, sheet.celsius()),
        "πA": sheet.chosen("pi_A", "application"),
        "πM": sheet.chosen("pi_M", "matching"),
    }
    _finish(sheet, HIGH, factors)


def thyristor(sheet: Worksheet) -> None:
    stress = sheet.stress()
    _finish(sheet, LOW, {"πR": sheet.positive("rated_A") ** 0.4, "πS": 0.1 if stress <= 0.3 else stress**1.9})


def display(sheet: Worksheet) -> None:
    characters = sheet.positive("characters")
    base = (
        0.00043 * characters
        if sheet.word("construction", ("segment", "diode_array"), "segment") == "segment"
        else 0.00009 + 0.00017 * characters
    )
    base += 0.000043 * (sheet.word("logic_chip", ("no", "yes"), "no") == "yes")
    _finish(sheet, OPTO, {"λb": base, "πT": thermal(2790, sheet.celsius())})


def laser_diode(sheet: Worksheet) -> None:
    duty = sheet.positive("duty", most=1)
    factors = {
        "πI": sheet.positive("peak_A", most=25) ** 0.68,
        "πA": 4.4 if duty == 1 else math.sqrt(duty),
        "πP": 1 / (2 * (1 - sheet.number("power_ratio", most=0.95))),
    }
    _finish(sheet, ("laser_diode", "opto"), factors, (25, 75))


MODELS = {
    "6.1": diode,
    "6.2": microwave_diode,
    "6.3": lambda sheet: _finish(sheet, LOW, {"πA": sheet.chosen("pi_A", "application")} | _bipolar_factors(sheet)),
    "6.4": lambda sheet: _finish(sheet, LOW, {"πA": sheet.chosen("pi_A", "application")}),
    "6.5": lambda sheet: _finish(sheet, LOW, {}),
    "6.6": lambda sheet: _finish(sheet, HIGH, _bipolar_factors(sheet)),
    "6.7": rf_power_transistor,
    "6.8": gaas_fet,
    "6.9": lambda sheet: _finish(sheet, HIGH, {}),
    "6.10": thyristor,
    "6.11": lambda sheet: _finish(sheet, OPTO, {}),
    "6.12": display,
    "6.13": laser_diode,
}
