"""A chart described once, apart from whatever draws it. It also gives its own data as a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from apps.core import wording

# Okabe and Ito's palette, darkened where needed, stays distinct for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#0072b2", "#c77700", "#007a5a", "#c4371b", "#a2538a", "#55606e"

Value = float | str | None


@dataclass(frozen=True)
class Axis:
    title: str
    scale: Literal["linear", "log", "category"] = "linear"


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[Value]
    y: Sequence[Value]
    style: Literal["points", "line", "steps", "bars"] = "line"
    colour: str = BLUE
    dash: Literal["solid", "dash", "dot"] = "solid"
    lower: Sequence[float | None] = ()  # whiskers on points and bars, a band around a line
    upper: Sequence[float | None] = ()
    marker: Literal["circle", "diamond", "square", "triangle-up", "triangle-down", "x"] = "circle"
    labels: Sequence[str] = ()
    links: Sequence[str] = ()


@dataclass(frozen=True)
class Mark:
    """A labelled vertical line."""

    x: float
    label: str


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    note: str = ""
    marks: Sequence[Mark] = ()

    @property
    def has_bounds(self) -> bool:
        return any(series.lower for series in self.series)

    def rows(self) -> list[dict[str, str]]:
        def show(values: Sequence[Value], index: int) -> str:
            value = values[index] if values else None
            return "" if value is None else value if isinstance(value, str) else number(value)

        def number(value: float) -> str:
            return f"{value:,.0f}" if value == int(value) else wording.estimate(value, 4)

        return [
            {
                "series": series.name,
                "label": show(series.labels, index),
                "link": show(series.links, index),
                **{part: show(getattr(series, part), index) for part in ("x", "y", "lower", "upper")},
            }
            for series in self.series
            for index in range(len(series.x))
        ] + [{"series": mark.label, "x": number(mark.x)} for mark in self.marks]
