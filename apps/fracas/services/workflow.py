"""Moves a report round the loop."""

import datetime
from collections.abc import Iterator
from copy import copy

from apps.accounts.access import Access, Right
from apps.accounts.models import Role, User
from apps.core.problems import Problem, Refused, refuse_any
from apps.fracas import steps
from apps.fracas.fixes import standing_now
from apps.fracas.models import FailureReport, State
from apps.fracas.models.reports import FINISHED
from apps.fracas.notices import tell
from apps.fracas.services.reports import reports_save
from apps.programs.records.storing import store, stored_versions, writing

# The standings of its mode's fix that let a report into each state.
FIX_NEEDED: dict[str, tuple[str, ...]] = {
    State.ASSIGNED: ("assigned", "incorporated", "verified"),
    State.IMPLEMENTED: ("incorporated", "verified"),
    State.FIX_VERIFIED: ("verified",),
}


def possible_owners(access: Access, report: FailureReport) -> list[User]:
    return [
        member.user
        for member in Access.for_members(access.program)
        if member.user and member.has(Right.REPORT) and member.sees_item(report.item_id)
        if not (access.is_contractor and member.is_contractor and member.organization != access.organization)
    ]


def is_backward(report: FailureReport, to: str) -> bool:
    return steps.ORDER.index(to) < steps.ORDER.index(report.state)


def right_to_move(report: FailureReport, to: str) -> Right:
    return Right.MANAGE if to in FINISHED or is_backward(report, to) else Right.REPORT


def report_move(
    access: Access,
    report: FailureReport,
    to: str,
    *,
    owner: User | None = None,
    due_on: datetime.date | None = None,
    comment: str = "",
    with_mode: bool = False,
) -> int:
    """Advance, return, reopen, close or mark duplicate; or, to its own state, hand over.

    Edits on `report` are saved with the move. `with_mode` takes along the mode's other reports that are
    at the same step and have what the next one needs. Returns how many moved.
    """
    with writing(access, right_to_move(report, to)):
        stored_versions(access, [report])
        was, backward = report.state, is_backward(report, to)
        refuse_any(
            [*_out_of_order(access, report, to, comment), *(() if backward or to == was else _lacking(report, to))]
        )
        if owner and owner not in possible_owners(access, report):
            raise Refused("The owner must be staff, or a contractor who can see this item.", "owner")

        moving = [report]
        if with_mode and report.mode and not backward and to not in (was, State.DUPLICATE):
            others = access.live(FailureReport).filter(mode=report.mode, state=was).exclude(pk=report.pk)
            for other in others.select_related("program", "mode__item"):
                other.no_fix_reason = report.no_fix_reason
                if not any(_lacking(other, to)):
                    moving.append(other)
        for each in moving:
            if to == was:
                each._change_reason = comment  # type: ignore[attr-defined]
            else:
                steps.enter(each, to, comment)
            if to not in FINISHED:
                each.owner, each.due_on = owner, due_on or each.due_on
                each.no_fix_reason, each.duplicate_of = "", None
        reports_save(access, moving)
        _announce(access, report, was, backward)
        return len(moving)


def _out_of_order(access: Access, report: FailureReport, to: str, comment: str) -> Iterator[Problem]:
    step = steps.NEXT_STEP.get(report.state)
    if is_backward(report, to) and to not in FINISHED:
        if not comment.strip():
            yield Problem("Say why, so that whoever gets it back knows what to do.", "comment")
        if report.state in FINISHED and to in FIX_NEEDED:
            yield from _lacking(report, to)
    elif step is None:
        yield Problem(f"{report} is already {report.get_state_display().lower()}. Reopen it first.")
    elif to not in (report.state, step.leads_to, *FINISHED):
        yield Problem(f"The next step is “{State(step.leads_to).label}”.", "to")


def _lacking(report: FailureReport, to: str) -> Iterator[Problem]:
    if to == State.DUPLICATE:
        original = report.duplicate_of
        if original is None or original == report or original.state == State.DUPLICATE or original.voided_at:
            yield Problem(
                "Name the report that stands: another one, itself neither a duplicate nor void.", "duplicate_of"
            )
        if report.duplicates.filter(voided_at=None).exists():
            yield Problem("Other reports are marked as duplicates of this one. Reopen them first.", "duplicate_of")
        return
    for name in steps.STEP_TO[to].needs:
        if getattr(report, name) in (None, ""):
            yield Problem("This step needs it.", name)
    if to not in (*FIX_NEEDED, State.CLOSED):
        return
    fix = standing_now(report.mode) if report.mode else {"state": "", "summary": "The report has no mode yet."}
    if to in FIX_NEEDED and fix["state"] not in FIX_NEEDED[to]:
        yield Problem(fix["summary"])
    if to == State.CLOSED:
        if fix["state"] != "verified" and not report.no_fix_reason.strip():
            yield Problem(f"Closing needs a verified fix, or the reason for none. {fix['summary']}", "no_fix_reason")
        rerated = FailureReport.objects.exclude(impact=report.impact, understanding=report.understanding).filter(
            pk=report.pk
        )
        if report.is_red_flag and (report.approved_by is None or rerated.exists()):
            yield Problem("This is a red flag, so a manager must approve it before it closes.")


def _announce(access: Access, report: FailureReport, was: str, backward: bool) -> None:
    state = report.get_state_display().lower()
    text = f"{report} on {report.item} " + (f"is back at “{state}”." if backward else f"is now “{state}”.")
    if report.state == was:
        text = f"{report} on {report.item} is handed over, due {report.due_on}."
    party = Role.STAFF if report.state in steps.OFFICE_STATES else Role.CONTRACTOR
    tell(access, report, text, *([] if report.owner else [party]), owner=True)


def red_flag_approve(access: Access, report: FailureReport, comment: str) -> None:
    with writing(access, Right.APPROVE):
        stored = stored_versions(access, [report])
        if not report.is_red_flag or report.approved_by or not report.is_open:
            raise Refused("This report has no red flag that awaits approval.")
        approved = copy(report)
        approved.approved_by = access.user
        store(access, [approved], stored, comment)
        tell(access, report, f"The red flag on {report} is approved.", Role.STAFF)
