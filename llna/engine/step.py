"""One time step of every lane, and the counts that follow it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import loops
from llna.engine.layout import DEGREE, FIRST_NEIGHBOUR, FIRST_PLACE, N_PLACES, PART, Layout, Words, aligned_words
from llna.engine.loops import BATCH, MAX_CIRCUIT_DEGREE
from llna.engine.tables import Tables
from llna.engine.wires import VECTOR_WORDS
from llna.jit import VECTOR_BYTES, kernel, piece

LANES = 64

_HUB_TABLE = MAX_CIRCUIT_DEGREE + 1
_TILE_VECTORS = 16  # gathered at a time: few enough to stay in the first-level cache
_TILE_PLACES = np.arange(_TILE_VECTORS * MAX_CIRCUIT_DEGREE, dtype=np.uint32) * np.uint32(VECTOR_WORDS)


class Workspace(NamedTuple):
    """One thread's rule tables and scratch space."""

    bounds: NDArray[np.int64]
    is_by_chance: NDArray[np.bool_]  # [part]
    tables: Words  # [part, side of the coin, degree or _HUB_TABLE, coefficient, word]
    planes: Words  # [plane, word]
    tile: Words
    tile_places: NDArray[np.uint32]
    thresholds: NDArray[np.int64]
    twinned: int  # the lanes of a word that have their twin in the next


def new_workspace(rules: Tables, *, twins: bool = True) -> Workspace:
    """Return a workspace for some rules."""
    n_parts, n_segments, _ = rules.bounds.shape
    tables = aligned_words(n_parts, rules.sides, _HUB_TABLE + 1, 2 * max(n_segments, _HUB_TABLE), VECTOR_WORDS)
    planes, tile = aligned_words(32, VECTOR_WORDS), aligned_words(len(_TILE_PLACES) * VECTOR_WORDS)
    thresholds, twinned = np.empty(n_segments, np.int64), loops.EVEN_LANES if twins else 0
    return Workspace(rules.bounds, rules.is_by_chance, tables, planes, tile, _TILE_PLACES, thresholds, twinned)


@piece
def threshold(bounds: NDArray[np.int64], degree: int, segment: int) -> int:
    """Return the fewest live neighbours that reach a segment."""
    return (bounds[segment, 0] * degree + bounds[segment, 1]) // bounds[segment, 2]


@piece
def is_left_to_chance(layout: Layout, work: Workspace, group: int) -> bool:
    """Return whether `advance` skips a group, as its next states need draws."""
    return work.is_by_chance[layout.groups[group, PART]] and layout.groups[group, DEGREE] > 0


@piece
def planes_for(largest_count: int) -> int:
    """Return how many planes a count needs."""
    n_planes = 3
    while largest_count >> n_planes:
        n_planes += 1
    return n_planes


@kernel
def load_rule(layout: Layout, work: Workspace, rule: Words, first_word: int, word_stride: int) -> None:
    """Write the digit before the point of a rule word, as `pack_rules` gives it, into some words of the tables."""
    for side in range(rule.shape[1]):
        for word in range(first_word, VECTOR_WORDS, word_stride):
            for part in range(len(rule)):
                _load_toggles(work.tables[part, side, _HUB_TABLE], word, rule[part, side])
            for group in range(len(layout.groups)):
                degree, part = layout.groups[group, DEGREE], layout.groups[group, PART]
                if degree <= MAX_CIRCUIT_DEGREE:
                    _load_polynomial(work.tables[part, side, degree], work.bounds[part], degree, word, rule[part, side])


@piece
def _load_toggles(table: Words, word: int, rule: Words) -> None:
    born, survive, last = np.uint64(0), np.uint64(0), rule.shape[2] - 1
    for segment in range(rule.shape[1]):
        table[2 * segment, word] = born ^ rule[0, segment, last]
        table[2 * segment + 1, word] = born ^ survive ^ rule[0, segment, last] ^ rule[1, segment, last]
        born, survive = rule[0, segment, last], rule[1, segment, last]


