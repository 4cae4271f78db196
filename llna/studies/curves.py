"""A rule's genotype on one network, as a result that can be drawn and exported like any other."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna import genotype
from llna.checks import Seed, fraction
from llna.conditions import Conditions
from llna.networks.conversion import On
from llna.rule import AnyRule, Mixture, RuleLike, valid_rule
from llna.studies.answers.curves import curves_answer
from llna.studies.core.final_values import Floats
from llna.studies.core.request import Cost, Request
from llna.studies.core.result import Result, Stored, Table
from llna.studies.core.study import study
from llna.studies.running.execution import Execution

GRID = np.arange(201) / 200  # part of the export format, which does not store it


@dataclass(frozen=True, kw_only=True)
class CurvesRequest(Request):
    """The arguments of `curves`."""

    rule: AnyRule
    rho: float = 0.5
    networks: int = field(default=1, init=False)
    starts: int = field(default=1, init=False)
    steps: int = field(default=0, init=False)

    def _checked(self) -> dict[str, Any]:
        return {"rule": valid_rule(self.rule), "rho": fraction(self.rho, "rho")}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return Cost(self._updates(1), self.on.n_nodes, "nodes")

    def run(self, execution: Execution) -> "Curves":
        """Compute the result."""
        return self.on_degrees(self.ensemble().network(0).degrees)

    def on_degrees(self, degrees: NDArray[np.int64]) -> "Curves":
        """Compute the result, for a caller who already has the network's degrees."""
        distinct, nodes = np.unique(degrees, return_counts=True)
        shares = genotype.population_on(self.rule, degrees, self.on.labels)
        weights, identity, neighbourhood = genotype.by_degree(shares, distinct.tolist())
        mean_field = genotype.mean_field(self.rule, shares, GRID, conditions=self.conditions)
        derrida = genotype.derrida(self.rule, shares, GRID, self.rho, conditions=self.conditions)
        return Curves(self, mean_field, derrida, distinct, nodes.astype(np.int64), weights, identity, neighbourhood)


@dataclass(frozen=True, eq=False, repr=False)
class Curves(Result):
    """The two curves at the points `x`, and for each `degree` its number of `nodes` and its genotype."""

    request: CurvesRequest
    mean_field: Floats
    derrida: Floats
    degree: NDArray[np.int64]
    nodes: NDArray[np.int64]
    hamming_weight: Floats
    identity_sensitivity: Floats
    neighbourhood_sensitivity: Floats

    @staticmethod
    def _stored(request: CurvesRequest) -> dict[str, Stored]:
        n, parts = request.on.n_nodes, ("hamming_weight", "identity_sensitivity", "neighbourhood_sensitivity")
        return (
            dict.fromkeys(("mean_field", "derrida"), Stored(GRID.shape))
            | dict.fromkeys(("degree", "nodes"), Stored(("degrees",), "int64", 0, n))
            | dict.fromkeys(parts, Stored(("degrees",), high=n + 1))
        )

    @property
    def x(self) -> Floats:
        """The densities ρ of the mean-field curve, which are also the defects δ of the Derrida curve."""
        return GRID.copy()

    def table(self) -> Table:
        """Return a row for each value: `x` is ρ, δ or the degree."""
        by_degree = ("nodes", "hamming_weight", "identity_sensitivity", "neighbourhood_sensitivity")
        xs = {"mean_field": GRID, "derrida": GRID} | dict.fromkeys(by_degree, self.degree)
        return {
            "quantity": np.repeat(list(xs), [len(x) for x in xs.values()]),
            "x": np.concatenate(list(xs.values())),
            "value": np.concatenate([getattr(self, name) for name in xs]),
        }

    def _page_table(self) -> Table:
        request, nodes = self.request, population_of(self)
        coefficient = genotype.derrida_coefficient(request.rule, nodes, request.rho, conditions=request.conditions)
        rows = [
            ("Hamming weight", genotype.hamming_weight(request.rule, nodes)),
            ("Boolean sensitivity", genotype.boolean_sensitivity(request.rule, nodes)),
            ("Derrida coefficient", coefficient),
        ]
        for point in genotype.fixed_points(request.rule, nodes, conditions=request.conditions):
            rows.append(("Stable density" if point.stable else "Unstable density", point.rho))
        return {"quantity": [name for name, _ in rows], "value": [value for _, value in rows]}

    def answer(self) -> str:
        """Predict where the density settles, and whether a small change grows or heals."""
        return curves_answer(self, GRID)

    def remarks(self) -> list[str]:
        """Return the rule in words: in counts if all nodes have one degree, and otherwise in shares."""
        return [self.request.rule.in_words(int(self.degree[0]) if len(self.degree) == 1 else None)]


def population_of(result: Curves) -> genotype.Population:
    """Return the rules and the degrees that the curves are for."""
    request = result.request
    if isinstance(request.rule, Mixture):
        is_named = bool(request.rule.named)  # only then does it matter which node has which degree
        degrees = request.ensemble().network(0).degrees if is_named else np.repeat(result.degree, result.nodes)
        return genotype.population_on(request.rule, degrees, request.on.labels)
    shares = zip(result.degree.tolist(), (result.nodes / result.nodes.sum()).tolist(), strict=True)
    return genotype.population(request.rule, genotype.Distribution(shares))


@study(CurvesRequest, Curves, figures="llna.figures.curves:curves_plots", page="explore")
def curves(rule: RuleLike, on: On, *, rho: float = 0.5, seed: Seed = 0, conditions: Conditions | None = None) -> Curves:
    """Return the mean-field curve, the Derrida curve at density `rho`, and the genotype of each degree.

    A Topology stands for its `build(seed)`.

    >>> curves("highlife", "lattice").hamming_weight.tolist()
    [0.328125]
    """
    return CurvesRequest.of(rule=rule, on=on, rho=rho, seed=seed, conditions=conditions).run(Execution())
