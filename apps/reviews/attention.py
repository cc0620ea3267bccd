"""What in a snapshot needs a manager's attention, worst first."""

import datetime
from collections import defaultdict
from dataclasses import dataclass

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.status import Status
from apps.core.wording import amount, count, estimate, listing
from apps.growth.tracking import FLAGS
from apps.growth.verdict import STANDINGS
from apps.reviews.snapshot import status_of

TROUBLE, WATCH = Status("In trouble", "bad"), Status("Watch", "watch")
PHRASES = {
    FLAGS["red"]: "off the growth plan",
    FLAGS["yellow"]: "at risk of missing the growth plan",
    STANDINGS["below"]: "below the requirement",
    STANDINGS["probably_below"]: "probably below the requirement",
}


@dataclass(frozen=True)
class Concern:
    status: Status
    reason: str
    url: str


def report_counts(snapshot: Json) -> dict[str, int]:
    return {name: sum(each[name] for each in snapshot["reports"]) for name in ("open", "overdue", "red_flag")}


def data_age(snapshot: Json) -> int | None:
    """Days from the latest hours to the snapshot."""
    latest = max((each["to"] for each in snapshot["logged"]), default=None)
    day = datetime.date.fromisoformat
    return None if latest is None else (day(snapshot["taken_on"]) - day(latest)).days


def latest_attempts(snapshot: Json) -> list[Json]:
    return list({tuple(each["series"]): each for each in snapshot["attempts"]}.values())


def concerns(snapshot: Json, access: Access) -> list[Concern]:
    found, by_status = [], defaultdict(list)
    for test in snapshot["tests"]:
        if (status := status_of(test)).tone in ("bad", "watch"):
            now, required = test["growth"]["mtbf"], test["required"]["mtbf"]
            against = f": about {estimate(now)} h, against a required {amount(required)} h" if now and required else ""
            found.append(_concern(status, f"{_said_of([test['name']], status)}{against}.", test["url"]))
    for attempt in latest_attempts(snapshot):
        if (status := status_of(attempt)).tone in ("bad", "watch"):
            found.append(_concern(status, f"{attempt['name']}: {attempt['summary']}", attempt["url"]))
    for lru in snapshot["lrus"]:
        by_status[tuple(lru["status"])].append(lru)
    for lrus in by_status.values():
        if (status := status_of(lrus[0])).tone in ("bad", "watch"):
            url = lrus[0]["url"] if len(lrus) == 1 else access.url("lru-list")
            found.append(_concern(status, _said_of([each["name"] for each in lrus], status) + ".", url))
    reports = report_counts(snapshot)
    for flag, status, words in (("red_flag", WATCH, "with a red flag"), ("overdue", WATCH, "overdue")):
        if reports[flag]:
            url = access.url("failure-list", flag=flag, state="open")
            found.append(Concern(status, f"{count(reports[flag], 'open report')} {words}.", url))
    if (age := data_age(snapshot)) is not None and age > snapshot["stale_after_days"]:
        reason = f"No hours have been logged for {age:,} days, so these figures may be out of date."
        found.insert(0, Concern(Status("Stale data", "watch"), reason, access.url("hours-list")))
    return sorted(found, key=lambda each: each.status.rank)


def _said_of(names: list[str], status: Status) -> str:
    verb = "is" if len(names) == 1 else "are"
    return f"{listing(names, 4)} {verb} {PHRASES.get(status, 'not up to date, since the analysis failed')}"


def _concern(status: Status, reason: str, url: str) -> Concern:
    return Concern(TROUBLE if status.tone == "bad" else WATCH, reason, url)


def verdict(found: list[Concern], snapshot: Json, access: Access) -> Concern:
    """The worst of the concerns found. With none, green needs something that has been judged and found good."""
    if found:
        return found[0]
    judged = [status_of(each) for each in (*snapshot["tests"], *snapshot["lrus"], *latest_attempts(snapshot))]
    url = access.program.get_absolute_url()
    if any(status.tone == "good" for status in judged):
        return Concern(
            Status("On track", "good"), "Nothing that has been judged is off plan or below its requirement.", url
        )
    reason = "There is too little data to judge against a plan or a requirement."
    return Concern(Status("Too early to say", "unknown"), reason, url)


def standing(snapshot: Json, access: Access) -> Json:
    """One line of the portfolio."""
    worst, age = verdict(concerns(snapshot, access), snapshot, access), data_age(snapshot)
    latest: Json = next((each for each in (*snapshot["tests"], *snapshot["lrus"]) if each["trend"]), {})
    return {
        "key": access.program.key,
        "name": access.program.name,
        "status": worst.status,
        "reason": worst.reason,
        "trend": latest.get("trend"),
        "trend_of": latest.get("name"),
        "data_age_days": age,
        "stale": age is not None and age > snapshot["stale_after_days"],
    }
