"""Influence: how much damage a flip of each node does."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import Seed, fraction, one_of
from llna.conditions import Conditions
from llna.engine import LANES, Starts, holding, twin_counts
from llna.networks import Network
from llna.networks.centrality import pagerank
from llna.networks.conversion import On
from llna.networks.stack import Stack
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import Floats, first_final_step
from llna.studies.core.request import Cost, Request, optional
from llna.studies.core.result import Result, Stored, Table
from llna.studies.core.study import Flag, Usage, study
from llna.studies.running.execution import Execution, Progress, spans

PERTURBATIONS = ("flip", "hold-dead", "hold-alive")

_FLIPS_PER_CHUNK = 1024
_UPDATES_PER_START = 5e6  # each is a chunk of its own, however small the network
_VALUES_PER_NODE = 40  # a chunk's 32 words of twins, and the result


@dataclass(frozen=True, kw_only=True)
class InfluenceRequest(Request):
    """The arguments of `influence`."""

    own_columns = ("perturb",)

    rule: AnyRule
    density: float = 0.5
    perturb: str = optional("flip")
    networks: int = field(default=1, init=False)

    def _checked(self) -> dict[str, Any]:
        one_of(self.perturb, "perturb", PERTURBATIONS)
        return {"rule": valid_rule(self.rule), "density": fraction(self.density, "density")}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        updates = self._updates(2 * self.on.n_nodes * self.starts) + _UPDATES_PER_START * self.starts
        return Cost(updates, _VALUES_PER_NODE * self.on.n_nodes, "nodes, starts or steps")

    def run(self, execution: Execution) -> "Influence":
        """Compute the result."""
        ensemble, n = self.ensemble(), self.on.n_nodes
        network = ensemble.network(0)
        chunks = [(start, nodes) for start in range(self.starts) for nodes in spans(n, _FLIPS_PER_CHUNK)]
        defects = np.zeros(n, np.int64)
        for number, found in execution.as_finished(partial(self._final_defects, ensemble, network), chunks):
            defects[chunks[number][1]] += found
        final_steps = self.steps + 1 - first_final_step(self.steps)
        return Influence(
            self,
            defects / (n * self.starts * final_steps),
            network.out_degrees,
            pagerank(network.offsets, network.neighbours),
        )

    def _final_defects(self, ensemble: Ensemble, network: Network, chunk: tuple[int, slice]) -> NDArray[np.int64]:
        number, nodes = chunk
        start = ensemble.starts(0, [number], ensemble.live_count(self.density), twins=False, stack=Stack.of(network))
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
            twins = holding(twins, held, held_lanes, np.array([[self.perturb == "hold-alive"]]))
        _, defects = twin_counts(ensemble.tables(self.rule), network, twins, self.steps, first_final_step(self.steps))
        return defects[0].sum(axis=0, dtype=np.int64)


def _spearman(first: np.ndarray, second: np.ndarray) -> float:
    from scipy.stats import spearmanr

    return float(spearmanr(first, second).statistic) if np.ptp(first) and np.ptp(second) else math.nan


@dataclass(frozen=True, eq=False, repr=False)
class Influence(Result):
    """For each node: the mean final defect after flipping it, its degree, and its PageRank (damping 0.85).

    In a directed network, both measure being listened to: `degree` counts a node's listeners.
    """

    request: InfluenceRequest
    damage: Floats
    degree: NDArray[np.int64]
    pagerank: Floats

    @staticmethod
    def _stored(request: InfluenceRequest) -> dict[str, Stored]:
        n = request.on.n_nodes
        return {"damage": Stored((n,)), "degree": Stored((n,), "int64", 0, n - 1), "pagerank": Stored((n,))}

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
        return nodes | {"damage": self.damage, "degree": self.degree, "pagerank": self.pagerank}

    def summary(self) -> Table:
        """Return the nodes in order of damage."""
        order = np.argsort(-self.damage, kind="stable")
        return {
            name: column[order] if isinstance(column, np.ndarray) else [column[node] for node in order]
            for name, column in self.table().items()
        }

    def notes(self) -> list[str]:
        """Return the correlations."""
        degree, pagerank = ("undefined" if math.isnan(value) else f"{value:.2f}" for value in self.correlations)
        return [f"Spearman's rank correlation of damage: {degree} with {self.degree_name}, {pagerank} with PageRank."]


@study(
    InfluenceRequest,
    Influence,
    command=Usage(
        "the damage that a flip of each node does",
        "highlife --example les-miserables",
        {"perturb": Flag("what happens to the twin's node", choices=PERTURBATIONS)},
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
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
) -> Influence:
    """Flip every node in turn, and average the defect over the last ten steps and over the starts.

    With `perturb="hold-dead"` or `"hold-alive"`, the node is pinned in the twin instead. A Topology stands for its
    `build(seed)`.

    >>> influence((1, 0, 1), np.ones((10, 10))).damage.tolist()[:3]  # every node keeps its state
    [0.1, 0.1, 0.1]
    """
    request = InfluenceRequest.of(
        rule=rule,
        on=network,
        density=density,
        perturb=perturb,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    return request.run(Execution(progress))
