"""MIL-HDBK-217F section 5."""

import math

from relmath.errors import InvalidInput
from relmath.prediction.handbook import arrhenius, learning_factor, rows, rows_by
from relmath.prediction.worksheet import Worksheet


def _temperature(sheet: Worksheet, group: str | None = None) -> float:
    row = sheet.row("stress_ic_activation_energy", "group", "activation_group", group)
    return 0.1 * arrhenius(float(row["Ea_eV"]), sheet.celsius(), float(row["reference_K"]))


def _shared(sheet: Worksheet) -> dict[str, float]:
    return {
        "πE": sheet.surroundings("microcircuit"),
        "πQ": sheet.quality("microcircuit"),
        "πL": learning_factor(sheet.number("years", 2)),
    }


def monolithic(sheet: Worksheet) -> None:
    """Logic, linear, memory and GaAs devices."""
    kind = {
        name: sheet.word(name, rows_by("stress_ic_c1", name, section=sheet.section))
        for name in ("device", "technology")
    }
    size, bands = sheet.positive("size", most=1e12), rows("stress_ic_c1", section=sheet.section, **kind)
    band = next((row for row in bands if size <= float(row["size_up_to"])), None)
    if band is None:
        limit = (
            f"its table ends at {int(bands[-1]['size_up_to']):,} {bands[-1]['size_unit']}"
            if bands
            else "it has no such device"
        )
        raise InvalidInput(f"The handbook cannot rate this part: {limit}.")
    package = sheet.row("stress_ic_package", "package", "package")
    factors = {
        "C1": float(band["C1"]),
        "πT": _temperature(sheet),
        "C2": float(package["a"]) * sheet.positive("pins") ** float(package["b"]),
    } | _shared(sheet)
    die, equation = factors["C1"] * factors["πT"], "C1 πT"
    if sheet.section == "5.4":
        factors["πA"] = sheet.chosen("pi_A", "application", "digital")
        die, equation = die * factors["πA"], "C1 πT πA"
    elif kind["device"] == "prom" and (cycles := sheet.number("flotox_cycles", 0)):
        wear = (size / 16000) ** 0.5 * arrhenius(0.15, sheet.celsius(), 333)
        factors["λcyc"] = sheet.banded("A1_flotox", cycles) * wear * sheet.chosen("pi_ECC", "error_correction", "none")
        die, equation = die + factors["λcyc"], "C1 πT + λcyc"
    sheet.solved(
        f"({equation} + C2 πE) πQ πL", factors, (die + factors["C2"] * factors["πE"]) * factors["πQ"] * factors["πL"]
    )


def large_cmos(sheet: Worksheet) -> None:
    # The handbook tabulates 0.8 to 1.25 µm. For finer processes its formula grows absurdly.
    area, feature = sheet.positive("die_cm2", most=3), sheet.number("feature_um", least=0.8, most=2)
    die = {
        "λBD": sheet.chosen("lambda_BD", "device", "logic_or_custom"),
        "πMFG": sheet.chosen("pi_MFG", "manufacture", "other"),
        "πT": _temperature(sheet, "digital_mos"),
        "πCD": 0.36 + 0.64 * area / 0.21 * (2 / feature) ** 2,
    }
    package = {
        "λBP": 0.0022 + 1.72e-5 * sheet.positive("pins"),
        "πE": sheet.surroundings("microcircuit"),
        "πQ": sheet.quality("microcircuit"),
        "πPT": sheet.chosen("pi_PT", "package"),
    }
    overstress = -math.log(1 - 0.00057 * math.exp(-0.0002 * sheet.number("esd_volts", 0))) / 0.00876
    rate = math.prod(die.values()) + math.prod(package.values()) + overstress
    sheet.solved(f"{' '.join(die)} + {' '.join(package)} + λEOS", die | package | {"λEOS": overstress}, rate)


def hybrid(sheet: Worksheet) -> None:
    factors = {"Σλ": sheet.positive("sum_of_elements"), "πF": sheet.chosen("pi_F", "function")} | _shared(sheet)
    rate = math.prod(factors.values()) / factors["πE"] * (1 + 0.2 * factors["πE"])
    sheet.solved("Σλ (1 + 0.2 πE) πF πQ πL", factors, rate)


MODELS = {"5.1": monolithic, "5.2": monolithic, "5.3": large_cmos, "5.4": monolithic, "5.5": hybrid}
