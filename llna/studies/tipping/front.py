"""The best set found of each size, and the sets that an order of the nodes offers."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.studies.core.final_values import Floats
from llna.studies.tipping.reach import Nodes, Sets, is_enough

Curve = dict[int, float]  # size: reach


class Widths(NamedTuple):
    """How many sizes a scan measures at once: in its first grid, and in each that closes in."""

    first: int
    later: int


class Front:
    """A newcomer that only equals the best of its size replaces it, so that a search can cross a plateau."""

    def __init__(self, n_nodes: int, goal: float) -> None:
        self.n_nodes, self.goal = n_nodes, goal
        self.reaches: Curve = {}
        self._packed: dict[int, NDArray[np.uint8]] = {}

    def offer(self, sets: Sets, reaches: Floats) -> None:
        """Keep those of some sets that are the best of their size."""
        sizes = np.count_nonzero(sets, axis=1)
        ranked = np.lexsort((reaches, sizes))
        for best in ranked[np.diff(sizes[ranked], append=-1) != 0].tolist():
            size = int(sizes[best])
            if reaches[best] >= self.reaches.get(size, 0):
                self.reaches[size], self._packed[size] = float(reaches[best]), np.packbits(sets[best])

    def sets(self, sizes: list[int]) -> Sets:
        """Return the best sets of these sizes."""
        return np.unpackbits([self._packed[size] for size in sizes], axis=1, count=self.n_nodes).view(np.bool_)

    def leaders(self) -> list[int]:
        """Return the sizes that do better than all smaller ones, up to the first that meets the goal: the answer."""
        leaders: list[int] = []
        for size, reach in sorted(self.reaches.items()):
            if not leaders or reach > self.reaches[leaders[-1]]:
                leaders.append(size)
                if is_enough(reach, self.goal):
                    break
        return leaders

    @property
    def is_met(self) -> bool:
        """Whether some set meets the goal."""
        return bool(self.reaches) and bool(is_enough(max(self.reaches.values()), self.goal))


def first_of(order: Nodes, sizes: Nodes, n_nodes: int) -> Sets:
    """Return the sets of the first so many nodes."""
    places = np.full(n_nodes, n_nodes)
    places[order] = np.arange(len(order))
    return places < sizes[:, None]


def scan(
    order: Nodes, n_nodes: int, measure: Callable[[Sets], Floats], target: float, widths: Widths, fewest: int = 0
) -> Curve:
    """Measure the first nodes of an order, for every size if the first grid has room.

    Otherwise take a grid of sizes, which is finer among the small ones, and close in on the first that is enough.
    """
    curve: Curve = {}
    low, high, spacing = fewest, len(order), np.linspace(0, 1, widths.first) ** 2
    while True:
        grid = np.arange(low, high + 1) if high - low < len(spacing) else np.round(low + (high - low) * spacing)
        sizes = np.setdiff1d(grid.astype(np.int64), np.array(list(curve), np.int64))
        if not len(sizes):
            return curve
        curve |= zip(sizes.tolist(), measure(first_of(order, sizes, n_nodes)).tolist(), strict=True)
        enough = smallest_enough(curve, target)
        if enough is None or enough == fewest:
            return curve
        low, high = max(size for size in curve if size < enough), enough
        spacing = np.linspace(0, 1, widths.later + 2)  # both ends are known


def smallest_enough(curve: Curve, target: float) -> int | None:
    """Return the smallest size that meets the target."""
    return min((size for size, reach in curve.items() if is_enough(reach, target)), default=None)
