"""The census: genotype and phenotype of every rule of a resolution."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, Seed, fraction, one_of, whole
from llna.conditions import Conditions
from llna.engine import Rules
from llna.genotype import Degrees, weights_and_sensitivities
from llna.networks import Network, Topology
from llna.networks.conversion import On
from llna.rule import OWN, all_codes, count_non_equivalent, non_equivalent_codes, valid_resolution, valid_ties
from llna.studies.answers.census import census_answer
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import FinalValues, Floats, final_quartiles, first_final_step, stored_quartiles
from llna.studies.core.measuring import MEASURES, STEPS, UPDATES_PER_CELL, Protocol, defined_median
from llna.studies.core.request import Cost, Request, optional
from llna.studies.core.result import Stored, Table
from llna.studies.core.study import Flag, Usage, study
from llna.studies.core.symmetry import asymmetry
from llna.studies.running.execution import Execution, Progress, spans

MAX_CENSUS_RESOLUTION = 13
POOLINGS = ("last-ten", "all")  # the steps whose values count as final
NON_EQUIVALENT, ALL_RULES = RULE_SETS = ("non-equivalent", "all")

_RUNS_PER_CHUNK, _POOLED_PER_CHUNK = 240_000, 3_000_000
_FEWEST_RULES_PER_CHUNK = 8  # which fill the widest vector
_SHARE_OF_STEPS_RUN = 0.6  # many rules soon freeze or blink
_MEASURED_PER_CHUNK = 64
_UPDATES_PER_MEASURED_RUN = 1e7  # Python's share
_VALUES_PER_RULE = 10  # six quartiles, two codes and two genotypes


def census_rules(r: int, ties: str, rule_set: str) -> Rules:
    """Return the rules of a census, in order of (β, σ)."""
    return Rules(r, *(all_codes(r) if rule_set == ALL_RULES else non_equivalent_codes(r)), ties)


def genotypes(rules: Rules, degrees: Degrees) -> tuple[Floats, Floats]:
    """Return the Hamming weights and Boolean sensitivities of many rules."""
    weight, identity, neighbourhood = weights_and_sensitivities(rules.r, rules.beta, rules.sigma, degrees, rules.ties)
    return weight, identity + neighbourhood


def nominal_degrees(on: Topology | Network) -> Degrees:
    """Return the degrees that a census takes genotypes at: as in the paper, a topology's mean degree."""
    return on.degree if isinstance(on, Topology) else on


def pearson(first: Floats, second: Floats) -> float:
    """Return the correlation coefficient, or NaN if either side is constant."""
    return float(np.corrcoef(first, second)[0, 1]) if np.ptp(first) and np.ptp(second) else math.nan


