"""One time step of the nodes whose rule has chances. A node takes a word."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import chance_loops
from llna.engine.chance import Chance, stream_for_chances
from llna.engine.chance_loops import EITHER_STATE, FIRST_TOGGLE, KEY, ROW_WORDS, THRESHOLD, WORDS_PER_DRAW
from llna.engine.layout import DEGREE, FIRST_NEIGHBOUR, FIRST_PLACE, N_PLACES, PART, Layout, Words, aligned_words
from llna.engine.loops import BATCH, DIGITS, MAX_CIRCUIT_DEGREE
from llna.engine.step import Workspace, is_left_to_chance, planes_for, threshold
from llna.engine.tables import Tables
from llna.engine.wires import VECTOR_WORDS
from llna.jit import kernel, piece
from llna.randomness import GOLDEN, Stream


class ChanceSpace(NamedTuple):
    """One thread's scratch space."""

    counters: Words  # for each place, where its node's words begin in any stream
    pieces: Words  # the start word's, each with its stream for this step
    rows: Words
    chosen: Words  # [row, word]
    fair: Words  # [digit, word]
    out: Words
    stream: Stream


_NOTHING = np.zeros((0, 0), np.uint64)
_UNUSED = ChanceSpace(_NOTHING.ravel(), _NOTHING, _NOTHING, _NOTHING, _NOTHING, _NOTHING.ravel(), _NOTHING.ravel())


def new_chance_space(layout: Layout, rules: Tables, chance: Chance) -> ChanceSpace:
    """Return the scratch space that some rules need: none, if they are plain."""
    if not rules.has_chances:
        return _UNUSED
    most_rows = 2 * rules.bounds.shape[1]
    return ChanceSpace(
        np.zeros(layout.state_words, np.uint64), np.zeros(chance.pieces.shape[1:], np.uint64),
        np.zeros((most_rows, ROW_WORDS), np.uint64), aligned_words(most_rows, VECTOR_WORDS),
        aligned_words(DIGITS, VECTOR_WORDS), aligned_words(VECTOR_WORDS), np.zeros(1, np.uint64),
    )  # fmt: skip


@kernel
def load_counters(layout: Layout, space: ChanceSpace) -> None:
    """Prepare for a network. Draws belong to nodes, since places depend on the width of a vector."""
    if len(space.counters):
        for node in range(len(layout.places)):
            space.counters[layout.places[node]] = np.uint64(node * WORDS_PER_DRAW + 1) * np.uint64(GOLDEN)


@kernel
def advance_by_chance(
    layout: Layout, work: Workspace, space: ChanceSpace, chance: Chance, rule: Words,
    network: int, start_word: int, time: int, side: int, source: Words, target: Words,
) -> None:  # fmt: skip
    """Write the groups that `advance` leaves out."""
    n_pieces = 0
    for piece_of_word in chance.pieces[start_word]:
        if piece_of_word[-1]:
            for column in range(len(piece_of_word)):
                space.pieces[n_pieces, column] = piece_of_word[column]
            stream_for_chances(space.stream, chance.keys[network], int(np.int64(piece_of_word[0])), time)
            space.pieces[n_pieces, KEY], n_pieces = space.stream[0], n_pieces + 1
    for group in range(len(layout.groups)):
        if not is_left_to_chance(layout, work, group):
            continue
        degree, part, first = (
            layout.groups[group, DEGREE],
            layout.groups[group, PART],
            layout.groups[group, FIRST_PLACE],
        )
        n_rows, n_planes = _list_rows(rule[part, side], work.bounds[part], degree, space.rows), planes_for(degree)
        n_batches, is_hub = (degree + BATCH - 1) // BATCH, degree > MAX_CIRCUIT_DEGREE
        for done in range(0, layout.groups[group, N_PLACES], VECTOR_WORDS):
            size = min(VECTOR_WORDS, layout.groups[group, N_PLACES] - done)
            listed = layout.groups[group, FIRST_NEIGHBOUR] + done * (n_batches * BATCH if is_hub else degree)
            neighbours = layout.neighbours.ctypes.data + np.uint64(4 * listed)
            if is_hub:
                chance_loops.count_hubs(size, n_batches, source, neighbours, work.tile, work.planes, n_planes)
            else:
                chance_loops.count_gathered(degree, source, neighbours, work.planes)
            place = first + done
            chance_loops.draw_digits(chance.twins, space.counters, place, space.pieces, n_pieces, space.fair)
            chance_loops.decide(
                source, place, work.planes, n_planes, space.rows, n_rows, space.chosen, space.fair, space.out
            )
            for word in range(size):
                target[np.uint64(place + word)] = space.out[word]


@piece
def _list_rows(rule: Words, bounds: NDArray[np.int64], degree: int, rows: Words) -> int:
    """List how the digits toggle at each threshold: for either state, and for live nodes alone. Return how many rows.

    Segments that no count reaches, and rows that toggle nothing, are left out.
    """
    n_rows, previous = 0, -1
    for segment in range(len(bounds)):
        begins = threshold(bounds, degree, segment)
        if segment + 1 < len(bounds) and threshold(bounds, degree, segment + 1) == begins:
            continue
        for own in range(2):
            is_needed = False
            for digit in range(DIGITS + 1):
                toggle = _coefficient(rule, own, segment, digit) ^ _coefficient(rule, own, previous, digit)
                rows[n_rows, FIRST_TOGGLE + digit], is_needed = toggle, is_needed or toggle != 0
            rows[n_rows, THRESHOLD], rows[n_rows, EITHER_STATE] = begins, np.uint64(0) if own else ~np.uint64(0)
            n_rows += is_needed
        previous = segment
    return n_rows


@piece
def _coefficient(rule: Words, own: int, segment: int, digit: int) -> np.uint64:
    """Return a dead node's digit, or how a live node's differs from it. Before the first segment, all are 0."""
    if segment < 0:
        return np.uint64(0)
    return rule[0, segment, digit] ^ rule[1, segment, digit] if own else rule[0, segment, digit]
