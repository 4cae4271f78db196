"""Where each node's state lies in memory.

Nodes are placed in order of degree, so that one loop serves a whole group. A node takes a byte (8 lanes), a word
(64 lanes) or a whole vector. Narrow nodes share a vector, so their groups are filled up with ghosts, which nothing
reads and `real` masks out. The place after the last vector stays dead, and pads lists of neighbours.
"""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from llna.engine.loops import BATCH, MAX_CIRCUIT_DEGREE
from llna.jit import VECTOR_BYTES, kernel
from llna.networks import Network

DEGREE, FIRST_PLACE, N_PLACES, FIRST_NEIGHBOUR = range(4)  # the columns of `groups`

Words = NDArray[np.uint64]


class Layout(NamedTuple):
    """A network arranged for the kernels."""

    node_bytes: int
    n_vectors: int
    groups: NDArray[np.int64]
    places: NDArray[np.uint32]  # of each node's first byte or word
    neighbours: NDArray[np.uint32]  # their places, ordered [vector, neighbour, node of the vector]
    real: Words
    real_stride: int  # 0 where one vector masks all


def aligned_words(*shape: int) -> Words:
    """Return zeroed words that start on a cache line."""
    size = math.prod(shape)
    raw = np.zeros(size + 8, np.uint64)
    start = -raw.ctypes.data % 64 // 8
    return raw[start : start + size].reshape(shape)


def state_words(n_vectors: int) -> int:
    """Return the length of a state buffer: room for the dead place, in whole batches."""
    return (n_vectors // BATCH + 1) * BATCH * VECTOR_BYTES // 8


_layouts: WeakKeyDictionary[Network, dict[int, Layout]] = WeakKeyDictionary()


def layout_of(network: Network, node_bytes: int) -> Layout:
    """Return the network's layout, which is kept for as long as the network lives."""
    known = _layouts.setdefault(network, {})
    if node_bytes not in known:
        known[node_bytes] = _arrange(network, node_bytes)
    return known[node_bytes]


def _arrange(network: Network, node_bytes: int) -> Layout:
    per_vector, unit = VECTOR_BYTES // node_bytes, max(node_bytes // 8, 1)
    histogram = np.bincount(network.degrees)
    rows, n_places, n_neighbours = [], 0, 0
    for degree in np.flatnonzero(histogram).tolist():
        is_hub = degree > MAX_CIRCUIT_DEGREE
        size = _round_up(int(histogram[degree]), 1 if is_hub else per_vector)
        rows.append((degree, n_places, size, n_neighbours))
        n_places += size
        n_neighbours += size * _round_up(degree, BATCH if is_hub else 1)
    groups, n_vectors = np.array(rows, np.int64), _round_up(n_places, per_vector) // per_vector

    group_of_degree = np.cumsum(histogram > 0) - 1
    places = np.empty(network.n_nodes, np.uint32)
    neighbours = np.full(n_neighbours, n_vectors * per_vector * unit, np.uint32)
    cursors = groups[:, FIRST_PLACE].copy()
    _place(network.offsets, network.neighbours, groups, group_of_degree, per_vector, unit, cursors, places, neighbours)

    if per_vector == 1:
        real = aligned_words(unit)
        real[:] = ~np.uint64(0)
    else:
        real = aligned_words(state_words(n_vectors))
        real.view(f"i{node_bytes}")[places] = -1
    return Layout(node_bytes, n_vectors, groups, places, neighbours, real, int(per_vector > 1))


@kernel
def _place(
    offsets: NDArray[np.int64],
    adjacent: NDArray[np.int32],
    groups: NDArray[np.int64],
    group_of_degree: NDArray[np.int64],
    per_vector: int,
    unit: int,
    cursors: NDArray[np.int64],
    places: NDArray[np.uint32],
    neighbours: NDArray[np.uint32],
) -> None:
    for node in range(len(places)):
        group = group_of_degree[offsets[node + 1] - offsets[node]]
        places[node] = cursors[group] * unit
        cursors[group] += 1
    for node in range(len(places)):
        degree = offsets[node + 1] - offsets[node]
        group = group_of_degree[degree]
        rank = places[node] // unit - groups[group, FIRST_PLACE]
        if degree > MAX_CIRCUIT_DEGREE:
            first, stride = rank * ((degree + BATCH - 1) // BATCH * BATCH), 1
        else:
            in_vector = rank & (per_vector - 1)
            first, stride = (rank - in_vector) * degree + in_vector, per_vector
        for j in range(degree):
            neighbours[groups[group, FIRST_NEIGHBOUR] + first + j * stride] = places[adjacent[offsets[node] + j]]


def split(layout: Layout, parts: int) -> list[Layout]:
    """Return layouts that each update a share of every group, so that threads get equal work."""
    degrees, sizes = layout.groups[:, DEGREE], layout.groups[:, N_PLACES]
    is_hub = degrees > MAX_CIRCUIT_DEGREE
    grain = np.where(is_hub, 1, VECTOR_BYTES // layout.node_bytes)
    listed = np.where(is_hub, -(-degrees // BATCH) * BATCH, degrees)
    turn = np.arange(len(sizes)) % parts  # lone hubs go to the threads in turn
    shares = []
    for part in range(parts):
        share = (part + turn) % parts
        start, stop = (sizes // grain * edge // parts * grain for edge in (share, share + 1))
        groups = layout.groups.copy()
        groups[:, FIRST_PLACE] += start
        groups[:, N_PLACES] = stop - start
        groups[:, FIRST_NEIGHBOUR] += start * listed
        shares.append(layout._replace(groups=groups))
    return shares


def _round_up(number: int, multiple: int) -> int:
    return -(-number // multiple) * multiple
