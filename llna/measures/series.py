"""What each node's own series of states shows, and what its neighbours showed it."""

import math

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel, piece
from llna.networks import Network

States = NDArray[np.bool_]  # [step, node]
Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

NODE_MEASURES = ("shannon", "word_entropy", "lempel_ziv")


def node_measures(states: States) -> Floats:
    """Return [measure, node], in the order of NODE_MEASURES.

    Lempel-Ziv complexity parses incrementally, as LZ78 does. It is not LZ76, which copies from anywhere before.

    >>> series = np.array([[int(bit)] for bit in "11100010101010111"], bool)
    >>> round(float(node_measures(series)[2, 0]) * 17 / math.log(17))  # phrases
    9
    """
    steps, out = len(states), np.empty((len(NODE_MEASURES), states.shape[1]))
    _measure_nodes(
        states.T.copy().view(np.uint8), np.zeros(steps + 1, np.int64), np.zeros(2 * steps + 2, np.int64), out
    )
    return out


@kernel
def _measure_nodes(series: NDArray[np.uint8], lengths: Counts, trie: Counts, out: Floats) -> None:
    steps = series.shape[1]
    for node in range(len(series)):
        alive = 0
        for step in range(steps):
            alive += series[node, step]
        out[0, node] = _information(alive / steps) + _information(1 - alive / steps)
        out[1, node] = _word_entropy(series[node], lengths)
        out[2, node] = _count_phrases(series[node], trie) * math.log(steps) / steps


@piece
def _information(share: float) -> float:
    return share * math.log2(1 / share) if share else 0.0


@piece
def _word_entropy(bits: NDArray[np.uint8], lengths: Counts) -> float:
    """Return the entropy of the lengths of the constant runs. `lengths` is zero before and after."""
    words = length = longest = 1
    for step in range(1, len(bits)):  # without a branch, which a chaotic series would mispredict half of the time
        ends = int(bits[step] != bits[step - 1])
        lengths[np.uint64(length)] += ends
        words, length = words + ends, length * (1 - ends) + 1
        longest = length if length > longest else longest
    lengths[length] += 1
    entropy = 0.0
    for length in range(1, longest + 1):
        entropy, lengths[length] = entropy + _information(lengths[length] / words), 0
    return entropy


@piece
def _count_phrases(bits: NDArray[np.uint8], trie: Counts) -> int:
    """Count LZ78's phrases: each is the shortest that is not an earlier phrase. `trie` is zero before and after."""
    phrases = reached = 0
    for step in range(len(bits)):
        branch = np.uint64(2 * reached + bits[step])
        reached = trie[branch]
        phrases += reached == 0
        trie[branch] = reached if reached else phrases
    for place in range(2 * phrases + 2):
        trie[place] = 0
    return phrases + (reached != 0)


def neighbourhood_counts(states: States, network: Network, bins: int) -> Counts:
    """Count [own state, bin] over all nodes and steps, by the share of live neighbours. Without any, that is 0."""
    out = np.zeros((2, bins), np.int64)
    _count_neighbourhoods(np.ascontiguousarray(states).view(np.uint8), network.offsets, network.neighbours, out)
    return out


@kernel
def _count_neighbourhoods(
    states: NDArray[np.uint8], offsets: NDArray[np.int64], neighbours: NDArray[np.int32], out: Counts
) -> None:
    bins = out.shape[1]
    for step in range(len(states)):
        for node in range(states.shape[1]):
            alive, degree = 0, offsets[node + 1] - offsets[node]
            for end in range(offsets[node], offsets[node + 1]):
                alive += states[step, np.uint32(neighbours[np.uint64(end)])]
            out[states[step, node], bins - 1 if alive == degree > 0 else alive * bins // (degree + (degree == 0))] += 1
