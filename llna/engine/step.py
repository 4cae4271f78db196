"""One time step of every lane, and the counts that follow it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import loops
from llna.engine.layout import DEGREE, FIRST_NEIGHBOUR, FIRST_PLACE, N_PLACES, Layout, Words, aligned_words
from llna.engine.loops import BATCH, MAX_CIRCUIT_DEGREE
from llna.engine.wires import VECTOR_WORDS
from llna.jit import VECTOR_BYTES, kernel, piece
from llna.rule import MAX_RESOLUTION

LANES = 64

_HUB_TABLE = MAX_CIRCUIT_DEGREE + 1
_TILE_VECTORS = 16  # gathered at a time: few enough to stay in the first-level cache
_TILE_PLACES = np.arange(_TILE_VECTORS * MAX_CIRCUIT_DEGREE, dtype=np.uint32) * np.uint32(VECTOR_WORDS)


class Workspace(NamedTuple):
    """One thread's rule tables and scratch space."""

    r: int
    tables: Words  # [side of the coin, degree or _HUB_TABLE, coefficient, word]
    planes: Words  # [plane, word]
    tile: Words
    tile_places: NDArray[np.uint32]
    thresholds: NDArray[np.int64]


def new_workspace(r: int) -> Workspace:
    """Return a workspace for rules of resolution `r`."""
    tables = aligned_words(2, _HUB_TABLE + 1, 2 * max(MAX_RESOLUTION, _HUB_TABLE), VECTOR_WORDS)
    tile = aligned_words(len(_TILE_PLACES) * VECTOR_WORDS)
    return Workspace(r, tables, aligned_words(32, VECTOR_WORDS), tile, _TILE_PLACES, np.empty(r | 1, np.int64))


@piece
def _threshold(r: int, degree: int, segment: int) -> int:
    """Return the fewest live neighbours that reach a segment. The lower half is closed on the left."""
    return (segment * degree + r - 1) // r if 2 * segment <= r else (segment - 1 + r % 2) * degree // r + 1


@piece
def _planes_for(largest_count: int) -> int:
    n_planes = 3
    while largest_count >> n_planes:
        n_planes += 1
    return n_planes


@kernel
def load_rule(layout: Layout, work: Workspace, sides: Words, first_word: int, word_stride: int) -> None:
    """Write the rule, given as lanes by [side of the coin, own state, segment], into some words of the tables."""
    for side in range(len(sides)):
        rule, tables = sides[side], work.tables[side]
        for word in range(first_word, VECTOR_WORDS, word_stride):
            born, survive = np.uint64(0), np.uint64(0)
            for segment in range(rule.shape[1]):
                tables[_HUB_TABLE, 2 * segment, word] = born ^ rule[0, segment]
                tables[_HUB_TABLE, 2 * segment + 1, word] = born ^ survive ^ rule[0, segment] ^ rule[1, segment]
                born, survive = rule[0, segment], rule[1, segment]
            for group in range(len(layout.groups)):
                if layout.groups[group, DEGREE] <= MAX_CIRCUIT_DEGREE:
                    _load_polynomial(tables, work.r, layout.groups[group, DEGREE], word, rule)


@piece
def _load_polynomial(tables: Words, r: int, degree: int, word: int, rule: Words) -> None:
    segment, entries = 0, 2 * (degree + 1)
    for live in range(degree + 1):
        while segment + 1 < rule.shape[1] and _threshold(r, degree, segment + 1) <= live:
            segment += 1
        tables[degree, 2 * live, word] = rule[0, segment] if degree else np.uint64(0)
        tables[degree, 2 * live + 1, word] = rule[1, segment] if degree else ~np.uint64(0)
    bit = 1
    while bit < entries:  # the Möbius transform turns a table into its algebraic normal form
        for entry in range(entries):
            if entry & bit:
                tables[degree, entry, word] ^= tables[degree, entry ^ bit, word]
        bit *= 2


@kernel
def advance(layout: Layout, work: Workspace, side: int, source: Words, target: Words) -> None:
    """Write what the rule makes of `source` into `target`, for one side of its coin."""
    per_vector = VECTOR_BYTES // layout.node_bytes
    for group in range(len(layout.groups)):
        degree, n_places = layout.groups[group, DEGREE], layout.groups[group, N_PLACES]
        offset = np.uint64(layout.groups[group, FIRST_PLACE] * layout.node_bytes)
        own, out = source.ctypes.data + offset, target.ctypes.data + offset
        neighbours = layout.neighbours.ctypes.data + np.uint64(4 * layout.groups[group, FIRST_NEIGHBOUR])
        if degree > MAX_CIRCUIT_DEGREE:
            for segment in range(len(work.thresholds)):
                work.thresholds[segment] = _threshold(work.r, degree, segment)
            loops.update_hubs(
                layout.node_bytes, n_places, (degree + BATCH - 1) // BATCH, source, neighbours, own, out,
                len(work.thresholds), work.thresholds, work.tables[side, _HUB_TABLE], work.planes, _planes_for(degree),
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
            loops.update_by_circuit(node_bytes, degree, n_vectors, around, places, own, out, work.tables[side, degree])
            own += np.uint64(n_vectors * VECTOR_BYTES)
            out += np.uint64(n_vectors * VECTOR_BYTES)
            neighbours += np.uint64(4 * n_vectors * per_vector * degree)
            remaining -= n_vectors


@kernel
def count_columns(layout: Layout, work: Workspace, state: Words) -> None:
    """Leave the planes of every lane's count, of live nodes or of defects, in the workspace."""
    n_batches, n_planes = (layout.n_vectors + BATCH - 1) // BATCH, _planes_for(layout.n_vectors)
    loops.count_live_and_defects(n_batches, state, layout.real, layout.real_stride, work.planes, n_planes)


@kernel
def read_counts(layout: Layout, work: Workspace, first_word: int, word_stride: int, out: NDArray[np.int32]) -> None:
    """Add the counts in some words of the planes to `out`, one number for each of a word's lanes."""
    n_words = VECTOR_WORDS // word_stride  # all of them, or one
    loops.add_lanes(work.planes, _planes_for(layout.n_vectors), first_word, n_words, out)
