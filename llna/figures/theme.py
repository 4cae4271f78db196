"""One look for every figure, and one colour for each concept.

Most colours come from Okabe and Ito's and from Tol's colour-blind safe sets, and all read on light and on dark. Figures
are drawn for a light page; the stylesheet recolours their text on a dark one.
"""

import html
import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna.networks import Network, Topology
from llna.rule.names import rule_label as rule_label
from llna.rule.names import rule_name as rule_name
from llna.rule.names import rule_title as rule_title

Figure = dict[str, Any]
Trace = dict[str, Any]

BORN, SURVIVE = "#E69F00", "#3E8FD0"
STATE, DEFECT = "#009E73", "#D55E00"
MIXED_IN = "#AA4499"
NEUTRAL, INK, HIGHLIGHT = "#848C99", "#222B38", "#EE3377"
GRID = "rgba(132,140,153,0.2)"
TOPOLOGY_COLOURS = {
    "lattice": "#9467BD",
    "small-world": "#1B9AAA",
    "random": "#C99700",
    "ring": "#CC6677",
    "scale-free": "#5B7FE0",
    "communities": "#7F9A2B",
}
# For curves that differ in a number, such as the density. They keep clear of NEUTRAL, HIGHLIGHT and the kept rules'.
COMPARED = ("#44AA55", "#EE8811", "#6655EE", "#994433", "#8899FF", "#007766")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "triangle-up", "square", "diamond", "star", "x")
UNIT_RANGE = (-0.02, 1.02)

_SWEPT = {
    "density": "initial density ρ⁰",
    "p": "rewiring probability p",
    "noise": "noise ε",
    "synchrony": "synchrony α",
    "share": "share of the rule that is mixed in",
    "degree": "degree ⟨k⟩",
    "n": "nodes n",
}
_LOG_TICKS = {"p": [0.0001, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], "noise": [10.0**-power for power in range(7)]}
_FONT = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif"
_text_size = ContextVar("text_size", default=12)
_axes_fit = ContextVar("axes_fit", default=False)


@contextmanager
def large_text(wanted: bool) -> Iterator[None]:
    """Draw the figures inside with type for a projector."""
    token = _text_size.set(17 if wanted else 12)
    try:
        yield
    finally:
        _text_size.reset(token)


@contextmanager
def fitted_axes(wanted: bool) -> Iterator[None]:
    """Draw the figures inside with axes that span their data, and not all from 0 to 1."""
    token = _axes_fit.set(wanted)
    try:
        yield
    finally:
        _axes_fit.reset(token)


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    """Return a figure with the shared layout."""
    font = {"family": _FONT, "size": _text_size.get(), "color": INK}
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "font": {"size": _text_size.get() - 1},
    }
    shared = {
        "font": font,
        "margin": {"l": 10, "r": _text_size.get() + 3, "t": 8, "b": 10},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "legend": legend | {"itemclick": False, "itemdoubleclick": False, "tracegroupgap": 0},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": INK, "bordercolor": NEUTRAL, "font": font | {"color": "white"}},
        "dragmode": False,
    }
    return {"data": traces, "layout": shared | {"xaxis": x, "yaxis": y} | layout}


def axis(title: str, limits: tuple[float, float] | None = None, **options: Any) -> dict[str, Any]:
    """Return a labelled axis that the pointer cannot move."""
    shared = {
        "title": {"text": title, "standoff": 6, "font": {"size": _text_size.get()}},
        "automargin": True,
        "fixedrange": True,
        "gridcolor": GRID,
        "zeroline": False,
        "showline": True,
        "linecolor": NEUTRAL,
        "ticks": "outside",
        "ticklen": 3,
        "tickcolor": NEUTRAL,
    }
    return shared | ({"range": list(limits)} if limits else {}) | options


def unit_axis(title: str, **options: Any) -> dict[str, Any]:
    """Return an axis from 0 to 1, unless axes are fitted."""
    if _axes_fit.get():
        return axis(title, **options)
    return axis(title, UNIT_RANGE, **{"tickvals": [0, 0.25, 0.5, 0.75, 1]} | options)


