"""How a service says no. Pages, the API, imports and commands each show the same problems their own way."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models


@dataclass(frozen=True)
class Problem:
    message: str
    field: str = ""
    record: models.Model | None = None
    line: int | None = None
    sheet: str = ""

    def __str__(self) -> str:
        place = f"Line {self.line}, {self.field}" if self.line and self.field else self.field
        place = place or (f"Line {self.line}" if self.line else "")
        if self.sheet and self.line:
            place += f" (sheet “{self.sheet}”)"
        return f"{place}: {self.message}" if place else self.message


class Refused(Exception):
    """Nothing was changed, for the reasons in `problems`."""

    def __init__(self, problems: str | Iterable[Problem], field: str = "") -> None:
        self.problems = [Problem(problems, field)] if isinstance(problems, str) else list(problems)
        super().__init__("\n".join(map(str, self.problems)))


class Conflict(Refused):
    """Someone else changed the record after this user read it."""


def refuse_any(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise Refused(found)


def field_problems(record: models.Model) -> list[Problem]:
    """What the model's own field rules reject. Relations are left out, as each would cost a query."""
    try:
        record.clean_fields(exclude={field.name for field in record._meta.fields if field.is_relation})
    except ValidationError as error:
        return [
            Problem(message, "" if name == NON_FIELD_ERRORS else name, record)
            for name, messages in error.message_dict.items()
            for message in messages
        ]
    return []
