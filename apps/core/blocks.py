"""Findings described once, for pages and exported documents alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from apps.core import wording
from apps.core.charts import Chart
from apps.core.status import Status


@dataclass(frozen=True)
class Figure:
    """A number as people should read it. A workbook gets the value itself."""

    value: float | None
    text: str
    url: str = ""

    def __str__(self) -> str:
        return self.text


def figure(value: float | None, show: Callable[[Any], str] = wording.estimate, unit: str = "", url: str = "") -> Figure:
    return Figure(None, "–") if value is None else Figure(value, f"{show(value)} {unit}".strip(), url)


def risk(value: float | None) -> Figure:
    return figure(value, lambda fraction: wording.percent(fraction, 1))


@dataclass(frozen=True)
class Statement:
    """The answer, in words."""

    text: str
    status: Status | None = None
    details: Sequence[Any] = ()
    warnings: Sequence[str] = ()
    title: str = ""


@dataclass(frozen=True)
class Facts:
    title: str
    pairs: Sequence[tuple[Any, Any]]
    note: str = ""


@dataclass(frozen=True)
class Grid:
    """A small table. A cell is text, a Figure, a Link or a Status."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = ""

    @property
    def columns(self) -> list[tuple[str, bool]]:
        """Each header, and whether its column holds numbers."""
        return [
            (header, any(isinstance(row[index], Figure) for row in self.rows))
            for index, header in enumerate(self.headers)
        ]


@dataclass(frozen=True)
class Stage:
    name: str
    branches: int
    rule: str
    figure: str

    @property
    def boxes(self) -> list[str]:
        return [self.name] * self.branches if self.branches <= 3 else [self.name, "⋮", self.name]


@dataclass(frozen=True)
class Diagram(Grid):
    """Stages in series, each of branches in parallel. Its rows say the same as a table."""

    stages: Sequence[Stage] = ()


Block = Statement | Facts | Grid | Chart