def swept_axis(over: str, values: ArrayLike) -> dict[str, Any]:
    """Return the axis of a sweep. Those of p, noise and n are logarithmic where they can be."""
    if over == "degree":
        return axis(_SWEPT[over], tickformat="d")
    if over == "n":
        sizes = np.unique(values).tolist()
        ticks = sizes[:: len(sizes) // 9 + 1]
        return axis(_SWEPT[over], type="log", tickvals=ticks, ticktext=[f"{tick:,}" for tick in ticks])
    if over not in _LOG_TICKS or np.min(values) <= 0:
        return unit_axis(_SWEPT[over])
    ticks = _LOG_TICKS[over]
    return axis(_SWEPT[over], type="log", tickvals=ticks, ticktext=[f"{tick:g}" for tick in ticks])


def plain(values: ArrayLike) -> Any:
    """Return numbers as short JSON lists, with gaps for NaN."""
    array = np.asarray(values, np.float64).round(6)
    return np.where(np.isnan(array), None, array).tolist() if math.isnan(array.sum()) else array.tolist()  # type: ignore[call-overload]


def line(x: ArrayLike, y: ArrayLike, colour: str, *, name: str = "", width: float = 2, dash: str = "solid") -> Trace:
    """Return a line. With a name, it has a legend entry and a hover label."""
    trace = {"x": plain(x), "y": plain(y), "mode": "lines", "line": {"color": colour, "width": width, "dash": dash}}
    return trace | _naming(name)


def markers(x: ArrayLike, y: ArrayLike, colour: str | list[str], *, name: str = "", **marker: Any) -> Trace:
    """Return points. With a name, they have a legend entry and a hover label."""
    style = {"color": colour, "size": 8} | marker
    return {"x": plain(x), "y": plain(y), "mode": "markers", "marker": style, "cliponaxis": False} | _naming(name)


def _naming(name: str) -> Trace:
    if not name:
        return {"showlegend": False, "hoverinfo": "skip"}
    hover = "%{fullData.name}<br>(%{x:.4~g}, %{y:.4~f})<extra></extra>"
    return {"name": as_text(name), "showlegend": True, "hovertemplate": hover}


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> Trace:
    """Return the shaded area between two lines, with a gap wherever they are NaN."""
    points = np.array([x, low, high], np.float64)
    outlines = []
    for stretch in np.split(points, np.flatnonzero(np.isnan(points[1])), axis=1):
        xs, lows, highs = stretch[:, ~np.isnan(stretch[1])]
        outlines += [[xs, lows], [xs[::-1], highs[::-1]], [[np.nan], [np.nan]]]
    xs, ys = np.hstack(outlines[:-1])
    outline = line(xs, ys, colour, width=0)
    return outline | {"fill": "toself", "fillcolor": faded(colour, 0.2)}


def picking(trace: Trace, **columns: Any) -> Trace:
    """Return the trace with the settings that a click on each point chooses, as one column for each setting."""
    lists = [column if isinstance(column, list) else [column] * len(trace["x"]) for column in columns.values()]
    return trace | {"meta": {"picks": list(columns)}, "customdata": [list(row) for row in zip(*lists, strict=True)]}


@cache
def faded(colour: str, opacity: float) -> str:
    """Return a translucent version of a #rrggbb colour."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def colour_of(on: Topology | Network) -> str:
    """Return a topology's colour."""
    return TOPOLOGY_COLOURS[on.kind] if isinstance(on, Topology) else NEUTRAL


def curve_colours(count: int, alone: str) -> list[str]:
    """Return a colour for each of the curves that a figure compares. A curve by itself has the colour `alone`."""
    return [alone] if count == 1 else [COMPARED[index % len(COMPARED)] for index in range(count)]


def as_text(text: str) -> str:
    """Return text that Plotly shows as it is, and does not read as markup."""
    return html.escape(text, quote=False)
