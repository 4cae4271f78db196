"""A small drawing of a network, in a time that does not grow with it."""

from collections import deque
from typing import Any

import numpy as np

from llna.networks import Network
from llna.networks.positions import positions

MOST_NODES = 400
MOST_EDGES = 2000
SIDE = 1000

_MOST_FOLLOWED = 8  # of a node's neighbours, or one hub would fill the drawing


def sketch(network: Network) -> dict[str, Any]:
    """Return places in a square of `SIDE` and the edges between them, for the network or a part of it."""
    nodes = _nearby_nodes(network)
    number = np.full(network.n_nodes, -1)
    number[nodes] = np.arange(len(nodes))
    around = [number[network.neighbours[network.offsets[node] : network.offsets[node + 1]]] for node in nodes]
    edges = np.array([(own, other) for own, others in enumerate(around) for other in others[others > own].tolist()])
    part = Network.from_edges(len(nodes), edges)
    if len(edges) > MOST_EDGES:
        edges = np.random.default_rng(0).choice(edges, MOST_EDGES, replace=False)
    return {"side": SIDE, "places": np.rint(SIDE * positions(part, part)).astype(int).tolist(), "edges": edges.tolist()}


def _nearby_nodes(network: Network) -> list[int]:
    """Walk outwards from the best-connected node, and from the next whenever the walk runs out."""
    if network.n_nodes <= MOST_NODES:
        return list(range(network.n_nodes))
    starts = iter(np.argsort(-network.degrees, kind="stable"))
    found: set[int] = set()
    waiting: deque[int] = deque()
    while len(found) < MOST_NODES:
        node = waiting.popleft() if waiting else int(next(starts))
        if node not in found:
            found.add(node)
            waiting.extend(
                network.neighbours[network.offsets[node] : network.offsets[node + 1]][:_MOST_FOLLOWED].tolist()
            )
    return sorted(found)
