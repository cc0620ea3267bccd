"""A review's content in the order in which it is briefed."""

import math

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.blocks import Block, Grid, Statement, figure
from apps.core.status import Status
from apps.core.views import Link
from apps.reviews import blocks
from apps.reviews.documents.document import Section
from apps.reviews.snapshot import status_of

PLOTTED = 12  # LRUs with a plot of their own
ANSWERS = {
    "yes": Status("Yes", "good"),
    "partly": Status("Partly", "watch"),
    "no": Status("No", "bad"),
    "n/a": Status("Not applicable"),
    "": Status("Unanswered", "unknown"),
}


def action_status(due_on: str, closed_on: str | None, today: str) -> Status:
    return Status("Closed", "good") if closed_on else Status("Overdue", "bad") if due_on < today else Status("Open")


def review_sections(content: Json, access: Access) -> list[Section]:
    narrative = [Statement(each["text"], title="The program office’s assessment") for each in content["narrative"]]
    troubled = [each for each in content["lrus"] if status_of(each).tone in ("bad", "watch")]
    lrus = troubled if content["tests"] else content["lrus"]
    growth = content["tests"] + lrus[:PLOTTED]
    cut = f"The worst {PLOTTED} have plots of their own under Growth." if len(lrus) > PLOTTED else ""
    parts: dict[str, list[Block]] = {
        "Summary": [*blocks.attention_blocks(content, access), *narrative],
        "What changed": _changes(content, access),
        "MTBF": [blocks.lru_grid(content["lrus"], cut)],
        "Growth": blocks.growth_summaries(growth, access, plotted=len(growth)),
        "Demonstrations": [blocks.demonstration_grid(content)],
        "FRACAS": blocks.fracas_blocks(content, access),
        "ESS": [blocks.candidate_grid(content)],
        "Critical items": [_critical(content, access)],
        "Checklist": [_checklist(content)],
        "Action items": [_actions(content, access)],
    }
    return [Section(title, shown) for title, each in parts.items() if (shown := blocks.filled(each))]


def _changes(content: Json, access: Access) -> list[Block]:
    if not content["since"]:
        return []
    earlier = "the review" if access.is_contractor else f"{content['since_review']},"
    title = f"What changed since {earlier} frozen on {content['since']}"
    rows = [
        [
            Link(each["name"], each["url"]) if each["url"] else each["name"],
            each["kind"].capitalize(),
            figure(each["from"]),
            figure(each["to"]),
            each["why"],
        ]
        for each in content["changes"]
    ]
    headers = ["LRU or test", "MTBF", "Then (h)", "Now (h)", "Why"]
    rose = any(
        "late report" in each["why"] and (each["to"] or 0) > (each["from"] or math.inf) for each in content["changes"]
    )
    note = "A late report from early in a test makes the growth since then steeper, and so can raise the estimate."
    return [Grid(title, headers, rows, note if rose else "") if rows else Statement("No MTBF has moved.", title=title)]


def _critical(content: Json, access: Access) -> Grid:
    rows = [
        [Link(each["name"], access.url("critical-detail", each["id"])), each["reason"], each["control"]]
        for each in content["critical"]
    ]
    return Grid("Critical items", ["Item", "Why it is critical", "How it is controlled"], rows)


def _checklist(content: Json) -> Grid:
    rows = [[each["question"], ANSWERS[each["answer"]], each["evidence"]] for each in content["checklist"]]
    return Grid("Checklist", ["Question", "Answer", "Evidence"], rows)


def _actions(content: Json, access: Access) -> Grid:
    rows = [
        [
            Link(each["text"], access.url("task-detail", each["id"])),
            each["owner"],
            each["due_on"],
            action_status(each["due_on"], each["closed_on"], content["taken_on"]),
            each["outcome"],
        ]
        for each in content["actions"]
    ]
    return Grid("Action items", ["Action", "Owner", "Due", "State", "Outcome"], rows)
