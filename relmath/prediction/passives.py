"""MIL-HDBK-217F sections 9 to 11 and 19: resistors, capacitors, inductive parts and crystals."""

import math

from relmath.prediction.handbook import arrhenius
from relmath.prediction.worksheet import Worksheet


def resistor(sheet: Worksheet) -> None:
    style = sheet.row("stress_resistors", "style", "style")
    sheet.product(
        {
            "λb": float(style["lambda_b"]),
            "πT": arrhenius(float(style["Ea_eV"]), sheet.celsius(most=350)),
            "πP": sheet.number("dissipated_W", least=0.001) ** 0.39,  # where the handbook's table starts
            "πS": float(style["stress_a"]) * math.exp(float(style["stress_b"]) * sheet.stress()),
            "πQ": sheet.quality("resistor"),
            "πE": sheet.surroundings("resistor"),
        }
    )


def capacitor(sheet: Worksheet) -> None:
    style = sheet.row("stress_capacitors", "style", "style")
    sheet.product(
        {
            "λb": float(style["lambda_b"]),
            "πT": arrhenius(float(style["Ea_eV"]), sheet.celsius()),
            "πC": sheet.positive("microfarads") ** float(style["capacitance_exponent"]),
            "πV": 1 + (sheet.stress() / float(style["voltage_s0"])) ** float(style["voltage_exponent"]),
            "πSR": sheet.banded("pi_SR", sheet.number("ohms_per_volt")) if style["uses_pi_SR"] == "yes" else 1,
            "πQ": sheet.quality("capacitor"),
            "πE": sheet.surroundings("capacitor"),
        }
    )


def inductive(sheet: Worksheet) -> None:
    hot_spot = sheet.celsius() + 1.1 * sheet.number("rise_C", 0, most=200)
    quality = sheet.quality("transformer" if sheet.section == "11.1" else "coil")
    sheet.product(
        {
            "λb": float(sheet.base()["lambda_b"]),
            "πT": arrhenius(0.11, hot_spot),
            "πQ": quality,
            "πE": sheet.surroundings("inductive"),
        }
    )


def crystal(sheet: Worksheet) -> None:
    sheet.product(
        {
            "λb": 0.013 * sheet.positive("MHz") ** 0.23,
            "πQ": sheet.quality("crystal"),
            "πE": sheet.surroundings("crystal"),
        }
    )


MODELS = {"9.1": resistor, "10.1": capacitor, "11.1": inductive, "11.2": inductive, "19.1": crystal}
