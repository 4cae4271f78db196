"""The networks and starts that a seed stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna.engine import Starts, draw_starts
from llna.networks import Network, Topology
from llna.randomness import Purpose, derive

_KEPT_EDGES = 2_000_000


@dataclass(frozen=True)
class Ensemble:
    """Network i and its start j are the same in every study that has this seed."""

    on: Topology | Network
    seed: int
    reuse: bool = True  # keep built networks for later chunks, while they are small
    _built: dict[int, Network] = field(default_factory=dict, compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ensemble, (self.on, self.seed, self.reuse)

    def network(self, index: int) -> Network:
        """Return network number `index`."""
        if isinstance(self.on, Network):
            return self.on
        network = self._built.get(index) or self.on.build(self.seed, index=index)
        if self.reuse and (len(self._built) + 1) * (self.on.n_edges + 1000) <= _KEPT_EDGES:
            self._built[index] = network
        return network

    def live_count(self, density: float) -> int:
        """Return the number of live nodes in a start of this density."""
        return round(density * self.on.n_nodes)

    def starts(self, index: int, numbers: ArrayLike, n_live: ArrayLike, *, twins: bool) -> Starts:
        """Return some of the starts of network `index`."""
        return draw_starts(self.on.n_nodes, numbers, n_live, derive(self.seed, Purpose.START, index), twins=twins)

    def starts_by_density(self, index: int, numbers: range, densities: Sequence[float], *, twins: bool) -> Starts:
        """Return the same start numbers at each density in turn."""
        n_live = np.repeat([self.live_count(density) for density in densities], len(numbers))
        return self.starts(index, np.tile(numbers, len(densities)), n_live, twins=twins)

    def start_blocks(self, starts: int, most_words: int = 8) -> list[range]:
        """Cut the start numbers into blocks that fill whole words and take bounded memory."""
        size = 32 * int(np.clip(100_000 // self.on.n_nodes, 1, most_words))
        return [range(first, min(first + size, starts)) for first in range(0, starts, size)]
