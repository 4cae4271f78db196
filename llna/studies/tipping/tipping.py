"""The fewest nodes that bring a network to life, or the best so many."""

import math
import numbers
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from llna.checks import InputError, Seed, fraction, one_of, shown, whole
from llna.conditions import Conditions
from llna.networks.conversion import On
from llna.networks.network import MAX_NODES
from llna.rankings import RANKINGS
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.request import MAX_STEPS, Cost, Request
from llna.studies.core.study import Flag, Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.tipping.enumeration import largest_size_within
from llna.studies.tipping.reach import Experiment, Runner, lanes_per_set, sets_at_once
from llna.studies.tipping.result import Tipping
from llna.studies.tipping.searching import CONFIRMING_FACTOR, FEWEST_SIZES, SEARCH_STARTS, Plan, SetSearch
from llna.studies.tipping.target_sets import annealing_updates, only_spreads

HOWS = ("seed", "hold")
USUAL_RANKINGS = ("degree", "pagerank", "random")
MAX_EFFORT = 10_000

# What one unit of effort pays for, in updates.
_FOR_ENUMERATION, _FOR_EACH_SCAN, _FOR_LOCAL_SEARCH = 3e10, 2e9, 5e10
_MOST_GENERATIONS, _FEWEST_GENERATIONS = 120, 2
_LANES_PER_GENERATION, _LANES_PER_GENERATION_WITH_DRAWS = 1024, 512
_PER_SET, _PER_NODE_OF_A_SET = 8e3, 120  # making, packing and judging it
_SLOWING_BY_HOLDING = 4
_CASCADE_STEPS_PER_ROOT_NODE = 4
_SHARE_BEFORE_A_CYCLE = 0.55  # of the planned runs, for a typical rule: a run ends at its first repeated state
_MOST_CELLS_IN_A_SCAN = 20_000_000  # sizes × nodes
_FURTHER_ORDERS = 3
_VALUES_PER_NODE = 60


