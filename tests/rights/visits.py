"""Requests that leave no trace, and their answers as text that can be compared."""

import copy
import io
import json
import re
import zipfile
from dataclasses import dataclass

from django.db import transaction

from tests.rights.expected import QUERIES

PASSING = re.compile(
    r"""
    (?<=name="csrfmiddlewaretoken"\ value=")\w+ | (?<=CSRFToken":\ ")\w+ | (?<=name="request_key"\ value=")[\w-]+
    | (?<=svg\+xml;base64,)[^"]+ | (?<=<code\ class="text-break">)\w+
    | (?<=X-Stamp":\ ")[^"]+
    | \d{4}-\d\d-\d\d[T\ ]\d\d:\d\d[\d:.+Z]*
    """,
    re.VERBOSE,
)


@dataclass(frozen=True)
class Answer:
    status: int
    location: str
    text: str


def visit(person, route, arguments, method="get", data=None):
    url, cookies = route.url(arguments, route.entry(QUERIES)), copy.deepcopy(person.cookies)
    person.raise_request_exception = False
    with transaction.atomic():
        if method == "get" or (method == "post" and not route.is_api):
            response = getattr(person, method)(
                url, (route.entry(QUERIES, {}) if method == "get" else {}) | (data or {})
            )
        else:
            response = person.generic(method.upper(), url, json.dumps(data or {}), "application/json")
        text = text_of(response)
        transaction.set_rollback(True)
    person.cookies = cookies
    return Answer(response.status_code, response.get("Location", ""), PASSING.sub("", text).replace(url, "URL"))


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"PK"):  # a workbook, less the part that says when it was made
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            content = b"".join(book.read(name) for name in book.namelist() if not name.startswith("docProps/"))
    notices = [str(message) for message in getattr(response.wsgi_request, "_messages", [])]
    return "\n".join([response.get("Content-Disposition", ""), *notices, content.decode(errors="replace")])
