"""What the commands share: their two output streams and their file and program arguments."""

import json
import sys
from pathlib import Path
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from apps.accounts.access import Access
from apps.core.problems import Refused
from apps.imports.preparing import read_within_limit
from apps.programs.models import Program


def answer(value: Any) -> None:
    print(json.dumps(value, indent=2, cls=DjangoJSONEncoder, allow_nan=False))


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def read_file(name: str) -> bytes:
    try:
        if name == "-":
            return read_within_limit(sys.stdin.buffer, None)
        with Path(name).open("rb") as file:
            return read_within_limit(file, Path(name).stat().st_size)
    except OSError as error:
        raise Refused(f"{name} cannot be read: {error.strerror}.") from error


def open_program(key: str) -> Access:
    program = Program.objects.filter(key__iexact=key).first()
    if program is None:
        known = ", ".join(Program.objects.values_list("key", flat=True)) or "none yet"
        raise Refused(f"There is no program “{key}”. Programs: {known}. `reltrack import --create` makes one.")
    return Access.for_operator(program)
