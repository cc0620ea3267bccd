"""Any stored value as a person should read it."""

from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.formats import localize
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.timezone import template_localtime  # type: ignore[attr-defined]

from apps.core import wording
from apps.core.blocks import Figure
from apps.core.status import Status
from apps.core.views import Link


def display(value: Any) -> SafeString:
    if isinstance(value, Status):
        symbol = format_html('<span aria-hidden="true">{}</span> ', value.symbol) if value.symbol else ""
        return format_html('<span class="state state-{}">{}{}</span>', value.tone, symbol, value.label)
    if isinstance(value, Figure):
        value = Link(value.text, value.url) if value.url else value.text
    if isinstance(value, Link):
        return format_html('<a href="{}">{}</a>', value.url, value.label)
    if isinstance(value, list) and value:
        return format_html_join(
            " " if isinstance(value[0], Status) else ", ", "{}", ((display(part),) for part in value)
        )
    if value is None or value in ("", []):
        value = "–"
    elif isinstance(value, bool):
        value = "Yes" if value else "No"
    elif isinstance(value, float | Decimal):
        value = wording.amount(float(value))
    return conditional_escape(localize(template_localtime(value)))


def field_label(field: "models.Field[Any, Any]") -> str:
    return str(capfirst(field.verbose_name))


def field_value(field: "models.Field[Any, Any]", value: Any) -> Any:
    """A choice by its label, a fraction as a percentage, and a JSON value as one line."""
    if value is not None and field.name in getattr(field.model, "fractions", ()):
        return wording.level(value)
    if isinstance(value, dict):
        return "; ".join(f"{name} {each}" for name, each in value.items())
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return ", ".join(each.replace("_", " ") for each in value)
    if isinstance(value, list):  # the rows of a small table
        return "; ".join(", ".join(str(cell) for cell in row.values() if cell not in (None, "")) for row in value)
    return dict(field.flatchoices).get(value, value) if field.choices else value
