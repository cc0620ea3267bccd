"""A full disk or an absent database, in words."""

import errno
import logging

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

logger = logging.getLogger(__name__)
FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def storage_fault(error: BaseException) -> str:
    """Empty for any other error."""
    if isinstance(error, OSError) and error.errno in FULL:
        cause = "the server’s disk is full"
    elif isinstance(error, OperationalError):
        cause = "the server’s disk may be full" if "disk" in str(error) else "the database is busy or cannot be reached"
    else:
        return ""
    logger.error("Storage failed: %s", error)
    return f"Nothing was stored: {cause}. Try again, and tell your administrator if it goes on."


class StorageFaultMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        # Plain text, since the page frame itself reads the database.
        return HttpResponse(fault, "text/plain; charset=utf-8", 503) if (fault := storage_fault(error)) else None
