"""Where each mode's fix stands, and the hours run since it went in."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from django.db.models import Count, QuerySet

from apps.accounts.access import Access
from apps.accounts.models import Role
from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.analyses.models import Analysis
from apps.analyses.selectors import analyses_with_figures
from apps.core.status import Status
from apps.core.wording import amount, count
from apps.fracas.counting import counted
from apps.fracas.evidence import iso
from apps.fracas.models import CorrectiveAction, FailureMode, FailureReport, Incorporation, State
from apps.notifications.services import notify
from apps.programs.models import HoursEntry, Item, Program, Test
from apps.programs.tree import ItemTree

FIX_STATES = {
    "recurred": Status("Reopened by a recurrence", "bad"),
    "open": Status("No action yet", "watch"),
    "assigned": Status("Action assigned"),
    "incorporated": Status("Fix being verified"),
    "verified": Status("Fix verified", "good"),
}


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    modes = FailureMode.objects.filter(program=program, voided_at=None).order_by()
    return (Subject(item_id=pk, fed_by={pk}) for pk in modes.values_list("item", flat=True).distinct())


def current_fixes(modes: QuerySet[FailureMode]) -> dict[int, Json]:
    actions = CorrectiveAction.objects.filter(mode__in=modes, voided_at=None).order_by("pk")
    return {action.mode_id: _fix(action) for action in actions.prefetch_related("incorporations", "recurrences")}


def gather_fixes(item: Item) -> Json:
    modes = item.modes.filter(voided_at=None).order_by("pk")
    current = current_fixes(modes)
    return {
        "default_hours": item.predicted_mtbf or item.required_mtbf,
        "modes": [{"id": mode.pk, "name": mode.name, "fix": current.get(mode.pk)} for mode in modes],
        "logs": _logs(item) if current else [],
    }


def _fix(action: CorrectiveAction) -> Json:
    again = [each for each in action.recurrences.all() if not each.voided_at and each.state != State.DUPLICATE]
    return {
        "id": action.pk,
        "hours": action.verification_hours,
        "accepted": action.accepted,
        "effectiveness": action.effectiveness,
        "other_evidence": bool(action.other_evidence),
        "recurrences": [str(report) for report in again],
        "incorporations": [
            [iso(each.date), each.serials] for each in action.incorporations.all() if not each.voided_at
        ],
    }


def _logs(item: Item) -> list[Json]:
    """The dated hours of each article that is the item or holds it. Screening is not operation."""
    fitted = ItemTree.of(item.program).fitted(item.pk)
    entries = HoursEntry.objects.filter(article__unit__item__in=fitted, voided_at=None, date__isnull=False)
    entries = entries.exclude(article__test__kind=Test.Kind.SCREENING).order_by("article", "date")
    article = (
        "article",
        "article__unit__serial",
        "article__unit__item",
        "article__started_on",
        "article__test__started_on",
    )
    logs = defaultdict(list)
    for *key, day, hours in entries.values_list(*article, "date", "hours"):
        logs[tuple(key)].append([iso(day), hours])
    return [
        {"serial": serial, "fitted": fitted[holder], "started_on": iso(joined or started), "log": log}
        for (_, serial, holder, joined, started), log in logs.items()
    ]


def hours_since(incorporations: list[list[str]], logs: list[Json]) -> float:
    """A period that straddles the fix counts in proportion. One whose start is unknown does not count."""
    day = datetime.date.fromisoformat
    total = 0.0
    for article in logs:
        dates = [date for date, serials in incorporations if Incorporation(serials=serials).covers(article["serial"])]
        if not dates:
            continue
        fixed = day(min(dates))
        opening = day(article["started_on"]) - datetime.timedelta(days=1) if article["started_on"] else None
        for date, hours in article["log"]:
            if opening and day(date) > max(fixed, opening):
                total += article["fitted"] * hours * min((day(date) - fixed) / (day(date) - opening), 1)
            opening = day(date)
    return round(total, 2)


def assess(inputs: Json) -> Findings:
    return Findings({"modes": {str(mode["id"]): _standing(mode, inputs) for mode in inputs["modes"]}})


def _standing(mode: Json, inputs: Json) -> Json:
    fix = mode["fix"]
    if fix is None:
        return {"name": mode["name"], "state": "open", "summary": "No corrective action is assigned."}
    hours, needed = hours_since(fix["incorporations"], inputs["logs"]), fix["hours"] or inputs["default_hours"]
    run = f"{amount(hours)} h have been run since the fix with no recurrence"
    if fix["recurrences"]:
        state = "recurred"
        summary = (
            f"The mode came back after the fix, in {count(len(fix['recurrences']), 'report')}. It needs a new action."
        )
    elif not fix["incorporations"]:
        state, summary = "assigned", "An action is assigned, but is not yet in any hardware."
    elif fix["other_evidence"]:
        state, summary = "verified", "The program office has verified the fix by other evidence."
    elif needed is None:
        state, summary = (
            "incorporated",
            f"{run}. To verify it, give the item a predicted MTBF, or the action its hours.",
        )
    else:
        state, summary = "verified" if hours >= needed else "incorporated", f"{run}; {amount(needed)} h verify it."
    return {
        "name": mode["name"],
        "state": state,
        "summary": summary,
        "action": fix["id"],
        "hours": hours,
        "needed": needed,
    }


def standing_now(mode: FailureMode) -> Json:
    """For a gate, which cannot go by a result that may be stale."""
    return assess(gather_fixes(mode.item)).figures["modes"][str(mode.pk)]


def standings(access: Access, item_ids: Iterable[int] | None = None) -> dict[int, Json]:
    """The stored standing of each mode."""
    analyses = analyses_with_figures(access, "fixes").exclude(result=None)
    results = [each.result for each in (analyses if item_ids is None else analyses.filter(item__in=set(item_ids)))]
    return {int(pk): standing for result in results if result for pk, standing in result.figures["modes"].items()}


def announce(analysis: Analysis, figures: Json) -> None:
    before = analysis.result.figures["modes"] if analysis.result else {}
    for pk, standing in figures["modes"].items():
        if standing["state"] == "verified" and before.get(pk, {}).get("state") in ("assigned", "incorporated"):
            notify(
                analysis.program,
                item_id=analysis.item_id,
                text=f"The fix for “{standing['name']}” on {analysis.item} is verified.",
                url=Access.for_operator(analysis.program).url("mode-detail", pk),
                roles=(Role.STAFF, Role.CONTRACTOR),
                key=f"verified:{standing['action']}",
            )


def _gather(analysis: Analysis) -> Json:
    assert analysis.item is not None
    reports = counted(FailureReport.objects.filter(mode__item=analysis.item))
    largest = reports.values_list("mode", "mode__name").annotate(failures=Count("pk")).order_by("-failures", "mode")
    return gather_fixes(analysis.item) | {"largest": list(largest[:5])}


def _compute(inputs: Json) -> Findings:
    return Findings(assess(inputs).figures, {"largest": inputs["largest"]})


def _headline(findings: Json) -> Json:
    return {"largest": findings["largest"]}


FIXES = AnalysisKind("fixes", 2, subjects, _gather, _compute, published=announce, headline=_headline)
