"""The course of a search for a tipping set: all small sets, then orders of the nodes, then local changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from llna.engine.draws import BLOCK
from llna.networks.centrality import ranks_of, scores_of
from llna.randomness import Purpose, derive_each
from llna.rankings import Ranking
from llna.studies.core.final_values import Floats
from llna.studies.tipping.enumeration import enumerate_sizes
from llna.studies.tipping.front import Curve, Front, Widths, first_of, scan, smallest_enough
from llna.studies.tipping.local_search import improve
from llna.studies.tipping.reach import Nodes, Runner, Sets, lanes_per_set
from llna.studies.tipping.target_sets import target_set

SEARCH_STARTS = 8
CONFIRMING_FACTOR = 4  # times the starts that are reported
FEWEST_SIZES = 12  # in a scan

_FOR_REPORTING, _FOR_CONFIRMING = Widths(FEWEST_SIZES, 4), Widths(6, 2)  # each set takes many lanes
_MARGIN = 2  # standard errors


class Plan(NamedTuple):
    """How much of each method the effort pays for. It follows from the request alone, never from a clock."""

    is_deterministic: bool
    largest_enumerated: int
    updates_per_set: float
    scan_width: int
    anneals: bool
    generations: int
    children: int


class Found(NamedTuple):
    """The answer, the curves of the search and of each ranking, and the size up to which all sets were tried."""

    chosen: NDArray[np.bool_]
    curves: list[Curve]
    all_tried_up_to: int
    meets_goal: bool  # on the runs that chose it


@dataclass(frozen=True)
class SetSearch:
    """A search for sets of at most `most` nodes that meet `goal`. Rankings are scanned for the `target`."""

    runner: Runner
    plan: Plan
    rankings: tuple[Ranking, ...]
    goal: float
    target: float
    most: int
    starts: int
    effort: float
    seed: int

    def run(self) -> Found:
        """Search."""
        plan, front = self.plan, Front(self._n_nodes, self.goal)
        if plan.is_deterministic:
            tried = enumerate_sizes(front, self.runner, plan.largest_enumerated, plan.updates_per_set)
        else:
            tried = -1
            self._scan_into(front, np.zeros(0, np.int64))  # the empty set
        is_settled = front.is_met or self.most in (0, tried)
        orders = [self._order(ranking) for ranking in self.rankings]
        curves = [self._scan_into(front, order) for order in orders]
        if not is_settled:
            for order in self._further_orders():
                self._scan_into(front, order)
            improve(
                front, self.runner, self._searched, self.most,
                generations=plan.generations, children=plan.children, seed=self.seed,
            )  # fmt: skip
        if not plan.is_deterministic:
            return self._on_fresh_starts(front, orders)
        leaders = front.leaders()
        own = {size: front.reaches[size] for size in leaders}
        return Found(front.sets(leaders[-1:])[0], [own, *curves], tried, front.is_met)

    @property
    def _n_nodes(self) -> int:
        return self.runner.experiment.network.n_nodes

    @property
    def _searched(self) -> range:
        """The numbers of the search's starts. Those that are reported count from 0, and those that confirm follow."""
        if self.plan.is_deterministic:
            return range(1)
        first = BLOCK * lanes_per_set(self.starts)
        return range(first, first + SEARCH_STARTS)

    def _order(self, ranking: Ranking) -> Nodes:
        experiment = self.runner.experiment
        ranks = ranks_of(scores_of(ranking, experiment.network))[experiment.free]
        lots = derive_each(self.seed, Purpose.RANKING_TIES, experiment.free.tolist())
        return experiment.free[np.lexsort((lots, ranks))]

    def _further_orders(self) -> Iterator[Nodes]:
        """Yield the hubs, a patch around the largest and one around any node, and the annealed set."""
        experiment, hubs = self.runner.experiment, self._order("degree")
        if "degree" not in self.rankings:
            yield hubs
        adjacency = experiment.network.to_scipy().sorted_indices()
        for centre in hubs[0], self._order("random")[0]:
            patch = scipy.sparse.csgraph.breadth_first_order(adjacency, centre, return_predecessors=False)
            yield patch[np.isin(patch, hubs)]
        if self.plan.anneals:
            yield hubs[np.isin(hubs, target_set(self.runner, self.effort, self.seed))]

    def _scan_into(self, front: Front, order: Nodes) -> Curve:
        def measure(sets: Sets) -> Floats:
            reaches = self.runner.reaches(sets, self._searched).mean(axis=1)
            front.offer(sets, reaches)
            return reaches

        width = self.plan.scan_width
        return scan(order[: self.most], self._n_nodes, measure, self.target, Widths(width, width))

    def _on_fresh_starts(self, front: Front, orders: list[Nodes]) -> Found:
        """Choose the answer on a second sample, as the first flatters it, and report everything on a third."""
        leaders = front.leaders()
        candidates = front.sets(leaders[:: -max(len(leaders) // FEWEST_SIZES, 1)][::-1])
        chosen, meets_goal = self._confirmed(candidates, is_met=front.is_met)
        shown = np.vstack((candidates[candidates.sum(axis=1) < chosen.sum()], chosen))

        def measure(sets: Sets) -> Floats:
            return self.runner.reaches(sets, range(self.starts)).mean(axis=1)

        widths = max(_FOR_REPORTING, Widths(*[self.plan.scan_width * SEARCH_STARTS // self.starts] * 2))
        curves = [scan(order[: self.most], self._n_nodes, measure, self.target, widths) for order in orders]
        own = dict(zip(shown.sum(axis=1).tolist(), measure(shown).tolist(), strict=True))
        return Found(chosen, [own, *curves], -1, meets_goal)

    def _confirmed(self, candidates: Sets, *, is_met: bool) -> tuple[NDArray[np.bool_], bool]:
        """Return the last candidate, with as many hubs as it needs to meet the goal safely. Or else the best."""
        first = self._searched.start + BLOCK
        numbers = range(first, first + CONFIRMING_FACTOR * self.starts)

        def safe_reaches(sets: Sets) -> Floats:
            reaches = self.runner.reaches(sets, numbers)
            error = reaches.std(axis=1) * np.sqrt(1 / len(numbers) + 1 / self.starts)
            return reaches.mean(axis=1) - _MARGIN * error

        if is_met:
            hubs, last = self._order("degree"), candidates[-1]
            order = np.concatenate((np.flatnonzero(last), hubs[~last[hubs]]))[: self.most]
            curve = scan(order, self._n_nodes, safe_reaches, self.goal, _FOR_CONFIRMING, int(last.sum()))
            size = smallest_enough(curve, self.goal)
            if size is not None:
                return first_of(order, np.array([size]), self._n_nodes)[0], True
        return candidates[self.runner.reaches(candidates, numbers).mean(axis=1).argmax()], False
