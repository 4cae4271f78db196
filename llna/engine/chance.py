"""What happens to a step after the rule: coins at ties, nodes that lag, noise, and pins.

Draws belong to a start's number, its network and the step. So a twin shares them, and so do other rules and densities
from that start. A *piece* says which lanes of a word take which bits of a block's masks.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine.draws import BLOCK, Masks, draw_masks, odds_of
from llna.engine.layout import Layout, Words
from llna.engine.step import LANES
from llna.engine.tables import Tables
from llna.jit import kernel, piece
from llna.randomness import Stream, branch

COIN, LAG, _NOISE = range(3)
_FIRST_BRANCH_FOR_CHANCES = 2**62  # far beyond those of the three
_BLOCK, _SHIFT, _MASK, _COPIES = range(4)  # the columns of the pieces


class Surroundings(NamedTuple):
    """What some starts meet: their networks' keys for draws, their own numbers, and the lanes in which nodes stay."""

    keys: Words  # [network]
    numbers: NDArray[np.int64]
    twins: bool
    noise: float = 0.0
    synchrony: float = 1.0
    held_nodes: NDArray[np.int64] = np.zeros((1, 0), np.int64)  # [start word, pin], or one row for all words
    held_lanes: Words = np.zeros((1, 0), np.uint64)


CALM = Surroundings(np.zeros(1, np.uint64), np.zeros(1, np.int64), twins=False)


class Chance(NamedTuple):
    """The surroundings as kernels take them, with room for one block's draws."""

    has_draws: bool
    keys: Words
    odds: NDArray[np.int64]  # [coin, lag or noise, digits or numerator]
    gaps: NDArray[np.float64]
    twins: bool
    pieces: Words  # [start word, piece, column]
    held_nodes: NDArray[np.int64]
    held_lanes: Words
    stream: Stream
    masks: Masks
    drawn: Words  # [coin, lag or noise, node], with a bit for each start, in every other lane for twins
    drawn_for: NDArray[np.int64]  # the network, block and step


def chance_of(surroundings: Surroundings, n_nodes: int, rules: Tables, *, copies: int = 1) -> Chance:
    """Prepare a call. Multiplying by `copies` repeats a word's lanes for each rule that shares it."""
    coin = 0.5 if rules.sides > 1 else 0.0
    chances = coin, 1 - surroundings.synchrony, surroundings.noise
    odds = list(map(_odds_of, chances))
    n, has_draws = n_nodes if any(chances) else 0, any(chances) or rules.has_chances
    pieces = _pieces(surroundings.numbers.tobytes() if has_draws else b"", surroundings.twins, copies)
    held_lanes = surroundings.held_lanes * np.uint64(copies)
    return Chance(
        has_draws, surroundings.keys, np.array([each[:2] for each in odds]), np.array([each.gap for each in odds]),
        surroundings.twins, pieces, surroundings.held_nodes, held_lanes,
        np.empty(1, np.uint64), np.empty(n, np.uint32), np.zeros((3, n), np.uint64), np.full(3, -1, np.int64),
    )  # fmt: skip


_odds_of = lru_cache(maxsize=64)(odds_of)


