"""Why each MTBF moved between two snapshots, read from the inputs that their results keep."""

from collections import Counter
from collections.abc import Iterator

from apps.analyses.kinds import Json
from apps.analyses.models import Result
from apps.core.wording import amount, count
from apps.fracas.counting import LEFT_OUT
from apps.reviews.snapshot import MTBFS

TIMING = ("date", "unit_hours", "cumulative_hours")
ENTERED = {"required": "The requirement was changed.", "predicted": "A new prediction was approved or entered."}


def changes_between(old: Json, new: Json) -> list[Json]:
    before = {each["item"] or each["url"]: each for each in (*old["tests"], *old["lrus"])}
    found = []
    for entry in (*new["tests"], *new["lrus"]):
        earlier = before.get(entry["item"] or entry["url"], {})
        for name in MTBFS:
            was, now = earlier.get(name, {"mtbf": None, "result": None}), entry[name]
            if name in ENTERED and was["mtbf"] == now["mtbf"]:
                continue
            why = ENTERED.get(name) or _why(was, now, old["taken_on"])
            if why and (was["mtbf"] or now["mtbf"]):
                moved = {
                    "kind": name,
                    "from": was["mtbf"],
                    "to": now["mtbf"],
                    "why": why if earlier else "New since then.",
                }
                found.append({"item": entry["item"], "name": entry["name"], "url": now["url"]} | moved)
    return found


def _why(was: Json, now: Json, since: str) -> str:
    if was["result"] == now["result"]:
        return ""
    if not was["result"] or not now["result"]:
        return "The first result." if now["result"] else "Its test or records were voided."
    old, new = (Result.objects.defer("series").get(pk=each["result"]) for each in (was, now))
    if old.analysis_id != new.analysis_id:
        return "It now comes from another test or attempt."
    reasons = [*_hours(old.inputs, new.inputs), *_failures(old.inputs, new.inputs, since), *_terms(old, new)]
    if not reasons:
        return "The analysis settings, or details of its records, changed." if was["mtbf"] != now["mtbf"] else ""
    text = "; ".join(reasons)
    return f"{text[0].upper()}{text[1:]}."


def _hours(old: Json, new: Json) -> Iterator[str]:
    def log(inputs: Json) -> dict[tuple[int, str, str], float]:
        articles = inputs["articles"]
        return {
            (each["item"], each["serial"], day): hours * each["fitted"]
            for each in articles
            for day, hours in each["log"]
        }

    before, after = log(old), log(new)
    if added := sum(hours for key, hours in after.items() if key not in before):
        yield f"{amount(added)} new hours"
    if corrected := sum(after.get(key, 0) != hours for key, hours in before.items()):
        yield f"{count(corrected, 'entry', 'entries')} of hours corrected or voided"


def _failures(old: Json, new: Json, since: str) -> Iterator[str]:
    before, after = ({each["id"]: each for each in (*inputs["failures"], *inputs["excluded"])} for inputs in (old, new))
    tally: Counter[tuple[str, str]] = Counter()
    for pk in before | after:
        was, now = before.get(pk), after.get(pk)
        counted, counts = (each is not None and each["scoring"] not in LEFT_OUT for each in (was, now))
        if now is None:
            tally["report", " voided or moved"] += counted
        elif was is None:
            late = now["date"] <= _logged_to(now, old, new, since) if now["date"] else _within(now, old, new)
            tally[("late report", "") if late else ("new failure", "")] += counts
        elif counted != counts:
            tally["report", " rescored to count" if counts else " rescored and left out"] += 1
        elif counts and any(was[name] != now[name] for name in TIMING):
            tally["report", " with corrected hours or date"] += 1
    return (count(number, noun) + rest for (noun, rest), number in tally.items() if number)


def _logged_to(failure: Json, old: Json, new: Json, since: str) -> str:
    """A report is late if it falls in hours which the earlier review had counted, on its own article if it has one."""
    if not any(day for each in old["articles"] for day, _ in each["log"]):
        return since
    articles = old["articles"]
    if failure["article"] is not None:
        own = new["articles"][failure["article"]]
        articles = [each for each in articles if (each["item"], each["serial"]) == (own["item"], own["serial"])]
    return max((day for each in articles for day, _ in each["log"] if day), default="")


def _within(failure: Json, old: Json, new: Json) -> bool:
    run = {
        (each["item"], each["serial"]): each["start_meter"] + sum(hours for _, hours in each["log"])
        for each in old["articles"]
    }
    if failure["article"] is not None and failure["unit_hours"] is not None:
        article = new["articles"][failure["article"]]
        return failure["unit_hours"] <= run.get((article["item"], article["serial"]), 0)
    total = sum(hours for each in old["articles"] for _, hours in each["log"])
    return failure["cumulative_hours"] is not None and failure["cumulative_hours"] <= total


def _terms(old: Result, new: Result) -> Iterator[str]:
    was, now = ([plan["number"] for plan in each.inputs.get("plans", [])][-1:] for each in (old, new))
    if now and was != now:
        yield f"a new plan, version {now[0]}"
    if old.method_version != new.method_version:
        yield "a revised method"
