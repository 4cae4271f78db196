"""Influence: how much damage a flip of each node does."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import Seed, fraction, one_of
from llna.conditions import Conditions
from llna.engine import LANES, Starts, holding, live_counts, twin_counts
from llna.networks import Network
from llna.networks.centrality import pagerank, scores_of
from llna.networks.conversion import On
from llna.networks.stack import Stack
from llna.networks.states import Start, as_states
from llna.rankings import RANKINGS, name_of, title_of
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.answers.influence import influence_answer
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import Floats, first_final_step
from llna.studies.core.request import Cost, Request, optional
from llna.studies.core.result import Result, Stored, Table
from llna.studies.core.study import Flag, Usage, study
from llna.studies.running.execution import Execution, Progress, spans

PERTURBATIONS = ("flip", "hold-dead", "hold-alive", "dissent")

_FLIPS_PER_CHUNK = 1024
_UPDATES_PER_START = 2e7  # each is a chunk of its own, however small the network
_VALUES_PER_NODE = 40  # a chunk's 32 words of twins, and the result


@dataclass(frozen=True, kw_only=True)
class InfluenceRequest(Request):
    """The arguments of `influence`."""

    own_columns = ("perturb",)

    rule: AnyRule
    density: float = 0.5
    perturb: str = optional("flip")
    start: Any = optional(None)
    rankings: Any = optional(())
    networks: int = field(default=1, init=False)

    def _checked(self) -> dict[str, Any]:
        one_of(self.perturb, "perturb", PERTURBATIONS)
        rule = valid_rule(self.rule)
        checked = {"rule": rule, "density": fraction(self.density, "density")}
        checked["rankings"] = self._checked_rankings(self.rankings)
        if self.start is not None:
            batch = as_states(self.start, self.on).reshape(-1, self.on.n_nodes)
            checked["start"] = tuple(map(tuple, batch.astype(int).tolist()))
            if len(batch) > 1 or not self.ensemble().has_draws(rule):
                checked["starts"] = len(batch)
        return checked

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        updates = self._updates(2 * self.on.n_nodes * self.starts) + _UPDATES_PER_START * self.starts
        updates += self._ranking_updates(self.rankings)
        return Cost(updates, _VALUES_PER_NODE * self.on.n_nodes, "nodes, starts or steps")

    def run(self, execution: Execution) -> "Influence":
        """Compute the result."""
        ensemble, n = self.ensemble(), self.on.n_nodes
        network = ensemble.network(0)
        chunks = [(start, nodes) for start in range(self.starts) for nodes in spans(n, _FLIPS_PER_CHUNK)]
        defects, counted = np.zeros(n, np.int64), set()
        for number, found in execution.as_finished(partial(self._final_defects, ensemble, network), chunks):
            start, nodes = chunks[number]
            if len(found):
                defects[nodes] += found
                counted.add(start)
        final_steps = self.steps + 1 - first_final_step(self.steps)
        return Influence(
            self,
            defects / (n * len(counted) * final_steps) if counted else np.full(n, np.nan),
            network.out_degrees,
            pagerank(network.offsets, network.neighbours),
            np.array([scores_of(ranking, network) for ranking in self.rankings]) if self.rankings else None,
            np.array([len(counted)], np.int64) if self.perturb == "dissent" else None,
        )

    def _final_defects(self, ensemble: Ensemble, network: Network, chunk: tuple[int, slice]) -> NDArray[np.int64]:
        """Return the summed defects for some nodes from one start, or nothing if that start does not count."""
        number, nodes = chunk
        given = self.start[number % len(self.start)] if self.start else None
        n_live, tables = ensemble.live_count(self.density), ensemble.tables(self.rule)
        start = ensemble.starts(0, [number], n_live, twins=False, stack=Stack.of(network), given=given)
        held_alive = self.perturb == "hold-alive"
        if self.perturb == "dissent":
            alive_at_end = live_counts(tables, network, start, self.steps, self.steps).item()
            if 0 < alive_at_end < network.n_nodes:
                return np.zeros(0, np.int64)
            held_alive = alive_at_end == 0
        chosen = np.arange(nodes.start, nodes.stop)
        word, lane = np.divmod(2 * np.arange(len(chosen)) + 1, LANES)
        lanes, twin_lanes = 2 * len(chosen), np.uint64(1) << lane.astype(np.uint64)
        words = np.tile(start.words[0] * np.uint64(2 ** min(lanes, LANES) - 1), (word[-1] + 1, 1))
        if self.perturb == "flip":
            words[word, chosen] ^= twin_lanes
        twins = ensemble.under_conditions(Starts(words, lanes), range(1), [number] * len(chosen), twins=True)
        if self.perturb != "flip":
            spare = len(words) * LANES // 2 - len(chosen)  # places in the last word, which get no lane
            held, held_lanes = (np.pad(each, (0, spare)).reshape(len(words), -1) for each in (chosen, twin_lanes))
            twins = holding(twins, held, held_lanes, np.array([[held_alive]]))
        _, defects = twin_counts(tables, network, twins, self.steps, first_final_step(self.steps))
        return defects[0].sum(axis=0, dtype=np.int64)


def _spearman(first: np.ndarray, second: np.ndarray) -> float:
    """Return the rank correlation over the nodes that have both values, or NaN if either does not vary."""
    from scipy.stats import spearmanr

    has_both = ~np.isnan(first + second)
    first, second = first[has_both], second[has_both]
    varies = len(first) and np.ptp(first) and np.ptp(second)
    return float(spearmanr(first, second).statistic) if varies else math.nan


@dataclass(frozen=True, eq=False, repr=False)
class Influence(Result):
    """For each node: the mean final defect after flipping it, its degree, and its PageRank (damping 0.85).

    In a directed network, both measure being listened to: `degree` counts a node's listeners.
    """

    request: InfluenceRequest
    damage: Floats
    degree: NDArray[np.int64]
    pagerank: Floats
    scores: Floats | None = None  # [ranking, node], if any were asked for
    counted: NDArray[np.int64] | None = None  # under dissent, one number: the starts that ended in consensus

    @staticmethod
    def _stored(request: InfluenceRequest) -> dict[str, Stored]:
        n = request.on.n_nodes
        stored = {"damage": Stored((n,)), "degree": Stored((n,), "int64", 0, n - 1), "pagerank": Stored((n,))}
        if request.rankings:
            stored["scores"] = Stored((len(request.rankings), n), low=-math.inf, high=math.inf, has_gaps=True)
        if request.perturb == "dissent":
            stored |= {"damage": Stored((n,), has_gaps=True), "counted": Stored((1,), "int64", 0, request.starts)}
        return stored

    @property
    def measures(self) -> dict[str, np.ndarray]:
        """Each node's degree, PageRank, and score under each of the `rankings`, by name."""
        asked = {} if self.scores is None else dict(zip(map(name_of, self.request.rankings), self.scores, strict=True))
        usual: dict[str, np.ndarray] = {"degree": self.degree, "pagerank": self.pagerank}
        return usual | {name: scores for name, scores in asked.items() if name not in usual}

    @property
    def measure_titles(self) -> dict[str, str]:
        """What a sentence calls each of the `measures`."""
        titles = {name_of(each): title_of(each) for each in ("degree", "pagerank", *self.request.rankings)}
        return titles | {"degree": self.degree_name}

    @property
    def correlation_with(self) -> dict[str, float]:
        """Spearman's rank correlation of the damage with each of the `measures`."""
        return {name: _spearman(self.damage, values) for name, values in self.measures.items()}

    @property
    def labels(self) -> list[str]:
        """The nodes' labels, as text."""
        return [str(label) for label in self.request.on.labels]

    @property
    def degree_name(self) -> str:
        """What `degree` counts, in a word."""
        return "listeners" if self.request.on.directed else "degree"

    @property
    def correlations(self) -> tuple[float, float]:
        """Spearman's rank correlation of the damage with degree, and with PageRank; NaN if either is constant."""
        return _spearman(self.damage, self.degree), _spearman(self.damage, self.pagerank)

    def table(self) -> Table:
        """Return a row for each node."""
        nodes = {"node": np.arange(len(self.damage)), "label": self.labels}
        return nodes | {"damage": self.damage} | self.measures

    def summary(self) -> Table:
        """Return the nodes in order of damage."""
        order = np.argsort(-self.damage, kind="stable")
        return {
            name: column[order] if isinstance(column, np.ndarray) else [column[node] for node in order]
            for name, column in self.table().items()
        }

    def answer(self) -> str:
        """Say which node matters most, if one stands out."""
        return influence_answer(self)

    def remarks(self) -> list[str]:
        """Return the correlations, and under dissent the share of the starts that count."""
        titles = self.measure_titles
        correlations = ", ".join(
            f"{'undefined' if math.isnan(value) else f'{value:.2f}'} with {titles[name]}"
            for name, value in self.correlation_with.items()
        )
        notes = [f"Spearman's rank correlation of damage: {correlations}."]
        if self.counted is None:
            return notes
        counted, starts, steps = int(self.counted[0]), self.request.starts, self.request.steps
        if not counted:
            return [f"No run was all dead or all alive at step {steps:,}, so there is no consensus to dissent from."]
        share = f"{counted / starts:.0%} of the runs ({counted:,} of {starts:,})"
        return [f"{share} ended all dead or all alive, and only those count.", *notes]


