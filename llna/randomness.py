"""Seeded random numbers for compiled code: SplitMix64.

Each network and each start has a stream of its own, named by the seed and its numbers. Results therefore depend
neither on the order of the work nor on the version of NumPy.
"""

from collections.abc import Iterable
from enum import IntEnum
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from llna.jit import piece

Stream = NDArray[np.uint64]  # one word of state, advanced in place

GOLDEN = 0x9E3779B97F4A7C15
_FIRST, _SECOND = MIXERS = 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
_WORD = 2**64 - 1


class Purpose(IntEnum):
    """What a stream is for. Changing a value changes every seeded result."""

    NETWORK = 1
    START = 2
    SEARCH_ROUND = 3
    VALIDATION = 4
    CHANCE = 5
    COIN_START = 6
    GENERATION = 7
    FREE_FLIP = 8
    RANKING_TIES = 9
    SET_SEARCH = 10
    ANNEALING = 11


def derive(seed: int, *path: int) -> int:
    """Return a 63-bit seed that is independent for each `path`."""
    return reduce(_descend, (0, *path), seed) >> 1


def derive_each(seed: int, purpose: Purpose, numbers: Iterable[int]) -> NDArray[np.uint64]:
    """Return `derive(seed, purpose, number)` for each number."""
    parent = _descend(_descend(seed, 0), purpose)
    return np.array([_descend(parent, number) >> 1 for number in numbers], np.uint64)


def _descend(seed: int, part: int) -> int:
    seed = (seed + (part + 1) * GOLDEN) & _WORD
    seed = (seed ^ seed >> 30) * _FIRST & _WORD
    seed = (seed ^ seed >> 27) * _SECOND & _WORD
    return seed ^ seed >> 31


@piece
def next_word(stream: Stream) -> np.uint64:
    """Return 64 fair bits."""
    stream[0] += np.uint64(GOLDEN)
    return _mixed(stream[0])


@piece
def _mixed(word: np.uint64) -> np.uint64:
    word = (word ^ word >> np.uint64(30)) * np.uint64(_FIRST)
    word = (word ^ word >> np.uint64(27)) * np.uint64(_SECOND)
    return word ^ word >> np.uint64(31)


@piece
def branch(stream: Stream, trunk: np.uint64, number: int) -> None:
    """Make `stream` the independent stream that has this `number` among those of the state `trunk`."""
    stream[0] = trunk + np.uint64(number) * np.uint64(GOLDEN)
    stream[0] = next_word(stream)


@piece
def uniform(stream: Stream) -> float:
    """Return a float in [0, 1)."""
    return _as_fraction(next_word(stream))


@piece
def _as_fraction(word: np.uint64) -> float:
    return float(np.int64(word >> np.uint64(11)) * 2.0**-53)


@piece
def below(stream: Stream, bound: int) -> int:
    """Return an int in [0, bound)."""
    return int(uniform(stream) * bound)


@piece
def below_each(stream: Stream, first_bound: int, out: NDArray[np.uint32]) -> None:
    """Fill `out` as `below` would, with a bound that rises by one. No draw waits for another, so they vectorise."""
    state = stream[0]
    for place in range(len(out)):
        word = _mixed(state + np.uint64(place + 1) * np.uint64(GOLDEN))
        out[place] = np.int32(_as_fraction(word) * np.int32(first_bound + place))
    skip(stream, len(out))


@piece
def peek_uniforms(stream: Stream, out: NDArray[np.float64]) -> None:
    """Fill `out` with what `uniform` would give next, and leave the stream where it is."""
    state = stream[0]
    for place in range(len(out)):
        out[place] = _as_fraction(_mixed(state + np.uint64(place + 1) * np.uint64(GOLDEN)))


@piece
def skip(stream: Stream, draws: int) -> None:
    """Move on by so many draws."""
    stream[0] += np.uint64(draws) * np.uint64(GOLDEN)
