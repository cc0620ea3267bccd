from collections import defaultdict
from contextlib import suppress
from typing import Any

from apps.accounts.access import Right
from apps.core.problems import Refused
from apps.core.wording import count, fold, listing
from apps.imports.kinds import Batch, ImportKind
from apps.imports.reading import Field
from apps.prediction.designators import expand
from apps.prediction.lines import NUMBERS, WORDS
from apps.prediction.models import PartLine
from apps.prediction.services import parts_save
from apps.programs.importers.fields import ITEM
from apps.programs.importers.missing import create_missing
from apps.programs.importers.rechecks import unknown_names

COLUMNS = ("stress", "temperature_C", "rated_max_C", "dissipated_W", "rated_W", "microfarads", "size", "pins", "years")
UNITS = {"fit": "fit", "fits": "fit", "mtbf": "mtbf", "h": "mtbf", "hours": "mtbf"}
UNITS |= {fold(word): unit for unit, label in PartLine.RateUnit.choices for word in (unit, label)}
METHODS = {fold(word): method for method, label in PartLine.Method.choices for word in (method, label)}
NOT_FITTED = ("dnp", "dnf", "yes", "y", "x", "1", "true")


def load_parts(batch: Batch) -> None:
    """A row matches a stored line by its designators, or else by what the part is."""
    names, lines, skipped, uncounted = create_missing(batch), [], 0, []
    items = {item.pk for row in batch.rows if (item := names.items.get(fold(row.values["item"])))}
    stored = list(batch.access.live(PartLine).filter(item__in=items).order_by("-pk"))
    placed = {(line.item_id, fold(line.designators)): line for line in stored if line.designators}
    claimed = {
        (names.items[fold(row.values["item"])].pk, fold(row.values.get("designators", "")))
        for row in batch.rows
        if fold(row.values["item"]) in names.items
    }
    alike = defaultdict(list)
    for line in stored:
        if not line.designators or (line.item_id, fold(line.designators)) not in claimed:
            alike[line.item_id, fold(line.part_number or line.description or line.part_type)].append(line)

    for row in batch.rows:
        with batch.collecting(row.line):
            given, item = row.values, names.item(row.values["item"])
            if given.get("quantity") == 0 or fold(given.get("not_fitted", "")) in NOT_FITTED:
                batch.effects[row.key], skipped = "unchanged", skipped + 1
                continue
            like = alike[
                item.pk, fold(given.get("part_number") or given.get("description") or given.get("part_type", ""))
            ]
            same = placed.pop((item.pk, fold(given.get("designators", ""))), None)
            line = same or (like.pop() if like else PartLine())
            line.item = item
            if not (line.pk or given.get("quantity") or given.get("designators")):
                uncounted.append(str(row.line))
            if batch.stage(line, row, _values(given, line)):
                lines.append(line)
    if skipped:
        batch.notes.append(f"Not fitted, and so skipped: {count(skipped, 'row')}.")
    if uncounted:
        batch.notes.append(f"No quantity or designator, and so counted as one part: line {listing(uncounted)}.")
    if left := sum(map(len, alike.values())):
        batch.notes.append(
            f"{count(left, 'line')} of these items are not in the file, and stay. Void any that have been designed out."
        )
    with batch.collecting():
        parts_save(batch.access, lines)


def _values(given: dict[str, Any], line: PartLine) -> dict[str, Any]:
    """A blank cell does not undo what was confirmed here, unless the part itself has changed."""
    values: dict[str, Any] = {
        name: given[name] for name in ("designators", "part_number", "description") if name in given
    }
    if fold(values.get("part_number", line.part_number)) != fold(line.part_number):
        values |= {"part_type": "", "quality": ""}
    values |= {name: given[name] for name in ("quality", "rate", "rate_source") if given.get(name)}
    values |= {"part_type": given["part_type"].lower()} if given.get("part_type") else {}
    values["quantity"] = given.get("quantity") or len(expand(given.get("designators", ""))) or line.quantity or 1
    for name, known in (("rate_unit", UNITS), ("method", METHODS)):
        if word := given.get(name):
            if fold(word) not in known:
                raise Refused(f"“{word}” is not known. Use {', '.join(dict.fromkeys(known.values()))}.", name)
            values[name] = known[fold(word)]
    inputs = parse_inputs(given.get("inputs", "")) | {
        name: given[name.lower()] for name in COLUMNS if given.get(name.lower()) is not None
    }
    values["inputs"] = line.inputs | inputs
    if not line.pk:
        values.setdefault("method", "given" if "rate" in values else "stress" if set(inputs) - {"years"} else "count")
    return values


def parse_inputs(text: str) -> dict[str, Any]:
    """Such as “package=nonhermetic; pins=64”."""
    spelling, found = {name.lower(): name for name in (*NUMBERS, *WORDS)}, {}
    for pair in filter(str.strip, text.split(";")):
        name, equals, word = (part.strip() for part in pair.partition("="))
        if not equals:
            raise Refused(f"Write “{pair.strip()}” as name=value.", "inputs")
        name = spelling.get(name.lower(), name)
        value: Any = word
        with suppress(ValueError):
            value = float(word) if name in NUMBERS else word
        found[name] = value
    return found


PARTS = ImportKind(
    name="parts",
    label="Parts",
    summary="the bill of materials of an LRU or SRU",
    right=Right.REPORT,
    list_route="part-list",
    load=load_parts,
    rechecks=(unknown_names,),
    needs_one_of=("part_type", "part_number", "description", "designators"),
    fields=[
        Field(
            "item",
            "Item",
            "text",
            required=True,
            synonyms=(*ITEM.synonyms, "assembly"),
            help="A CAD export rarely names it: give one value.",
        ),
        Field(
            "designators",
            "Designators",
            "text",
            synonyms=("designator", "reference", "references", "ref des", "refs", "ref", "reference designators"),
        ),
        Field(
            "part_number", "Part number", "identifier", synonyms=("P/N", "MPN", "manufacturer part number", "mfr part")
        ),
        Field("description", "Description", "text", synonyms=("desc", "part description")),
        Field("quantity", "Quantity", "integer", synonyms=("qty", "qnty")),
        Field("not_fitted", "Not fitted", "text", synonyms=("DNP", "DNF", "do not populate")),
        Field("part_type", "Part type", "text", help="Left empty, one is suggested."),
        Field("quality", "Quality", "text", synonyms=("quality level",)),
        Field(
            "method", "Method", "text", help="Count, stress or given. Left empty, it follows from the other columns."
        ),
        *(Field(name.lower(), NUMBERS[name], "number") for name in COLUMNS),
        Field("inputs", "Stress inputs", "text", help="Any others, as name=value; name=value."),
        Field("rate", "Rate", "number"),
        Field("rate_unit", "Rate unit", "text", help="FIT, fpmh (per 10⁶ h) or MTBF."),
        Field("rate_source", "Rate source", "text"),
    ],
)
