"""Reads RELTRACK_SMTP_URL."""

from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


@dataclass(frozen=True)
class MailServer:
    host: str = ""
    port: int = 25
    user: str = ""
    password: str = field(default="", repr=False)
    starttls: bool = False
    ssl: bool = False


def mail_server(url: str) -> MailServer:
    if not url:
        return MailServer()
    # The address holds a password, so the message does not repeat it.
    refusal = ImproperlyConfigured(
        "RELTRACK_SMTP_URL must look like smtp+tls://user:password@host:587, and start with smtp, smtp+tls or smtps. "
        "Percent-encode any / ? or # in the password."
    )
    try:
        parts = urlsplit(url)
        port = parts.port or PORTS.get(parts.scheme, 0)
    except ValueError:
        raise refusal from None
    if parts.scheme not in PORTS or not parts.hostname or parts.path.strip("/") or parts.query or parts.fragment:
        raise refusal
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    starttls = parts.scheme == "smtp+tls" or (parts.scheme == "smtp" and bool(password))  # never a password in clear
    return MailServer(parts.hostname, port, user, password, starttls, ssl=parts.scheme == "smtps")
