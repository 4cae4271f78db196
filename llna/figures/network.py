"""A network by itself, with its nodes coloured by a state or a measure."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from llna.figures import theme
from llna.figures.theme import Figure, Trace
from llna.networks import Network, Topology
from llna.networks.network import Edges
from llna.networks.positions import MOST_IN_SINGLE_FILE
from llna.studies.core.final_values import Floats

MOST_DRAWN_EDGES = 20_000
MOST_AS_VECTORS = 5000
RAMP = [[0, "#8FB0D6"], [0.35, "#C9B8C4"], [0.6, "#F0A04B"], [0.8, theme.DEFECT], [1, "#C0201A"]]

_LONGEST_LABEL = 60
_MOST_WATCHED_EDGES = 6000  # more would be a grey haze, and slow
_MAP_PIXELS, _BADGE_PIXELS = 350, 28  # about the map's side, and how far a badge stands from its node
_MOST_ARROWS = 2000
_ARROW_TIP = 0.7  # of the way along its edge, clear of the node and of the arrow that comes back
_BARB, _BARB_ANGLE = 0.016, 0.45  # of the picture's side; radians


def coloured_figure(network: Network, places: Floats, values: np.ndarray, title: str) -> Figure:
    """Draw the nodes by a state, if `values` are Booleans, or else by a measure with this `title`."""
    marker: dict[str, Any] = {"size": node_size(network), "line": {"width": 0}}
    if values.dtype == np.bool_:
        marker["color"] = np.where(values, theme.STATE, theme.faded(theme.NEUTRAL, 0.45)).tolist()
        readings = np.where(values, "alive", "dead").tolist()
    else:
        marker |= {"color": theme.plain(values), "colorscale": RAMP, "showscale": True, "colorbar": colour_bar(title)}
        readings = [f"{title} {value:.4g}" for value in values.tolist()]
    nodes = {"type": "scatter" if len(places) <= MOST_AS_VECTORS else "scattergl", "name": "nodes", "mode": "markers"}
    hover = [f"{node_name(label)}<br>{reading}" for label, reading in zip(network.labels, readings, strict=True)]
    nodes_at = nodes | {"x": places[:, 0].tolist(), "y": places[:, 1].tolist(), "marker": marker}
    return map_figure(
        network, network, places, nodes_at | {"hoverinfo": "text", "hovertext": hover, "showlegend": False}
    )


def map_figure(on: Topology | Network, network: Network, places: Floats, nodes: Trace, **layout: Any) -> Figure:
    """Return a trace of nodes over the network's edges, without axes."""
    edges = [_edges(on, network, places)] if network.n_edges <= MOST_DRAWN_EDGES else []
    hidden: dict[str, Any] = {"visible": False, "fixedrange": True, "constrain": "domain"}
    x, y = hidden | {"range": [-0.02, 1.02]}, hidden | {"range": [1.02, -0.02], "scaleanchor": "x"}
    return theme.figure([*edges, nodes], x, y, margin={"l": 0, "r": 0, "t": 14, "b": 0}, **layout)


def node_size(on: Topology | Network) -> float:
    """Return a node's diameter in pixels. Other layouts pack nodes closer than a grid."""
    return float(np.clip((300 if _torus_shape(on) else 220) / math.sqrt(on.n_nodes), 2.5, 18))


def colour_bar(title: str) -> dict[str, Any]:
    """Return the legend of a measure."""
    text = {"text": theme.as_text(title), "side": "right"}
    return {"title": text, "thickness": 12, "outlinewidth": 0, "xpad": 4, "len": 0.9, "exponentformat": "none"}


def node_name(label: object, longest: int = _LONGEST_LABEL) -> str:
    """Return a label as a figure shows it."""
    text = str(label)
    return theme.as_text(text if len(text) <= longest else f"{text[:longest]}…")


