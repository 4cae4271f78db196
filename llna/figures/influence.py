"""The damage that each node does: on the network, and against the node's degree and PageRank."""

from functools import partial
from typing import Any

import numpy as np

from llna.checks import InputError
from llna.figures import theme
from llna.figures.network import MOST_AS_VECTORS, RAMP, badges, colour_bar, map_figure, node_name, node_size
from llna.figures.theme import Figure, Trace
from llna.networks import Network, Topology
from llna.networks.positions import positions
from llna.studies.core.final_values import Floats
from llna.studies.core.study import Plots
from llna.studies.influence import Influence

NUMBERED_RANKS = 5
MOST_BADGES = 8  # more would hide the map

_LOGARITHMIC_SPREAD = 30
_SPOTS = (200, 100)


def influence_plots(result: Influence) -> Plots:
    """Return what `.plot()` offers."""
    if np.isnan(result.damage).all():
        raise InputError(f"There is nothing to draw. {result.remarks()[0]}")

    def on_the_network() -> Figure:
        network = result.request.ensemble().network(0)
        return network_figure(result, network, positions(result.request.on, network))

    against: Plots = {measure: partial(damage_figure, result, measure) for measure in result.measures}
    return {"damage": on_the_network, **against}


def ranking(result: Influence) -> np.ndarray:
    """Return the nodes, the most damaging first."""
    return np.argsort(-result.damage, kind="stable")


def shared_ranks(result: Influence) -> np.ndarray:
    """Return each node's rank: one more than the nodes that do more damage, so that ties read 1, 1, 3."""
    return np.searchsorted(np.sort(-result.damage), -result.damage) + 1


def numbered_nodes(result: Influence) -> np.ndarray:
    """Return the leading nodes that get a badge. Tied nodes all get one, or none does."""
    ranked, ranks = ranking(result), shared_ranks(result)
    last_of_tie = np.searchsorted(np.sort(ranks), ranks, side="right")
    is_numbered = (ranks <= NUMBERED_RANKS) & (last_of_tie <= MOST_BADGES) & (result.damage > result.damage.min())
    return ranked[is_numbered[ranked]]


def network_figure(result: Influence, network: Network, places: Floats) -> Figure:
    """Draw the network with its nodes coloured and sized by damage, and number the most damaging ones."""
    (x, y), size = places.T, node_size(result.request.on)
    nodes = _nodes(result, ranking(result), x, y, size * 0.6 + (size * 0.4 + 3) * _shares(result.damage))
    nodes["marker"] |= {"showscale": True, "colorbar": colour_bar("damage")}
    return map_figure(result.request.on, network, places, nodes, annotations=_numbers(result, x, y))


def damage_figure(result: Influence, measure: str) -> Figure:
    """Draw each node's damage against one of the result's measures. A node without a score is left out."""
    values = result.measures[measure]
    is_scored = ~np.isnan(values)
    values = np.where(is_scored, values, values[is_scored.argmax()])
    scale: dict[str, Any] = {}
    if values.min() > 0 and values.max() > _LOGARITHMIC_SPREAD * values.min():
        scale = {"type": "log", "dtick": "D2", "minorloglabels": "complete"}
    elif measure == "degree" and np.ptp(values) < 8:
        scale = {"dtick": 1}
    elif not np.ptp(values):
        scale = {"range": [0, 2 * float(values[0]) or 1]}
    shown = _uncovered(result, np.log(values) if "type" in scale else values)
    sizes = np.full(len(values), 8.0 if len(values) <= 200 else 5.0)
    nodes = _nodes(result, shown[is_scored[shown]], values, result.damage, sizes)
    title = result.measure_titles[measure]
    x = theme.axis("degree k" if title == "degree" else theme.as_text(title), exponentformat="none", **scale)
    return theme.figure([nodes], x, theme.axis("damage", rangemode="tozero", exponentformat="none"))


def _uncovered(result: Influence, x: np.ndarray) -> np.ndarray:
    """Return the nodes by rank. Of very many, keep one for each spot of the plot, since it covers the others."""
    ranked = ranking(result)
    if len(ranked) <= MOST_AS_VECTORS:
        return ranked
    spots = [
        np.round(_shares(values[ranked]) * count) for values, count in zip((x, result.damage), _SPOTS, strict=True)
    ]
    return ranked[np.sort(np.unique(spots, axis=1, return_index=True)[1])]


def _shares(values: np.ndarray) -> Floats:
    return (values - values.min()) / (np.ptp(values) or 1)


def _nodes(result: Influence, ranked: np.ndarray, x: np.ndarray, y: np.ndarray, sizes: Floats) -> Trace:
    order, labels = ranked[::-1], result.labels  # the most damaging lie on top
    low, high = float(result.damage.min()), float(result.damage.max())
    colours = {"color": result.damage[order].tolist(), "colorscale": RAMP}
    limits = {"cmin": low, "cmax": high} if high > low else {"cmin": 0, "cmax": 2 * high or 1}
    return {
        "type": "scatter" if len(order) <= MOST_AS_VECTORS else "scattergl",
        "name": "nodes",
        "mode": "markers",
        "x": x[order].tolist(),
        "y": y[order].tolist(),
        "marker": {"size": sizes[order].round(1).tolist(), "opacity": 0.95, "line": {"width": 0}} | colours | limits,
        "hoverinfo": "text",
        "hovertext": [
            f"{node_name(labels[node])}<br>damage {result.damage[node]:.3g}<br>"
            f"{result.degree_name} {result.degree[node]:,}, PageRank {result.pagerank[node]:.3g}"
            for node in order
        ],
        "showlegend": False,
    }


def _numbers(result: Influence, x: Floats, y: Floats) -> list[dict[str, Any]]:
    leaders, ranks = numbered_nodes(result), shared_ranks(result)
    texts = [f"<b>#{ranks[node]}</b>" for node in leaders]
    if not isinstance(result.request.on, Topology):
        texts = [f"{text} {node_name(result.labels[node], 14)}" for text, node in zip(texts, leaders, strict=True)]
    return badges(x[leaders], y[leaders], texts)
