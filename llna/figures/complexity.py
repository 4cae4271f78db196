"""The patterns that a rule draws, and their measures."""

import base64
from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np

from llna.figures import theme
from llna.figures.theme import Figure
from llna.measures.fluctuation import fitted_line
from llna.measures.series import NODE_MEASURES, States
from llna.networks import Topology
from llna.rule import AnyRule
from llna.studies.complexity import Complexity
from llna.studies.core.study import Plots

TITLES = {
    "shannon": "Shannon entropy",
    "word_entropy": "word entropy",
    "lempel_ziv": "Lempel-Ziv complexity",
    "lyapunov": "Lyapunov exponent",
    "dfa": "fluctuation exponent",
}
MOST_COLUMNS = 1000

_EXPONENT_AXIS = "exponent λ, base e"
_NODE_COLOURS = (theme.STATE, theme.SURVIVE, theme.BORN)


def complexity_plots(result: Complexity) -> Plots:
    """Return what `.plot()` offers, which depends on what was measured."""
    plots: Plots = {"entropies": partial(plane_figure, [result])}
    if result.degree is not None:
        plots["by-degree"] = partial(by_degree_figure, result)
    if result.spectrum is not None:
        plots["spectrum"] = partial(spectrum_figure, result.spectrum)
    if not np.isnan(result.dfa).all():
        plots["fluctuation"] = partial(fluctuation_figure, result)
    return plots


def spacetime_figure(states: States, degrees: np.ndarray) -> Figure:
    """Draw a row for each step and a column for each node, in order of degree. Of many nodes, every so-manieth."""
    order = np.argsort(degrees, kind="stable")[:: -(-len(degrees) // MOST_COLUMNS)]
    cells = np.ascontiguousarray(states[:, order])
    heatmap = {
        "type": "heatmap",
        "z": {
            "dtype": "u1",
            "bdata": base64.b64encode(cells.tobytes()).decode(),
            "shape": f"{len(cells)},{len(order)}",
        },
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, theme.faded(theme.NEUTRAL, 0.1)], [1, theme.faded(theme.STATE, 1)]],
        "showscale": False,
        "hoverinfo": "skip",
    }
    ticks: dict[int, int] = {}
    for degree, first in zip(*np.unique(degrees[order], return_index=True), strict=True):
        if not ticks or first - max(ticks) >= len(order) / 14:
            ticks[int(first)] = int(degree)
    marks = {"tickvals": [place - 0.5 for place in ticks], "ticktext": list(map(str, ticks.values()))}
    x = theme.axis("nodes, in order of degree k", (-0.5, len(order) - 0.5), showgrid=False, **marks)
    return theme.figure([heatmap], x, theme.axis("time step t", (len(cells) - 0.5, -0.5), showgrid=False))


def plane_figure(
    clouds: Sequence[Complexity], landmarks: Sequence[Complexity] = (), room: Sequence[float] = ()
) -> Figure:
    """Draw each sample's word entropy against its Shannon entropy, and other rules by their medians.

    The axis also has `room` for some more word entropies.
    """
    traces = []
    for result, symbol in zip(clouds, cycle(theme.SYMBOLS)):
        on = result.request.on
        colour, name = (theme.colour_of(on), on.family) if isinstance(on, Topology) else (theme.HIGHLIGHT, on.name[:24])
        traces.append(theme.markers(result.shannon, result.word_entropy, colour, name=name, symbol=symbol, opacity=0.7))
    places = {
        result.request.rule: (float(np.median(result.shannon)), float(np.median(result.word_entropy)))
        for result in landmarks
    }
    xs, ys = np.reshape([*places.values()], (-1, 2)).T
    traces.append(theme.markers(xs, ys, theme.NEUTRAL, symbol="circle-open", size=11))
    highest = max(result.word_entropy.max() for result in (*clouds, *landmarks))
    y_axis = theme.axis("word entropy, bits", (-0.25, 1.08 * max(float(highest), 2, *room)))
    return theme.figure(traces, theme.unit_axis("Shannon entropy, bits"), y_axis, annotations=_names(places))


