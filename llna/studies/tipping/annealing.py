"""Target sets under threshold rules, by annealing the order in which the nodes come alive.

In an order, a node is a seed if too few of its neighbours come before it. Its *slack* is how many more do than it
needs. A move takes one node out and puts it back between two neighbours, with Boltzmann's odds for the number of
seeds. After each round of sweeps, seeds that the others make needless are dropped, and the order becomes that of the
real cascade.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel, piece
from llna.randomness import Stream, below, uniform

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

SWEEPS_PER_ROUND = 32

_HOT, _COLD = 0.22, 0.07  # in seeds
_END_OF_TIME = 1 << 60  # times are whole numbers, with room for many halvings between two of them
_HEARD, _HELPED = range(2)  # the last bit of an event
_NODE_BITS, _TIE_BITS, _LARGEST_LACK = 25, 19, (1 << 19) - 1  # of a seed's key for sorting
_MOST_PRUNING_PER_EDGE = 500  # visits in a round; near a tipping point, every test of a seed is a whole cascade
_LEVELS = 32


class Thresholds(NamedTuple):
    """A network in which a node comes alive for good once `needs` of those that it hears are alive."""

    heard_offsets: Ints
    heard: Ints
    offsets: Ints
    listeners: Ints
    needs: Ints


class _Cascade(NamedTuple):
    lacking: Ints  # [node] live neighbours
    is_alive: Flags
    trail: Ints  # the live nodes, in the order in which they came
    marks: Ints  # [level] lengths of the trail


class _Room(NamedTuple):
    slack: Ints
    seeds: Ints
    is_seed: Flags
    events: Ints
    odds: NDArray[np.float64]


def anneal(graph: Thresholds, rounds: range, last_round: int, key: int, state: Ints | None) -> Ints:
    """Return the state after some rounds of a chain: each node's time, and whether it is in the best set so far."""
    n = len(graph.needs)
    state = np.array([np.zeros(n), np.ones(n)], np.int64) if state is None else state.copy()
    most_events = int((np.diff(graph.heard_offsets) + np.diff(graph.offsets)).max()) + 1
    room = _Room(
        np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.bool_),
        np.empty(most_events, np.int64), np.empty(most_events),
    )  # fmt: skip
    cascade = _Cascade(np.empty(n, np.int64), np.empty(n, np.bool_), np.empty(n, np.int64), np.empty(_LEVELS, np.int64))
    temperatures = (_HOT * (_COLD / _HOT) ** (number / max(last_round, 1)) for number in rounds)
    penalties = np.array([round(math.exp(-1 / each), 12) for each in temperatures])  # alike on every platform
    _run_rounds(graph, penalties, rounds.start == 0, np.array([key], np.uint64), room, cascade, state[0], state[1])
    return state


