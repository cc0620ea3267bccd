"""Lists of reports that several pages ask for."""

import operator
import re
from dataclasses import dataclass
from functools import reduce
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.core.counting import count_up_to
from apps.core.views import Link
from apps.core.wording import count
from apps.fracas.counting import UNSETTLED, Rules, with_scoring
from apps.fracas.models import CorrectiveAction, FailureReport, Incorporation
from apps.fracas.models.reports import FINISHED, State
from apps.fracas.steps import NEXT_STEP, OFFICE_STATES
from apps.programs.caching import until_written
from apps.programs.models import Item

OPEN = Q(state__in=[state for state in State if state not in FINISHED])  # unlike NOT IN, this uses the index
MOST_COUNTED = 200
COMMON_WORDS = {"the", "and", "after", "during", "with", "from", "not", "was", "when", "fails", "failed", "failure"}


def overdue() -> Q:
    return OPEN & Q(due_on__lt=timezone.localdate())


def red_flag(access: Access) -> Q:
    return Q(impact__gte=access.program.red_flag_impact, understanding__gte=access.program.red_flag_understanding)


def waiting_on(access: Access) -> Q:
    """What the user owns, and what their side owes and nobody owns."""
    if access.has(Right.APPROVE):
        return OPEN & red_flag(access) & Q(approved_by=None)
    if access.is_contractor:
        owed = ~Q(state__in=OFFICE_STATES)
    else:
        owed = Q(state__in=OFFICE_STATES) | ~Q(item__in=access.supplied_ids)
    return OPEN & (Q(owner=access.user) | (Q(owner=None) & owed))


def scoring_queue(access: Access, rules: Rules = "own") -> QuerySet[Any]:
    return with_scoring(access.live(FailureReport), rules).filter(scoring__in=UNSETTLED).order_by("number")


def late_actions(access: Access) -> QuerySet[CorrectiveAction]:
    done = Incorporation.objects.filter(voided_at=None).values("action")
    return access.live(CorrectiveAction).filter(due_on__lt=timezone.localdate()).exclude(pk__in=done)


@dataclass(frozen=True)
class Inbox:
    access: Access
    reports: list[tuple[FailureReport, str]]  # the most urgent, each with what to do
    links: list[Link]


def inbox(access: Access, most: int = 8) -> Inbox:
    return Inbox(
        access, *until_written(access, ("inbox", most, access.user and access.user.pk), lambda: _waiting(access, most))
    )


def _waiting(access: Access, most: int) -> tuple[list[tuple[FailureReport, str]], list[Link]]:
    waiting = access.live(FailureReport).filter(waiting_on(access))
    counts: list[tuple[QuerySet[Any], str, str, str]] = [
        (waiting, "report", "waiting on you", access.url("failure-list", flag="mine", sort="due_on"))
    ]
    if access.has(Right.MANAGE):
        counts.append((scoring_queue(access), "report", "to score", access.url("scoring")))
    if access.has(Right.REPORT):
        counts.append((late_actions(access), "corrective action", "overdue", access.url("action-list", late="true")))
    urgent = waiting.select_related("program", "item").order_by("due_on", "number")[:most]
    return (
        [(report, "Approve" if access.has(Right.APPROVE) else NEXT_STEP[report.state].verb) for report in urgent],
        [Link(f"{number} {words}", url) for rows, noun, words, url in counts if (number := how_many(rows, noun))],
    )


def how_many(rows: QuerySet[Any], noun: str) -> str:
    """Empty if there are none."""
    if (number := count_up_to(rows, MOST_COUNTED)) > MOST_COUNTED:
        return f"More than {count(MOST_COUNTED, noun)}"
    return count(number, noun) if number else ""


def overdue_digest(access: Access) -> list[tuple[str, str]]:
    """A contractor hears of what it owes; the office and managers of everything that is late."""
    late = access.live(FailureReport).filter(overdue(), waiting_on(access) if access.is_contractor else Q())
    lines = [
        (
            f"{report} on {report.item}: “{NEXT_STEP[report.state].verb}” was due {report.due_on}",
            report.get_absolute_url(),
        )
        for report in late.select_related("program", "item").order_by("due_on")[:20]
    ]
    if (number := late.count()) > len(lines):
        lines.append((f"{number:,} reports are overdue in all", access.url("failure-list", flag="overdue")))
    actions = late_actions(access).select_related("program")[:20]
    return lines + [(f"The action “{action}” was due {action.due_on}", action.get_absolute_url()) for action in actions]


def similar_reports(access: Access, symptom: str, item: Item | None, most: int = 5) -> list[FailureReport]:
    """Earlier reports that share words with the symptom. The same item counts as a word and a half."""

    def words(text: str) -> list[str]:
        return [word for word in dict.fromkeys(re.findall(r"\w{2,}", text.lower())) if word not in COMMON_WORDS]

    wanted = [word for word in words(symptom) if len(word) > 2 or not word.isalpha()][:10]
    if not wanted:
        return []
    sharing = access.live(FailureReport).filter(
        reduce(operator.or_, (Q(description__icontains=word) for word in wanted))
    )
    sharing = sharing.select_related("program", "item", "mode")
    candidates = {*sharing[:200], *(sharing.filter(item=item)[:200] if item else ())}

    def likeness(report: FailureReport) -> tuple[float, int]:
        own = words(report.description)
        shared = sum(any(each.startswith(word) for each in own) for word in wanted)
        return shared and shared + 1.5 * (report.item == item), report.number

    return [report for report in sorted(candidates, key=likeness, reverse=True) if likeness(report)[0]][:most]