@dataclass(frozen=True, kw_only=True)
class CensusRequest(Request):
    """The arguments of `census`."""

    positional = ("r", "on")
    own_columns = ("pooling", "rule_set")

    r: int
    density: float = 0.5
    ties: str = optional(OWN)
    pooling: str = optional(POOLINGS[0])
    measured_runs: int = optional(0)
    rule_set: str = optional(NON_EQUIVALENT)

    def _checked(self) -> dict[str, Any]:
        r = valid_resolution(self.r)
        if r > MAX_CENSUS_RESOLUTION:
            count = count_non_equivalent(r)
            raise InputError(f"r = {r} has {count:,} rules: too many to list. Take r ≤ {MAX_CENSUS_RESOLUTION}.", "r")
        one_of(self.pooling, "pooling", POOLINGS)
        one_of(self.rule_set, "rule_set", RULE_SETS)
        return {
            "r": r,
            "density": fraction(self.density, "density"),
            "ties": valid_ties(self.ties, r),
            "measured_runs": whole(self.measured_runs, "measured_runs", 0, 1000),
        }

    @property
    def n_rules(self) -> int:
        """The number of rules."""
        return 4**self.r if self.rule_set == ALL_RULES else count_non_equivalent(self.r)

    @property
    def omission(self) -> str:
        """A sentence on the rules that are left out, if their equivalents cannot stand for them."""
        cause = asymmetry(self.conditions, self.density, [self.on.n_nodes])
        if not cause or self.rule_set == ALL_RULES:
            return ""
        return (
            f"Here a rule and its equivalent can behave differently, because {cause}. "
            f"This census has only one of each such pair: {self.n_rules:,} of {4**self.r:,} rules."
        )

    @property
    def first_pooled_step(self) -> int:
        """The first step whose values count as final."""
        return 0 if self.pooling == "all" else first_final_step(self.steps)

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        count = self.n_rules
        pooled = 2 * self._pooled_per_rule() * min(count, self._rules_per_chunk())
        measuring = (
            count * self.measured_runs * (UPDATES_PER_CELL * STEPS * self.on.n_nodes + _UPDATES_PER_MEASURED_RUN)
        )
        updates = self._updates(2 * self.starts * count) + measuring
        return Cost(updates, _VALUES_PER_RULE * count + pooled, "r, nodes, networks, starts or steps")

    def run(self, execution: Execution) -> "Census":
        """Compute the result."""
        rules = census_rules(self.r, self.ties, self.rule_set)
        count = len(spans(rules.size, self._rules_per_chunk()))
        parts = [slice(first, None, count) for first in range(count)]  # dealt in turn, so that all take equally long
        state, defect = found = np.empty((2, 3, rules.size))
        work = partial(_final_values, self, self.ensemble())
        running = execution.stage(0, 2) if self.measured_runs else execution
        for number, output in running.as_finished(work, [rules.select(part) for part in parts]):
            found[:, :, parts[number]] = output[..., 0]
        measures = self._measures(rules, execution.stage(1, 2)) if self.measured_runs else {}
        weight, sensitivity = genotypes(rules, nominal_degrees(self.on))
        return Census(self, state, defect, rules.beta, rules.sigma, weight, sensitivity, **measures)

    def _measures(self, rules: Rules, execution: Execution) -> dict[str, Floats]:
        protocol = Protocol(self.ensemble(), self.density)
        work = partial(_medians, protocol, protocol.ensemble.network(0), self.measured_runs)
        parts = spans(rules.size, _MEASURED_PER_CHUNK // self.measured_runs)
        return dict(zip(MEASURES, np.hstack(execution.map(work, [rules.select(part) for part in parts])), strict=True))

    def _expected_steps(self) -> float:
        return self.steps if self._slowing_by_chance() > 1 else _SHARE_OF_STEPS_RUN * self.steps

    def _pooled_per_rule(self) -> int:
        return self.networks * self.starts * (self.steps + 1 - self.first_pooled_step)

    def _rules_per_chunk(self) -> int:
        by_work = _RUNS_PER_CHUNK // (2 * self.networks * self.starts)
        return max(min(by_work, _POOLED_PER_CHUNK // self._pooled_per_rule()), _FEWEST_RULES_PER_CHUNK)


def _medians(protocol: Protocol, network: Network, runs: int, rules: Rules) -> Floats:
    """Return [measure, rule]."""
    blocks = protocol.blocks(runs)
    found = (np.vstack([protocol.measure(rule, network, 0, block)[0] for block in blocks]) for rule in rules.listed())
    return np.array([defined_median(rows[:, : len(MEASURES)]) for rows in found]).T


def _final_values(request: CensusRequest, ensemble: Ensemble, rules: Rules) -> Floats:
    return final_quartiles(request, ensemble, rules, [request.density], request.first_pooled_step)


@dataclass(frozen=True, eq=False, repr=False)
class Census(FinalValues):
    """One entry for each rule, in order of (β, σ). The last five are None without measured runs."""

    request: CensusRequest
    beta: NDArray[np.int64]
    sigma: NDArray[np.int64]
    hamming_weight: Floats
    boolean_sensitivity: Floats
    shannon: Floats | None = None
    word_entropy: Floats | None = None
    lempel_ziv: Floats | None = None
    lyapunov: Floats | None = None
    dfa: Floats | None = None

    @staticmethod
    def _stored(request: CensusRequest) -> dict[str, Stored]:
        rules = request.n_rules
        codes = dict.fromkeys(("beta", "sigma"), Stored((rules,), "int64", 0, 2**request.r - 1))
        genotype = Stored((rules,), high=request.on.n_nodes + 1)  # rounding can carry a Hamming weight just past 1
        measures = dict.fromkeys(MEASURES, Stored.with_gaps(rules)) if request.measured_runs else {}
        return (
            stored_quartiles(rules) | codes | measures | {"hamming_weight": genotype, "boolean_sensitivity": genotype}
        )

    @property
    def correlations(self) -> tuple[float, float]:
        """Pearson's R of Hamming weight with final state, and of sensitivity with final defect."""
        return pearson(self.hamming_weight, self.state), pearson(self.boolean_sensitivity, self.defect)

    def table(self) -> Table:
        """Return a row for each rule."""
        names = ("beta", "sigma", "hamming_weight", "boolean_sensitivity")
        measures = {name: getattr(self, name) for name in MEASURES if self.request.measured_runs}
        return {name: getattr(self, name) for name in names} | self._final_columns() | measures

    def answer(self) -> str:
        """Say how well what the rules say predicts what they do."""
        return census_answer(self)

    def remarks(self) -> list[str]:
        """Return the correlations, and say so if rules that were left out may behave differently."""
        state, defect = self.correlations
        notes = [f"Pearson's R: {state:.2f} for HW and final state, {defect:.2f} for BS and final defect."]
        if self.request.omission:
            notes.append(f'{self.request.omission} For all of them, give rule_set="all" (--rule-set all).')
        return notes


@study(
    CensusRequest,
    Census,
    command=Usage(
        "genotype and phenotype of every rule of a resolution",
        "5 --networks 3 --output census.csv",
        {
            "pooling": Flag("the steps whose values count as final", choices=POOLINGS),
            "measured_runs": Flag("runs of each rule whose complexity is measured"),
            "rule_set": Flag("all, where a rule and its equivalent differ", choices=RULE_SETS),
        },
    ),
    figures="llna.figures.atlas:census_plots",
    page="atlas",
)
def census(
    r: int,
    on: On,
    *,
    density: float = 0.5,
    ties: str = OWN,
    pooling: str = "last-ten",
    measured_runs: int = 0,
    rule_set: str = NON_EQUIVALENT,
    networks: int = 30,
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Census:
    """Simulate every non-equivalent rule of resolution `r`, all on the same networks and starts (section 4.4).

    Genotypes are those of a Topology's mean degree, as in the paper, or of a Network's degree distribution. `ties`
    is that of every rule of an even r. With `pooling="all"`, quartiles are over all steps and not the last ten.
    With `measured_runs`, each rule gets the medians of `complexity` over so many starts on the first network.

    A rule stands for its equivalent only from half-alive random starts, without pins. Otherwise `notes()` says so,
    and `rule_set="all"` runs both.

    >>> len(census(3, Topology("lattice", n=100), networks=1).state)
    36
    """
    request = CensusRequest.of(
        r=r, on=on, density=density, ties=ties, pooling=pooling, measured_runs=measured_runs, rule_set=rule_set,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler))
