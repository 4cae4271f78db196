"""Edge lists of the six topologies. The arguments have been validated by `Topology`.

What is random comes as a stack [network, edge, end], with one network for each of the `streams`.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel, piece
from llna.networks.components import Edges, component_roots, spanning_forest
from llna.randomness import Stream, below, peek_uniforms, skip

Step = tuple[int, int]  # rows and columns
Indices = NDArray[np.intp]
Streams = NDArray[np.uint64]  # [network, word]
# Edge numbers plus one, by open addressing. The entry of an edge that has moved stays, and no longer matches.
EdgeSet = NDArray[np.int32]

_UNDECIDED = -1
_REWIRING_ATTEMPTS = 100  # in a nearly complete network an edge may have nowhere to go
_MOST_DRAWS_PER_EDGE = 2 * (1 + _REWIRING_ATTEMPTS)
_DRAWN_AHEAD = 1536


@lru_cache(maxsize=64)
def torus_steps(degree: int) -> tuple[Step, ...]:
    """Return the (row, column) steps to the nearest cells, one of each opposite pair."""
    reach = math.isqrt(degree) + 1
    steps = [(row, column) for row in range(reach) for column in range(-reach, reach) if (row, column) > (0, 0)]
    steps.sort(key=lambda step: (step[0] ** 2 + step[1] ** 2, step[0], -step[1]))
    return tuple(steps[: (degree + 1) // 2])


def torus(rows: int, columns: int, degree: int) -> Edges:
    """Return a lattice on a torus, numbered row by row."""
    return _regular(rows, columns, torus_steps(4 * degree if degree % 2 else degree), degree)


def ring(n: int, degree: int) -> Edges:
    """Return a ring in which each node is linked to its nearest neighbours."""
    if degree == n - 1:  # the step half-way round would be taken from both sides
        return _clique(n)
    return _regular(1, n, [(0, step + 1) for step in range(degree // 2 + 2)], degree)


def _clique(n: int) -> Edges:
    return np.column_stack(np.triu_indices(n, 1)).astype(np.int32)


def _regular(rows: int, columns: int, nearest: Sequence[Step], degree: int) -> Edges:
    """Link each node by the nearest steps. For an odd degree, half of the nodes take one further step."""
    n, steps, further = rows * columns, list(nearest[: degree // 2]), nearest[degree // 2 :]
    takes_further = np.zeros(n, np.int8)
    if degree % 2 and n % 2:  # the nodes cannot be paired, so only the mean degree can be right
        steps.append(further[0])
        takes_further[1::2] = 1
    elif degree % 2:
        steps.append(next(step for step in further if _can_pair(rows, columns, step)))
        takes_further[:] = _UNDECIDED
    edges = np.empty((n * degree // 2, 2), np.int32)
    _link_by_steps(rows, columns, np.array(steps, np.int64), degree, takes_further, edges)
    return edges


def _can_pair(rows: int, columns: int, step: Step) -> bool:
    """Return whether a step, repeated, goes round in cycles of even length, and reaches at most half-way round."""
    parts = list(zip(step, (rows, columns), strict=True))
    cycle = math.lcm(*(side // math.gcd(part, side) for part, side in parts))
    return cycle % 2 == 0 and all(2 * abs(part) <= side for part, side in parts)


@kernel
def _link_by_steps(
    rows: int, columns: int, steps: NDArray[np.int64], degree: int, takes_further: NDArray[np.int8], edges: Edges
) -> None:
    edge = 0
    for row in range(rows):
        for column in range(columns):
            node = row * columns + column
            # Every other node along a cycle of the last step takes it, which gives each of them one such link.
            walker, takes = node, node % 2
            while takes_further[walker] == _UNDECIDED:
                takes_further[walker], takes = takes, 1 - takes
                walker = _reached(rows, columns, walker // columns, walker % columns, steps[-1, 0], steps[-1, 1])
            for step in range(degree // 2 + takes_further[node]):
                other = _reached(rows, columns, row, column, steps[step, 0], steps[step, 1])
                edges[edge, 0], edges[edge, 1] = (node, other) if node < other else (other, node)
                edge += 1


@piece
def _reached(rows: int, columns: int, row: int, column: int, down: int, right: int) -> int:
    row, column = row + down, column + right
    row -= rows * (row >= rows)
    column += columns * (column < 0) - columns * (column >= columns)
    return row * columns + column


def rewire(n: int, regular: Edges, p: float, streams: Streams, *, both_ends: bool) -> Edges:
    """Move each edge's higher end, or each of its ends, to a random node with probability `p`."""
    edges = np.repeat(regular[None], len(streams), axis=0) if len(streams) > 1 else regular[None]
    if p > 0:
        at_first = _empty_set((2 + both_ends) * len(regular))
        _rewire_each(
            n, edges, p, 0 if both_ends else 1, at_first, np.empty_like(at_first), streams, np.empty(_DRAWN_AHEAD)
        )
    return edges


