"""MIL-HDBK-217F sections 12 to 17 and 22: motors, relays, switches, connectors, boards, connections and fuses."""

import math

from relmath.prediction.handbook import arrhenius
from relmath.prediction.worksheet import Worksheet

MOST_LOAD = {"resistive": 1, "inductive": 0.7, "lamp": 0.4}


def _finish(sheet: Worksheet, table: str, factors: dict[str, float]) -> None:
    base = {} if "λb" in factors else {"λb": float(sheet.base()["lambda_b"])}
    quality = {} if table in ("connection", "fuse") else {"πQ": sheet.quality(table)}
    sheet.product(base | factors | quality | {"πE": sheet.surroundings(table)})


def _load(sheet: Worksheet) -> float:
    scale = sheet.chosen("load_s0", "load")
    return math.exp((sheet.stress(MOST_LOAD[str(sheet.inputs["load"].value)]) / scale) ** 2)


def relay(sheet: Worksheet) -> None:
    energy, cycles = sheet.chosen("Ea_eV", "rating"), sheet.number("cycles_per_h")
    if sheet.quality_level.lower() in ("lower", "commercial"):
        cycling = 1 if cycles < 10 else cycles / 10 if cycles <= 1000 else (cycles / 100) ** 2
    else:
        cycling = max(cycles / 10, 0.1)
    factors = {
        "λb": 0.0059
        * arrhenius(energy, sheet.celsius(most=85 if sheet.inputs["rating"].value == "rated_85C" else 125)),
        "πL": _load(sheet),
        "πC": sheet.chosen("pi_C", "contact_form"),
        "πCYC": cycling,
        "πF": sheet.chosen("pi_F", "construction"),
    }
    _finish(sheet, "relay_mechanical", factors)


def switch(sheet: Worksheet) -> None:
    contacts = (
        sheet.chosen("contact_count", "contact_form") ** 0.33 if sheet.base()["type"] in ("toggle", "pushbutton") else 1
    )
    _finish(sheet, "switch", {"πL": _load(sheet), "πC": contacts})


def connector(sheet: Worksheet) -> None:
    if amperes := sheet.number("amperes", 0, most=100):
        rise = sheet.chosen("gauge_coefficient", "gauge") * amperes**1.85
    else:
        rise = sheet.number("rise_C", 0, most=200)
    factors = {
        "πT": arrhenius(0.14, sheet.celsius() + rise),
        "πK": sheet.banded("pi_K", sheet.number("cycles_per_1000h")),
    }
    _finish(
        sheet, "connector", factors | ({"½": 0.5} if sheet.word("mated_pair", ("yes", "no"), "yes") == "no" else {})
    )
    sheet.factors["ΔT"] = rise


def board(sheet: Worksheet) -> None:
    base, planes = sheet.base(), sheet.number("planes", least=1, most=18)
    complexity = 0.65 * planes**0.63 if planes > 2 and base["type"] == "printed_board" else 1
    holes = sheet.number("machine_soldered") * complexity + sheet.number("hand_soldered") * (complexity + 13)
    factors = {
        "λb": float(base["lambda_b"]),
        "πC": complexity,
        "πQ": sheet.quality("pth_board"),
        "πE": sheet.surroundings("pth_board"),
    }
    sheet.solved("λb (N1 πC + N2 (πC + 13)) πQ πE", factors, math.prod(factors.values()) / complexity * holes)


def _worn_out(sheet: Worksheet, life: float) -> float:
    """Failures per 10⁶ h, averaged over the design life, of a Weibull mechanism with this characteristic life."""
    return 1e6 * sheet.banded("cumulative_failures", sheet.positive("design_life_h") / life, "12.1") / life


def solder_fatigue(sheet: Worksheet) -> None:
    swing = sheet.positive("swing_C")
    mismatch = abs(sheet.number("board_ppm") * swing - sheet.number("package_ppm") * (swing + sheet.number("rise_C")))
    strain = sheet.positive("d_mils") / (0.65 * sheet.positive("h_mils")) * max(mismatch, 1e-3) * 1e-6
    life = 3.5 * strain**-2.26 * sheet.positive("pi_LC") / sheet.positive("cycles_per_h")
    sheet.solved("10⁶ F(L/α) / α", {"α": life}, _worn_out(sheet, life))


def motor(sheet: Worksheet) -> None:
    kelvin = sheet.celsius() + 273
    factors = {
        "αB": 1 / (10 ** (2.534 - 2357 / kelvin) + 1 / (10 ** (20 - 4500 / kelvin) + 300)),
        "αW": 10 ** (2357 / kelvin - 1.83),
        "A": sheet.chosen("A", "type"),
        "B": sheet.chosen("B", "type"),
    }
    rate = _worn_out(sheet, factors["αB"]) / factors["A"] + _worn_out(sheet, factors["αW"]) / factors["B"]
    sheet.solved("10⁶ (F(L/αB) / (A αB) + F(L/αW) / (B αW))", factors, rate)


MODELS = {
    "12.1": motor,
    "13.1": relay,
    "13.2": lambda sheet: _finish(sheet, "relay_solid_state", {}),
    "14.1": switch,
    "14.2": lambda sheet: _finish(
        sheet, "circuit_breaker", {"πC": sheet.chosen("pi_C", "contact_form"), "πU": sheet.chosen("pi_U", "use")}
    ),
    "15.1": connector,
    "15.2": lambda sheet: _finish(
        sheet, "socket", {"πP": math.exp(((sheet.number("pins", least=1, most=5000) - 1) / 10) ** 0.39)}
    ),
    "16.1": board,
    "16.2": solder_fatigue,
    "17.1": lambda sheet: _finish(sheet, "connection", {}),
    "22.1": lambda sheet: _finish(sheet, "fuse", {}),
}
