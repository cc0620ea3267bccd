"""One notice a day of what is overdue, for each member and program that has any."""

from collections.abc import Callable

from django.apps import apps
from django.utils import timezone

from apps.accounts.access import Access
from apps.core import wording
from apps.notifications.models import Notification
from apps.notifications.services import store

Section = Callable[[Access], list[tuple[str, str]]]
SECTIONS: list[Section] = []


def register_digest(section: Section) -> None:
    """`section` gives the text and address of each thing that is overdue for one member."""
    SECTIONS.append(section)


def digest_lines(access: Access) -> list[tuple[str, str]]:
    return [line for section in SECTIONS for line in section(access)]


def make_digests() -> None:
    key = f"digest-{timezone.localdate()}"
    for program in apps.get_model("programs", "Program").objects.all():
        done = set(Notification.objects.filter(program=program, key=key).values_list("user", flat=True))
        for member in Access.for_members(program):
            if member.user and member.user.pk not in done and (lines := digest_lines(member)):
                text = f"Daily digest: {wording.count(len(lines), 'thing')} overdue"
                store([member], text=text, url=member.url("digest"), key=key, is_digest=True)
