"""Running a few starts in full, and measuring each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import trajectory
from llna.engine.modes import modes_of, node_parts
from llna.measures.fluctuation import fitted_line, fluctuations, window_lengths
from llna.measures.lyapunov import Jacobians, jacobians_of, largest_exponent
from llna.measures.series import NODE_MEASURES, Floats, States, node_measures
from llna.networks import Network
from llna.networks.stack import Stack
from llna.rule import AnyRule
from llna.studies.core.ensemble import Ensemble

MEASURES = (*NODE_MEASURES, "lyapunov", "dfa")
STEPS, TRANSIENT = 350, 20
UPDATES_PER_CELL = 400  # measuring a node's step takes as long as so many bit-sliced updates

_RUNS_AT_ONCE, _CELLS_AT_ONCE = 8, 20_000_000


class Protocol(NamedTuple):
    """How the measured runs start, and which of their steps count."""

    ensemble: Ensemble
    density: float
    steps: int = STEPS
    transient: int = TRANSIENT

    def blocks(self, starts: int) -> list[range]:
        """Cut the start numbers into blocks whose trajectories take bounded memory."""
        size = int(np.clip(_CELLS_AT_ONCE // (self.ensemble.on.n_nodes * self.steps), 1, _RUNS_AT_ONCE))
        return [range(first, min(first + size, starts)) for first in range(0, starts, size)]

    def runs(
        self, rule: AnyRule, network: Network, index: int, block: range
    ) -> Iterator[tuple[States, NDArray[np.uint8]]]:
        """Yield the states and the modes of some starts on `network`, which is number `index`."""
        n_live = self.ensemble.live_count(self.density)
        starts = self.ensemble.starts(index, block, n_live, twins=False, stack=Stack.of(network))
        tables = self.ensemble.tables(rule)
        modes = modes_of(tables, starts.surroundings, network.n_nodes, self.steps)
        return zip(trajectory(tables, network, starts, self.steps), modes, strict=True)

    def jacobians(self, rule: AnyRule, network: Network, index: int) -> Jacobians:
        """Return how the nodes of `network`, which is number `index`, react to flips."""
        tables = self.ensemble.tables(rule)
        return jacobians_of(
            tables, network, node_parts(tables, self.ensemble.keys_for_draws(range(index, index + 1)), network.n_nodes)
        )

    def measure(self, rule: AnyRule, network: Network, index: int, block: range) -> tuple[Floats, Floats]:
        """Return [start, the MEASURES and then the fluctuations], and the sum over the starts of [measure, node]."""
        jacobians, windows = self.jacobians(rule, network, index), window_lengths(self.steps - self.transient)
        rows, by_node = [], np.zeros((len(NODE_MEASURES), network.n_nodes))
        for states, modes in self.runs(rule, network, index, block):
            measured = states[self.transient + 1 :]
            own = node_measures(measured)
            by_node += own
            rms = fluctuations(np.count_nonzero(measured, axis=1)) / network.n_nodes
            exponent = largest_exponent(jacobians, states, modes, self.transient)
            rows.append([*own.mean(axis=1), exponent, fitted_line(windows, rms)[0], *rms])
        return np.array(rows), by_node


def defined_median(values: Floats) -> Floats:
    """Return the median along the first axis, in which −∞ is lowest. It is NaN if over half of the values are."""
    ordered, defined = np.sort(values, axis=0), (~np.isnan(values)).sum(axis=0, keepdims=True)
    middle = (np.take_along_axis(ordered, (defined - side).clip(0) // 2, axis=0) for side in (0, 1))
    return np.where(2 * defined >= len(values), sum(middle) / 2, np.nan)[0]
