"""A prediction as pages and documents show it."""

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.blocks import Block, Diagram, Facts, Grid, Stage, Statement, figure
from apps.core.charts import Axis, Chart, Series
from apps.core.status import Status
from apps.core.views import Link
from apps.core.wording import amount, count, estimate, percent
from apps.prediction.lines import Spec, input_label, type_label
from apps.prediction.models import ENVIRONMENT_CHOICES, Prediction
from relmath.errors import MethodError

RATE = "Failures per 10⁶ h"
OUTCOMES = {
    "exceeds": Status("Exceeds", "bad"),
    "not recommended": Status("Not recommended", "bad"),
    "unknown limit": Status("Limit unknown", "unknown"),
}


def reliability(value: float) -> str:
    return f"{value:.6f}" if value < 0.9999995 else "over 0.999999"


def prediction_status(figures: Json) -> Status | None:
    if not figures["complete"]:
        return Status("Incomplete", "watch")
    if required := figures["required_mtbf"]:
        return (
            Status("Above requirement", "good") if figures["mtbf"] >= required else Status("Below requirement", "bad")
        )
    return None


def prediction_blocks(result: Json, access: Access) -> list[Block]:
    def part(line: Json) -> Link:
        return Link(line["label"], access.url("part-detail", line["id"]))

    blocks: list[Block] = [Statement(result["summary"], prediction_status(result), warnings=result["warnings"])]
    if result["unrated"]:
        rows = [[part(line), line["item"], line["reason"]] for line in result["unrated"]]
        blocks.append(
            Grid(
                "Lines with no rate",
                ["Part", "Item", "Why"],
                rows,
                f"The first {len(rows)} are listed." if result["unrated_lines"] > len(rows) else "",
            )
        )
    if result["complete"]:
        pairs = [
            ("Series MTBF: any failure", figure(result["mtbf"], unit="h")),
            (RATE, figure(result["failure_rate"])),
            ("MTBCF: mission failures only", figure(result["mtbcf"], unit="h")),
            (
                f"Reliability over a {amount(result['mission_hours'])} h mission",
                figure(result["mission_reliability"], reliability),
            ),
            ("Environment", ENVIRONMENT_CHOICES[result["environment"]]),
        ]
        blocks.append(Facts("", pairs))
    if result["tree"][1:]:
        blocks += [_allocation(result, access), _diagram(result)]
    if result["top_lines"]:
        rows = [[part(line), line["item"], figure(line["rate"]), line["source"]] for line in result["top_lines"]]
        families = Series(
            "Failure rate", [rate for _, rate in result["families"]], [name for name, _ in result["families"]], "bars"
        )
        blocks += [
            Chart("Contributors by kind of part", Axis(RATE), Axis("Kind", "category"), [families]),
            Grid("Largest contributors", ["Part", "Item", RATE, "Source, if given"], rows),
        ]
    checked = result["derating"]
    note = (
        f"Of {count(result['lines'], 'line')}, {checked.get('passed', 0):,} pass on the stresses given, "
        f"{checked.get('exception', 0):,} have "
        f"an exception, and {checked.get('unchecked', 0):,} give no stress to check."
    )
    rows = [
        [
            part(each),
            each["item"],
            each["parameter"].capitalize(),
            *(figure(each[side], amount, each["unit"]) for side in ("applied", "limit")),
            OUTCOMES[each["outcome"]],
        ]
        for each in result["exceptions"]
    ]
    blocks.append(
        Grid(
            f"Derating exceptions at level {result['derating_level']}",
            ["Part", "Item", "Parameter", "Applied", "Limit", "Outcome"],
            rows,
            note,
        )
    )
    shares = [[name, figure(share, percent)] for name, share in result["provenance"].items()]
    return [
        *blocks,
        *_sweeps(result),
        *([Grid("Where the rates come from", ["Source", "Share of the failure rate"], shares)] if shares else []),
    ]


def _allocation(result: Json, access: Access) -> Grid:
    names = {row["id"]: row["name"] for row in result["tree"]}
    rows = [
        [
            Link(row["name"], access.url("part-list", item=row["name"])),
            names.get(row["parent"]),
            figure(row["quantity"] if row["parent"] else 1, amount),
            figure(row["duty_cycle"] if row["parent"] else 1, percent),
            figure(row["mtbf"]) if row["mtbf"] else Status("Incomplete", "watch"),
            figure(row["allocated_mtbf"]),
            figure(
                row["mtbf"] / row["allocated_mtbf"] - 1 if row["mtbf"] and row["allocated_mtbf"] else None,
                "{:+.0%}".format,
            ),
            figure(row["required_mtbf"], amount),
        ]
        for row in result["tree"]
    ]
    method = Prediction.Allocation(result["allocation"]).label.lower()
    note = (
        f"The requirement is allocated {method}. MTBFs are for one unit."
        if result["required_mtbf"]
        else "Give the item a required MTBF to allocate it."
    )
    return Grid(
        "Roll-up and allocation",
        ["Item", "Part of", "Fitted", "Duty", "Predicted MTBF (h)", "Allocated (h)", "Margin", "Required (h)"],
        rows,
        note,
    )