@kernel
def _run_rounds(
    graph: Thresholds, penalties: NDArray[np.float64], is_new: bool, stream: Stream, room: _Room, cascade: _Cascade,
    times: Ints, best: Ints,
) -> None:  # fmt: skip
    n, fewest = len(times), 0
    for node in range(n):
        fewest += best[node]
        if is_new:
            times[node] = 1 + below(stream, _END_OF_TIME - 1)
    for penalty in penalties:
        for node in range(n):
            room.slack[node] = -graph.needs[node]
            for edge in range(graph.heard_offsets[node], graph.heard_offsets[node + 1]):
                room.slack[node] += times[graph.heard[edge]] < times[node]
        for _ in range(SWEEPS_PER_ROUND):
            for node in range(n):
                _move(graph, node, _draw_time(graph, node, penalty, stream, room, times), room.slack, times)
        count = _list_seeds(stream, room)
        count = _prune(graph, room.seeds[:count], room.is_seed, cascade)
        if count <= fewest:
            fewest = count
            for node in range(n):
                best[node] = room.is_seed[node]
        _begin(graph, room.is_seed, True, cascade)
        for place in range(n):
            times[cascade.trail[place]] = (place + 1) * (_END_OF_TIME // (n + 1))


@piece
def _draw_time(graph: Thresholds, node: int, penalty: float, stream: Stream, room: _Room, times: Ints) -> int:
    """Draw a gap between the times at which a node hears a neighbour, or comes too late for one that depends on it."""
    events, count = room.events, 0
    for edge in range(graph.heard_offsets[node], graph.heard_offsets[node + 1]):
        events[count], count = times[graph.heard[edge]] << 1 | _HEARD, count + 1
    for edge in range(graph.offsets[node], graph.offsets[node + 1]):
        other = graph.listeners[edge]
        events[count] = times[other] << 1 | _HELPED
        count += room.slack[other] - (times[node] < times[other]) == -1
    _sort(events[:count])
    events[count] = _END_OF_TIME << 1
    weight, total, earlier, lacking = 1.0, 0.0, 0, graph.needs[node]
    for place in range(count + 1):
        time = events[place] >> 1
        total += weight if time > earlier else 0.0
        room.odds[place], earlier = total, time
        if events[place] & 1 == _HELPED:
            weight *= penalty
        else:
            lacking -= 1
            if lacking == 0:
                weight /= penalty
    drawn, gap = uniform(stream) * total, 0
    while gap < count and room.odds[gap] <= drawn:
        gap += 1
    low, high = events[gap - 1] >> 1 if gap else 0, events[gap] >> 1
    time = low + below(stream, high - low)
    return time if low < time < high else times[node]


@piece
def _move(graph: Thresholds, node: int, time: int, slack: Ints, times: Ints) -> None:
    before, heard = times[node], 0
    for edge in range(graph.offsets[node], graph.offsets[node + 1]):
        other = graph.listeners[edge]
        slack[other] += int(time < times[other]) - int(before < times[other])
    for edge in range(graph.heard_offsets[node], graph.heard_offsets[node + 1]):
        heard += times[graph.heard[edge]] < time
    times[node], slack[node] = time, heard - graph.needs[node]


@piece
def _list_seeds(stream: Stream, room: _Room) -> int:
    """List and count the seeds: first those that lack the fewest neighbours, as the likeliest to be needless."""
    count = 0
    for node in range(len(room.slack)):
        room.is_seed[node] = room.slack[node] < 0
        if room.is_seed[node]:
            key = min(-room.slack[node], _LARGEST_LACK) << _TIE_BITS | below(stream, 1 << _TIE_BITS)
            room.seeds[count], count = key << _NODE_BITS | node, count + 1
    _sort(room.seeds[:count])
    for place in range(count):
        room.seeds[place] &= (1 << _NODE_BITS) - 1
    return count


@piece
def _prune(graph: Thresholds, seeds: Ints, is_seed: Flags, cascade: _Cascade) -> int:
    """Drop each seed in turn that the others bring to life, and return how many stay.

    The seeds are the leaves of a binary tree. On the way down to one, the other half is seeded at each level, and
    taken back on the way up. So neighbouring tests share most of their cascade.
    """
    top = 0
    while 2 << top < len(seeds):
        top += 1
    alive = cascade.marks[top] = _begin(graph, is_seed, False, cascade)
    staying, visits_left = len(seeds), _MOST_PRUNING_PER_EDGE * (len(graph.listeners) + len(is_seed))
    for index in range(len(seeds)):
        highest = 0
        while highest < top and not index >> highest & 1:
            highest += 1
        while alive > cascade.marks[highest]:
            alive -= 1
            node = cascade.trail[alive]
            cascade.is_alive[node] = False
            for edge in range(graph.offsets[node], graph.offsets[node + 1]):
                cascade.lacking[graph.listeners[edge]] += 1
            visits_left -= 2 * (graph.offsets[node + 1] - graph.offsets[node])
        if visits_left < 0:
            break
        for level in range(highest, -1, -1):
            cascade.marks[level], first = alive, (index >> level ^ 1) << level
            for node in seeds[first : first + (1 << level)]:
                if is_seed[node] and not cascade.is_alive[node]:
                    cascade.is_alive[node], cascade.trail[alive], alive = True, node, alive + 1
            alive = _spread(graph, cascade.marks[level], alive, cascade)
        if cascade.is_alive[seeds[index]]:
            is_seed[seeds[index]], staying = False, staying - 1
    return staying


@piece
def _begin(graph: Thresholds, is_seed: Flags, with_seeds: bool, cascade: _Cascade) -> int:
    """Run a cascade from the nodes that need nobody, and perhaps the seeds. Return how many come alive."""
    alive = 0
    for node in range(len(is_seed)):
        cascade.lacking[node] = graph.needs[node]
        cascade.is_alive[node] = graph.needs[node] <= 0 or (with_seeds and is_seed[node])
        if cascade.is_alive[node]:
            cascade.trail[alive], alive = node, alive + 1
    return _spread(graph, 0, alive, cascade)


@piece
def _spread(graph: Thresholds, done: int, alive: int, cascade: _Cascade) -> int:
    while done < alive:
        node, done = cascade.trail[done], done + 1
        for edge in range(graph.offsets[node], graph.offsets[node + 1]):
            other = graph.listeners[edge]
            cascade.lacking[other] -= 1
            if cascade.lacking[other] <= 0 and not cascade.is_alive[other]:
                cascade.is_alive[other], cascade.trail[alive], alive = True, other, alive + 1
    return alive


@piece
def _sort(values: Ints) -> None:
    """Shell's sort: NumPy's would allocate, and most lists are a handful."""
    gap = 1
    while 9 * gap < len(values):
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, len(values)):
            value, at = values[place], place
            while at >= gap and values[at - gap] > value:
                values[at], at = values[at - gap], at - gap
            values[at] = value
        gap //= 3
