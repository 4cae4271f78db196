"""The paper's pipeline: state and defect averages over time, for an ensemble of networks and starts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, Seed, fraction
from llna.conditions import Conditions
from llna.engine import lane_counts, threaded_counts
from llna.jit import kernel
from llna.networks.conversion import On
from llna.networks.states import Start, as_states
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.answers.simulation import simulation_answer
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import FINAL_STEPS, Floats, first_final_step, quartile_columns
from llna.studies.core.quartiles import quartiles, quartiles_of_shares
from llna.studies.core.request import Cost, Request, optional
from llna.studies.core.result import Result, Stored, Table, grid_columns
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.running.threads import thread_count

_UPDATES_PER_VALUE = 500  # counting, storing and drawing one
_SHARED_NETWORK_NODES = 100_000  # from here on, a step lasts long enough for threads to meet after each


@dataclass(frozen=True, kw_only=True)
class SimulateRequest(Request):
    """The arguments of `simulate`."""

    rule: AnyRule
    density: float = 0.5
    start: Any = optional(None)

    def _checked(self) -> dict[str, Any]:
        checked = {"rule": valid_rule(self.rule), "density": fraction(self.density, "density")}
        if self.start is None:
            return checked
        state = as_states(self.start, self.on)
        if state.ndim > 1:
            raise InputError("simulate takes one start. For a batch, use evolve.", "start")
        if self.conditions.seeding != "random":
            raise InputError("A given start says which nodes are alive, so it takes no seeding.", "seeding")
        return checked | {"start": tuple(state.astype(int).tolist()), "density": float(state.mean())}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        values = 2 * self.networks * self.starts * (self.steps + 1)
        return Cost(
            self._updates(2 * self.starts) + _UPDATES_PER_VALUE * values, values, "nodes, networks, starts or steps"
        )

    def run(self, execution: Execution) -> "Simulation":
        """Compute the result."""
        ensemble = self.ensemble(reuse=self.networks == 1)
        shares_networks = self.on.n_nodes >= _SHARED_NETWORK_NODES
        blocks = ensemble.start_blocks(self.starts, 1) if shares_networks else ensemble.start_blocks(self.starts)
        lanes = len(blocks[0]) * (self.steps // FINAL_STEPS + 1)  # as many as would hold as many counts
        stacks = ensemble.network_blocks(self.networks, lanes, fewest=thread_count())
        chunks = list(product(sorted(stacks, key=len, reverse=True), blocks))  # so that threads finish together
        finished: Iterator[tuple[int, np.ndarray]]
        if shares_networks:
            stages = [execution.stage(number, len(chunks)) for number in range(len(chunks))]
            finished = enumerate(map(partial(self._count_on_all_threads, ensemble), chunks, stages))
        else:
            finished = execution.as_finished(partial(self._count, ensemble), chunks)
        series = np.empty((2, self.networks, self.starts, self.steps + 1))
        for number, counts in finished:
            some, block = chunks[number]
            _store_shares(np.ascontiguousarray(counts), self.on.n_nodes, some.start, block.start, series)
        execution.report(1.0)
        return Simulation(self, *series.reshape(2, -1, self.steps + 1))

    def _count(self, ensemble: Ensemble, chunk: tuple[range, range]) -> np.ndarray:
        """Return [network, step, lane], with each start's live nodes and then its defects."""
        some, block = chunk
        stack = ensemble.stack(some)
        starts = ensemble.starts(
            some, block, ensemble.live_count(self.density), twins=True, stack=stack, given=self.start
        )
        return lane_counts(ensemble.tables(self.rule), stack, starts, self.steps)[:, 0]

    def _count_on_all_threads(self, ensemble: Ensemble, chunk: tuple[range, range], stage: Execution) -> np.ndarray:
        (index,), block = chunk
        network, threads = ensemble.stack(chunk[0]), thread_count()
        starts = ensemble.starts(
            index, block, ensemble.live_count(self.density), twins=True, stack=network, given=self.start
        )
        counts = threaded_counts(
            ensemble.tables(self.rule), network, starts, self.steps, threads, lambda t: stage.report(t / self.steps)
        )
        return counts[None]


@kernel
def _store_shares(
    counts: NDArray[np.int32], n_nodes: int, first_network: int, first_start: int, series: Floats
) -> None:
    for network in range(len(counts)):
        for lane in range(counts.shape[2]):
            row = series[lane % 2, first_network + network, first_start + lane // 2]
            for step in range(len(row)):
                row[step] = counts[network, step, lane] / n_nodes


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Result):
    """State and defect averages as [sample, step]. Sample i is start i % starts on network i // starts."""

    request: SimulateRequest
    state: Floats
    defect: Floats

    @staticmethod
    def _stored(request: SimulateRequest) -> dict[str, Stored]:
        return dict.fromkeys(("state", "defect"), Stored((request.networks * request.starts, request.steps + 1)))

    @cached_property
    def state_quartiles(self) -> Floats:
        """The lower quartile, median and upper quartile of the state average, as [3, step]."""
        return quartiles_of_shares(self.state.T, self.request.on.n_nodes)

    @cached_property
    def defect_quartiles(self) -> Floats:
        """The same of the defect average."""
        return quartiles_of_shares(self.defect.T, self.request.on.n_nodes)

    @property
    def final_state(self) -> Floats:
        """The three quartiles of the state average over the last ten steps of all samples."""
        return quartiles(self.state[:, first_final_step(self.request.steps) :].ravel())

    @property
    def final_defect(self) -> Floats:
        """The same of the defect average."""
        return quartiles(self.defect[:, first_final_step(self.request.steps) :].ravel())

    def table(self) -> Table:
        """Return a row for each step of each sample."""
        request = self.request
        index = grid_columns(network=range(request.networks), start=range(request.starts), t=range(request.steps + 1))
        return index | {"state": self.state.ravel(), "defect": self.defect.ravel()}

    def summary(self) -> Table:
        """Return the quartiles at eleven steps."""
        steps = np.unique(np.linspace(0, self.request.steps, 11).round().astype(int))
        return {"t": steps} | quartile_columns(self.state_quartiles[:, steps], self.defect_quartiles[:, steps])

    def _page_table(self) -> Table:
        return {}  # the remarks are the page's final values

    def answer(self) -> str:
        """Say where the runs end, and what becomes of one flipped node."""
        return simulation_answer(self)

    def remarks(self) -> list[str]:
        """Return the final values."""
        return [
            f"Final {name}: median {median:.4f}, quartiles {low:.4f} to {high:.4f}."
            for name, (low, median, high) in (("state", self.final_state), ("defect", self.final_defect))
        ]


@study(
    SimulateRequest,
    Simulation,
    command=Usage("state and defect averages over time", "morley --topology lattice --density 0.25"),
    figures="llna.figures.series:simulation_plots",
    page="simulate",
)
def simulate(
    rule: RuleLike,
    on: On,
    *,
    density: float = 0.5,
    start: Start | None = None,
    networks: int = 30,
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
) -> Simulation:
    """Run `starts` random starts on each of `networks` networks (Rollier et al., section 4.1).

    A start has exactly round(density × n) live nodes. Its twin differs in one random node, and the defect average
    is the share of nodes in which the two differ. A given `start`, written as for `evolve`, takes the place of every
    random one.

    >>> simulate("morley", "lattice", density=0.25).state.shape
    (900, 101)
    """
    request = SimulateRequest.of(
        rule=rule,
        on=on,
        density=density,
        start=start,
        networks=networks,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    return request.run(Execution(progress))
