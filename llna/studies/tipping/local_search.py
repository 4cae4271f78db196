"""Improving the best sets by dropping, adding and exchanging nodes. It assumes nothing about the rule."""

import numpy as np

from llna.jit import kernel, piece
from llna.randomness import Purpose, Stream, below, derive, uniform
from llna.studies.tipping.front import Front
from llna.studies.tipping.reach import Experiment, Nodes, Runner, Sets

_SHARE_EXCHANGED, _SHARE_SHRUNK = 0.5, 0.3  # of the children; the others grow
_SHARE_NEARBY, _SHARE_OF_HUBS = 0.5, 0.25  # of the added nodes; the others are any
_TRIES = 8  # to find a node that is not in the set yet


def improve(
    front: Front, runner: Runner, numbers: range, most: int, *, generations: int, children: int, seed: int
) -> None:
    """Breed sets of at most `most` nodes, and judge them on the starts with these numbers."""
    for generation in range(generations):
        key, leaders = derive(seed, Purpose.SET_SEARCH, generation), front.leaders()
        limit = leaders[-1] if front.is_met else most
        if limit == 0:
            return
        sets = _children(runner.experiment, front.sets(_parents(front, leaders, limit, key)), children, limit, key)
        front.offer(sets, runner.reaches(sets, numbers).mean(axis=1))


def _parents(front: Front, leaders: list[int], limit: int, key: int) -> list[int]:
    """Return sizes: mostly the answer's and the one below, but also others, as more nodes need not reach further."""
    known = sorted(size for size in front.reaches if size <= limit)
    answer = leaders[-1]
    below_answer = known[max(known.index(answer) - 1, 0)]
    others = [sizes[derive(key, pick) % len(sizes)] for pick, sizes in enumerate((leaders, leaders, known))]
    return [answer, answer, answer, below_answer, below_answer, *others]


def _children(experiment: Experiment, parents: Sets, count: int, limit: int, key: int) -> Sets:
    children, n = np.empty((count, parents.shape[1]), np.bool_), parents.shape[1]
    is_free, stream = np.zeros(n, np.bool_), np.array([key], np.uint64)
    is_free[experiment.free] = True
    for parent, own in zip(parents, np.array_split(children, len(parents)), strict=True):
        own[:] = parent
        _mutate(*experiment.listeners, is_free, np.flatnonzero(parent), limit, stream, np.empty(n, np.int64), own)
    return children


@kernel
def _mutate(
    offsets: Nodes, listeners: Nodes, is_free: Sets, parent: Nodes, limit: int, stream: Stream,
    members: Nodes, children: Sets,
) -> None:  # fmt: skip
    for child in children:
        size, kind = len(parent), uniform(stream)
        for place in range(size):
            members[place] = parent[place]
        drops = adds = min(int(1 / (1 - uniform(stream))), len(members))  # mostly few, but now and then very many
        if kind < _SHARE_SHRUNK:
            adds = below(stream, 2)
            drops += adds
        elif kind > _SHARE_SHRUNK + _SHARE_EXCHANGED and size < limit:
            drops = 0
        for _ in range(min(drops, size)):
            place, size = below(stream, size), size - 1
            child[members[place]], members[place] = False, members[size]
        for _ in range(min(adds, limit - size)):
            for _ in range(_TRIES):
                node = _newcomer(offsets, listeners, members[:size], stream)
                if is_free[node] and not child[node]:
                    child[node], members[size], size = True, node, size + 1
                    break


@piece
def _newcomer(offsets: Nodes, listeners: Nodes, members: Nodes, stream: Stream) -> int:
    """Return a node one or two edges from a member, or one in proportion to its listeners, or any."""
    kind = uniform(stream)
    if kind < _SHARE_NEARBY and len(members):
        node = members[below(stream, len(members))]
        for _ in range(1 + below(stream, 2)):
            if offsets[node + 1] > offsets[node]:
                node = listeners[offsets[node] + below(stream, offsets[node + 1] - offsets[node])]
        return node
    if kind < _SHARE_NEARBY + _SHARE_OF_HUBS and len(listeners):
        edge, low, high = below(stream, len(listeners)), 0, len(offsets) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if offsets[middle] <= edge else (low, middle)
        return low
    return below(stream, len(offsets) - 1)