@study(
    InfluenceRequest,
    Influence,
    command=Usage(
        "the damage that a flip of each node does",
        "highlife --example les-miserables",
        {
            "perturb": Flag("what happens to the twin's node", choices=PERTURBATIONS),
            "rankings": Flag(
                "more measures to compare the damage with", choices=RANKINGS, kind=str, takes_several=True
            ),
        },
    ),
    figures="llna.figures.influence:influence_plots",
    page="influence",
)
def influence(
    rule: RuleLike,
    network: On,
    *,
    density: float = 0.5,
    perturb: str = "flip",
    start: Start | None = None,
    rankings: Any = (),
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
) -> Influence:
    """Flip every node in turn, and average the defect over the last ten steps and over the starts.

    With `perturb="hold-dead"` or `"hold-alive"`, the node is pinned in the twin instead. With `"dissent"`, only runs
    that end all dead or all alive count, and it is pinned in the other state.

    `start` replaces the random starts by one or a batch, as `evolve` takes them. `rankings` are compared with the
    damage, beside degree and PageRank. A Topology stands for its `build(seed)`.

    >>> influence((1, 0, 1), np.ones((10, 10))).damage.tolist()[:3]  # every node keeps its state
    [0.1, 0.1, 0.1]
    """
    request = InfluenceRequest.of(
        rule=rule,
        on=network,
        density=density,
        perturb=perturb,
        start=start,
        rankings=rankings,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    return request.run(Execution(progress))
