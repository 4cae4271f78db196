"""What the studies of a task share: running rules from many starts, and rates from the outcomes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, fraction, one_of, shown
from llna.engine import Rules, Tables
from llna.networks import Network, Topology
from llna.networks.topology import varies
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import Floats
from llna.studies.core.request import Request
from llna.studies.core.result import Result, Stored, Table, grid_columns
from llna.studies.running.execution import Execution
from llna.studies.running.threads import thread_count
from llna.studies.tasks.intervals import rate_interval
from llna.studies.tasks.judging import TASKS, Outcome, judge

Density = float | str

COIN_STARTS = "coin"  # as a density: a fair coin decides each node
NO_COMMON_CLOCK = "Nodes cannot all blink as one unless they all move at every step. Set the synchrony to 1."
LONG_RUNS = 16  # a task's runs are about so many times as long as a census's

_SHARE_OF_STEPS_RUN = 0.4  # most runs soon succeed or repeat themselves
_LONGER_UNDER_CHANCE = 8  # where none repeats itself, and each step takes longer


@dataclass(frozen=True, kw_only=True)
class TaskRequest(Request):
    """A request whose runs are judged by a task, within `steps` steps: by default twice the number of nodes."""

    task: str = "sync"
    steps: Any = None

    def _checked(self) -> dict[str, Any]:
        if self.conditions.pinned:
            raise InputError("A task asks all nodes to agree by themselves, so none can be pinned.", "pinned")
        if self.task == "sync" and self.conditions.synchrony < 1:
            raise InputError(NO_COMMON_CLOCK, "synchrony")
        return {
            "task": one_of(self.task, "task", TASKS),
            "steps": 2 * max(on.n_nodes for on in self.sizes) if self.steps is None else self.steps,
        }

    def _expected_steps(self) -> float:
        return self.steps if self._slowing_by_chance() > 1 else _SHARE_OF_STEPS_RUN * self.steps

    def _checked_density(self, density: Any) -> Density:
        if not isinstance(density, str) or density != COIN_STARTS:
            return fraction(density, "density")
        if self.task != "majority":
            raise InputError('Fair-coin starts are for the task "majority". Give a density, such as 0.5.', "density")
        if self.conditions.seeding != "random":
            raise InputError("Fair coins choose the live nodes, so the seeding must be random.", "seeding")
        return density

    def caveats(self, noise: float) -> list[str]:
        """Say so if separate components or noise make agreement unlikely, however good the rule."""
        apart = list(filter(None, map(components_note, self.ons)))
        flips = max(on.n_nodes for on in self.sizes) * noise
        if flips < 1:
            return apart
        return [
            *apart,
            f"At a noise of {noise:g}, about {flips:,.3g} nodes flip in every step, so a step at which all agree is "
            "unlikely, whatever the rule. Lower the noise, or take fewer nodes.",
        ]

    def is_tie(self, density: Density, n_nodes: int | None = None) -> bool:
        """Return whether starts of this density leave the task without a right answer, at any size or at one."""
        if self.task != "majority" or isinstance(density, str):
            return False
        sizes = [n_nodes] if n_nodes else [on.n_nodes for on in self.sizes]
        return any(2 * round(density * n) == n for n in sizes)

    def stored_trials(self, cases: int | str, prefix: str = "") -> dict[str, Stored]:
        """Describe the outcomes and times of so many cases."""
        shape = (cases, self.networks, self.starts)
        outcomes, times = Stored(shape, "int32", 0, max(Outcome).value), Stored(shape, "int32", -1, self.steps)
        return {f"{prefix}outcomes": outcomes, f"{prefix}times": times}

    def _trials(
        self,
        cases: Sequence[tuple[Rules | Tables, Ensemble]],
        densities: Sequence[Density],
        execution: Execution,
        *,
        both_sides: bool = False,
        size: Sequence[int] = (),
    ) -> NDArray[np.int32]:
        """Return [outcome or time, case, network, start]; the cases run over pairs, their rules and densities."""
        networks, starts = size or (self.networks, self.starts)
        length = LONG_RUNS * _LONGER_UNDER_CHANCE if self._slowing_by_chance() > 1 else LONG_RUNS
        per_pair, places = cases[0][0].size * len(densities), list[tuple[int, range, range]]()
        for at, (_, ensemble) in enumerate(cases):
            blocks = ensemble.start_blocks(starts)
            fewest = thread_count() if len(cases) == 1 else 1
            stacks = ensemble.network_blocks(networks, length * per_pair * len(blocks[0]), fewest=fewest)
            places += product([at], stacks, blocks)
        work = partial(_run_case, self.task, self.steps, densities, both_sides)
        found = np.empty((2, len(cases), per_pair, networks, starts), np.int32)
        for number, output in execution.as_finished(work, [(*cases[at], some, block) for at, some, block in places]):
            at, some, block = places[number]
            found[:, at, :, some.start : some.stop, block.start : block.stop] = output
        return found.reshape(2, -1, networks, starts)


def components_note(on: Topology | Network) -> str:
    """Return a warning if a network falls apart."""
    if isinstance(on, Topology):
        return ""
    sizes = np.unique(on.components(), return_counts=True)[1]
    if len(sizes) == 1:
        return ""
    return (
        f"{shown(on.name)} has {len(sizes):,} components. Each decides alone, so all agree only by luck, whatever the "
        f"rule. Take the largest component, which has {sizes.max():,} of the {on.n_nodes:,} nodes."
    )


def is_other_side(network: Any, start: Any) -> Any:
    """Return which runs of a two-sided trial start from 1 − density."""
    return (network + start) % 2 == 1


def _run_case(
    task: str, steps: int, densities: Sequence[Density], both_sides: bool,
    chunk: tuple[Rules | Tables, Ensemble, range, range],
) -> NDArray[np.int32]:  # fmt: skip
    return run_block(task, steps, chunk[0], densities, both_sides, chunk[1:])


def run_block(
    task: str,
    steps: int,
    rules: Rules | Tables,
    densities: Sequence[Density],
    both_sides: bool,
    chunk: tuple[Ensemble, range, range],
) -> NDArray[np.int32]:
    """Return [outcome or time, rule and density, network, start].

    With `both_sides`, every other start has the opposite density, so that a rule gains nothing by favouring a state.
    """
    ensemble, some, block = chunk
    numbers = np.tile(block, len(densities))
    if COIN_STARTS in densities:
        n_live = ensemble.coin_counts(some, numbers)
    else:
        n_live = np.repeat([ensemble.live_count(float(density)) for density in densities], len(block))
    if both_sides:
        n_live = np.where(is_other_side(np.array(some)[:, None], numbers), ensemble.on.n_nodes - n_live, n_live)
    stack = ensemble.stack(some)
    starts = ensemble.starts(some, numbers, n_live, twins=False, stack=stack)
    found = judge(rules, stack, starts, n_live, task, steps)
    return found.reshape(2, len(some), -1, len(block)).swapaxes(1, 2)


@dataclass(frozen=True, eq=False, repr=False)
class Trials(Result):
    """Runs as [case, network, start]: the `Outcome` of each, and the step at which it was reached, or -1."""

    request: TaskRequest
    outcomes: NDArray[np.int32]
    times: NDArray[np.int32]

    @staticmethod
    def _stored(request: Any) -> dict[str, Stored]:
        return request.stored_trials(1)

    def _cases(self) -> Table:
        """Return the columns that tell the cases apart."""
        return {}

    def _ties(self) -> NDArray[np.bool_]:
        return np.zeros(len(self.outcomes), np.bool_)

    def _networks_vary(self) -> list[bool]:
        return [varies(self.request.on)] * len(self.outcomes)

    def _share(self, outcome: Outcome) -> Floats:
        return (self.outcomes == outcome).mean(axis=(1, 2))

    @property
    def rates(self) -> Floats:
        """The share of successes of each case; NaN where the starts are exact ties."""
        return np.where(self._ties(), math.nan, self._share(Outcome.RIGHT))

    @cached_property
    def intervals(self) -> Floats:
        """The 95% interval of each rate, as [case, 2], with the network as the sampling unit."""
        cases = zip(self.outcomes, self._networks_vary(), strict=True)
        bounds = np.array([rate_interval(case == Outcome.RIGHT, networks_vary=vary) for case, vary in cases])
        return np.where(self._ties()[:, None], math.nan, bounds)

    @property
    def wrong_rates(self) -> Floats:
        """The share of runs that agreed on the minority; NaN for exact ties."""
        return np.where(self._ties(), math.nan, self._share(Outcome.WRONG))

    @property
    def none_rates(self) -> Floats:
        """The share of runs that reached no synchrony or no consensus."""
        return self._share(Outcome.NONE)

    @property
    def median_times(self) -> Floats:
        """The median step at which the successful runs succeeded; NaN without any."""
        successful = (times[case == Outcome.RIGHT] for case, times in zip(self.outcomes, self.times, strict=True))
        return np.array([np.median(times) if times.size else math.nan for times in successful])

    def table(self) -> Table:
        """Return a row for each run."""
        cases, networks, starts = self.outcomes.shape
        index = grid_columns(case=range(cases), network=range(networks), start=range(starts))
        case = index.pop("case")
        names = np.array(["none", "synchronised" if self.request.task == "sync" else "right", "wrong", "tied"])
        columns = {name: np.asarray(values)[case] for name, values in self._cases().items()}
        time = np.where(self.times < 0, math.nan, self.times).ravel()
        return columns | index | {"outcome": names[self.outcomes.ravel()], "time": time}

    def summary(self) -> Table:
        """Return a row for each case."""
        rates = {"rate": self.rates, "low": self.intervals[:, 0], "high": self.intervals[:, 1]}
        failures = {"wrong": self.wrong_rates} if self.request.task == "majority" else {}
        return self._cases() | rates | failures | {"none": self.none_rates, "median_time": self.median_times}
