"""Gives each item a simulated parts list, and the radar two versions of its prediction."""

from typing import Any

from apps.analyses.refresh import refresh_analysis
from apps.demo import radar
from apps.demo.equipment import Demo, chance
from apps.prediction import services
from apps.prediction.lines import Spec
from apps.prediction.models import Arrangement, PartLine, Prediction, Submission

ENVIRONMENT = "AIF"
# Designator, description, part type, quality, usual number, and stress inputs.
BOARD: tuple[tuple[str, str, str, str, int, dict[str, Any]], ...] = (
    (
        "R",
        "Resistor, film",
        "resistor_rlr",
        "R",
        160,
        {"stress": 0.3, "dissipated_W": 0.04, "temperature_C": 70, "rated_max_C": 125},
    ),
    (
        "C",
        "Capacitor, ceramic chip",
        "capacitor_cdr",
        "R",
        120,
        {"stress": 0.35, "microfarads": 0.1, "temperature_C": 65, "rated_max_C": 125},
    ),
    (
        "CT",
        "Capacitor, tantalum chip",
        "capacitor_cwr",
        "B",
        12,
        {"stress": 0.5, "microfarads": 22, "temperature_C": 65, "rated_max_C": 125},
    ),
    ("U", "Logic", "ic_mos_digital_10000", "B-1", 18, {}),
    ("AR", "Amplifier", "ic_bipolar_linear_300", "B-1", 14, {}),
    ("Q", "MOSFET", "fet_si", "JANTX", 8, {}),
    ("CR", "Diode", "diode_general", "JANTX", 20, {}),
    ("J", "Connector, circular", "connector_circular", "mil_spec", 3, {}),
    ("A", "Printed board", "board_pth", "mil_spec", 1, {}),
)


def _board(demo: Demo, name: str, scale: float) -> list[PartLine]:
    random, lines = chance("parts", name), []
    for number, (letters, description, part_type, quality, usual, inputs) in enumerate(BOARD, start=1):
        quantity = max(round(usual * scale * random.uniform(0.7, 1.3)), 2)
        overstressed = {"stress": 0.8} if letters == "CT" and name in ("Power supply", "Data processor") else {}
        line = PartLine(
            item=demo.items[name],
            designators=f"{letters}1-{letters}{quantity}",
            quantity=quantity,
            part_number=f"SIM-{number:03}",
            description=description,
        )
        line.part_type, line.quality, line.inputs, line.method = (
            part_type,
            quality,
            inputs | overstressed,
            "stress" if inputs else "count",
        )
        lines.append(line)
    return lines


def load_predictions(demo: Demo) -> None:
    lines = []
    for lru in radar.LRUS:
        boards = [
            line
            for name in lru.srus or [lru.name]
            for line in _board(demo, name, 2000 / lru.required_mtbf / (len(lru.srus) or 1))
        ]
        electronics = sum(
            each.quantity
            * Spec.of(each.method, each.part_type, each.quality, each.inputs, None, "").worksheet(ENVIRONMENT).rate
            for each in boards
        )
        rest = 1e6 / (lru.required_mtbf * chance("margin", lru.name).uniform(1.2, 1.6)) - electronics
        assembly = PartLine(
            item=demo.items[lru.name], description="Bought-in assemblies", quantity=1, method="given", rate_unit="fpmh"
        )
        assembly.rate, assembly.rate_source = round(max(rest, 10)), "Simulated vendor data"
        lines += [*boards, assembly]
    services.parts_save(demo.staff, lines)
    services.arrangements_save(demo.staff, [Arrangement(item=demo.items["Display"], needed=1)])
    predictions = [Prediction(item=demo.items[name], environment=ENVIRONMENT) for name in (radar.SYSTEM, "Receiver")]
    services.predictions_save(demo.staff, predictions)

    _submit(demo, predictions[0], "Simulated: the prediction for PDR.")
    upgraded = [line for line in lines if line.quality == "B-1"]
    for line in upgraded:
        line.quality = "B"
    services.parts_save(demo.staff, upgraded)
    _submit(demo, predictions[0], "Simulated: class B microcircuits, for CDR.")
    for item in demo.items.values():
        item.refresh_from_db()


def _submit(demo: Demo, prediction: Prediction, note: str) -> None:
    if analysis := prediction.current_analysis():
        refresh_analysis(analysis)
    services.submissions_save(demo.staff, [submission := Submission(prediction=prediction, note=note)])
    services.submission_approve(demo.staff, submission, "Simulated approval.")