@dataclass(frozen=True, kw_only=True)
class TippingRequest(Request):
    """The arguments of `tipping`."""

    own_columns = ("how", "target", "budget", "effort")

    rule: AnyRule
    how: str = "seed"
    target: float = 1.0
    budget: Any = None
    density: float = 0.0
    rankings: Any = USUAL_RANKINGS
    effort: float = 1
    steps: Any = None
    networks: int = field(default=1, init=False)

    def _checked(self) -> dict[str, Any]:
        effort = self.effort
        if isinstance(effort, bool) or not isinstance(effort, numbers.Real) or not 0 < effort <= MAX_EFFORT:
            raise InputError(f"effort must be a number above 0, up to {MAX_EFFORT:,}, not {shown(effort)}.", "effort")
        return {
            "rule": valid_rule(self.rule),
            "how": one_of(self.how, "how", HOWS),
            "target": fraction(self.target, "target"),
            "budget": None if self.budget is None else whole(self.budget, "budget", 0, MAX_NODES),
            "density": fraction(self.density, "density"),
            "rankings": self._checked_rankings(self.rankings),
            "effort": int(effort) if float(effort).is_integer() else float(effort),
            "steps": min(2 * self.on.n_nodes, MAX_STEPS) if self.steps is None else self.steps,
        }

    @cached_property
    def most(self) -> int:
        """The size of the largest set that can be chosen."""
        return self._n_free if self.budget is None else min(self._n_free, self.budget)

    @property
    def can_spread(self) -> bool:
        """Whether the rule, or noise, can bring a dead node to life."""
        return bool(self.conditions.noise or self._ensemble.tables(self.rule).chances[:, :, :, 0].any())

    @cached_property
    def only_spreads(self) -> bool:
        """Whether the live nodes can only grow in number, as under a threshold."""
        return only_spreads(self._ensemble.tables(self.rule), holds=self.how == "hold")

    def cost(self) -> Cost:
        """Estimate the work and the memory. A search that proves its answer early takes less."""
        is_deterministic = self._plan.is_deterministic
        share = _SHARE_BEFORE_A_CYCLE if is_deterministic and not self.only_spreads else 1
        values = (_VALUES_PER_NODE + (0 if is_deterministic else self.starts)) * self.on.n_nodes
        return Cost(self._planned_updates(share), values, "nodes, steps, the effort or the rankings")

    def _planned_updates(self, share_of_runs: float = 1) -> float:
        plan, n_free = self._plan, self._n_free
        lanes = 1 if plan.is_deterministic else SEARCH_STARTS
        updates = plan.updates_per_set * sum(math.comb(n_free, size) for size in range(plan.largest_enumerated + 1))
        updates += (len(self.rankings) + _FURTHER_ORDERS) * self._updates_for(min(plan.scan_width, self.most) * lanes)
        if plan.largest_enumerated < self.most:
            updates += plan.generations * self._updates_for(plan.children * lanes)
            updates += annealing_updates(self.on, self.effort) if plan.anneals else 0
        if not plan.is_deterministic:
            samples = len(self.rankings) + 1 + CONFIRMING_FACTOR
            updates += samples * self._updates_for(FEWEST_SIZES * lanes_per_set(self.starts))
        return self._updates(0) + self._ranking_updates(self.rankings) + share_of_runs * updates

    def run(self, execution: Execution) -> Tipping:
        """Compute the result."""
        network = self._ensemble.network(0)
        ensemble = Ensemble(network, self.seed, self.conditions)
        experiment = Experiment(
            self.rule, network, ensemble, self.how == "hold", ensemble.live_count(self.density), self.steps
        )
        goal = self.target if self.budget is None else 1.0
        with execution.connected() as connected:
            runner = Runner(experiment, connected, self._updates_for, self._planned_updates())
            chosen, curves, tried, meets_goal = SetSearch(
                runner, self._plan, self.rankings, goal, self.target, self.most, self.starts, self.effort, self.seed
            ).run()
        execution.report(1)
        sizes = sorted({size for curve in curves for size in curve})
        reaches = np.array([[curve.get(size, np.nan) for size in sizes] for curve in curves])
        arrays = (np.array(each, np.int64) for each in (chosen, sizes, [tried], [meets_goal]))
        return Tipping(self, reaches, *arrays)

    @cached_property
    def _ensemble(self) -> Ensemble:
        return self.ensemble()

    @property
    def _n_free(self) -> int:
        return self.on.n_nodes - len(self._ensemble.pinned.nodes)

    @cached_property
    def _plan(self) -> Plan:
        n, effort, has_draws = self.on.n_nodes, self.effort, self._ensemble.has_draws(self.rule)
        is_deterministic = not has_draws and self._ensemble.live_count(self.density) in (0, n)
        starts = 1 if is_deterministic else SEARCH_STARTS
        per_set = starts * self._updates_for(_LANES_PER_GENERATION) / _LANES_PER_GENERATION
        affordable = effort * _FOR_ENUMERATION / per_set if is_deterministic else 0
        children = sets_at_once(_LANES_PER_GENERATION_WITH_DRAWS if has_draws else _LANES_PER_GENERATION, starts, n)
        for_local_search = _FOR_LOCAL_SEARCH / (1 if is_deterministic else 2)  # fresh starts take the other half
        generations = effort * min(for_local_search / self._updates_for(children * starts), _MOST_GENERATIONS)
        return Plan(
            is_deterministic,
            largest_size_within(self._n_free, self.most, affordable),
            per_set,
            max(int(min(effort * _FOR_EACH_SCAN / per_set, _MOST_CELLS_IN_A_SCAN / n)), FEWEST_SIZES),
            self.only_spreads,
            max(round(generations), _FEWEST_GENERATIONS),
            children,
        )

    def _updates_for(self, lanes: float) -> float:
        running = self._running_updates(lanes, self.on) * (_SLOWING_BY_HOLDING if self.how == "hold" else 1)
        return running + lanes * (_PER_SET + _PER_NODE_OF_A_SET * self.on.n_nodes)

    def _expected_steps(self) -> float:
        if self.only_spreads and not self._ensemble.has_draws(self.rule):
            return min(self.steps, _CASCADE_STEPS_PER_ROOT_NODE * math.sqrt(self.on.n_nodes))
        return self.steps


@study(
    TippingRequest,
    Tipping,
    command=Usage(
        "the fewest nodes that bring a network to life",
        "threshold:0.5 --example karate",
        {
            "how": Flag("whether the chosen nodes are alive at first, or throughout", choices=HOWS),
            "target": Flag("the share of the nodes to bring to life"),
            "budget": Flag("find the best set of at most so many nodes instead", kind=int),
            "rankings": Flag("what to compare the search with", choices=RANKINGS, kind=str, takes_several=True),
            "effort": Flag("how long to search, as a multiple of the usual", kind=float),
        },
    ),
    figures="llna.figures.tipping:tipping_plots",
    page="influence",
)
def tipping(
    rule: RuleLike,
    network: On,
    *,
    how: str = "seed",
    target: float = 1.0,
    budget: int | None = None,
    density: float = 0.0,
    rankings: Any = USUAL_RANKINGS,
    effort: float = 1,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Tipping:
    """Find the smallest set of nodes whose reach is `target`, or with a `budget` the best set of at most that size.

    The chosen nodes are alive at step 0, or throughout with `how="hold"`, beside a share `density` of others. A set's
    reach is the mean share of live nodes in the last ten of `steps`, by default twice the nodes. `rankings` are names
    such as "betweenness", or your own number for each node. A Topology stands for its `build(seed)`.

    >>> import networkx
    >>> found = tipping("threshold:0.5", networkx.Graph(networkx.karate_club_graph().edges))
    >>> len(found.nodes), found.reach, found.is_optimal
    (3, 1.0, True)
    """
    request = TippingRequest.of(
        rule=rule, on=network, how=how, target=target, budget=budget, density=density, rankings=rankings,
        effort=effort, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler))
