"""Inputs that calculators share."""

import math
import re
from typing import Any

from django import forms
from rest_framework import serializers

from apps.core.fields import validate_hours, validate_positive

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


def hours(*, positive: bool = False, **options: Any) -> Number:
    return Number(validators=[validate_hours, validate_positive] if positive else [validate_hours], **options)


def fraction(low: float = 0.0, high: float = 1.0, **options: Any) -> Number:
    message = f"Give a fraction from {low:g} to {high:g}, such as 0.9 for 90 percent."
    return Number(min_value=low, max_value=high, error_messages={"min_value": message, "max_value": message}, **options)


def confidence() -> Number:
    return fraction(0.5, 0.999, default=0.9, help_text="Two-sided.")


def parse_numbers(text: str) -> list[float]:
    """Numbers as they are typed, or pasted from a spreadsheet's row or column."""
    if doubtful := re.search(r"(?<![\d.,])\d{1,3},\d{3}(?![\d,])|(?m:^\s*\d+,\d+\s*$)", text):
        raise forms.ValidationError(
            f"“{doubtful[0].strip()}” could be one number or two. Use a decimal point and no thousands "
            "separator, and put a space after each comma."
        )
    numbers = []
    for word in filter(None, re.split(r"[\s,;]+", text)):
        try:
            numbers.append(float(word))
        except ValueError:
            raise forms.ValidationError(f"“{word}” is not a number.") from None
    return numbers


class NumbersField(forms.CharField):
    widget = forms.Textarea

    def clean(self, value: Any) -> Any:
        return parse_numbers(super().clean(value))
