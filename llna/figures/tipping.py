"""Who tips a network: the chosen nodes on its map, and the reach of so many under the search and each ranking."""

from functools import partial
from itertools import cycle

import numpy as np

from llna.figures import theme
from llna.figures.network import MOST_AS_VECTORS, badges, map_figure, node_name, node_size
from llna.figures.theme import Figure, Trace
from llna.networks import Network
from llna.networks.positions import positions
from llna.rankings import name_of, title_of
from llna.studies.core.final_values import Floats
from llna.studies.core.study import Plots
from llna.studies.tipping.result import SEARCH, Tipping

MOST_NAMED = 12  # more would hide the map

_RANKING_COLOURS = ("#3E8FD0", "#E69F00", "#009E73", "#9467BD", "#7F9A2B", "#1B9AAA")
_ROOM_BEYOND_THE_LAST = 1.15
_MOST_POINTS_MARKED = 40


def tipping_plots(result: Tipping) -> Plots:
    """Return what `.plot()` offers."""

    def on_the_network() -> Figure:
        network = result.request.ensemble().network(0)
        return chosen_figure(result, network, positions(result.request.on, network))

    return {"nodes": on_the_network, "reach": partial(reach_figure, result)}


def chosen_figure(result: Tipping, network: Network, places: Floats) -> Figure:
    """Draw the network with the chosen nodes standing out, and name them if they are few."""
    size, chosen, order = node_size(result.request.on), result.positions, np.argsort(result.chosen, kind="stable")
    is_chosen = result.chosen[order] == 1
    colours = np.where(is_chosen, theme.HIGHLIGHT, theme.faded(theme.NEUTRAL, 0.55))
    sizes = np.where(is_chosen, size + 2, size * 0.6).round(1)
    nodes = {
        "type": "scatter" if len(order) <= MOST_AS_VECTORS else "scattergl",
        "name": "nodes",
        "mode": "markers",
        "x": places[order, 0].tolist(),
        "y": places[order, 1].tolist(),
        "marker": {"size": sizes.tolist(), "color": colours.tolist(), "opacity": 1, "line": {"width": 0}},
        "hoverinfo": "text",
        "hovertext": [
            node_name(network.labels[node]) + ("<br>chosen" if result.chosen[node] else "") for node in order
        ],
        "showlegend": False,
    }
    named = chosen if len(chosen) <= MOST_NAMED else []
    names = badges(places[named, 0], places[named, 1], [node_name(network.labels[node], 14) for node in named])
    return map_figure(result.request.on, network, places, nodes, annotations=names)


def reach_figure(result: Tipping) -> Figure:
    """Draw the reach against the number of nodes, as far as the last method needs to meet the target."""
    request, curves = result.request, result.curves
    needed = [size for size in result.needed.values() if size is not None]
    last = request.most
    if len(needed) == len(curves):
        last = min(last, int(max(needed) * _ROOM_BEYOND_THE_LAST) + 1)
    traces = [theme.line([0, last], [request.target] * 2, theme.NEUTRAL, width=1, dash="dot")]
    colours = cycle(_RANKING_COLOURS)
    for ranking in request.rankings:
        colour = theme.NEUTRAL if ranking == "random" else next(colours)
        traces.append(_curve(curves[name_of(ranking)], last, colour, f"by {title_of(ranking)}", 2))
    searched = _curve(curves[SEARCH], last, theme.HIGHLIGHT, "search", 3)
    answer = theme.markers([len(result.positions)], [result.reach], theme.HIGHLIGHT, size=12)
    x = theme.axis("nodes held" if request.how == "hold" else "nodes seeded", range=[0, max(last, 1)])
    y = theme.axis("reach", range=list(theme.UNIT_RANGE), tickformat=".0%")
    return theme.figure([*traces, searched | {"legendrank": 0}, answer], x | ({"dtick": 1} if last < 8 else {}), y)


def _curve(curve: dict[int, float], last: int, colour: str, name: str, width: float) -> Trace:
    line = theme.line(list(curve), list(curve.values()), colour, name=name, width=width)
    line["line"]["shape"] = "hv"  # a slope between two sizes would seem to pass the search's steps
    is_sparse = sum(size <= last for size in curve) <= _MOST_POINTS_MARKED
    return line | ({"mode": "lines+markers", "marker": {"size": 5}} if is_sparse else {})
