"""Tags and filters that every template has."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from apps.core import help, plotting, wording
from apps.core.blocks import Block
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


@register.simple_tag
def help_url(page: str) -> str:
    return help.address(page)


@register.simple_tag
def term(label: str, entry: str = "") -> SafeString:
    return display(help.term(label, entry))


@register.inclusion_tag("core/chart.html")
def chart(description: Chart) -> dict[str, Any]:
    return {"chart": description, "figure": plotting.figure(description), "rows": _data_rows(description)}


def _data_rows(description: Chart) -> SafeString:
    """Not a loop in the template, which for a few hundred points takes as long as the rest of the page."""
    numbers = ("x", "y", "lower", "upper") if description.has_bounds else ("x", "y")
    html = []
    for row in description.rows():
        label, link = escape(row.get("label", "")), escape(row.get("link", ""))
        cells = "".join(f'<td class="text-end">{escape(row.get(name, ""))}</td>' for name in numbers)
        point = f'<a href="{link}">{label or "Open"}</a>' if link else label
        html.append(f"<tr><td>{escape(row['series'])}</td>{cells}<td>{point}</td></tr>")
    return mark_safe("".join(html))


@register.simple_tag(takes_context=True)
def menu_entry(
    context: template.Context, label: str, route: str, *args: Any, section: str = "", badge: int = 0
) -> SafeString:
    current = getattr(context.get("view"), "section", None) == (section or route.removesuffix("-list"))
    return format_html(
        '<li class="nav-item{}"><a class="nav-link" href="{}" aria-current="{}">{}{}</a></li>',
        " active" if current else "",
        reverse(route, args=args),
        "page" if current else "false",
        label,
        f" ({badge:,})" if badge else "",
    )


@register.simple_tag
def blocks(parts: Sequence[Block]) -> SafeString:
    drawn = (render_to_string(f"core/blocks/{type(part).__name__.lower()}.html", {"part": part}) for part in parts)
    return format_html_join("", "{}", zip(drawn))


@register.simple_tag(takes_context=True)
def tab(context: template.Context, label: str, route: str) -> SafeString:
    request = context["request"]
    active = " active" if request.resolver_match.url_name == route else ""
    return format_html(
        '<li class="nav-item"><a class="nav-link{}" href="{}">{}</a></li>', active, request.access.url(route), label
    )
