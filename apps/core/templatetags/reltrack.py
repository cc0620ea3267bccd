"""Tags and filters that every template has."""

from collections.abc import Callable
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.text import slugify

from apps.core import plotting, wording
from apps.core.charts import Chart
from apps.core.display import display

register = template.Library()
register.filter("display", display)
register.filter("count", wording.count)


def dash_for_missing(show: Callable[..., str]) -> Callable[..., str]:
    def figure(value: Any, digits: int | None = None) -> str:
        if value is None or value == "":
            return "–"
        return show(value) if digits is None else show(value, digits)

    return figure


for show in (wording.estimate, wording.amount, wording.percent, wording.level, wording.tally, wording.chance):
    register.filter(show.__name__, dash_for_missing(show))


@register.filter
def p_value(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.3f}"


@register.simple_tag
def help_url(page: str) -> str:
    name, _, anchor = page.partition("#")
    return reverse("help", args=[name]) + (f"#{anchor}" if anchor else "")


@register.simple_tag
def term(label: str, entry: str = "") -> SafeString:
    """A word that links to its entry in the glossary."""
    return format_html('<a class="term" href="{}">{}</a>', help_url(f"glossary#{slugify(entry or label)}"), label)


@register.inclusion_tag("core/chart.html")
def chart(description: Chart) -> dict[str, Any]:
    return {"chart": description, "figure": plotting.figure(description)}


@register.simple_tag(takes_context=True)
def menu_entry(
    context: template.Context, label: str, route: str, *args: Any, section: str = "", badge: int = 0
) -> SafeString:
    current = getattr(context.get("view"), "section", None) == (section or route.removesuffix("-list"))
    return format_html(
        '<li class="nav-item{}"><a class="nav-link" href="{}" aria-current="{}">{}{}</a></li>',
        " active" * current,
        reverse(route, args=args),
        "page" if current else "false",
        label,
        f" ({badge:,})" if badge else "",
    )
