"""Who is told of what."""

from collections.abc import Sequence

from apps.accounts.access import Access
from apps.accounts.models import Role
from apps.fracas.models import FailureReport, State
from apps.notifications.services import notify


def tell(access: Access, report: FailureReport, text: str, *roles: Role, owner: bool = False) -> None:
    """Never the user who caused it."""
    users = [report.owner] if owner and report.owner else []
    url = report.get_absolute_url()
    notify(access.program, item_id=report.item_id, text=text, url=url, roles=roles, users=users, skip=access.user)


def announce_new(access: Access, new: Sequence[FailureReport]) -> None:
    """One notice for a form's report, and one for a whole file."""
    if len(new) == 1:
        tell(access, new[0], f"{new[0]} is reported on {new[0].item}.", Role.STAFF, Role.CONTRACTOR)
    elif new:
        text, url = f"{len(new):,} failures are reported.", access.url("failure-list", state=State.REPORTED)
        notify(access.program, item_id=None, text=text, url=url, roles=[Role.STAFF], skip=access.user)


def announce_red_flags(access: Access, reports: Sequence[FailureReport], stored: dict[int, FailureReport]) -> None:
    for report in reports:
        if (
            report.is_red_flag
            and report.is_open
            and not (report.pk in stored and stored[report.pk].rating == report.rating)
        ):
            tell(access, report, f"{report} on {report.item} is a red flag, and needs your approval.", Role.MANAGER)
