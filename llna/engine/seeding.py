"""Starts whose live nodes are chosen by their place in the network. Ties fall at random."""

import numpy as np
from numpy.typing import NDArray

from llna.engine.layout import Words
from llna.engine.step import LANES
from llna.jit import kernel, piece
from llna.networks.centrality import Floats, ranks_of, scores_of
from llna.networks.network import Network
from llna.networks.stack import Stack
from llna.randomness import Stream, below, branch, next_word

Indices = NDArray[np.int64]


def seed_by_place(
    stack: Stack, seeding: str | Floats, numbers: Indices, n_live: Indices, trunks: Words, twins: bool, words: Words
) -> None:
    """Set the live nodes of the starts [network, start] in `words` [network, word, node], by a name or by scores."""
    n, stream = stack.n_nodes, np.empty(1, np.uint64)
    is_patch = isinstance(seeding, str) and seeding == "patch"
    for index, (offsets, neighbours) in enumerate(zip(stack.offsets, stack.neighbours, strict=True)):
        ranks = _ranks(seeding, Network(offsets, neighbours, range(n), directed=stack.directed))
        order = np.argsort(ranks, kind="stable")
        if is_patch and stack.directed:
            offsets, neighbours = _both_ways(offsets, neighbours)
        if is_patch:
            neighbours = _in_order(offsets, neighbours)
        _seed(
            offsets, neighbours, is_patch, ranks, order, np.empty(n, np.int64),
            numbers[index], n_live[index], trunks[index], twins, stream, words[index],
        )  # fmt: skip


def _ranks(seeding: str | Floats, network: Network) -> Indices:
    """Return a number for each node, of which the lowest come alive first. A patch overwrites them."""
    if not isinstance(seeding, str):
        return ranks_of(seeding)
    if seeding == "hubs":
        return -network.out_degrees
    if seeding in ("periphery", "patch"):
        return network.out_degrees
    return ranks_of(scores_of(seeding, network))


def _both_ways(offsets: Indices, neighbours: NDArray[np.int32]) -> tuple[Indices, NDArray[np.int32]]:
    n = len(offsets) - 1
    network = Network(offsets, neighbours, range(n), directed=True)
    undirected = Network.from_edges(n, network.edges, directed=False)
    return undirected.offsets, undirected.neighbours


def _in_order(offsets: Indices, neighbours: NDArray[np.int32]) -> NDArray[np.int32]:
    """Sort each node's neighbours. Their order is no part of a network's fingerprint, so no start may depend on it."""
    owners = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    return np.sort(owners << 32 | neighbours).astype(np.int32)


@kernel
def _seed(
    offsets: Indices, neighbours: NDArray[np.int32], is_patch: bool, ranks: Indices, order: Indices, scratch: Indices,
    numbers: Indices, n_live: Indices, trunk: np.uint64, twins: bool, stream: Stream, words: Words,
) -> None:  # fmt: skip
    n, width = len(ranks), 2 if twins else 1
    for start in range(len(numbers)):
        row, shift, wanted = words[start * width // LANES], np.uint64(start * width % LANES), n_live[start]
        branch(stream, trunk, numbers[start])
        flipped = below(stream, n)
        if wanted:
            listed = _rank_by_distance(offsets, neighbours, wanted, stream, scratch, ranks, order) if is_patch else n
            low, high = wanted - 1, wanted  # the nodes that tie with the last live one
            while low and ranks[order[low - 1]] == ranks[order[wanted - 1]]:
                low -= 1
            while high < listed and ranks[order[high]] == ranks[order[wanted - 1]]:
                high += 1
            for place in range(high):
                scratch[place] = order[place]
            for place in range(wanted):
                pick = place if place < low else place + below(stream, high - place)
                row[scratch[pick]] |= np.uint64(3 if twins else 1) << shift
                scratch[pick] = scratch[place]
        if twins:
            row[flipped] ^= np.uint64(2) << shift


@piece
def _rank_by_distance(
    offsets: Indices, neighbours: NDArray[np.int32], wanted: int, stream: Stream,
    unvisited: Indices, ranks: Indices, order: Indices,
) -> int:  # fmt: skip
    """List nodes breadth first from a random one, and from another if its component runs out. Return how many."""
    n = len(ranks)
    for node in range(n):
        unvisited[node], ranks[node] = node, -1
    listed = tried = done = 0
    while listed < wanted or (done < listed and ranks[order[done]] < ranks[order[wanted - 1]]):
        if done == listed:
            pick = tried + below(stream, n - tried)
            root, unvisited[pick], tried = unvisited[pick], unvisited[tried], tried + 1
            if ranks[root] < 0:
                ranks[root], order[listed] = ranks[order[listed - 1]] + 1 if listed else 0, root
                listed += 1
            continue
        for neighbour in neighbours[offsets[order[done]] : offsets[order[done] + 1]]:
            if ranks[neighbour] < 0:
                ranks[neighbour], order[listed] = ranks[order[done]] + 1, neighbour
                listed += 1
        done += 1
    return listed


def fair_counts(n: int, numbers: Indices, trunks: Words) -> Indices:
    """Return how many of `n` fair coins show alive, as [network, start]. An exact tie is tossed again."""
    counts = np.empty((len(trunks), len(numbers)), np.int64)
    _toss(n, numbers, trunks, np.empty(1, np.uint64), counts)
    return counts


@kernel
def _toss(n: int, numbers: Indices, trunks: Words, stream: Stream, counts: Indices) -> None:
    for index in range(len(trunks)):
        for start in range(len(numbers)):
            branch(stream, trunks[index], numbers[start])
            while True:
                alive = 0
                for _ in range(n):
                    alive += int(next_word(stream) >> np.uint64(63))
                if 2 * alive != n:
                    break
            counts[index, start] = alive
