"""cases.json and factor_checks.csv hold published figures, each recomputed independently of this code."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest

from apps.analyses.calculators import CALCULATORS
from apps.core.problems import Refused
from relmath.errors import MethodError
from relmath.prediction import handbook, rates
from relmath.prediction.redundancy import Group
from relmath.prediction.worksheet import Worksheet

HERE = Path(__file__).parent
CASES = json.loads((HERE / "cases.json").read_text())


def calc(name, **request):
    return CALCULATORS[name].answer(request)


def stress_rate(inputs):
    return rates.part_stress(
        Worksheet(inputs["section"], inputs.get("environment", "GB"), inputs.get("quality", ""), inputs)
    ).rate


@pytest.mark.parametrize("name", [name for name in CASES if "-" not in name])
def test_worked_examples(name):
    inputs = CASES[name]["inputs"]
    if "lines" in inputs:
        parts = [
            {"part_type": line["id"], "quantity": line["quantity"], "quality": line["quality"]}
            for line in inputs["lines"]
        ]
        found = calc("parts-count", environment=inputs["environment"], parts=parts)["failure_rate"]
    elif "screening_points" in inputs:
        found = handbook.custom_screening_factor(sum(inputs["screening_points"]))
    else:
        found = sum(map(stress_rate, inputs.get("parts", [inputs])))
    assert found == pytest.approx(CASES[name]["expected"], rel=1e-5)


def checked_factor(row):
    """The part, inputs and factor that a row of the handbook's factor tables is about."""
    x, variant, numbers = (
        float(row["x"]),
        row["variant"],
        [float(each) for each in re.findall(r"\d+\.?\d*", row["variant"])],
    )

    def style(table, **wanted):
        rows = handbook.rows(table)
        return next(each["style"] for each in rows if all(float(each[key]) == value for key, value in wanted.items()))

    large = {"die_cm2": 1, "feature_um": 1, "pins": 64, "package": "dip_hermetic"}
    forms = {
        float(each["value"]): each["choice"] for each in handbook.rows("stress_choice_factors", factor="contact_count")
    }
    return {
        "5.8 pi_T": lambda: ("ic_mos_digital_100", {"activation_group": variant, "temperature_C": x}, "πT"),
        "5.9 C2": lambda: ("ic_mos_digital_100", {"package": variant, "pins": x}, "C2"),
        "5.10 pi_L": lambda: ("ic_mos_digital_100", {"years": x}, "πL"),
        "5.3 lambda_BP": lambda: ("ic_vhsic", large | {"pins": x}, "λBP"),
        "5.3 lambda_EOS": lambda: ("ic_vhsic", large | {"esd_volts": x}, "λEOS"),
        "5.3 pi_CD": lambda: ("ic_vhsic", large | {"die_cm2": x, "feature_um": numbers[0]}, "πCD"),
        "6.9 pi_T": lambda: ("fet_si_rf", {"temperature_C": x}, "πT"),
        "9.1 pi_T": lambda: (
            "resistor_rc",
            {"style": style("stress_resistors", Ea_eV=numbers[0]), "temperature_C": x},
            "πT",
        ),
        "9.1 pi_P": lambda: ("resistor_rc", {"dissipated_W": x}, "πP"),
        "9.1 pi_S": lambda: (
            "resistor_rc",
            {"style": style("stress_resistors", stress_a=numbers[0]), "stress": x},
            "πS",
        ),
        "10.1 pi_T": lambda: (
            "capacitor_cp",
            {"style": style("stress_capacitors", Ea_eV=numbers[0]), "temperature_C": x, "ohms_per_volt": 1},
            "πT",
        ),
        "10.1 pi_C": lambda: (
            "capacitor_csr",
            {"style": style("stress_capacitors", capacitance_exponent=numbers[0]), "microfarads": x},
            "πC",
        ),
        "10.1 pi_V": lambda: (
            "capacitor_csr",
            {"style": style("stress_capacitors", voltage_s0=numbers[1], voltage_exponent=numbers[2]), "stress": x},
            "πV",
        ),
        "11.1 pi_T": lambda: ("transformer_power", {"temperature_C": x}, "πT"),
        "13.1 lambda_b": lambda: ("relay_general", {"rating": variant, "temperature_C": x}, "λb"),
        "13.1 pi_L": lambda: ("relay_general", {"load": variant, "stress": x}, "πL"),
        "14.1 pi_C": lambda: ("switch_toggle", {"contact_form": forms[x]}, "πC"),
        "15.1 pi_T": lambda: ("connector_circular", {"temperature_C": x}, "πT"),
        "15.1 insert rise C": lambda: ("connector_circular", {"gauge": f"{numbers[0]:g}", "amperes": x}, "ΔT"),
        "15.2 pi_P": lambda: ("socket_ic", {"pins": x}, "πP"),
        "16.1 pi_C": lambda: ("board_pth", {"planes": x}, "πC"),
        "19.1 lambda_b": lambda: ("crystal", {"MHz": x}, "λb"),
    }[f"{row['section']} {row['factor'].partition('(')[0]}"]()


