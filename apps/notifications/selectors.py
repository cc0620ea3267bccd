from django.db.models import QuerySet

from apps.accounts.access import Access
from apps.accounts.models import User
from apps.notifications.models import Notification


def notices_for(user: User) -> QuerySet[Notification]:
    """The user's notices in every program, less those about what they can no longer see."""
    notices = Notification.objects.none()
    for access in Access.for_programs(user):
        notices |= access.visible(Notification)
    return notices.filter(user=user).select_related("program")


def count_unread(user: User) -> int:
    # Every page asks, and usually there is nothing to scope.
    if not Notification.objects.filter(user=user, read_at=None).exists():
        return 0
    return notices_for(user).filter(read_at=None).count()