def badges(x: Floats, y: Floats, texts: list[str]) -> list[dict[str, Any]]:
    """Return a badge for each of some nodes, on the side where the others and their badges are farthest."""
    places = x + 1j * y
    offsets = _BADGE_PIXELS * np.exp(1j * np.pi * (np.arange(8) - 1) / 4)
    style = {"bgcolor": "white", "bordercolor": theme.NEUTRAL, "arrowcolor": theme.NEUTRAL, "arrowwidth": 1}
    placed: list[dict[str, Any]] = []
    taken = places * _MAP_PIXELS
    for index, (text, place) in enumerate(zip(texts, places.tolist(), strict=True)):
        options = place * _MAP_PIXELS + offsets
        room = np.abs(options[:, None] - np.delete(taken, index)).min(axis=1, initial=2 * _BADGE_PIXELS)
        taken, offset = np.append(taken, options[room.argmax()]), complex(offsets[room.argmax()])
        at = {"x": place.real, "y": place.imag, "ax": round(offset.real), "ay": round(offset.imag)}
        placed.append({"text": text, "arrowhead": 0} | at | style)
    return placed


def edge_ends(on: Topology | Network, network: Network, places: Floats) -> Floats:
    """Return [edge, end, (x, y)], without the edges that are short on a torus but would cross its whole picture."""
    shape = _torus_shape(on)
    if shape is None:
        return places[network.edges]
    cells = np.stack(np.divmod(network.edges, shape[1]), axis=-1)
    straight = np.abs(cells[:, 0] - cells[:, 1])
    shortest = np.minimum(straight, shape - straight)
    return places[network.edges[~((shortest < straight).any(axis=1) & (shortest <= 2).all(axis=1))]]


def watched_edges(on: Topology | Network, network: Network) -> Edges:
    """Return the edges that the player and a GIF draw.

    They are those that the positions do not imply: on a torus or a large ring, only the shortcuts.
    """
    edges = network.edges
    if isinstance(on, Topology) and (on.shape or (on.kind == "ring" and on.n > MOST_IN_SINGLE_FILE)):
        edges = shortcuts_of(on, network)
    return np.random.default_rng(0).permutation(edges)[:_MOST_WATCHED_EDGES]


def shortcuts_of(on: Topology, network: Network) -> Edges:
    """Return the edges that a torus or a ring has only because it is rewired."""
    edges, keys = network.edges, np.array([on.n, 1], np.int64)
    return edges[~np.isin(edges @ keys, replace(on, p=0).build().edges @ keys)] if on.p else edges[:0]


def with_arrows(ends: Floats, side: float = 1) -> Floats:
    """Return lines [line, end, (x, y)] in a picture of this side, with two barbs for each unless there are many."""
    if len(ends) > _MOST_ARROWS:
        return ends
    tails, heads = (ends[..., 0] + 1j * ends[..., 1]).T
    tips, lengths = tails + _ARROW_TIP * (heads - tails), np.minimum(_BARB * side, np.abs(heads - tails) / 4)
    backwards = np.angle(tails - heads) + np.array([[-_BARB_ANGLE], [_BARB_ANGLE]])
    barbs = np.column_stack((np.tile(tips, 2), (tips + lengths * np.exp(1j * backwards)).ravel()))
    return np.concatenate((ends, np.stack((barbs.real, barbs.imag), axis=-1)))


def _edges(on: Topology | Network, network: Network, places: Floats) -> Trace:
    ends = edge_ends(on, network, places)
    lines = with_arrows(ends) if network.directed else ends
    x, y = np.concatenate((lines, np.full((len(lines), 1, 2), np.nan)), axis=1).reshape(-1, 2).round(4).T
    opacity = float(np.clip(500 / (len(ends) + 1), 0.03, 0.45))
    return theme.line(x, y, theme.faded(theme.NEUTRAL, round(opacity, 2)), width=0.8)


def _torus_shape(on: Topology | Network) -> tuple[int, int] | None:
    return on.shape if isinstance(on, Topology) else None
