"""A small drawing of a network, in a time that does not grow with it."""

from collections import deque
from typing import Any

import numpy as np

from llna.networks import Network
from llna.networks.positions import positions

MOST_NODES = 400
MOST_EDGES = 2000
SIDE = 1000
LONGEST_LABEL = 24

_MOST_FOLLOWED = 8  # of a node's neighbours, or one hub would fill the drawing


def sketch(network: Network) -> dict[str, Any]:
    """Return places in a square of `SIDE` and the edges between them, for the network or a part of it."""
    nodes = _nearby_nodes(Network.from_graph(network, directed=False))
    number = np.full(network.n_nodes, -1)
    number[nodes] = np.arange(len(nodes))
    around = [number[network.neighbours[network.offsets[node] : network.offsets[node + 1]]] for node in nodes]
    if network.directed:
        pairs = [(other, own) for own, others in enumerate(around) for other in others[others >= 0].tolist()]
    else:
        pairs = [(own, other) for own, others in enumerate(around) for other in others[others > own].tolist()]
    edges = np.array(pairs)
    part = Network.from_edges(len(nodes), edges, directed=False)
    if len(edges) > MOST_EDGES:
        edges = np.random.default_rng(0).choice(edges, MOST_EDGES, replace=False)
    return {
        "side": SIDE,
        "places": np.rint(SIDE * positions(part, part)).astype(int).tolist(),
        "edges": edges.tolist(),
        "nodes": _about_nodes(network, nodes) if network.directed else None,
    }


def _about_nodes(network: Network, nodes: list[int]) -> list[dict[str, Any]]:
    """Return what pointing at each node tells. The counts are of the whole network, and not of the drawn part."""
    counts = zip(nodes, network.degrees[nodes].tolist(), network.out_degrees[nodes].tolist(), strict=True)
    return [
        {"label": str(network.labels[node])[:LONGEST_LABEL], "heard": heard, "listeners": listeners}
        for node, heard, listeners in counts
    ]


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
