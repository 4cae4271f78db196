"""Numbering millions of names in the order in which they first appear.

A dict does the same, but its lookups miss the processor's cache so often that they would take most of the reading time.
"""

import secrets

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel
from llna.networks.files.limits import ReadLimits

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


class NameNumbering:
    """Collects names, and refuses too many distinct ones soon after the limit is passed."""

    def __init__(self, limits: ReadLimits) -> None:
        self._limits = limits
        self._text = bytearray()  # each name in UTF-8, then a zero
        self._count = 0
        self._next_check = limits.nodes + limits.nodes // 4

    def add(self, names: list[str]) -> None:
        """Append names, none of which holds a NUL character."""
        self._text += "\0".join([*names, ""]).encode()
        self._count += len(names)
        if self._count > self._next_check:
            self._numbered()
            self._next_check = 2 * self._count

    def result(self) -> tuple[list[str], NDArray[np.int64]]:
        """Return the distinct names, and the number among those of each name that was added."""
        distinct, numbers = self._numbered()
        return distinct.tobytes().decode().split("\0")[:-1], numbers

    def _numbered(self) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
        most = min(self._count, self._limits.nodes + 1)
        slots, starts = np.zeros(2 << most.bit_length(), np.int32), np.zeros(most + 1, np.int64)
        distinct, numbers = np.empty(len(self._text), np.uint8), np.empty(self._count, np.int64)
        # The result does not depend on the salt. It keeps a file from being built so that all its names collide.
        salt = np.uint64(secrets.randbits(64))
        found = _number_names(np.frombuffer(self._text, np.uint8), salt, slots, starts, distinct, numbers)
        self._limits.check_nodes(found)
        return distinct[: starts[found]], numbers


@kernel
def _number_names(
    text: NDArray[np.uint8],
    salt: np.uint64,
    slots: NDArray[np.int32],
    starts: NDArray[np.int64],
    distinct: NDArray[np.uint8],
    numbers: NDArray[np.int64],
) -> int:
    # Open addressing. A slot holds 1 + the number of a name, which stands in `distinct` from starts[number] on.
    found = end = 0
    for index in range(len(numbers)):
        start, mixed = end, salt
        while text[end]:
            mixed = (mixed ^ (mixed >> _HALF) ^ np.uint64(text[end])) * _MIXER
            end += 1
        end += 1
        slot = int(np.int64(mixed >> _HALF)) & (len(slots) - 1)
        while slots[slot]:
            known, same = starts[slots[slot] - 1], 0
            while start + same < end and distinct[known + same] == text[start + same]:
                same += 1
            if start + same == end:
                break
            slot = (slot + 1) & (len(slots) - 1)
        if not slots[slot]:
            if found == len(starts) - 1:
                break  # past the limit
            for offset in range(end - start):
                distinct[starts[found] + offset] = text[start + offset]
            starts[found + 1] = starts[found] + end - start
            found += 1
            slots[slot] = found
        numbers[index] = slots[slot] - 1
    return found
