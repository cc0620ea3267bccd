"""A snapshot as the dashboard and the documents show it."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from typing import Any

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.models import Result
from apps.core.blocks import Block, Facts, Figure, Grid, Statement, figure
from apps.core.views import Link
from apps.core.wording import amount, count, estimate, level
from apps.growth.blocks import growth_statement
from apps.growth.charts import briefing_chart
from apps.reviews.attention import concerns, data_age, latest_attempts, report_counts, verdict
from apps.reviews.snapshot import MTBFS, status_of

MTBF_HEADERS = ["Required (h)", "Predicted (h)", "Growth estimate (h)", "Demonstrated (h)", "Field (h)"]
MTBF_NOTE = (
    "MTBFs of one unit. Predicted is the approved or entered figure; "
    "the growth estimate is the current value in the latest growth test; "
    "demonstrated is from the last decided demonstration; field is the observed average in service. "
    "The status is that of growth."
)


def attention_blocks(snapshot: Json, access: Access) -> list[Block]:
    found = concerns(snapshot, access)
    worst, age = verdict(found, snapshot, access), data_age(snapshot)
    rows = [[each.status, Link(each.reason, each.url)] for each in found]
    logged = "No dated hours are logged." if age is None else "Hours are logged up to today."
    if age and age > 0:
        logged = f"The latest hours are {count(age, 'day')} old."
    details = [logged, *_next_milestone(snapshot)]
    return [Statement(worst.reason, worst.status, details), Grid("Needs attention", ["Status", "Why"], rows)]


def _next_milestone(snapshot: Json) -> list[Link]:
    for each in (*snapshot["tests"], *snapshot["lrus"]):
        if milestone := each["milestone"]:
            goal = f", with a goal of {estimate(milestone['goal'])} h" if milestone["goal"] else ""
            to_go = f"{milestone['hours'] - each['hours']:,.0f} more test hours"
            return [Link(f"Next milestone: {milestone['name']} for {each['name']}, in {to_go}{goal}.", each["url"])]
    return []


def growth_summaries(entries: Sequence[Json], access: Access, *, plotted: int, linked: bool = False) -> list[Block]:
    """Each one's verdict, with the Duane plot of the first few."""
    results = Result.objects.defer("inputs").in_bulk({each["growth"]["result"] for each in entries} - {None})
    blocks: list[Block] = []
    for position, entry in enumerate(entries):
        if result := results.get(entry["growth"]["result"]):
            title = f"{entry['name']} in {entry['test']}" if entry["item"] else entry["name"]
            more = [Link("All its figures and records", entry["url"])] if linked else []
            blocks.append(growth_statement(result.figures, title, *more))
            if position < plotted and result.whole.get("cumulative_hours"):
                report_url = partial(access.url, "failure-detail") if linked else None
                blocks.append(briefing_chart(result.whole, f"Duane plot: {title}", report_url))
    return blocks


def mtbf_figure(name: str, entry: Json) -> Figure:
    if entry["mtbf"] is None and entry.get("lower"):  # no failures, so only a bound
        return Figure(None, f"over {estimate(entry['lower'])}", entry["url"])
    return figure(entry["mtbf"], amount if name == "required" else estimate, url=entry["url"])


def lru_grid(lrus: Sequence[Json], note: str = "") -> Grid:
    rows = [
        [Link(each["name"], each["url"]), *(mtbf_figure(name, each[name]) for name in MTBFS), status_of(each)]
        for each in lrus
    ]
    return Grid("MTBF of each LRU, worst first", ["LRU", *MTBF_HEADERS, "Status"], rows, f"{note} {MTBF_NOTE}".strip())


def demonstration_grid(snapshot: Json) -> Grid:
    rows = [
        [
            Link(each["name"], each["url"]),
            status_of(each),
            each["summary"],
            *(figure(each[name], url=each["url"]) for name in ("mtbf", "lower")),
        ]
        for each in latest_attempts(snapshot)
    ]
    headers = ["Demonstration", "Decision", "Where it stands", "MTBF (h)", "Lower bound (h)"]
    return Grid("Demonstrations", headers, rows, f"Bounds are {level(snapshot['confidence'])} two-sided.")


def fracas_blocks(snapshot: Json, access: Access) -> list[Block]:
    counts = report_counts(snapshot)
    flags: list[tuple[str, str, dict[str, Any]]] = [
        ("Open reports", "open", {}),
        ("Overdue", "overdue", {"flag": "overdue"}),
        ("Open with a red flag", "red_flag", {"flag": "red_flag"}),
    ]
    pairs = [
        (label, figure(counts[name], amount, url=access.url("failure-list", state="open", **query)))
        for label, name, query in flags
    ]
    rows = [
        [
            Link(each["name"], access.url("mode-detail", each["id"])),
            each["of"],
            figure(each["failures"], amount, url=access.url("failure-list", mode=each["id"])),
        ]
        for each in snapshot["modes"][:5]
    ]
    return [Facts("Failure reports", pairs), Grid("Top failure modes", ["Mode", "Item", "Failures counted"], rows)]


def candidate_grid(snapshot: Json) -> Grid:
    rows = [
        [
            Link(each["name"], each["url"]),
            figure(each["removals"], amount, url=each["url"]),
            figure(each["discrimination_ratio"], url=each["url"]),
            figure(each["bad_actors"], amount, url=each["url"]),
        ]
        for each in snapshot["candidates"]
    ]
    note = "".join(f"From the study “{each['study']}”." for each in snapshot["candidates"][:1])
    return Grid("ESS candidates", ["LRU", "Removals for cause", "Discrimination ratio", "Bad actors"], rows, note)


def filled(blocks: Sequence[Block]) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Grid) or block.rows]


def dashboard_blocks(snapshot: Json, access: Access, most: int = 15) -> list[Block]:
    lrus = snapshot["lrus"]
    shown = f"The worst {most} of {len(lrus):,}; All LRUs lists the rest." if len(lrus) > most else ""
    judged = (each for each in lrus if status_of(each).tone != "unknown")
    leading = list(islice(chain(snapshot["tests"], judged, lrus), 1))
    return filled(
        [
            *attention_blocks(snapshot, access),
            *growth_summaries(leading, access, plotted=1, linked=True),
            lru_grid(lrus[:most], shown),
            demonstration_grid(snapshot),
            *fracas_blocks(snapshot, access),
            candidate_grid(snapshot),
            *growth_summaries(snapshot["tests"][1:4], access, plotted=0, linked=True),
        ]
    )