@piece
def _load_polynomial(table: Words, bounds: NDArray[np.int64], degree: int, word: int, rule: Words) -> None:
    segment, entries, last = 0, 2 * (degree + 1), rule.shape[2] - 1
    for live in range(degree + 1):
        # The next segment's threshold is at most `live`, without a division.
        while segment + 1 < len(bounds) and (
            bounds[segment + 1, 0] * degree + bounds[segment + 1, 1] < (live + 1) * bounds[segment + 1, 2]
        ):
            segment += 1
        table[2 * live, word] = rule[0, segment, last] if degree else np.uint64(0)
        table[2 * live + 1, word] = rule[1, segment, last] if degree else ~np.uint64(0)
    bit = 1
    while bit < entries:  # the Möbius transform turns a table into its algebraic normal form
        for entry in range(entries):
            if entry & bit:
                table[entry, word] ^= table[entry ^ bit, word]
        bit *= 2


@kernel
def advance(layout: Layout, work: Workspace, side: int, source: Words, target: Words) -> None:
    """Write what the rule makes of `source` into `target`, for one side of its coin."""
    per_vector = VECTOR_BYTES // layout.node_bytes
    for group in range(len(layout.groups)):
        if is_left_to_chance(layout, work, group):
            continue
        degree, n_places, part = (
            layout.groups[group, DEGREE],
            layout.groups[group, N_PLACES],
            layout.groups[group, PART],
        )
        tables = work.tables[part, side]
        offset = np.uint64(layout.groups[group, FIRST_PLACE] * layout.node_bytes)
        own, out = source.ctypes.data + offset, target.ctypes.data + offset
        neighbours = layout.neighbours.ctypes.data + np.uint64(4 * layout.groups[group, FIRST_NEIGHBOUR])
        if degree > MAX_CIRCUIT_DEGREE:
            for segment in range(len(work.thresholds)):
                work.thresholds[segment] = threshold(work.bounds[part], degree, segment)
            loops.update_hubs(
                layout.node_bytes, n_places, (degree + BATCH - 1) // BATCH, source, neighbours, own, out,
                len(work.thresholds), work.thresholds, tables[_HUB_TABLE], work.planes, planes_for(degree),
            )  # fmt: skip
            continue
        remaining = n_places // per_vector
        while remaining:
            n_vectors, node_bytes, around, places = remaining, layout.node_bytes, source.ctypes.data, neighbours
            if node_bytes == 1:  # gathering so many within each degree's code would take long to compile
                n_vectors = remaining if remaining < _TILE_VECTORS else _TILE_VECTORS
                loops.gather_bytes(n_vectors * degree, source, neighbours, work.tile)
                node_bytes, around, places = (
                    VECTOR_BYTES,
                    work.tile.ctypes.data,
                    np.uint64(work.tile_places.ctypes.data),
                )
            loops.update_by_circuit(node_bytes, degree, n_vectors, around, places, own, out, tables[degree])
            own += np.uint64(n_vectors * VECTOR_BYTES)
            out += np.uint64(n_vectors * VECTOR_BYTES)
            neighbours += np.uint64(4 * n_vectors * per_vector * degree)
            remaining -= n_vectors


@kernel
def count_columns(layout: Layout, work: Workspace, state: Words) -> None:
    """Leave the planes of every lane's count, of live nodes or of defects, in the workspace."""
    n_batches, n_planes = (layout.n_vectors + BATCH - 1) // BATCH, planes_for(layout.n_vectors)
    loops.count_live_and_defects(n_batches, state, layout.real, layout.real_stride, work.twinned, work.planes, n_planes)


@kernel
def read_counts(layout: Layout, work: Workspace, first_word: int, word_stride: int, out: NDArray[np.int32]) -> None:
    """Add the counts in some words of the planes to `out`, one number for each of a word's lanes."""
    n_words = VECTOR_WORDS // word_stride  # all of them, or one
    loops.add_lanes(work.planes, planes_for(layout.n_vectors), first_word, n_words, out)