def _diagram(result: Json) -> Diagram:
    def rule(row: Json) -> str:
        if not row["redundant"]:
            return f"All {row['quantity']} needed" if row["quantity"] > 1 else "Needed"
        repair = f", repaired in {amount(row['repair_hours'])} h" if row["repair_hours"] else ""
        return f"{row['needed']} of {row['quantity']}, {'standby' if row['standby'] else 'active'}{repair}"

    top = [row for row in result["tree"] if row["parent"] == result["tree"][0]["id"]]
    rows = [[row["name"], rule(row), figure(row["mission_reliability"], reliability)] for row in top]
    stages = [
        Stage(row["name"], row["quantity"] if row["redundant"] else 1, rule(row), str(cells[2]))
        for row, cells in zip(top, rows, strict=True)
    ]
    return Diagram(
        "Reliability block diagram",
        ["Block, in series", "Arrangement", "Mission reliability"],
        rows,
        "Blocks are in series. Each shows its mission reliability.",
        stages,
    )


def _sweeps(result: Json) -> list[Block]:
    if not result["complete"]:
        return []
    changes, by_change = zip(*result["by_temperature"], strict=True)
    codes, by_code = zip(*result["by_environment"], strict=True)
    note = "Rates from other sources do not change. A gap is where some part has no rate or is past its rating."
    return [
        Chart(
            "MTBF against temperature",
            Axis("Change in part temperatures (°C)"),
            Axis("MTBF (h)"),
            [Series("MTBF", changes, by_change)],
            note,
        ),
        Chart(
            "MTBF against environment",
            Axis("Environment", "category"),
            Axis("MTBF (h)", "log"),
            [Series("MTBF", codes, by_code, "points", marker="square")],
            note,
        ),
    ]


def line_blocks(spec: Spec, quantity: int, environment: str) -> list[Block]:
    try:
        sheet = spec.worksheet(environment)
    except MethodError as reason:
        return [Statement(str(reason), Status("No rate", "watch"))]
    text = (
        f"{estimate(sheet.rate)} failures per 10⁶ h each in {environment}, "
        f"and {estimate(sheet.rate * quantity)} for the line."
    )
    source = (
        f"MIL-HDBK-217F section {sheet.section}, {type_label(spec.part_type)}. " if sheet.section else ""
    ) + f"{spec.provenance}."
    inputs = [
        [
            input_label(name),
            each.value if isinstance(each.value, str) else amount(each.value),
            "Default" if each.is_default else "Given",
        ]
        for name, each in sheet.inputs.items()
    ]
    factors = Facts(
        sheet.equation,
        [(name, figure(value, lambda factor: estimate(factor, 4))) for name, value in sheet.factors.items()],
    )
    return [
        Statement(text, details=[source]),
        *([factors] if sheet.factors else []),
        *([Grid("Inputs", ["Input", "Value", "From"], inputs)] if inputs else []),
    ]


def comparison(old: Json, new: Json) -> Json:
    """The change in failure rate, split by item and part type so that the parts add up to the whole."""
    before, after = ({(item, kind): rest for item, kind, *rest in result["groups"]} for result in (old, new))
    moved = old["environment"] != new["environment"]
    rows = []
    for item, kind in before | after:
        (had, was), (has, now) = before.get((item, kind), (0, 0)), after.get((item, kind), (0, 0))
        reasons = []
        if bool(had) != bool(has):
            reasons.append("removed" if had else "added")
        elif had != has:
            reasons.append(f"number operating {amount(had)} → {amount(has)}")
        if had and has and abs(now / has - was / had) > 1e-9 * was / had:
            reasons.append(
                f"rate each {estimate(was / had)} → {estimate(now / has)}, "
                f"from {'environment, ' if moved else ''}quality, stress or method"
            )
        if reasons:
            rows.append({"item": item, "part_type": kind, "change": now - was, "why": "; ".join(reasons).capitalize()})
    summary = f"The MTBF goes from {estimate(old['mtbf'])} h to {estimate(new['mtbf'])} h."
    if moved:
        summary += f" The environment changed from {old['environment']} to {new['environment']}."
    return {"summary": summary, "changes": sorted(rows, key=lambda row: -abs(row["change"]))}


def comparison_grid(title: str, compared: Json, most: int = 20) -> Grid:
    shown, rest = compared["changes"][:most], compared["changes"][most:]
    rows = [
        [row["item"], type_label(row["part_type"]), row["why"], figure(row["change"], "{:+.3g}".format)]
        for row in shown
    ]
    if rest:
        rows.append(
            ["", f"{len(rest):,} smaller changes", "", figure(sum(row["change"] for row in rest), "{:+.3g}".format)]
        )
    return Grid(title, ["Item", "Part type", "Why", "Change in failures per 10⁶ h"], rows, compared["summary"])
