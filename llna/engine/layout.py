"""Where each node's state lies in memory.

Nodes that have one table form a group, which one loop serves. So they are placed by degree, and then by their part of
a mixture. A node takes a byte (8 lanes), a word (64 lanes) or a whole vector. Narrow nodes share a vector, so their
groups are filled up with ghosts, which nothing reads and `real` masks out. The place after the last vector stays dead,
and pads lists of neighbours.
"""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from llna.engine.loops import BATCH, MAX_CIRCUIT_DEGREE
from llna.jit import VECTOR_BYTES, kernel, piece
from llna.networks import Network
from llna.networks.stack import Stack
from llna.rule.followers import Parts

DEGREE, FIRST_PLACE, N_PLACES, FIRST_NEIGHBOUR, PART = _COLUMNS = range(5)  # of `groups`
WORD_BYTES = 8
_CACHE_LINE_BYTES = 64

Words = NDArray[np.uint64]


class Layout(NamedTuple):
    """Networks arranged for the kernels. Each array has a row for each network, unless `one_of` has picked one."""

    node_bytes: int
    n_vectors: int  # of the network that needs most
    state_words: int  # the length of a state, with the dead place
    groups: NDArray[np.int64]
    places: NDArray[np.uint32]  # of each node's first byte or word
    neighbours: NDArray[np.uint32]  # their places, ordered [vector, neighbour, node of the vector]
    real: Words
    real_stride: int  # 0 where one vector masks all


def one_of(layout: Layout, index: int) -> Layout:
    """Return the layout of one of the networks."""
    return Layout(
        layout.node_bytes, layout.n_vectors, layout.state_words,
        layout.groups[index], layout.places[index], layout.neighbours[index], layout.real[index], layout.real_stride,
    )  # fmt: skip


