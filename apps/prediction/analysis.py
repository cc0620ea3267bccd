"""The prediction of an item, from the parts lists at and below it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.core.wording import amount, count, estimate, listing, percent
from apps.prediction.lines import Spec, family_label
from apps.prediction.models import Arrangement, PartLine, Prediction, line_label
from apps.prediction.rollup import Node, build_tree
from apps.programs.models import Program
from apps.programs.tree import ItemTree
from relmath.errors import MethodError
from relmath.prediction.derating import check_derating
from relmath.prediction.handbook import ENVIRONMENTS

LINE = ("pk", "item", "quantity", "designators", "part_number", "description", "rate_source")
SPEC = ("method", "part_type", "quality", "inputs", "rate", "rate_unit")
ARRANGEMENT = ("duty_cycle", "needed", "standby", "switch_reliability", "repair_hours", "weight", "environment")
LISTED = 200
SWEPT_EXACTLY = 300
PROVENANCE = "The handbook tables here are cross-checked, but have not been proofread against Notice 2."

Part = tuple[Spec, str]  # with its environment


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    tree, predicted = ItemTree.of(program), Prediction.objects.filter(program=program, voided_at=None)
    return (Subject(item_id=pk, fed_by=tree.subtree(pk)) for pk in predicted.values_list("item", flat=True))


def gather_prediction(prediction: Prediction) -> Json:
    items = [prediction.item, *(item for item, _ in ItemTree.of(prediction.program).walk(prediction.item_id))]
    arranged = {each.item_id: each for each in Arrangement.objects.filter(item__in=items, voided_at=None)}
    usual = Arrangement()
    return {
        **{
            name: getattr(prediction, name) for name in ("environment", "derating_level", "mission_hours", "allocation")
        },
        "items": [
            {
                "id": item.pk,
                "parent": item.parent_id if item is not items[0] else None,
                "name": item.name,
                "quantity": item.quantity,
                "required_mtbf": item.required_mtbf,
            }
            | {name: getattr(arranged.get(item.pk, usual), name) for name in ARRANGEMENT}
            for item in items
        ],
        "lines": list(PartLine.objects.filter(item__in=items, voided_at=None).order_by("pk").values_list(*LINE, *SPEC)),
    }


class Tally:
    """One pass over the lines."""

    def __init__(self, inputs: Json) -> None:
        self.nodes = build_tree(inputs["items"], inputs["environment"])
        self.parts: dict[Part, float] = defaultdict(float)  # each one's contribution to the whole
        # By item and type: quantity and contribution.
        self.groups: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0, 0.0])
        self.contributions: list[tuple[float, Json]] = []
        self.unrated: list[Json] = []
        self.exceptions: list[Json] = []
        self.derating: Counter[str] = Counter()
        self._rates: dict[Part, float | str] = {}
        checks: dict[Spec, list[Json]] = {}
        for pk, item, quantity, designators, number, description, source, *terms in inputs["lines"]:
            node, spec = self.nodes[item], Spec.of(*terms)
            line = {
                "id": pk,
                "label": line_label(designators, number, description or spec.part_type),
                "item": node.item["name"],
                "source": source,
            }
            self._add(node, spec, quantity, line)
            if spec not in checks:
                checks[spec] = [
                    vars(each) for each in check_derating(spec.part_type, dict(spec.inputs), inputs["derating_level"])
                ]
            faults = [line | check for check in checks[spec] if check["outcome"] not in ("pass", "not given")]
            self.exceptions += faults
            self.derating[
                "exception"
                if faults
                else "passed"
                if any(each["outcome"] == "pass" for each in checks[spec])
                else "unchecked"
            ] += 1

    def _add(self, node: Node, spec: Spec, quantity: int, line: Json) -> None:
        part = spec, node.environment
        if part not in self._rates:
            self._rates[part] = _rate(*part)
        node.lines += 1
        if isinstance(rate := self._rates[part], str):
            node.unrated += 1
            self.unrated.append(line | {"reason": rate})
            return
        node.own_rate += quantity * rate
        contribution = quantity * rate * node.multiplier
        self.parts[part] += contribution
        self.contributions.append((contribution, line))
        group = self.groups[node.item["name"], spec.part_type]
        group[0], group[1] = group[0] + quantity * node.multiplier, group[1] + contribution

    def swept(self, environment: str | None = None, warmer_by: float = 0) -> float | None:
        """The MTBF in other conditions. Past the largest contributors, one part stands for the rest of its type."""
        total = 0.0
        for (spec, own), contribution in self.representatives.items():
            rate = _rate(spec, environment or own, warmer_by)
            if isinstance(rate, str):
                return None
            total += contribution * rate / float(self._rates[spec, own])
        return 1e6 / total

    @cached_property
    def representatives(self) -> dict[Part, float]:
        found: dict[Part, float] = defaultdict(float)
        first: dict[tuple[str, str, str], Part] = {}
        for rank, part in enumerate(sorted(self.parts, key=self.parts.__getitem__, reverse=True)):
            stand_in = (
                part if rank < SWEPT_EXACTLY else first.setdefault((part[0].method, part[0].part_type, part[1]), part)
            )
            found[stand_in] += self.parts[part]
        return found


def _rate(spec: Spec, environment: str, warmer_by: float = 0) -> float | str:
    try:
        return spec.worksheet(environment, warmer_by).rate
    except MethodError as reason:
        return str(reason)


def compute(inputs: Json) -> Findings:
    tally = Tally(inputs)
    root = tally.nodes[inputs["items"][0]["id"]]
    if required := root.item["required_mtbf"]:
        root.allocate(1e6 / required, inputs["allocation"])
    mission, complete = np.array([inputs["mission_hours"]]), root.is_complete
    provenance: dict[str, float] = defaultdict(float)
    for (spec, _), contribution in tally.parts.items():
        provenance[spec.provenance] += contribution / root.rate
    empty = [node.item["name"] for node in tally.nodes.values() if not node.lines and not node.children]
    figures = {name: inputs[name] for name in ("environment", "derating_level", "mission_hours", "allocation")} | {
        "method": "MIL-HDBK-217F Notice 2",
        "time_basis": "Operating hours",
        "complete": complete,
        "lines": len(inputs["lines"]),
        "unrated_lines": len(tally.unrated),
        "items_without_parts": empty,
        "failure_rate": root.rate if complete else None,
        "mtbf": 1e6 / root.rate if complete else None,
        "mtbcf": root.mtbcf if complete else None,
        "mission_reliability": float(root.reliability(mission)[0]) if complete else None,
        "required_mtbf": required,
        "derating": dict(tally.derating),
        "provenance": dict(provenance),
        "warnings": [PROVENANCE] if any(spec.method != "given" for spec, _ in tally.parts) else [],
    }
    figures["summary"] = _summary(figures, root)
    top = sorted(tally.contributions, key=lambda each: -each[0])[:15]
    by_type: Counter[str] = Counter()
    for (_, part_type), (_, contribution) in tally.groups.items():
        by_type[family_label(part_type)] += contribution  # type: ignore[assignment]
    series = {
        "tree": [_item_row(node, mission) for node in tally.nodes.values()],
        "top_lines": [line | {"rate": contribution} for contribution, line in top],
        "families": by_type.most_common(),
        "groups": [[*key, *values] for key, values in tally.groups.items()],
        "unrated": tally.unrated[:LISTED],
        "exceptions": sorted(tally.exceptions, key=lambda each: each["outcome"])[:LISTED],
        "by_temperature": [[change, tally.swept(warmer_by=change)] for change in range(-20, 41, 10)]
        if complete
        else [],
        "by_environment": [[code, tally.swept(code)] for code in ENVIRONMENTS] if complete else [],
    }
    return Findings(figures, series)


def _item_row(node: Node, mission: np.ndarray) -> Json:
    return node.item | {
        "share_of_rate": node.rate * node.multiplier,
        "mtbf": 1e6 / node.rate if node.is_complete else None,
        "allocated_mtbf": 1e6 / node.allocated_rate if node.allocated_rate else None,
        "mission_reliability": float(node.in_parent(mission)[0]) if node.is_complete and node.parent else None,
        "redundant": node.is_redundant,
    }


def _summary(figures: Json, root: Node) -> str:
    if not figures["complete"]:
        gaps = [f"{count(figures['unrated_lines'], 'line')} with no rate"] if figures["unrated_lines"] else []
        if figures["items_without_parts"]:
            gaps.append(f"no parts list for {listing(figures['items_without_parts'])}")
        ceiling = (
            f" The parts rated so far already limit the MTBF to {estimate(1e6 / root.rate)} h." if root.rate else ""
        )
        return f"The prediction is incomplete: {', and '.join(gaps)}.{ceiling}"
    required = figures["required_mtbf"]
    against = (
        f", which is {percent(figures['mtbf'] / required)} of the required {amount(required)} h" if required else ""
    )
    return f"The predicted series MTBF is {estimate(figures['mtbf'])} h in {figures['environment']}{against}."


PREDICTION = AnalysisKind(
    name="prediction",
    version=1,
    subjects=subjects,
    gather=lambda analysis: gather_prediction(Prediction.objects.get(item=analysis.item_id or 0, voided_at=None)),
    compute=compute,
    topic="parts",
)
