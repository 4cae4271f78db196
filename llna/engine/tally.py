"""A start and its twin on a network that outgrows the processor's caches: neighbours are tallied, not gathered.

Gathering jumps all over the state. Here the nodes are taken in blocks whose tallies fit the first-level cache, and
each block's edges are sorted by the node that is listened to, so that the state is read from front to back.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from llna.engine.layout import DEGREE, FIRST_NEIGHBOUR, FIRST_PLACE, N_PLACES, Layout
from llna.jit import VECTOR_BYTES, kernel
from llna.networks.stack import Stack

Bytes = NDArray[np.uint8]

MAX_TALLIED_DEGREE = 15  # a byte holds two tallies

_BLOCK = 8192
_STRETCH_BITS = 16  # within a stretch of the state, a place fits beside that of its listener in one number
_SORTED_BITS = 7  # places are sorted to within two cache lines


class Blocks(NamedTuple):
    """The edges of the nodes up to MAX_TALLIED_DEGREE, which lie first in a layout of one byte a node."""

    groups: NDArray[np.int64]
    n_places: int
    edges: NDArray[np.uint32]  # the listener's place in its block, above the other's place in its stretch
    bounds: NDArray[np.int64]  # [block, stretch]: where its edges begin; one column more for the end


_blocks: WeakKeyDictionary[Stack, Blocks] = WeakKeyDictionary()


def blocks_of(network: Stack, layout: Layout) -> Blocks:
    """Return a network's blocks, which are kept for as long as it lives."""
    if network not in _blocks:
        groups = layout.groups[layout.groups[:, DEGREE] <= MAX_TALLIED_DEGREE]
        n_places, n_bytes = int(groups[:, N_PLACES].sum()), 8 * layout.state_words
        edges = np.empty(groups[:, N_PLACES] @ groups[:, DEGREE], np.uint32)
        bounds = np.empty((-(-n_places // _BLOCK), (n_bytes >> _STRETCH_BITS) + 2), np.int64)
        cursors = np.empty(((bounds.shape[1] - 1) << _STRETCH_BITS >> _SORTED_BITS) + 2, np.int64)
        _sort_edges(groups, layout.neighbours, cursors, edges, bounds)
        _blocks[network] = Blocks(groups, n_places, edges, bounds)
    return _blocks[network]


@kernel
def _sort_edges(
    groups: NDArray[np.int64], neighbours: NDArray[np.uint32], cursors: NDArray[np.int64],
    edges: NDArray[np.uint32], bounds: NDArray[np.int64],
) -> None:  # fmt: skip
    """Sort each block's edges by counting: a first pass finds where each pair of cache lines begins."""
    for block in range(len(bounds)):
        for bucket in range(len(cursors)):
            cursors[bucket] = 0
        cursors[0] = bounds[block - 1, -1] if block else 0
        for is_placing in range(2):
            for group in range(len(groups)):
                degree, first_place = groups[group, DEGREE], groups[group, FIRST_PLACE]
                stop = min(first_place + groups[group, N_PLACES], (block + 1) * _BLOCK)
                for first in range(max(first_place, block * _BLOCK), stop, VECTOR_BYTES):
                    listed = neighbours[groups[group, FIRST_NEIGHBOUR] + (first - first_place) * degree :]
                    for item in range(degree * VECTOR_BYTES):
                        other = listed[item]
                        bucket = other >> np.uint32(_SORTED_BITS)
                        if is_placing:
                            listener = first - block * _BLOCK + item % VECTOR_BYTES
                            edges[np.uint64(cursors[bucket])] = listener << _STRETCH_BITS | other & 0xFFFF
                            cursors[bucket] += 1
                        else:
                            cursors[bucket + 1] += 1
            if not is_placing:
                for bucket in range(1, len(cursors)):
                    cursors[bucket] += cursors[bucket - 1]
                for stretch in range(bounds.shape[1]):
                    bounds[block, stretch] = cursors[stretch << _STRETCH_BITS >> _SORTED_BITS]


def outputs_of(tables: list[NDArray[np.bool_]]) -> NDArray[np.uint32]:
    """Return each table [own state, live neighbours] as one number, in which a live node's bits lie 16 higher."""
    bits = 1 << np.arange(32).reshape(2, 16)
    return np.array([bits[:, : table.shape[1]][table].sum() for table in tables], np.uint32)


@kernel
def spread_lanes(state: Bytes, addends: Bytes) -> None:
    """Move each twin's bit to the upper half of its byte, so that one addition serves both tallies."""
    for place in range(len(state)):
        addends[place] = state[place] & np.uint8(1) | (state[place] & np.uint8(2)) << np.uint8(3)


@kernel
def advance_blocks(
    blocks: Blocks, first_block: int, stop_block: int, outputs: NDArray[np.uint32],
    addends: Bytes, source: Bytes, target: Bytes,
) -> None:  # fmt: skip
    """Write what a rule, given as the `outputs` of each group, makes of the first two lanes of some blocks."""
    for block in range(first_block, stop_block):
        first, stop = block * _BLOCK, min((block + 1) * _BLOCK, blocks.n_places)
        tallies = target[first:stop]
        for place in range(len(tallies)):
            tallies[place] = 0
        for stretch in range(blocks.bounds.shape[1] - 1):
            heard = addends[stretch << _STRETCH_BITS :]
            edges = blocks.edges[blocks.bounds[block, stretch] : blocks.bounds[block, stretch + 1]]
            for edge in range(len(edges)):
                tallies[edges[edge] >> np.uint32(_STRETCH_BITS)] += heard[np.uint16(edges[edge])]
        for group in range(len(blocks.groups)):
            begin = max(blocks.groups[group, FIRST_PLACE], first)
            end = min(blocks.groups[group, FIRST_PLACE] + blocks.groups[group, N_PLACES], stop)
            output, own, out = outputs[group], source[begin:end], target[begin:end]
            for place in range(len(out)):
                tally, state = np.uint32(out[place]), np.uint32(own[place])
                run = np.uint32(output >> np.uint32(tally & 15 | (state & 1) << 4))
                twin = np.uint32(output >> np.uint32(tally >> 4 | (state & 2) << 3))
                out[place] = run & 1 | (twin & 1) << 1
