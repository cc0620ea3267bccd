"""Draws a chart's description with matplotlib, for documents."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FixedLocator, FuncFormatter, NullFormatter

from apps.core.charts import Axis, Chart, Series, Value
from apps.core.plotting import log_ticks

MARKERS = {"circle": "o", "diamond": "D", "square": "s", "triangle-up": "^", "triangle-down": "v", "x": "x"}
DASHES = {"solid": "-", "dash": "--", "dot": ":"}
LETTERS_AN_INCH = 9  # of tick labels, with room to spare
STYLE: Any = {"text.parse_math": False, "font.size": 10, "axes.spines.top": False, "axes.spines.right": False}


def draw(chart: Chart, form: str, size: tuple[float, float]) -> bytes:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):  # missing glyphs
        figure = Figure(figsize=size, layout="constrained")
        axes = figure.subplots()
        xs, ys = (_categories(chart, side) for side in "xy")
        bars = [series for series in chart.series if series.style == "bars"]
        handles = [_plot(axes, series, xs, ys, bars) for series in chart.series]
        _scale(axes, "x", chart.x, xs)
        _scale(axes, "y", chart.y, ys)
        for mark in chart.marks:
            axes.axvline(mark.x, color="#9aa3af", linestyle="--", linewidth=0.8)
            place = axes.get_xaxis_transform()
            axes.text(
                mark.x, 0.02, _short(mark.label, 30), transform=place, rotation=90, ha="right", va="bottom", size=8
            )
        if len(handles) > 1:
            names = [_short(series.name, 44) for series in chart.series]
            across = max(int(size[0] / (0.07 * max(map(len, names)) + 0.6)), 1)
            figure.legend(handles, names, loc="outside upper center", ncols=across, frameon=False, fontsize=9)
        figure.savefig(picture := io.BytesIO(), format=form, dpi=130)
    return picture.getvalue()


def _short(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _categories(chart: Chart, side: str) -> dict[Value, int]:
    values = (value for series in chart.series for value in getattr(series, side))
    return (
        {name: place for place, name in enumerate(dict.fromkeys(values))}
        if getattr(chart, side).scale == "category"
        else {}
    )


def _numbers(values: Sequence[Any], places: dict[Value, int]) -> np.ndarray:
    return np.array([places[each] if places else math.nan if each is None else each for each in values], dtype=float)


def _plot(axes: Axes, series: Series, xs: dict[Value, int], ys: dict[Value, int], bars: list[Series]) -> Any:
    x, y, colour = _numbers(series.x, xs), _numbers(series.y, ys), series.colour
    lower, upper = _numbers(series.lower, {}), _numbers(series.upper, {})
    if series.style in ("line", "steps"):
        steps = series.style == "steps"
        if series.lower:
            axes.fill_between(x, lower, upper, color=colour, alpha=0.15, linewidth=0, step="post" if steps else None)
        return axes.plot(x, y, DASHES[series.dash], color=colour, drawstyle="steps-post" if steps else "default")[0]
    if series.style == "points":
        handle: Any = axes.plot(
            x, y, MARKERS[series.marker], color=colour, markersize=4 if series.marker == "circle" else 7
        )[0]
    elif ys:
        handle = axes.barh(y, x, color=colour)
    else:
        width = 0.8 * np.diff(np.unique(x)).min(initial=np.ptp(x) or 1) / len(bars) if x.size else 1
        x = x + width * (bars.index(series) - (len(bars) - 1) / 2)
        handle = axes.bar(x, y, width, color=colour)
    if series.lower:
        axes.errorbar(x, y, np.nan_to_num(np.abs([y - lower, upper - y])), fmt="none", ecolor=colour, capsize=3)
    return handle


def _scale(axes: Axes, side: str, description: Axis, places: dict[Value, int]) -> None:
    axis = getattr(axes, f"{side}axis")
    axis.set_label_text(description.title)
    if description.scale == "category":
        names = [_short(str(name), 36) if side == "y" else textwrap.fill(_short(str(name), 30), 16) for name in places]
        axis.set_ticks(list(places.values()), names, size=8, rotation=45 if side == "x" and len(names) > 14 else 0)
        axis.set_inverted(side == "y")
        return
    if description.scale == "log":
        getattr(axes, f"set_{side}scale")("log")
        low, high = axis.get_view_interval()
        ticks = [tick for tick in log_ticks(low, high) if low <= tick <= high]
        if (
            side == "x"
            and len(ticks) * (len(f"{high:,.0f}") + 2) > LETTERS_AN_INCH * axes.figure.bbox.width / axes.figure.dpi
        ):
            ticks = [tick for tick in ticks if f"{tick:e}".startswith("1.0")]  # or the labels would run together
        axis.set_major_locator(FixedLocator(ticks) if high / low > 3 else AutoLocator())
        axis.set_minor_formatter(NullFormatter())
    elif side == "y":
        axes.set_ylim(min(axes.dataLim.ymin * 1.05, 0), max(axes.dataLim.ymax * 1.08, axes.get_ylim()[1]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.grid(color="#e6e9ee")
    axes.set_axisbelow(True)
