"""Connected components, by union and find."""

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel, piece

Edges = NDArray[np.int32]  # shape [edges, 2]


def component_roots(n_nodes: int, edges: Edges) -> NDArray[np.int32]:
    """Return each node's component, named by its lowest node. For a stack of edge lists, that is a stack too."""
    roots = np.empty((*edges.shape[:-2], n_nodes), np.int32)
    _find_components(edges if edges.ndim > 2 else edges[None], np.atleast_2d(roots))
    return roots


@kernel
def _find_components(all_edges: Edges, roots: NDArray[np.int32]) -> None:
    for index in range(len(all_edges)):
        edges, parent = all_edges[index], roots[index]
        for node in range(len(parent)):
            parent[node] = node
        # Hanging each node under a lower neighbour leaves few trees, so that most edges then lie within one.
        for edge in range(len(edges)):
            one, other = np.uint32(edges[edge, 0]), np.uint32(edges[edge, 1])
            parent[max(one, other)] = min(parent[one], parent[other])
        _point_at_roots(parent)
        for edge in range(len(edges)):
            one, other = np.uint32(edges[edge, 0]), np.uint32(edges[edge, 1])
            if parent[one] != parent[other]:
                first, second = _root(parent, one), _root(parent, other)
                parent[one] = parent[other] = parent[max(first, second)] = min(first, second)
        _point_at_roots(parent)


@piece
def _root(parent: NDArray[np.int32], node: np.uint32) -> np.uint32:
    while np.uint32(parent[node]) != node:
        parent[node] = parent[np.uint32(parent[node])]
        node = np.uint32(parent[node])
    return node


@piece
def _point_at_roots(parent: NDArray[np.int32]) -> None:
    for node in range(len(parent)):  # parents are lower, so they already point at their roots
        parent[node] = parent[np.uint32(parent[node])]


def spanning_forest(n_nodes: int, edges: Edges) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Return each node's component, and which edges are spare: all of them can go without splitting one."""
    roots, spare = np.arange(n_nodes, dtype=np.int32), np.empty(len(edges), np.bool_)
    _union_find(edges, roots, spare)
    return roots, spare


@kernel
def _union_find(edges: Edges, parent: NDArray[np.int32], spare: NDArray[np.bool_]) -> None:
    for edge in range(len(edges)):
        # Two steps up mostly reach the root, without a branch to mispredict.
        first = _root(parent, np.uint32(parent[np.uint32(parent[np.uint32(edges[edge, 0])])]))
        second = _root(parent, np.uint32(parent[np.uint32(parent[np.uint32(edges[edge, 1])])]))
        spare[edge] = first == second
        parent[max(first, second)] = min(first, second)
    _point_at_roots(parent)
