"""Reference designators, and what they and a description suggest that a part is."""

import re

from apps.core.problems import Refused

LONGEST_RANGE = 10_000

# The first match wins. Each is a designator's letters (empty for any), words in the description, and a part type.
HINTS = (
    ("", r"\bled\b", "led"),
    ("", r"zener", "diode_zener"),
    ("", r"\btvs\b|suppressor", "diode_transient_suppressor"),
    ("", r"opto-?(coupler|isolator)", "opto_isolator"),
    ("", r"\b(mos|j)fet\b", "fet_si"),
    ("", r"thyristor|\bscr\b|triac", "thyristor"),
    ("", r"thermistor|\bntc\b", "resistor_rth"),
    ("", r"trimmer pot|potentiometer|trimpot", "resistor_rj"),
    ("R|RN", r"network|array", "resistor_rz"),
    ("R", r"wire.?wound", "resistor_rwr"),
    ("R", r"axial|through.?hole|\btht\b", "resistor_rlr"),
    ("C", r"\btant", "capacitor_cwr"),
    ("C", r"alum|electrolytic|\belec\b", "capacitor_cu"),
    ("C", r"film|polyester|polyprop", "capacitor_cfr"),
    ("C", r"mica", "capacitor_cmr"),
    ("D|CR", r"rectifier|schottky|bridge", "diode_power_rectifier"),
    ("D|CR", r"switching|1n4148", "diode_switching"),
    ("U|IC", r"fpga|asic", "ic_vhsic"),
    ("U|IC", r"\bmcu\b|micro(controller|processor)|\bcpu\b|\bdsp\b", "ic_mos_microprocessor_32"),
    ("U|IC", r"dram", "ic_mos_dram_1m"),
    ("U|IC", r"sram", "ic_mos_sram_1m"),
    ("U|IC", r"flash|prom", "ic_mos_prom_1m"),
    ("U|IC", r"\badc\b|\bdac\b|converter|\bpll\b", "ic_mos_linear_10000"),
    ("U|IC", r"op.?amp|amplifier|regulator|\bldo\b|comparator|reference", "ic_bipolar_linear_100"),
    ("U|IC", r"gate|logic|buffer|flip|\b74[a-z]*\d", "ic_mos_digital_100"),
    ("J|P", r"\bsma\b|\bbnc\b|coax", "connector_rf_coaxial"),
    ("J|P", r"circular|38999", "connector_circular"),
    ("S|SW", r"push|tact", "switch_pushbutton"),
)
USUAL = (
    ("R", r"\bres(istor)?\b", "resistor_rm"),
    ("C", r"\bcap(acitor)?\b", "capacitor_cdr"),
    ("D|CR", r"\bdiode\b", "diode_general"),
    ("Q", r"transistor|\bnpn\b|\bpnp\b", "bjt"),
    ("L|FB", r"inductor|choke|ferrite", "coil_fixed"),
    ("T", r"transformer", "transformer_power"),
    ("Y|X", r"crystal|\bxtal\b", "crystal"),
    ("K", r"relay", "relay_general"),
    ("S|SW", r"\bswitch\b", "switch_toggle"),
    ("J|P", r"\bconn(ector)?\b|header", "connector_rectangular"),
    ("F", r"\bfuse\b", "fuse"),
)


def expand(text: str) -> list[str]:
    """“R1-R3, C7” and “R1..3 C7” both give R1, R2, R3 and C7."""
    found = []
    for word in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*(?:-|–|\.\.|\bthru\b)\s*", "-", text).upper())):
        if span := re.fullmatch(r"(\w*?[A-Z_])(\d{1,9})-(?:\1)?(\d{1,9})", word):
            first, last = int(span[2]), int(span[3])
            if not 0 < last - first <= LONGEST_RANGE:
                raise Refused(f"The range “{word}” runs backwards or is too long.", "designators")
            found += [f"{span[1]}{number}" for number in range(first, last + 1)]
        else:
            found.append(word)
    return found


def suggest_type(designators: str, description: str) -> str:
    letters = re.sub(r"(?s)[^A-Z].*", "", designators.strip().upper())
    for prefix, words, part_type in HINTS:
        if re.search(words, description, re.I) and (not prefix or re.fullmatch(prefix, letters)):
            return part_type
    by_letters = (part_type for prefix, _, part_type in USUAL if re.fullmatch(prefix, letters))
    return next(by_letters, None) or next(
        (part_type for _, words, part_type in USUAL if re.search(words, description, re.I)), ""
    )