def _names(places: dict[AnyRule, tuple[float, float]]) -> list[dict[str, Any]]:
    """Return a label for each spot. Rules that lie close together share one."""
    spots: dict[tuple[float, float], list[str]] = {}
    for rule, (x, y) in places.items():
        spot = next((near for near in spots if abs(near[0] - x) < 0.25 and abs(near[1] - y) < 0.3), (x, y))
        spots.setdefault(spot, []).append(rule.name or theme.rule_label(rule))
    return [
        {"x": x, "y": y, "text": ", ".join(names), "showarrow": False, "yshift": -7}
        | ({"xanchor": "right", "xshift": -7} if x > 0.5 else {"xanchor": "left", "xshift": 7})
        for (x, y), names in spots.items()
    ]


def by_degree_figure(result: Complexity) -> Figure:
    """Draw the mean of each node measure over the nodes of each degree. The result is for one network."""
    degrees, which, nodes = np.unique(np.asarray(result.degree), return_inverse=True, return_counts=True)
    traces = [
        theme.line(degrees, np.bincount(which, getattr(result, f"node_{name}")) / nodes, colour, name=TITLES[name])
        | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 6}}
        for name, colour, symbol in zip(NODE_MEASURES, _NODE_COLOURS, theme.SYMBOLS, strict=False)
    ]
    x = theme.axis("degree k") | ({"dtick": 1} if np.ptp(degrees) < 8 else {})
    return theme.figure(traces, x, theme.axis("mean over nodes", rangemode="tozero"))


def exponent_figure(result: Complexity, predicted: float) -> Figure:
    """Draw each run's Lyapunov exponent beside a prediction. Those of −∞ are only counted."""
    finite, ends = np.isfinite(result.lyapunov), (0.5, len(result.lyapunov) + 0.5)
    runs = theme.markers(np.flatnonzero(finite) + 1, result.lyapunov[finite], theme.DEFECT, name="measured")
    level = [theme.line(ends, [predicted] * 2, theme.HIGHLIGHT, name="Derrida's prediction", width=1.5, dash="dash")]
    x = theme.axis("run" if finite.all() else f"run ({(~finite).sum():,} of {len(finite):,} at −∞)", ends)
    y = theme.axis(_EXPONENT_AXIS, rangemode="tozero")
    return theme.figure([runs, *level] if np.isfinite(predicted) else [runs], x, y)


def spectrum_figure(exponents: np.ndarray) -> Figure:
    """Draw the exponents by rank. Those of −∞ are only counted."""
    finite, n = exponents[np.isfinite(exponents)], len(exponents)
    ends = (0, len(finite) + 1)
    traces = [
        theme.line(ends, [0, 0], theme.NEUTRAL, width=1),
        theme.markers(
            np.arange(len(finite)) + 1, finite, theme.DEFECT, name="exponent", size=4 if len(finite) > 100 else 7
        ),
    ]
    x = theme.axis("rank" if len(finite) == n else f"rank ({n - len(finite):,} of {n:,} are −∞)", ends)
    return theme.figure(traces, x, theme.axis(_EXPONENT_AXIS), showlegend=False)


def fluctuation_figure(result: Complexity) -> Figure:
    """Draw the geometric mean of the fluctuation over the runs that have an exponent, with its fitted line."""
    windows, rms = result.windows, np.exp(np.log(result.fluctuation[~np.isnan(result.dfa)]).mean(axis=0))
    slope, intercept = fitted_line(windows, rms)
    ends = windows[[0, -1]]
    traces = [
        theme.line(ends, np.exp(intercept) * ends**slope, theme.HIGHLIGHT, name=f"slope {slope:.2f}", width=1.5),
        theme.markers(windows, rms, theme.STATE, name="measured"),
    ]
    x = theme.axis("window length, steps", type="log", tickvals=[4 * 2**power for power in range(24)])
    return theme.figure(traces, x, theme.axis("RMS fluctuation", type="log", dtick="D2", tickformat="~g"))