@lru_cache(maxsize=16)
def _pieces(packed_numbers: bytes, twins: bool, copies: int) -> Words:
    numbers, width = np.frombuffer(packed_numbers, np.int64).tolist(), 1 + twins
    words = []
    for first in range(0, len(numbers), LANES // width):
        places: dict[tuple[int, int, int], int] = {}
        own, at = numbers[first : first + LANES // width], 0
        while at < len(own):
            (block, bit), length = divmod(int(own[at]), BLOCK), 1
            while at + length < len(own) and own[at + length] == own[at] + length and bit + length < BLOCK:
                length += 1
            source = block, bit * width, 2 ** (length * width) - 1
            places[source] = places.get(source, 0) + (copies * (2**width - 1) << at * width)
            at += length
        words.append([(*source, lanes) for source, lanes in places.items()])
    pieces = np.zeros((len(words), max(map(len, words), default=0), 4), np.uint64)
    for word, own_pieces in enumerate(words):
        pieces[word, : len(own_pieces)] = own_pieces
    return pieces


@kernel
def disturb(
    layout: Layout, chance: Chance, network: int, start_word: int, slot: int, time: int,
    before: Words, after: Words, at_upper_tie: Words,
) -> None:  # fmt: skip
    """Turn what the rule made of the state `before`, at step `time`, into the next state."""
    per_word = np.uint64(3 if layout.node_bytes == 1 else 0)  # as a power of two
    for at in range(chance.pieces.shape[1] if len(chance.masks) else 0):
        block, shift, mask, copies = chance.pieces[start_word, at]
        if not copies:
            break
        draw_block(chance, network, int(np.int64(block)), time)
        for node in range(len(layout.places)):
            word, offset = _locate(layout.places[node], per_word, slot)
            lanes, state = copies << offset, after[word]
            if chance.odds[COIN, 1]:
                state ^= (state ^ at_upper_tie[word]) & (chance.drawn[COIN, node] >> shift & mask) * lanes
            state ^= (state ^ before[word]) & (chance.drawn[LAG, node] >> shift & mask) * lanes
            after[word] = state ^ (chance.drawn[_NOISE, node] >> shift & mask) * lanes
    row = start_word % len(chance.held_nodes)
    for pin in range(chance.held_nodes.shape[1]):
        word, offset = _locate(layout.places[chance.held_nodes[row, pin]], per_word, slot)
        after[word] ^= (after[word] ^ before[word]) & chance.held_lanes[row, pin] << offset


@piece
def stream_for_chances(stream: Stream, key: np.uint64, block: int, time: int) -> None:
    """Make `stream` the one whose words a block's starts compare with the chances of their rule, at one step."""
    branch(stream, key, block)
    branch(stream, stream[0], _FIRST_BRANCH_FOR_CHANCES + time)


@piece
def _locate(place: np.uint32, per_word: np.uint64, slot: int) -> tuple[np.uint64, np.uint64]:
    """Return the word that holds a node's lanes, and the bit at which they begin."""
    word = np.uint64(place) >> per_word
    return word + np.uint64(slot), (np.uint64(place) - (word << per_word)) << np.uint64(3)


@piece
def draw_block(chance: Chance, network: int, block: int, time: int) -> None:
    """Fill in `chance.drawn` for one step of a block of starts."""
    wanted = chance.drawn_for
    if wanted[0] == network and wanted[1] == block and wanted[2] == time:
        return
    wanted[0], wanted[1], wanted[2] = network, block, time
    for kind in range(3):
        if chance.odds[kind, 1] or chance.gaps[kind]:
            branch(chance.stream, chance.keys[network], block)
            branch(chance.stream, chance.stream[0], 3 * time + kind)
            draw_masks(chance.odds[kind, 0], chance.odds[kind, 1], chance.gaps[kind], chance.stream, chance.masks)
            drawn = chance.drawn[kind]
            for node in range(len(drawn)):
                drawn[node] = _in_even_lanes(np.uint64(chance.masks[node])) if chance.twins else chance.masks[node]


@piece
def _in_even_lanes(bits: np.uint64) -> np.uint64:
    bits = (bits | bits << np.uint64(16)) & np.uint64(0x0000FFFF0000FFFF)
    bits = (bits | bits << np.uint64(8)) & np.uint64(0x00FF00FF00FF00FF)
    bits = (bits | bits << np.uint64(4)) & np.uint64(0x0F0F0F0F0F0F0F0F)
    bits = (bits | bits << np.uint64(2)) & np.uint64(0x3333333333333333)
    return (bits | bits << np.uint64(1)) & np.uint64(0x5555555555555555)
