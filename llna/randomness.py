"""Seeded random numbers for compiled code: SplitMix64.

Each network and each start has a stream of its own, named by the seed and its numbers. Results therefore depend
neither on the order of the work nor on the version of NumPy.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from llna.jit import piece

Stream = NDArray[np.uint64]  # one word of state, advanced in place

_GOLDEN, _FIRST, _SECOND = 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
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


def derive(seed: int, *path: int) -> int:
    """Return a 63-bit seed that is independent for each `path`."""
    for part in (0, *path):
        seed = (seed + (part + 1) * _GOLDEN) & _WORD
        seed = (seed ^ seed >> 30) * _FIRST & _WORD
        seed = (seed ^ seed >> 27) * _SECOND & _WORD
        seed ^= seed >> 31
    return seed >> 1


@piece
def next_word(stream: Stream) -> np.uint64:
    """Return 64 fair bits."""
    stream[0] += np.uint64(_GOLDEN)
    word = stream[0]
    word = (word ^ word >> np.uint64(30)) * np.uint64(_FIRST)
    word = (word ^ word >> np.uint64(27)) * np.uint64(_SECOND)
    return word ^ word >> np.uint64(31)


@piece
def branch(stream: Stream, trunk: np.uint64, number: int) -> None:
    """Make `stream` the independent stream that has this `number` among those of the state `trunk`."""
    stream[0] = trunk + np.uint64(number) * np.uint64(_GOLDEN)
    stream[0] = next_word(stream)


@piece
def uniform(stream: Stream) -> float:
    """Return a float in [0, 1)."""
    return float(np.int64(next_word(stream) >> np.uint64(11)) * 2.0**-53)


@piece
def below(stream: Stream, bound: int) -> int:
    """Return an int in [0, bound)."""
    return int(uniform(stream) * bound)