@kernel
def _rewire_each(
    n: int, edges: Edges, p: float, first_moving_end: int, at_first: EdgeSet, present: EdgeSet,
    streams: Streams, ahead: NDArray[np.float64],
) -> None:  # fmt: skip
    for edge in range(edges.shape[1]):
        _enter(at_first, edges[0], edge, np.int64(edges[0, edge, 0]), np.int64(edges[0, edge, 1]))
    for index in range(len(edges) - 1):
        for place in range(len(present)):
            present[place] = at_first[place]
        _rewire(n, edges[index], p, first_moving_end, present, streams[index], ahead)
    _rewire(n, edges[len(edges) - 1], p, first_moving_end, at_first, streams[len(edges) - 1], ahead)


@piece
def _rewire(
    n: int, edges: Edges, p: float, first_moving_end: int, present: EdgeSet, stream: Stream, ahead: NDArray[np.float64]
) -> None:
    """Work out the stream's next numbers `ahead`, many at once, so that no decision waits for its draw."""
    used = len(ahead)
    for edge in range(len(edges)):
        if used > len(ahead) - _MOST_DRAWS_PER_EDGE:
            skip(stream, used if edge else 0)
            peek_uniforms(stream, ahead)
            used = 0
        for end in range(first_moving_end, 2):
            used += 1
            if ahead[np.uint64(used - 1)] < p:
                kept = np.int64(edges[edge, 1 - end])
                for _ in range(_REWIRING_ATTEMPTS):
                    target = np.int64(ahead[np.uint64(used)] * n)
                    used += 1
                    if target != kept and _enter(present, edges, edge, kept, target):
                        edges[edge, end] = target
                        break
    skip(stream, used)


def planted_partition(n: int, n_edges: int, communities: int, n_between: int, streams: Streams) -> Edges:
    """Return random edges, `n_between` of them between communities. One community gives G(n, m)."""
    edges = np.empty((len(streams), n_edges, 2), np.int32)
    _draw_each(n, communities, n_between, edges, _empty_set(2 * n_edges), streams)  # roomy: few collisions
    return edges


@kernel
def _draw_each(n: int, communities: int, n_between: int, edges: Edges, present: EdgeSet, streams: Streams) -> None:
    for index in range(len(edges)):
        for place in range(len(present) if index else 0):
            present[place] = 0
        _draw_edges(n, communities, n_between, edges[index], present, streams[index])


