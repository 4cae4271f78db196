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
        shares = self._shares_after_consensus(sets, numbers)[:, : len(wanted)]
        is_open = np.isnan(shares).any(axis=1)
        if is_open.any():  # draws belong to a start's number, so they are the same in other lanes
            shares[is_open] = self._final_shares(sets[is_open], numbers)[:, : len(wanted)]
        return shares

    def _starts(self, sets: Sets, numbers: NDArray[np.int64]) -> Starts:
        starts = chosen = Starts.pack(np.repeat(sets, len(numbers), axis=0))
        if self.n_live:
            others = self.ensemble.starts(0, numbers, self.n_live, twins=False).unpack()
            starts = chosen._replace(words=chosen.words | Starts.pack(np.tile(others, (len(sets), 1))).words)
        starts = self.ensemble.under_conditions(starts, range(1), np.tile(numbers, len(sets)), twins=False)
        if self.holds:
            nodes = np.flatnonzero(sets.any(axis=0))
            starts = holding(starts, np.tile(nodes, (len(chosen.words), 1)), chosen.words[:, nodes], np.array([[True]]))
        return starts

    def _final_shares(self, sets: Sets, numbers: NDArray[np.int64]) -> Floats:
        tables, first = self.ensemble.tables(self.rule), first_final_step(self.steps)
        counts = live_counts(tables, self.network, self._starts(sets, numbers), self.steps, first)[0]
        return (counts.sum(axis=0) / (len(counts) * self.network.n_nodes)).reshape(len(sets), -1)

    def _shares_after_consensus(self, sets: Sets, numbers: NDArray[np.int64]) -> Floats:
        """Return the final shares of the runs that an early consensus decides, and NaN for the others."""
        if self._after_consensus is None:
            return np.full((len(sets), len(numbers)), np.nan)
        tables, first = self.ensemble.tables(self.rule), first_final_step(self.steps)
        (times,), (is_alive,) = first_uniform(tables, self.network, self._starts(sets, numbers), first // _PATIENCE)
        steps_since = np.arange(first, self.steps + 1)[:, None] - times
        once = self._after_consensus[is_alive.astype(int)]
        twice = self._after_consensus[once]  # and with two states, three steps do what one does
        states = np.select([steps_since == 0, steps_since % 2 == 1], [is_alive, once], twice)
        return np.where(times == NEVER, np.nan, states.mean(axis=0)).reshape(len(sets), -1)

    @cached_property
    def _after_consensus(self) -> NDArray[np.int64] | None:
        """The states that all nodes are certain to take after being all dead and all alive, if runs have draws.

        The engine stops only those without draws by itself.
        """
        conditions = self.ensemble.conditions
        if not self.ensemble.has_draws(self.rule) or conditions.noise:
            return None
        tables, degrees = self.ensemble.tables(self.rule), np.unique(self.network.degrees).tolist()
        chances = np.concatenate(
            [
                tables.by_count(part, degree)[:, [0, 1], [0, -1]]
                for part in range(len(tables.bounds))
                for degree in degrees
            ]
        )
        states = (chances[0] // CERTAIN).astype(np.int64)
        may_stay_behind = self.holds or conditions.pinned or conditions.synchrony < 1
        if (chances != states * CERTAIN).any() or (may_stay_behind and states.tolist() != [0, 1]):
            return None
        return states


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
