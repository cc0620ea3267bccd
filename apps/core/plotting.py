"""Turns a chart's description into the figure that plotly.js draws."""

import math
import textwrap
from html import escape
from typing import Any

from apps.core.charts import Axis, Chart, Mark, Series, Value


def figure(chart: Chart) -> dict[str, Any]:
    xs = [value for series in chart.series for value in series.x]
    ys = [value for series in chart.series for value in (*series.y, *series.lower, *series.upper)]
    return {
        "data": [trace for series in chart.series for trace in traces(series, chart)],
        "layout": {
            "xaxis": axis(chart.x, xs),
            "yaxis": axis(chart.y, ys) | upright(chart.y, ys),
            "barmode": "overlay" if chart.y.scale == "category" else "group",
            "showlegend": len(chart.series) > 1,
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "margin": {"l": 60, "r": 16, "t": 16, "b": 48},
            "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#232b36"},
            "shapes": [mark_line(mark) for mark in chart.marks],
            "hovermode": "closest",
            "plot_bgcolor": "white",
        },
    }


def mark_line(mark: Mark) -> dict[str, Any]:
    label = {
        "text": text(mark.label),
        "textposition": "end",
        "textangle": 0,
        "xanchor": "right",
        "yanchor": "top",
        "font": {"size": 11},
    }
    place = {"x0": mark.x, "x1": mark.x, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    return {"type": "line", "line": {"color": "#9aa3af", "width": 1, "dash": "dash"}, "label": label, **place}


def text(value: Value) -> Value:
    """plotly.js reads a subset of HTML in any string."""
    return escape(value, quote=False) if isinstance(value, str) else value


def axis(description: Axis, values: list[Value]) -> dict[str, Any]:
    layout: dict[str, Any] = {
        "title": {"text": text(description.title), "standoff": 8},
        "type": description.scale,
        "automargin": True,
        "gridcolor": "#e6e9ee",
        "linecolor": "#9aa3af",
        "zeroline": False,
        "fixedrange": description.scale == "category",
    }
    numbers = [value for value in values if isinstance(value, int | float)]
    if description.scale == "log" and (positive := [value for value in numbers if value > 0]):
        ticks = log_ticks(min(positive), max(positive))
        layout |= {"tickvals": ticks, "ticktext": [f"{tick:,.10g}" for tick in ticks]}
    elif description.scale == "linear":
        layout["tickformat"] = ",~g"
        if numbers and all(value == int(value) for value in numbers) and max(numbers) <= 6:
            layout["dtick"] = 1  # counts have no halves
    return layout


def upright(description: Axis, values: list[Value]) -> dict[str, Any]:
    """What only a y axis needs. Categories read from the top, cut short to leave room for the bars."""
    if description.scale != "category":
        return {"rangemode": "tozero"} if description.scale == "linear" else {}
    names = [value for value in dict.fromkeys(values) if isinstance(value, str)]
    lines = [textwrap.wrap(name, 26, max_lines=2, placeholder="…") for name in names]
    return {
        "autorange": "reversed",
        "tickvals": [text(name) for name in names],
        "ticktext": ["<br>".join(escape(line, quote=False) for line in each) for each in lines],
        "ticklabelstandoff": 6,
        "tickfont": {"size": 11},
    }


def log_ticks(low: float, high: float) -> list[float]:
    """Round values, closer together as the axis gets shorter."""
    decades = math.log10(high / low)
    steps = (1,) if decades > 4.5 else (1, 2, 5) if decades > 1 else (1, 1.5, 2, 3, 4, 5, 7)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 1)
    return [step * 10.0**power for power in powers for step in steps]


def traces(series: Series, chart: Chart) -> list[dict[str, Any]]:
    def shown(name: str, description: Axis) -> str:
        return f"{text(description.title)}: %{{{name}{'' if description.scale == 'category' else ':,.4~r'}}}"

    trace: dict[str, Any] = {
        "name": text(series.name),
        "x": [text(value) for value in series.x],
        "y": [text(value) for value in series.y],
        "hovertext": [text(label or series.name) for label in series.labels] or text(series.name),
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{shown('x', chart.x)}<br>{shown('y', chart.y)}<extra></extra>",
        "customdata": list(series.links),
        "marker": {"color": series.colour},
    }
    if series.style in ("line", "steps"):
        line = {
            "color": series.colour,
            "dash": series.dash,
            "shape": "hv" if series.style == "steps" else "linear",
        }
        return [*band(series, line["shape"]), trace | {"type": "scatter", "mode": "lines", "line": line}]
    if series.lower:
        trace["error_y"] = whiskers(series)
    if series.style == "bars":
        return [trace | {"type": "bar", "orientation": "h" if chart.y.scale == "category" else "v"}]
    trace["marker"] |= {"size": 7 if series.marker == "circle" else 11, "symbol": series.marker}
    return [trace | {"type": "scatter", "mode": "markers"}]


def band(series: Series, shape: str) -> list[dict[str, Any]]:
    if not series.lower:
        return []
    edge = {
        "type": "scatter",
        "mode": "lines",
        "x": [text(value) for value in series.x],
        "line": {"width": 0, "shape": shape},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [
        edge | {"y": list(series.lower)},
        edge | {"y": list(series.upper), "fill": "tonexty", "fillcolor": f"{series.colour}26"},
    ]


def whiskers(series: Series) -> dict[str, Any]:
    def reach(bounds: Any) -> list[float]:
        pairs = zip(bounds, series.y, strict=True)
        return [0 if bound is None or value is None else abs(bound - value) for bound, value in pairs]

    return {
        "array": reach(series.upper),
        "arrayminus": reach(series.lower),
        "color": series.colour,
        "width": 6,
    }
