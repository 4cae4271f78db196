"""The genotype: mean-field curve, Derrida curve, and weight and sensitivity by degree."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle

import numpy as np

from llna import genotype
from llna.figures import theme
from llna.figures.theme import Figure, Trace
from llna.studies.core.study import Plots
from llna.studies.curves import Curves, population_of

_COBWEB_STEPS = 30
_COARSE = np.arange(101) / 100  # enough for a thin line
_MOST_DEGREES_TO_SCALE = 40


def curves_plots(result: Curves) -> Plots:
    """Return what `.plot()` offers."""
    return {
        "mean-field": partial(mean_field_figure, result),
        "derrida": partial(derrida_figure, result),
        "by-degree": partial(by_degree_figure, result),
    }


def mean_field_figure(curves: Curves, compared: Sequence[int] = (), start: float | None = None) -> Figure:
    """Draw the mean-field curve with its fixed points, the curves of single degrees, and a cobweb from `start`."""
    rule, degrees, x = curves.request.rule, population_of(curves), curves.x
    conditions = curves.request.conditions
    traces = [
        theme.line([0, 1], [0, 1], theme.NEUTRAL, width=1),
        theme.line(x, curves.mean_field, theme.STATE, name="network", width=3),
        *_single_degrees(
            {
                k: genotype.mean_field(rule, genotype.at_degree(degrees, k), _COARSE, conditions=conditions)
                for k in compared
            },
            theme.STATE,
        ),
    ]
    if start is not None:
        path = np.repeat(genotype.cobweb(rule, degrees, start, _COBWEB_STEPS, conditions=conditions), 2)
        traces.append(theme.line(path[:-1], [0, *path[2:]], theme.faded(theme.HIGHLIGHT, 0.7), width=1.2))
    if not conditions.noise and conditions.synchrony == 1:  # otherwise the curve does not pass through HW
        weight = curves.mean_field[len(x) // 2]
        traces.append(_labelled(theme.markers([0.5], [weight], theme.STATE, symbol="diamond", size=10), "HW", weight))
    for point in genotype.fixed_points(rule, degrees, conditions=conditions):
        fill, edge = (theme.INK, "white") if point.stable else ("white", theme.INK)
        dot = theme.markers([point.rho], [point.rho], fill, size=10, line={"color": edge, "width": 1.5})
        text = f"{'Stable' if point.stable else 'Unstable'} fixed point<br>ρ = {point.rho:.4f}, slope {point.slope:.3f}"
        traces.append(dot | {"hoverinfo": "text", "hovertext": text})
    return theme.figure(traces, theme.unit_axis("density now, ρᵗ"), theme.unit_axis("density next, ⟨ρᵗ⁺¹⟩"))


def derrida_figure(curves: Curves, compared: Sequence[int] = ()) -> Figure:
    """Draw the Derrida curve with its tangent at 0, and the curves of single degrees."""
    rule, rho, x, conditions = curves.request.rule, curves.request.rho, curves.x, curves.request.conditions
    degrees = population_of(curves)
    slope = 2 ** genotype.derrida_coefficient(rule, degrees, rho, conditions=conditions)
    reach = 0.9 / max(slope, 0.9)
    name = f"{'BS =' if rho == 0.5 and conditions.synchrony == 1 else 'slope'} {slope:.2f}"
    label = {"text": ["", name], "mode": "lines+text", "textposition": "top right" if reach < 0.6 else "top left"}
    traces = [
        theme.line([0, 1], [0, 1], theme.NEUTRAL, width=1),
        theme.line([0, reach], [0, slope * reach], theme.HIGHLIGHT, width=1.2) | label,
        theme.line(x, curves.derrida, theme.DEFECT, name="network", width=3),
        *_single_degrees(
            {
                k: genotype.derrida(rule, genotype.at_degree(degrees, k), _COARSE, rho, conditions=conditions)
                for k in compared
            },
            theme.DEFECT,
        ),
    ]
    return theme.figure(traces, theme.unit_axis("defect now, δᵗ"), theme.unit_axis("defect next, ⟨δᵗ⁺¹⟩"))


def by_degree_figure(curves: Curves) -> Figure:
    """Draw HW and BS of each degree above the degree distribution."""
    degrees, highest = curves.degree, int(curves.degree[-1])
    if highest <= _MOST_DEGREES_TO_SCALE:
        shown = np.arange(min(degrees[0], 1), max(highest, 16) + 1)
        x = theme.axis("degree k", (shown[0] - 0.7, shown[-1] + 0.7), showgrid=False, anchor="y")
    else:  # hubs would squeeze everything else into a corner
        shown = degrees
        x = theme.axis("degree k (those that occur)", type="category", showgrid=False, nticks=8, anchor="y")
    weights, identity, neighbourhood = genotype.by_degree(population_of(curves), shown.tolist())
    shares = np.zeros(len(shown))
    shares[np.searchsorted(shown, degrees)] = curves.nodes / curves.nodes.sum()

    def bars(values: np.ndarray, colour: str, name: str, on_axis: str) -> Trace:
        colours = [theme.faded(colour, 1 if share else 0.3) for share in shares]
        hover = f"k = %{{x}}: {name} %{{y:.3f}}<extra></extra>"
        bar = {"type": "bar", "x": shown.tolist(), "y": theme.plain(values), "marker": {"color": colours}}
        return bar | {"yaxis": on_axis, "hovertemplate": hover}

    traces = [
        bars(shares, theme.NEUTRAL, "share of nodes", "y"),
        bars(identity + neighbourhood, theme.DEFECT, "BS", "y2"),
        bars(weights, theme.STATE, "HW", "y3"),
    ]
    return theme.figure(
        traces,
        x,
        theme.axis("P(k)", domain=[0, 0.22], rangemode="tozero", nticks=3),
        yaxis2=theme.axis("BS", domain=[0.3, 0.61], rangemode="nonnegative", nticks=4),
        yaxis3=theme.axis("HW", (0, 1), domain=[0.69, 1], tickvals=[0, 0.5, 1]),
        showlegend=False,
        bargap=0.15,
    )


def _single_degrees(by_degree: dict[int, np.ndarray], colour: str) -> list[Trace]:
    return [
        theme.line(_COARSE, values, theme.faded(colour, 0.75), name=f"k = {degree}", width=1.3, dash=dash)
        for (degree, values), dash in zip(by_degree.items(), cycle(theme.DASHES[1:]))
    ]


def _labelled(trace: Trace, text: str, height: float) -> Trace:
    position = "top right" if height < 0.9 else "bottom right"
    return trace | {"mode": "markers+text", "text": [text], "textposition": position}