@piece
def _draw_edges(n: int, communities: int, n_between: int, edges: Edges, present: EdgeSet, stream: Stream) -> None:
    edge = 0
    while edge < len(edges):
        first = below(stream, n)
        community = first * communities // n
        start, stop = -(-community * n // communities), -(-(community + 1) * n // communities)
        if edge < n_between:
            second = (stop + below(stream, n - (stop - start))) % n
        else:
            second = start + below(stream, stop - start)
        if first != second and _enter(present, edges, edge, np.int64(first), np.int64(second)):
            edges[edge, 0], edges[edge, 1] = first, second
            edge += 1


def barabasi_albert(n: int, degree: int, streams: Streams) -> Edges:
    """Return a network grown by preferential attachment from a clique, which makes the mean degree exact."""
    edges = np.empty((len(streams), n * degree // 2, 2), np.int32)
    clique = _clique(degree + 1)
    edges[:, : len(clique)] = clique
    _attach_each(degree, edges, np.zeros((len(streams), n), np.int32), streams)
    return edges


@kernel
def _attach_each(degree: int, edges: Edges, last_chosen_by: NDArray[np.int32], streams: Streams) -> None:
    for index in range(len(edges)):
        _attach(degree, edges[index], last_chosen_by[index], streams[index])


@piece
def _attach(degree: int, edges: Edges, last_chosen_by: NDArray[np.int32], stream: Stream) -> None:
    for node in range(degree + 1, len(last_chosen_by)):
        earlier = edge = node * degree // 2
        while edge < (node + 1) * degree // 2:
            end = below(stream, 2 * earlier)  # a random end of an edge is a node drawn by degree
            target = edges[end >> 1, end & 1]
            if last_chosen_by[target] != node:
                last_chosen_by[target] = node
                edges[edge, 0], edges[edge, 1] = target, node
                edge += 1


def connect(n: int, edges: Edges, streams: Streams, communities: int = 1) -> Edges:
    """Join every stray component to the largest by moving an edge that lies on a cycle.

    Where it can, it takes an edge from within a community and puts it within one, which keeps the share between them.
    """
    # Small networks are mostly connected, which is quicker to see than which edges are spare. A large one comes alone.
    doubtful = np.flatnonzero(component_roots(n, edges).any(axis=1)) if len(edges) > 1 else [0]
    for index in doubtful:
        roots, is_spare = spanning_forest(n, edges[index])
        if roots.any():
            _join_strays(edges[index], roots, is_spare, streams[index], communities)
    return edges


def _join_strays(
    edges: Edges, roots: NDArray[np.int32], is_spare: NDArray[np.bool_], stream: Stream, communities: int
) -> None:
    n = len(roots)
    largest = np.bincount(roots).argmax()
    strays = np.flatnonzero((roots == np.arange(n)) & (roots != largest))  # the roots of the smaller components
    mainland = np.flatnonzero(roots == largest)  # the nodes of the largest
    spare = np.flatnonzero(is_spare)
    ends = edges[spare].astype(np.int64) * communities // n
    inside = spare[ends[:, 0] == ends[:, 1]]
    homes = mainland * communities // n
    reach = np.column_stack([np.searchsorted(homes, strays * communities // n, side) for side in ("left", "right")])
    reach[reach[:, 0] == reach[:, 1]] = 0, len(mainland)
    _move_spare_edges(edges, inside if len(inside) >= len(strays) else spare, strays, mainland, reach, stream)


@kernel
def _move_spare_edges(
    edges: Edges, spare: Indices, strays: Indices, mainland: Indices, reach: Indices, stream: Stream
) -> None:
    for moved in range(len(strays)):
        pick = moved + below(stream, len(spare) - moved)
        edge, spare[pick] = spare[pick], spare[moved]
        anchor = mainland[reach[moved, 0] + below(stream, reach[moved, 1] - reach[moved, 0])]
        edges[edge, 0], edges[edge, 1] = strays[moved], anchor


def _empty_set(most_entries: int) -> EdgeSet:
    return np.zeros(1 << (most_entries * 3 // 2).bit_length(), np.int32)


@piece
def _enter(present: EdgeSet, edges: Edges, edge: int, first: np.int64, second: np.int64) -> bool:
    """Note that an edge is about to join two nodes, unless one does already. Return whether none does."""
    low, high, wrap = min(first, second), max(first, second), len(present) - 1
    key = low << 32 | high
    place = ((key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32) & wrap
    while present[np.uint64(place)]:
        listed = np.uint64(present[np.uint64(place)] - 1)
        one, other = edges[listed, 0], edges[listed, 1]
        if (min(one, other) == low) & (max(one, other) == high):
            return False
        place = (place + 1) & wrap
    present[np.uint64(place)] = edge + 1
    return True
