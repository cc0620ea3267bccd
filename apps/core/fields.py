"""Model fields and validators for quantities that must be physically possible."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

MOST_HOURS = 1e9
EARLIEST_DATE = datetime.date(1950, 1, 1)


def validate_hours(value: float) -> None:
    if value < 0:
        raise ValidationError("This cannot be negative.")
    if not value <= MOST_HOURS:  # written so that NaN fails too
        raise ValidationError(f"This must be a number no larger than {MOST_HOURS:,.0f}.")


def validate_positive(value: float) -> None:
    if value <= 0:
        raise ValidationError("This must be more than zero.")


def validate_past(value: datetime.date) -> None:
    # One day's grace, for a test site east of the server.
    if value > timezone.localdate() + datetime.timedelta(days=1):
        raise ValidationError(f"{value} is in the future.")
    if value < EARLIEST_DATE:
        raise ValidationError(f"{value} is before {EARLIEST_DATE.year}. Check the year.")


def hours_field(*args: Any, positive: bool = False, **options: Any) -> "models.FloatField[Any, Any]":
    validators = [validate_hours, validate_positive] if positive else [validate_hours]
    return models.FloatField(*args, validators=validators, **options)
