"""The log of sign-ins and changes of rights."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from apps.accounts.models import LogEntry, User

Event = LogEntry.Event


def client_address(request: HttpRequest) -> str:
    """Behind a proxy, the last forwarded address, which is the only one that the proxy itself vouches for."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_PROXY else ""
    return (forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", ""))[:45]


def log_change(event: str, user: User, actor: User | None, detail: str = "") -> None:
    LogEntry.objects.create(
        event=event, username=user.username, actor=actor.username if actor else "command line", detail=detail
    )


def log_visit(event: str, username: str, request: HttpRequest | None, detail: str = "") -> None:
    address = client_address(request) if request else ""
    LogEntry.objects.create(event=event, username=username[:150], address=address, detail=detail)


def signed_in(request: HttpRequest, user: User, **kwargs: Any) -> None:
    log_visit(Event.SIGNED_IN, user.username, request)


def signed_out(request: HttpRequest, user: User | None, **kwargs: Any) -> None:
    if user:
        log_visit(Event.SIGNED_OUT, user.username, request)


def refused(credentials: dict[str, Any], request: HttpRequest | None = None, **kwargs: Any) -> None:
    # People type passwords into the name box, so a name is kept only if it is an account's.
    name = credentials.get("username", "")
    log_visit(Event.REFUSED, name if User.objects.filter(username=name).exists() else "(no such account)", request)
