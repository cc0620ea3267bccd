"""Mails the notices. Any number of servers may do so at once."""

import logging
import smtplib
import threading
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection
from django.http import Http404
from django.utils import timezone
from django.utils.text import Truncator

from apps.accounts.access import Access
from apps.core import wording
from apps.notifications.digest import digest_lines
from apps.notifications.models import Notification

logger = logging.getLogger(__name__)

# The wait after each attempt. The first outlasts any send, so that a claim holds while its mail goes out.
WAITS = [timedelta(minutes=minutes) for minutes in (5, 15, 60, 240, 1080)]
MOST_LINES = 100
REFUSALS = (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, ValueError)  # of one mail, not of all
_sending = threading.Lock()


def start_sending() -> None:
    """The chore. A thread does the work, so that a slow mail server holds up no other chore."""
    if settings.EMAIL_HOST and _sending.acquire(blocking=False):
        threading.Thread(target=_send_apart, name="mail", daemon=True).start()


def _send_apart() -> None:
    try:
        send_due()
    except Exception:
        logger.exception("Sending mail failed, and will be tried again.")
    finally:
        _sending.release()
        connection.close()


def send_due() -> None:
    due = Notification.objects.filter(mail_due_at__lte=timezone.now()).select_related("program", "user")
    for notice in due.order_by("mail_due_at", "pk")[:500]:
        if not claim(notice):
            continue
        try:
            if message := compose(notice):
                message.send()
        except (OSError, ValueError) as error:
            logger.warning("Mail to %s failed on attempt %d: %s", notice.user.username, notice.mail_attempts + 1, error)
            if not isinstance(error, REFUSALS):
                return  # the server is down, so the others keep their attempts
        else:
            Notification.objects.filter(pk=notice.pk).update(mail_due_at=None)


def claim(notice: Notification) -> bool:
    """Books the next attempt before making this one, so that a crash needs no tidying up."""
    made = notice.mail_attempts
    again = timezone.now() + WAITS[made] if made < len(WAITS) else None
    unclaimed = Notification.objects.filter(pk=notice.pk, mail_attempts=made, mail_due_at__isnull=False)
    return bool(unclaimed.update(mail_attempts=made + 1, mail_due_at=again))


def compose(notice: Notification) -> EmailMessage | None:
    """None if the notice is no longer for this user to read."""
    user = notice.user
    try:
        access = Access.for_user(user, notice.program.key)
    except Http404:
        return None
    if not (user.is_active and user.email and access.visible(Notification).filter(pk=notice.pk).exists()):
        return None
    lines = digest_lines(access) if notice.is_digest else [(notice.text, notice.url)]
    if not lines:
        return None
    if rest := lines[MOST_LINES:]:
        lines = [*lines[:MOST_LINES], (f"And {wording.amount(len(rest))} more", notice.url)]
    # Without the public address a link would lead nowhere.
    body = "\n\n".join(f"{text}\n{settings.PUBLIC_URL}{url}" if settings.PUBLIC_URL else text for text, url in lines)
    subject = one_line(f"[{notice.program.name}] {notice.text}")
    return EmailMessage(subject, body + "\n", to=[user.email], headers={"Auto-Submitted": "auto-generated"})


def one_line(text: str) -> str:
    """Safe in a header: no control characters, and no "=?", which would open an encoded word that hides some."""
    words = "".join(letter if letter.isprintable() else " " for letter in text).replace("=?", "= ?").split()
    return Truncator(" ".join(words)).chars(150)
