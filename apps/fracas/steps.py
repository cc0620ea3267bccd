"""The loop's steps: what each needs, who owes it, and how long it may take."""

import datetime
from dataclasses import dataclass

from django.utils import timezone

from apps.core.status import Status
from apps.fracas.models import FailureReport, State


@dataclass(frozen=True)
class Step:
    leads_to: State
    verb: str
    days: int
    by_office: bool = False
    needs: tuple[str, ...] = ()
    offers: tuple[str, ...] = ()  # other fields that are usually known by then


# By the state that a report is in.
NEXT_STEP: dict[str, Step] = {
    State.REPORTED: Step(
        State.VERIFIED, "Verify", 7, needs=("confirmed", "severity"), offers=("bit_indication", "conditions")
    ),
    State.VERIFIED: Step(
        State.ANALYZED,
        "Analyze",
        30,
        needs=("cause", "analysis", "impact", "understanding"),
        offers=("failed_part", "lot", "disposition", "repair_hours", "down_hours"),
    ),
    State.ANALYZED: Step(State.ASSIGNED, "Assign action", 30),
    State.ASSIGNED: Step(State.IMPLEMENTED, "Implement action", 60),
    State.IMPLEMENTED: Step(State.FIX_VERIFIED, "Verify fix", 120, by_office=True),
    State.FIX_VERIFIED: Step(State.CLOSED, "Close", 14, by_office=True, needs=("cause",), offers=("no_fix_reason",)),
}
STEP_TO: dict[str, Step] = {step.leads_to: step for step in NEXT_STEP.values()}
ORDER: list[str] = [*NEXT_STEP, State.CLOSED, State.DUPLICATE]
OFFICE_STATES = [state for state, step in NEXT_STEP.items() if step.by_office]


def usual_due_date(state: str) -> datetime.date | None:
    step = NEXT_STEP.get(state)
    return timezone.localdate() + datetime.timedelta(days=step.days) if step else None


def enter(report: FailureReport, state: str, reason: str) -> None:
    """Put the report in the state, with the usual owner and due date."""
    report.state, report.state_since = state, timezone.now()
    report.owner, report.due_on = None, usual_due_date(state)
    report._change_reason = reason  # type: ignore[attr-defined]


def owner_label(report: FailureReport) -> str:
    if not report.is_open:
        return ""
    return str(report.owner or ("Program office" if report.state in OFFICE_STATES else "Supplier"))


def flags(report: FailureReport) -> list[Status]:
    raised = (
        (report.is_overdue, Status("Overdue", "watch")),
        (
            report.is_red_flag,
            Status("Red flag, approved", "neutral") if report.approved_by_id else Status("Red flag", "bad"),
        ),
        (report.recurrence_of_id, Status("Recurrence", "bad")),
    )
    return [status for applies, status in raised if applies]
