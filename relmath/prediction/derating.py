"""Checks applied stresses against the limits of the RADC Reliability Engineer's Toolkit (1988), levels I to III."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from relmath.tables import read_table

# Part types, the start of their name in the Toolkit's table, and the parameter that their `stress` stands for.
GROUPS = (
    (r"capacitor_(cu|ce)$", "capacitor: aluminum", "voltage"),
    (r"capacitor_(csr|cwr|cl|clr|crl)$", "capacitor: other electrolytic", "voltage"),
    (r"capacitor_pc$", "capacitor: variable piston", "voltage"),
    (r"capacitor_cv$", "capacitor: variable ceramic", "voltage"),
    (r"capacitor_(?!ct$|cg$|cp$|ca$)", "capacitor: film", "voltage"),
    (r"resistor_rth$", "resistor: thermistor", "power"),
    (r"resistor_rbr?$", "resistor: wirewound accurate", "power"),
    (r"resistor_r[we]r?$", "resistor: wirewound power", "power"),
    (r"resistor_r(t|tr|r|a|k|p|j|jr|v|q|vc)$", "resistor: variable", "power"),
    (r"resistor_", "resistor: composition", "power"),
    (r"diode_(general|switching)", "diode: signal", "reverse voltage"),
    (r"diode_(fast|power)", "diode: power", "reverse voltage"),
    (r"diode_(pin|schottky)", "diode: Schottky", "reverse voltage"),
    (r"diode_zener", "diode: voltage regulator", "power"),
    (r"diode_transient", "diode: transient", "power"),
    (r"diode_(impatt|gunn|tunnel|varactor)", "diode: microwave", "reverse voltage"),
    (r"led$", "diode: LED", "forward current"),
    (r"laser_", "fiber optic: injection", "power output"),
    (r"bjt", "transistor: bipolar", "breakdown voltage"),
    (r"fet_", "transistor: field", "breakdown voltage"),
    (r"thyristor", "thyristor", "off-state voltage"),
    (r"ic_.*(linear|mmic)", "microcircuit: linear", "supply voltage"),
    (r"ic_.*(rom|ram)", "microcircuit: memory", "output current"),
    (r"ic_(vhsic|.*microprocessor)", "microcircuit: LSI", "output current"),
    (r"ic_hybrid", "microcircuit: hybrid", ""),
    (r"ic_", "microcircuit: digital", "output current"),
    (r"transformer_.*pulse", "inductor: pulse", "current"),
    (r"coil_", "inductor: coil", "current"),
    (r"relay_(?!solid)", "relay", "current, {load}"),
    (r"switch_", "switch", "current, {load}"),
    (r"circuit_breaker", "circuit breaker", "current"),
    (r"fuse", "fuse", "current"),
    (r"connector_", "connector", "current"),
)
INPUTS = ("stress", "power_stress", "current_stress", "temperature_C", "rated_max_C")


@dataclass(frozen=True)
class Check:
    parameter: str
    outcome: Literal["pass", "exceeds", "not recommended", "unknown limit", "not given"]
    applied: float | None = None
    limit: float | None = None
    unit: str = ""


@cache
def _limits(part_type: str) -> tuple[list[dict[str, str]], str]:
    name, main = next(((name, main) for pattern, name, main in GROUPS if re.match(pattern, part_type)), ("?", ""))
    return [
        row for row in read_table("prediction/toolkit/derating_limits.csv") if row["part_type"].startswith(name)
    ], main


def check_derating(part_type: str, given: Mapping[str, Any], level: str) -> Iterator[Check]:
    """Only stresses that were given are judged. A limit that is unknown is never a pass."""
    rows, main = _limits(part_type)
    main = main.format(
        load="resistive or capacitive load" if given.get("load", "resistive") == "resistive" else "inductive load"
    )
    if not rows:
        yield Check("any", "unknown limit" if any(name in given for name in INPUTS) else "not given")
    for row in rows:
        parameter, limit, temperature = row["parameter"], row[f"level_{level}"], given.get("temperature_C")
        if row["limit_kind"] == "degC_max":
            applied, unit = temperature, "°C"
        elif row["limit_kind"] == "degC_below_rated_max":
            known = temperature is not None and "rated_max_C" in given
            applied, unit = given["rated_max_C"] - temperature if known else None, "°C below rating"
        else:
            other = (
                "power_stress"
                if parameter.endswith("power")
                else "current_stress"
                if parameter.endswith("current")
                else None
            )
            if row["limit_kind"] != "pct_of_rating" or (parameter != main and other is None):
                continue  # a parts list does not hold it
            ratio = given.get("stress" if parameter == main else other or "")
            applied, unit = None if ratio is None else round(100 * ratio, 9), "% of rating"
        if limit == "NR":
            yield Check("use at this level", "not recommended")
            return
        if applied is None or not limit:
            yield Check(parameter, "not given" if applied is None else "unknown limit", applied, None, unit)
        else:
            passes = applied >= float(limit) if "below" in unit else applied <= float(limit)
            yield Check(parameter, "pass" if passes else "exceeds", applied, float(limit), unit)
