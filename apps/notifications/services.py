from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from apps.accounts.access import Access
from apps.accounts.models import Role, User
from apps.notifications.models import Notification

if TYPE_CHECKING:
    from apps.programs.models import Program


def notify(
    program: "Program",
    *,
    item_id: int | None,
    text: str,
    url: str,
    roles: Collection[Role] = (),
    users: Collection[User] = (),
    skip: User | None = None,
    key: str = "",
) -> None:
    """Tell the members who hold one of `roles` or are among `users`, if they can see the item.

    Contractors never hear of a notice without an item. With a `key`, each member is told only once.
    """
    sees: dict[Any, bool] = {}  # so that the breakdown is read once for each supplier
    told = []
    for member in Access.for_members(program):
        if member.user == skip or not (member.role in roles or member.user in users):
            continue
        standing = member.role, member.organization
        if standing not in sees:
            sees[standing] = member.sees_item(item_id)
        if sees[standing]:
            told.append(member)
    store(told, item_id=item_id, text=text, url=url, key=key)


def store(members: Collection[Access], **values: Any) -> None:
    notices = [Notification(program=member.program, user=member.user, **values) for member in members if member.user]
    for notice in notices:
        # Settled now, so that setting up mail later does not send the whole backlog.
        if settings.EMAIL_HOST and notice.user.email:
            notice.mail_due_at = notice.created_at
    Notification.objects.bulk_create(notices, ignore_conflicts=True)


def mark_read(notices: QuerySet[Notification]) -> int:
    return notices.filter(read_at=None).update(read_at=timezone.now())
