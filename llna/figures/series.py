"""State and defect averages over time."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

import numpy as np

from llna.figures import theme
from llna.figures.theme import Figure
from llna.studies.core.study import Plots
from llna.studies.simulate import Simulation

QUANTITIES = {"state": ("state average ρᵗ", theme.STATE), "defect": ("defect average δᵗ", theme.DEFECT)}

_MOST_POINTS = 1000


def simulation_plots(result: Simulation) -> Plots:
    """Return what `.plot()` offers."""
    return {quantity: partial(series_figure, [result], quantity) for quantity in QUANTITIES}


def series_figure(
    results: Sequence[Simulation],
    quantity: str,
    *,
    colour: str = "",
    predictions: Sequence[np.ndarray] = (),
    usual: Sequence[Simulation] = (),
) -> Figure:
    """Draw the median and interquartile band of "state" or "defect", with a line for each initial density.

    `colour` is that of a line by itself. `usual` are the same runs under the paper's conditions, of which
    only the medians are drawn.
    """
    title, own_colour = QUANTITIES[quantity]
    colours, steps = theme.curve_colours(len(results), colour or own_colour), results[0].request.steps
    t = _drawn_steps(steps)
    bands, medians, overlays = [], [], []
    for result, own, dash in zip(results, colours, cycle(theme.DASHES)):
        low, median, high = getattr(result, f"{quantity}_quartiles")[:, t]
        bands.append(theme.band(t, low, high, own))
        medians.append(theme.line(t, median, own, name=f"ρ⁰ = {result.request.density:g}", dash=dash))
    without = [getattr(result, f"{quantity}_quartiles")[1] for result in usual]
    for name, ink, lines in ("mean field", theme.NEUTRAL, predictions), ("no conditions", theme.HIGHLIGHT, without):
        for index, (series, dash) in enumerate(zip(lines, cycle(theme.DASHES))):
            overlay = theme.line(t, series[t], ink, name=name, width=1.2, dash=dash)
            overlays.append(overlay | {"showlegend": index == 0})
    figure = theme.figure([*bands, *medians, *overlays], theme.axis("time step t", (0, steps)), theme.unit_axis(title))
    later = [getattr(result, f"{quantity}_quartiles")[2] for result in results] + [*predictions, *without]
    if len(results) <= 3 and max(series[steps // 10 :].max() for series in later) < 0.65:  # there is room inside
        figure["layout"]["legend"] |= {"x": 1, "xanchor": "right", "yanchor": "top", "bgcolor": "rgba(0,0,0,0)"}
    return figure


def medians_of(quantity: str, result: Simulation) -> tuple[np.ndarray, np.ndarray]:
    """Return the steps that are drawn, and the median of "state" or "defect" at each."""
    t = _drawn_steps(result.request.steps)
    return t, getattr(result, f"{quantity}_quartiles")[1, t]


def _drawn_steps(steps: int) -> np.ndarray:
    return np.arange(0, steps + 1, steps // _MOST_POINTS | 1)  # an even stride would hide an alternation