def aligned_words(*shape: int) -> Words:
    """Return zeroed words that start on a cache line."""
    size = math.prod(shape)
    raw = np.zeros(size + _CACHE_LINE_BYTES // WORD_BYTES, np.uint64)
    start = -raw.ctypes.data % _CACHE_LINE_BYTES // WORD_BYTES
    return raw[start : start + size].reshape(shape)


_layouts: WeakKeyDictionary[Stack, dict[int, Layout]] = WeakKeyDictionary()


def layout_of(networks: Network | Stack, node_bytes: int, parts: Parts | None = None) -> Layout:
    """Return the networks' layout. Without a mixture's `parts`, it is kept for as long as they live."""
    stack = Stack.of(networks)
    if parts is not None:
        return _arrange(stack, node_bytes, parts, int(parts.max()) + 1)
    known = _layouts.setdefault(stack, {})
    if node_bytes not in known:
        known[node_bytes] = _arrange(stack, node_bytes, np.zeros((1, stack.n_nodes), np.uint16), 1)
    return known[node_bytes]


def _arrange(stack: Stack, node_bytes: int, parts: Parts, n_parts: int) -> Layout:
    per_vector = VECTOR_BYTES // node_bytes
    count, n_ends = stack.neighbours.shape
    n = stack.n_nodes
    most_degrees = math.isqrt(2 * n_ends) + 2  # more than there can be different ones
    groups = np.zeros((count, min(n_parts * most_degrees, n), len(_COLUMNS)), np.int64)
    n_kinds = n if n_parts == 1 else n_parts * (int(stack.degrees.max()) + 1)
    sizes, scratch = np.zeros(3, np.int64), np.empty(n_kinds, np.int64)
    _group(stack.offsets, parts, n_parts, per_vector, scratch, groups, sizes)
    n_groups, n_places, n_neighbours = sizes.tolist()
    n_vectors = -(-n_places // per_vector)
    state_words = (n_vectors // BATCH + 1) * BATCH * VECTOR_BYTES // WORD_BYTES  # in whole batches
    real = aligned_words(count, state_words if per_vector > 1 else VECTOR_BYTES // WORD_BYTES)
    real[:] = 0 if per_vector > 1 else ~np.uint64(0)
    places = np.empty((count, n), np.uint32)
    neighbours = np.full((count, n_neighbours), n_vectors * VECTOR_BYTES // min(node_bytes, 8), np.uint32)
    groups = groups[:, :n_groups].copy()
    layout = Layout(node_bytes, n_vectors, state_words, groups, places, neighbours, real, int(per_vector > 1))
    _place(stack.offsets, stack.neighbours, parts, n_parts, layout, scratch, np.empty(n_groups, np.int64))
    return layout


@piece
def _round_up(number: int, multiple: int) -> int:
    return (number + multiple - 1) // multiple * multiple


@kernel
def _group(
    offsets: NDArray[np.int64],
    all_parts: Parts,
    n_parts: int,
    per_vector: int,
    histogram: NDArray[np.int64],
    groups: NDArray[np.int64],
    most: NDArray[np.int64],
) -> None:
    """Write each network's groups, and the `most` groups, places and neighbours that any needs.

    A node's *kind* is its degree and its part, as one number.
    """
    for index in range(len(offsets)):
        parts = all_parts[index % len(all_parts)]
        for kind in range(len(histogram)):
            histogram[kind] = 0
        for node in range(len(parts)):
            histogram[np.uint64((offsets[index, node + 1] - offsets[index, node]) * n_parts + parts[node])] += 1
        n_groups = n_places = n_neighbours = 0
        for kind in range(len(histogram)):
            if histogram[kind]:
                degree, part = divmod(kind, n_parts)
                is_hub, group = degree > MAX_CIRCUIT_DEGREE, groups[index, n_groups]
                size = _round_up(histogram[kind], 1 if is_hub else per_vector)
                group[DEGREE], group[FIRST_PLACE], group[N_PLACES] = degree, n_places, size
                group[FIRST_NEIGHBOUR], group[PART] = n_neighbours, part
                n_groups, n_places = n_groups + 1, n_places + size
                n_neighbours += size * _round_up(degree, BATCH if is_hub else 1)
        most[0], most[1], most[2] = max(most[0], n_groups), max(most[1], n_places), max(most[2], n_neighbours)


@kernel
def _place(
    all_offsets: NDArray[np.int64],
    all_adjacent: NDArray[np.int32],
    all_parts: Parts,
    n_parts: int,
    layout: Layout,
    group_of_kind: NDArray[np.int64],
    cursors: NDArray[np.int64],
) -> None:
    per_vector, unit = VECTOR_BYTES // layout.node_bytes, max(layout.node_bytes // 8, 1)
    for index in range(len(all_offsets)):
        offsets, adjacent, groups = all_offsets[index], all_adjacent[index], layout.groups[index]
        places, neighbours, parts = layout.places[index], layout.neighbours[index], all_parts[index % len(all_parts)]
        for group in range(len(groups) - 1, -1, -1):  # downwards, as the rows to spare are of kind 0
            group_of_kind[groups[group, DEGREE] * n_parts + groups[group, PART]] = group
            cursors[group] = groups[group, FIRST_PLACE]
        for node in range(len(places)):
            group = group_of_kind[(offsets[node + 1] - offsets[node]) * n_parts + parts[node]]
            places[node] = cursors[group] * unit
            if per_vector > 1:
                word, byte = divmod(cursors[group] * layout.node_bytes, 8)
                layout.real[index, word] |= (
                    ~np.uint64(0) >> np.uint64(64 - 8 * layout.node_bytes) << np.uint64(8 * byte)
                )
            cursors[group] += 1
        for group in range(len(groups)):
            cursors[group] = 0
        for node in range(len(places)):
            degree = offsets[node + 1] - offsets[node]
            group = group_of_kind[degree * n_parts + parts[node]]
            rank, cursors[group] = cursors[group], cursors[group] + 1
            if degree > MAX_CIRCUIT_DEGREE:
                first, stride = rank * _round_up(degree, BATCH), 1
            else:
                in_vector = rank & (per_vector - 1)
                first, stride = (rank - in_vector) * degree + in_vector, per_vector
            first += groups[group, FIRST_NEIGHBOUR]
            for j in range(degree):
                neighbours[np.uint64(first + j * stride)] = places[np.uint32(adjacent[np.uint64(offsets[node] + j)])]


def split(layout: Layout, parts: int) -> list[Layout]:
    """Return layouts of one network that each update a share of every group, so that threads get equal work."""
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
