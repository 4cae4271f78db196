"""The directed topologies, in which every node listens to the same number of others.

A wiring is [network, node, neighbour], with one network for each of the `streams`.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel
from llna.networks.generators import Step, Streams
from llna.randomness import below, uniform

Wiring = NDArray[np.int32]


def nearest(rows: int, columns: int, steps: Sequence[Step], degree: int) -> Wiring:
    """Return [node, neighbour] on a torus: a step back and a step on, for each of the steps, up to the degree."""
    row, column = np.divmod(np.arange(rows * columns, dtype=np.int32), columns)
    both_ways = [(sign * down, sign * right) for down, right in steps for sign in (-1, 1)][:degree]
    return np.column_stack([(row + down) % rows * columns + (column + right) % columns for down, right in both_ways])


def rewired(regular: Wiring, p: float, streams: Streams) -> Wiring:
    """Replace each neighbour with probability `p` by a node that is not one yet. If all are, it stays."""
    wiring = np.repeat(regular[None], len(streams), axis=0)
    n, degree = regular.shape
    if p > 0 and degree < n - 1:
        _replace(wiring, p, np.empty(n, np.int32), streams)
    return wiring


@kernel
def _replace(wiring: Wiring, p: float, heard_by: NDArray[np.int32], streams: Streams) -> None:
    for index in range(len(wiring)):
        stream = streams[index]
        for node in range(len(heard_by)):
            heard_by[node] = -1
        for node in range(len(heard_by)):
            neighbours = wiring[index, node]
            heard_by[node] = node
            for place in range(len(neighbours)):
                heard_by[neighbours[place]] = node
            for place in range(len(neighbours)):
                if uniform(stream) < p:
                    other = below(stream, len(heard_by))
                    while heard_by[other] == node:
                        other = below(stream, len(heard_by))
                    heard_by[neighbours[place]], heard_by[other] = -1, node
                    neighbours[place] = other


def at_random(n: int, degree: int, streams: Streams) -> Wiring:
    """Return Kauffman's wiring: each node's neighbours are any of the others."""
    wiring = np.empty((len(streams), n, degree), np.int32)
    _sample(wiring, np.empty(n, np.int32), streams)
    return wiring


@kernel
def _sample(wiring: Wiring, heard_by: NDArray[np.int32], streams: Streams) -> None:
    """Use Floyd's sampling, which wastes no draw. The others are numbered by how far they lie ahead of the node."""
    _, n, degree = wiring.shape
    for index in range(len(wiring)):
        for ahead in range(n):
            heard_by[ahead] = -1
        for node in range(n):
            for place in range(degree):
                farthest = n - degree + place
                ahead = 1 + below(streams[index], farthest)
                if heard_by[ahead] == node:
                    ahead = farthest
                heard_by[ahead] = node
                wiring[index, node, place] = node + ahead - (n if node + ahead >= n else 0)
