"""Packing starts and rules into lanes: lane i is bit i % 64 of word i // 64."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.engine.chance import CALM, Surroundings
from llna.engine.layout import Words
from llna.engine.loops import DIGITS
from llna.engine.seeding import seed_by_place
from llna.engine.step import LANES
from llna.engine.tables import Tables
from llna.jit import kernel, piece
from llna.networks.stack import Stack
from llna.randomness import Stream, below, below_each, branch

_PICKS_AT_ONCE = 1024


class Starts(NamedTuple):
    """Initial states. With twins, each even lane has its twin in the next."""

    words: Words  # [word, node], or [network, word, node] for a stack
    lanes: int
    surroundings: Surroundings = CALM

    @classmethod
    def pack(cls, states: NDArray[np.bool_]) -> "Starts":
        """Pack states given as [lane, node]."""
        lanes, n = states.shape
        padded = np.zeros((n, -(-lanes // LANES) * LANES), np.bool_)
        padded[:, :lanes] = states.T
        return cls(np.packbits(padded, axis=1, bitorder="little").view("<u8").T.copy(), lanes)

    def unpack(self) -> NDArray[np.bool_]:
        """Return the states as [lane, node]."""
        as_bytes = np.ascontiguousarray(self.words.T).view(np.uint8)
        return np.unpackbits(as_bytes, axis=1, count=self.lanes, bitorder="little").T.astype(np.bool_, order="C")


def draw_starts(
    n: int,
    numbers: ArrayLike,
    n_live: ArrayLike,
    trunk: int | Sequence[int],
    *,
    twins: bool,
    by_place: tuple[str | NDArray[np.float64], Stack] | None = None,
) -> Starts:
    """Draw the starts with these numbers, each with exactly its `n_live` live nodes.

    A start depends on `trunk`, its number and its count alone. A twin differs from it in one random node. With a
    trunk for each network of a stack, `n_live` may have a row for each too.
    `by_place` has a seeding's name or the nodes' scores, and the networks.
    """
    trunks = np.array(trunk, np.uint64)
    wanted = np.empty((2, trunks.size, np.size(numbers)), np.int64)
    wanted[0], wanted[1] = numbers, n_live
    lanes = wanted.shape[2] * (2 if twins else 1)
    words = np.zeros((trunks.size, -(-lanes // LANES), n), np.uint64)
    if by_place:
        seed_by_place(by_place[1], by_place[0], wanted[0], wanted[1], trunks.ravel(), twins, words)
    else:
        stream, picks = np.empty(1, np.uint64), np.empty(_PICKS_AT_ONCE, np.uint32)
        _draw_each(wanted[0], wanted[1], trunks.ravel(), twins, stream, picks, words)
    return Starts(words if trunks.ndim else words[0], lanes)


@kernel
def _draw_each(
    numbers: NDArray[np.int64], n_live: NDArray[np.int64], trunks: Words, twins: bool,
    stream: Stream, picks: NDArray[np.uint32], words: Words,
) -> None:  # fmt: skip
    for index in range(len(trunks)):
        _draw(numbers[index], n_live[index], trunks[index], twins, stream, picks, words[index])


@piece
def _draw(
    numbers: NDArray[np.int64], n_live: NDArray[np.int64], trunk: np.uint64, twins: bool,
    stream: Stream, picks: NDArray[np.uint32], words: Words,
) -> None:  # fmt: skip
    n, width = words.shape[1], 2 if twins else 1
    for start in range(len(numbers)):
        row, shift = words[start * width // LANES], start * width % LANES
        bits = np.uint64(3 if twins else 1) << np.uint64(shift)
        branch(stream, trunk, numbers[start])
        flipped = below(stream, n)
        for first in range(n - n_live[start], n, len(picks)):  # Floyd's sampling: one draw for each live node
            some = picks[: n - first]
            below_each(stream, first + 1, some)
            for place in range(len(some)):
                node = some[place]
                taken = row[node] & bits  # no address waits for this, so the draws overlap
                row[node] |= bits
                row[np.uint64(first + place)] |= taken
        if twins:
            row[flipped] ^= np.uint64(2) << np.uint64(shift)


def move_flips_off_pins(twins: Starts, pinned: NDArray[np.int64], numbers: ArrayLike, trunks: Words) -> None:
    """Flip a random free node in each twin whose flip a pin would undo. So all free nodes are equally likely."""
    words = twins.words.reshape(len(trunks), *twins.words.shape[-2:])
    free = np.delete(np.arange(words.shape[-1]), pinned)
    if len(free):
        _flip_again(pinned, free, np.array(numbers, np.int64), trunks, np.empty(1, np.uint64), words)


@kernel
def _flip_again(
    pinned: NDArray[np.int64], free: NDArray[np.int64], numbers: NDArray[np.int64], trunks: Words,
    stream: Stream, words: Words,
) -> None:  # fmt: skip
    for index in range(len(trunks)):
        for word in range(words.shape[1]):
            row, differing = words[index, word], np.uint64(0)
            for node in pinned:
                differing |= row[node] ^ row[node] >> np.uint64(1)
            for start in range(word * LANES // 2, min((word + 1) * LANES // 2, len(numbers))):
                lane = np.uint64(2 * start % LANES)
                if differing >> lane & np.uint64(1):
                    branch(stream, trunks[index], numbers[start])
                    row[free[below(stream, len(free))]] ^= np.uint64(2) << lane


def rules_per_word(lanes: int) -> int:
    """Return how many rules share a word when each takes `lanes` lanes."""
    return max(LANES // lanes, 1)


def pack_rules(tables: Tables, lanes: int) -> Words:
    """Return rule words [word, part, side of the coin, own state, segment, digit], with the lowest digit first.

    The last digit is the one before the point, and plain rules have no other.
    """
    digits = np.arange(0 if tables.has_chances else DIGITS, DIGITS + 1, dtype=np.int32)
    return pack_flags(tables.chances[..., None] >> digits & 1, lanes)


def pack_flags(flags: NDArray[Any], lanes: int) -> Words:
    """Turn 0 or 1 as [rule, ...] into lanes as [word, ...]. A rule takes `lanes` lanes or a whole word."""
    sharing, lanes = rules_per_word(lanes), min(lanes, LANES)
    bits = np.zeros((-(-len(flags) // sharing), sharing, flags[0].size), np.uint64)
    bits.reshape(-1, flags[0].size)[: len(flags)] = flags.reshape(len(flags), -1)
    masks = np.array([(2**lanes - 1) << (lanes * place) for place in range(sharing)], np.uint64)
    return (masks @ bits).reshape(-1, *flags.shape[1:])


def copies_for_each_rule(lanes: int) -> int:
    """Return the factor that repeats so many lanes for each rule of a word."""
    return sum(1 << (lanes * place) for place in range(rules_per_word(lanes)))


def holding(starts: Starts, nodes: NDArray[np.int64], lanes: Words, alive: NDArray[np.bool_]) -> Starts:
    """Return the starts with some nodes set for good in some lanes. The three are [word, pin], or one row for all."""
    words, around = starts.words.copy(), starts.surroundings
    places: Any = ..., np.arange(words.shape[-2])[:, None], nodes
    np.bitwise_and.at(words, places, ~lanes)  # `at`, as a node may come twice
    np.bitwise_or.at(words, places, lanes * alive)

    def joined(earlier: np.ndarray, added: np.ndarray) -> np.ndarray:
        rows = max(len(earlier), len(nodes))
        return np.hstack([np.broadcast_to(each, (rows, each.shape[1])) for each in (earlier, added)]).copy()

    held = around._replace(held_nodes=joined(around.held_nodes, nodes), held_lanes=joined(around.held_lanes, lanes))
    return Starts(words, starts.lanes, held)


def pinning(starts: Starts, nodes: NDArray[np.int64], alive: NDArray[np.bool_]) -> Starts:
    """Return the starts with some nodes set for good in every lane."""
    every_lane = np.full((1, len(nodes)), 2 ** min(starts.lanes, LANES) - 1, np.uint64)
    return holding(starts, nodes[None], every_lane, alive[None]) if len(nodes) else starts
