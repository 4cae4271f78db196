"""The reach of sets of nodes. Each lane of the engine tries one set from one start."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.engine import LANES, NEVER, Starts, first_uniform, holding, live_counts
from llna.engine.draws import BLOCK
from llna.engine.tables import CERTAIN
from llna.networks import Network
from llna.rule import AnyRule
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import Floats, first_final_step
from llna.studies.running.execution import Execution

Sets = NDArray[np.bool_]  # [set, node]
Nodes = NDArray[np.int64]

_PATIENCE = 4  # a consensus is awaited for one in so many steps, before all of them are run
_ROUNDING = 1e-12
_CELLS_AT_ONCE = 4_000_000  # lanes × nodes


def is_enough(reach: Floats | float, target: float) -> NDArray[np.bool_]:
    """Return whether a reach meets the target."""
    return np.greater_equal(reach, target - _ROUNDING)


@dataclass(frozen=True)
class Experiment:
    """How a set is tried: its nodes are alive at first, or held alive, among `n_live` others."""

    rule: AnyRule
    network: Network
    ensemble: Ensemble
    holds: bool
    n_live: int
    steps: int

    @cached_property
    def free(self) -> Nodes:
        """The nodes that can be chosen: all but the pinned."""
        return np.delete(np.arange(self.network.n_nodes), self.ensemble.pinned.nodes)

    @cached_property
    def listeners(self) -> tuple[Nodes, Nodes]:
        """Offsets, and each node's listeners in rising order, so that no result depends on how edges are stored."""
        adjacency = self.network.to_scipy().sorted_indices()
        return adjacency.indptr.astype(np.int64), adjacency.indices.astype(np.int64)

    def reaches(self, chunk: tuple[Sets, range]) -> Floats:
        """Return the mean share of live nodes in the last ten steps, as [set, start], for these start numbers."""
        sets, wanted = chunk
        numbers = np.arange(wanted.start, wanted.start + lanes_per_set(len(wanted)))
        starts = chosen = Starts.pack(np.repeat(sets, len(numbers), axis=0))
        if self.n_live:
            others = self.ensemble.starts(0, numbers, self.n_live, twins=False).unpack()
            starts = chosen._replace(words=chosen.words | Starts.pack(np.tile(others, (len(sets), 1))).words)
        starts = self.ensemble.under_conditions(starts, range(1), np.tile(numbers, len(sets)), twins=False)
        if self.holds:
            nodes = np.flatnonzero(sets.any(axis=0))
            starts = holding(starts, np.tile(nodes, (len(chosen.words), 1)), chosen.words[:, nodes], np.array([[True]]))
        return self._final_shares(starts).reshape(len(sets), -1)[:, : len(wanted)]

    def _final_shares(self, starts: Starts) -> Floats:
        tables, first = self.ensemble.tables(self.rule), first_final_step(self.steps)
        if self._ends_at_consensus:
            times, is_alive = first_uniform(tables, self.network, starts, first // _PATIENCE)
            if (times != NEVER).all():
                return is_alive[0].astype(np.float64)
        counts = live_counts(tables, self.network, starts, self.steps, first)[0]
        return counts.sum(axis=0) / (len(counts) * self.network.n_nodes)

    @cached_property
    def _ends_at_consensus(self) -> bool:
        """Whether runs with draws stay all dead or all alive. The engine stops only those without draws by itself."""
        if not self.ensemble.has_draws(self.rule) or self.ensemble.conditions.noise:
            return False
        tables, degrees = self.ensemble.tables(self.rule), np.unique(self.network.degrees).tolist()
        chances = (tables.by_count(part, degree) for part in range(len(tables.bounds)) for degree in degrees)
        return all((each[:, 0, 0] == 0).all() and (each[:, 1, -1] == CERTAIN).all() for each in chances)


def lanes_per_set(starts: int) -> int:
    """Round up so that sets fill words evenly. Then the lanes of a word need only one block of draws."""
    return 1 << (starts - 1).bit_length() if starts < BLOCK else -(-starts // BLOCK) * BLOCK


def sets_at_once(lanes: int, starts: int, n_nodes: int) -> int:
    """Return how many sets fill so many lanes, or fewer where memory asks for it."""
    return max(min(lanes, max(_CELLS_AT_ONCE // n_nodes, LANES)) // lanes_per_set(starts), 1)


class Runner:
    """Runs the batches of a search one after another, and turns their estimated work into progress."""

    def __init__(
        self, experiment: Experiment, execution: Execution, updates_for: Callable[[float], float], expected: float
    ) -> None:
        self.experiment, self._execution, self._updates_for = experiment, execution, updates_for
        self._expected, self._spent, self._batches = expected, 0.0, 0

    def map(self, work: Callable[[Any], np.ndarray], chunks: Sequence[Any], updates: float) -> list[np.ndarray]:
        """Return `work(chunk)` for each chunk of one batch."""
        begin, end = (min(spent / self._expected, 1) for spent in (self._spent, self._spent + updates))
        self._spent, self._batches = self._spent + updates, self._batches + 1
        return self._execution.stretch(self._batches, begin, end).map(work, chunks)

    def reaches(self, sets: Sets, numbers: range) -> Floats:
        """Return the reach of each set from each of these starts."""
        has_draws = self.experiment.ensemble.has_draws(self.experiment.rule)
        size = sets_at_once(2 * LANES if has_draws else 8 * LANES, len(numbers), sets.shape[1])
        chunks = [(sets[first : first + size], numbers) for first in range(0, len(sets), size)]
        updates = self._updates_for(len(sets) * lanes_per_set(len(numbers)))
        return np.concatenate(self.map(self.experiment.reaches, chunks, updates))