def test_every_printed_factor():
    rows = list(csv.DictReader((HERE / "factor_checks.csv").open()))
    assert len(rows) == 291
    for row in rows:
        part_type, given, name = checked_factor(row)
        factor = rates.part_stress(rates.stress_sheet(part_type, "GB", "", given | {"pi_Q": 1})).factors[name]
        assert factor == pytest.approx(float(row["recomputed"]), rel=1e-4), row
        assert factor == pytest.approx(float(row["printed"]), rel=0.05), row


def test_the_stress_models_at_their_defaults_give_the_parts_count_rows():
    compared = 0
    for row in handbook.rows("parts_count"):
        if (
            row["id"] in ("board_smt", "transformer_switching")
            or handbook.default_inputs()[row["id"]]["section"] not in rates.MODELS
        ):
            continue
        for environment in filter(row.get, handbook.ENVIRONMENTS):
            model = rates.part_stress(rates.stress_sheet(row["id"], environment, "", {"pi_Q": 1})).rate
            # A computed row is only rounded to two digits. A printed one states its own largest gap.
            gap = max(float(row["max_model_deviation_pct"] or 0) + 0.06, 5 * (row["values"] == "computed")) / 100
            assert float(row[environment]) == pytest.approx(model, rel=max(gap, 0.05)), (row["id"], environment)
            compared += 1
    assert compared > 2700


@pytest.mark.parametrize(
    ("part_type", "given", "reason"),
    [
        ("capacitor_cdr", {"stress": 1.2}, "past the part’s rating"),
        ("relay_general", {"load": "lamp", "stress": 0.5}, "at which the model ends"),
        ("resistor_rm", {"temperature_C": 130, "rated_max_C": 125}, "rating of 125"),
        ("resistor_rm", {"dissipated_W": 0}, "holds only from"),
        ("ic_mos_dram_1m", {"size": 4e6}, "table ends at 1,048,576 bits"),
        ("ic_vhsic", {}, "has no default"),
    ],
)
def test_a_model_refuses_what_it_cannot_rate(part_type, given, reason):
    with pytest.raises(MethodError, match=reason):
        rates.part_stress(rates.stress_sheet(part_type, "GB", "", given | {"pi_Q": 1}))


def test_an_empty_cell_is_refused_not_read_as_zero():
    with pytest.raises(Refused, match="no generic rate for this part in CL"):
        calc("parts-count", environment="CL", parts=[{"part_type": "relay_general", "quality": "mil_spec"}])


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("redundancy-")])
def test_redundancy(name):
    given, expected = CASES[name]["inputs"], CASES[name]["expected"]
    request = {"repair_hours": given.get("mct_h"), "unit_mtbf": 1 / given.get("lambda_a", given.get("lambda_per_h"))}
    if "lambda_b" in given:
        request["other_unit_mtbf"] = 1 / given["lambda_b"]
    elif "P" in given:
        request |= {"fitted": given["n"] + 1, "needed": given["n"], "standby": True, "switch_reliability": given["P"]}
    else:
        request |= {"fitted": given["n"], "needed": given["n"] - given["q"]}
    found, published = (
        calc("redundancy", **request),
        expected.get("lambda_per_h") or expected["lambda_per_million_h"] / 1e6,
    )
    assert (found["toolkit_rate_per_hour"] or found["rate_per_hour"]) == pytest.approx(published, rel=1e-6)
    assert found["rate_per_hour"] == pytest.approx(expected.get("markov_one_repair_crew", published), rel=1e-6)


def test_cold_standby_reliability_is_the_poisson_sum():
    assert Group(3, 1, standby=True).reliability(0.01, np.array([100.0])) == pytest.approx(np.exp(-1) * 2.5)


def test_conversions():
    requests = {
        "adjust-quality": {"mtbf": 400, "from_quality": "typical_military", "to_quality": "vendor_equivalent"},
        "adjust-environment": {"mtbf": 100, "from_environment": "GM", "to_environment": "GB"},
        "adjust-temperature": {"mtbf": 60, "warmer_by": -12},
    }
    for name, request in requests.items():
        assert calc("mtbf-conversion", **request)["mtbf"] == pytest.approx(CASES[name]["expected"]["mtbf_h"], rel=1e-6)


def test_translations():
    def translated(**request):
        return calc("field-translation", **request)["value"]

    assert translated(environment="AUF", value=1000, wanted="MTBM_TOTAL") == pytest.approx(
        CASES["translate-ex1"]["expected"]["mtbm_total_h"]
    )
    found = translated(environment="GF", value=1000, given="MTBM_INHERENT", possessed_to_operating=2)
    assert found == pytest.approx(CASES["translate-ex2"]["expected"]["mtbf_h"])
    for case in (case for case in CASES.values() if "output" in case["inputs"]):
        given, expected = case["inputs"], case["expected"]
        forward = translated(environment=given["environment"], value=given["mtbf_h"], wanted=given["output"])
        back = translated(environment=given["environment"], value=forward, given=given["output"])
        assert (forward, back) == pytest.approx(
            (expected["forward_value"], expected["mtbf_after_round_trip"]), rel=1e-6
        )
