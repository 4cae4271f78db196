"""Final values along a sweep, and over the plane of p and initial density."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from llna.figures import theme
from llna.figures.theme import Figure
from llna.networks import Topology
from llna.networks.topology import link_fields
from llna.rule.mixture import with_share
from llna.studies.core.study import Plots
from llna.studies.phase_diagram import PhaseDiagram
from llna.studies.sweep import Sweep

FINAL_QUANTITIES = {"state": ("final state ρ̄ᵀ", theme.STATE), "defect": ("final defect δ̄ᵀ", theme.DEFECT)}


def sweep_plots(result: Sweep) -> Plots:
    """Return what a sweep's `.plot()` offers."""
    return {quantity: partial(sweep_figure, [result], quantity) for quantity in FINAL_QUANTITIES}


def phase_plots(result: PhaseDiagram) -> Plots:
    """Return what a phase diagram's `.plot()` offers."""
    return {quantity: partial(phase_figure, result, quantity) for quantity in FINAL_QUANTITIES}


def sweep_figure(results: Sequence[Sweep], quantity: str) -> Figure:
    """Draw the median and interquartile band of the final "state" or "defect". A click picks a point's settings."""
    over = results[0].request.over
    densities = list(dict.fromkeys(result.request.density for result in results))
    ons = list(dict.fromkeys(result.request.on for result in results))
    bands, medians = [], []
    colours = [theme.colour_of(result.request.on) for result in results]
    if len(densities) > 1:
        colours = theme.curve_colours(len(results), colours[0])
    for result, colour in zip(results, colours, strict=True):
        on, density, x = result.request.on, result.request.density, result.values
        low, median, high = getattr(result, f"{quantity}_quartiles")
        name = f"ρ⁰ = {density:g}" if over == "p" else on.name
        if over == "p" and len(ons) > 1 and isinstance(on, Topology):
            name = f"{on.family}, {name}"
        style = (densities.index(density) if over == "p" else ons.index(on)) % len(theme.DASHES)
        symbol = theme.SYMBOLS[ons.index(on) % len(theme.SYMBOLS) if len(ons) > 1 else style]
        trace = theme.line(x, median, colour, name=name, dash=theme.DASHES[style] if over == "p" else "solid")
        trace |= {"mode": "lines+markers", "marker": {"size": 5, "symbol": symbol}}
        point: dict[str, Any] = (
            {"densities": x.tolist()} if over == "density" else {"densities": density, over: x.tolist()}
        )
        if over == "share":
            point["rule"] = [str(with_share(result.request.rule, share)) for share in point.pop("share")]
        if isinstance(on, Topology):
            point = {"kind": on.kind, "n": link_fields(on)["n"], "degree": on.degree} | point
        bands.append(theme.band(x, low, high, colour))
        medians.append(theme.picking(trace, **point))
    y = theme.unit_axis(FINAL_QUANTITIES[quantity][0])
    return theme.figure([*bands, *medians], theme.swept_axis(over, results[0].values), y)


def phase_figure(result: PhaseDiagram, quantity: str) -> Figure:
    """Draw the median final "state" or "defect" as a map. A click picks a cell's p and density."""
    title, colour = FINAL_QUANTITIES[quantity]
    values = getattr(result, quantity).T
    heatmap = {
        "type": "heatmap",
        "x": result.ps.tolist(),
        "y": result.densities.tolist(),
        "z": theme.plain(values),
        "zmin": 0,
        "zmax": max(float(np.ceil(values.max() * 10)) / 10, 0.1),
        "colorscale": [[0, theme.faded(colour, 0.04)], [1, theme.faded(colour, 1)]],
        "colorbar": {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0, "xpad": 4},
        "hovertemplate": f"p = %{{x:.3~g}}, ρ⁰ = %{{y:.3~g}}<br>{title} = %{{z:.3f}}<extra></extra>",
        "meta": {"picks": ["p", "densities"]},
        "customdata": [[[p, density] for p in result.ps.tolist()] for density in result.densities.tolist()],
    }
    x, y = theme.swept_axis("p", result.ps), theme.swept_axis("density", result.densities)
    return theme.figure([heatmap], x | {"showgrid": False}, y | {"showgrid": False})
