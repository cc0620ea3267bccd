"""Flags a report that follows the fix for its mode, and sends the mode's other reports back for a new action."""

from collections import defaultdict
from collections.abc import Collection
from copy import copy

from apps.accounts.access import Access
from apps.accounts.models import Role
from apps.fracas import steps
from apps.fracas.models import CorrectiveAction, FailureReport, Incorporation, State
from apps.notifications.services import notify
from apps.programs.records.storing import store

RESTING_ON_THE_FIX = (State.ASSIGNED, State.IMPLEMENTED, State.FIX_VERIFIED)


def recurrences_update(access: Access, mode_ids: Collection[int | None]) -> None:
    actions = CorrectiveAction.objects.filter(mode__in=[pk for pk in mode_ids if pk], voided_at=None)
    current = dict(actions.order_by("pk").values_list("mode", "pk"))
    fixes = defaultdict(list)
    for fix in Incorporation.objects.filter(action__in=actions, voided_at=None).select_related("action"):
        fixes[fix.action.mode_id].append(fix)

    reports = list(FailureReport.objects.filter(mode__in=current, voided_at=None).select_related("unit", "mode"))
    stored = {report.pk: copy(report) for report in reports}
    reopened = {}
    for report in reports:
        report.recurrence_of_id = _fix_before(report, fixes[report.mode_id or 0])
        if report.recurrence_of_id == current[report.mode_id or 0] != stored[report.pk].recurrence_of_id:
            reopened[report.mode_id] = report
    for report in reports:
        if report.mode_id in reopened and report.state in RESTING_ON_THE_FIX:
            steps.enter(
                report, State.ANALYZED, f"The mode recurred in {reopened[report.mode_id]}, so it needs a new action."
            )
    store(access, reports, stored, "Checked against the dates of the mode’s fixes.")

    for report in reopened.values():
        text = f"“{report.mode}” came back after its fix, in {report}. The mode is reopened."
        url = access.url("mode-detail", report.mode_id)
        notify(access.program, item_id=report.item_id, text=text, url=url, roles=(Role.STAFF, Role.CONTRACTOR))


def _fix_before(report: FailureReport, incorporations: list[Incorporation]) -> int | None:
    """The latest action that was in this hardware before the day on which it failed."""
    if report.date is None or report.state == State.DUPLICATE:
        return None
    serial = report.unit.serial if report.unit else None
    return max(
        (each.action_id for each in incorporations if each.date < report.date and each.covers(serial)), default=None
    )
