"""Searching for the rules that do a task best, on the worst of some kinds of network."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, Seed, one_of, whole
from llna.conditions import Conditions
from llna.engine import Rules, Tables, as_tables
from llna.networks import Network, Topology
from llna.networks.conversion import On, as_on
from llna.randomness import Purpose, derive
from llna.rule import (
    OWN,
    PRESETS,
    IntervalRule,
    Mixture,
    Rule,
    RuleLike,
    intervals,
    valid_resolution,
    valid_rules,
    valid_ties,
)
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.request import Cost, optional
from llna.studies.core.study import Flag, Usage, study
from llna.studies.core.symmetry import asymmetry
from llna.studies.running.execution import Execution, Progress, spans
from llna.studies.search import breeding, halving
from llna.studies.search.pools import EVOLVE, POOLS, distinct_rules, pool_rules, pool_size
from llna.studies.search.result import Search, rule_arrays
from llna.studies.search.species import ChanceSpecies, PlainSpecies
from llna.studies.search.standings import Leaderboard, Round, Scores, best_first
from llna.studies.tasks.judging import Outcome, why_none_synchronises
from llna.studies.tasks.trials import COIN_STARTS, LONG_RUNS, TaskRequest, is_other_side, run_block

GENERATIONS, MOST_KINDS = 150, 20

_RUNS_PER_CHUNK = 8192
_SHARE_OF_HALVING, _SHARE_OF_BREEDING = 0.75, 0.95
_MINORITY = 0.45  # of the nodes, in the starts of a search for the majority


@dataclass(frozen=True, kw_only=True)
class SearchRequest(TaskRequest):
    """The arguments of `search`. `networks` and `starts` size the validation. Of a list, `on` keeps the first."""

    positional = ("r", "on")

    r: int
    pool: str = "all"
    density: Any = None
    finalists: int = 10
    ties: str = optional(OWN)
    generations: Any = optional(None)
    founders: Any = optional(None)
    chances: bool = optional(False)
    others: tuple[Topology | Network, ...] = field(default=(), init=False)

    def __post_init__(self) -> None:
        if isinstance(self.on, list | tuple):
            whole(len(self.on), "on", 1, MOST_KINDS, name="The number of topologies and networks")
            first, *others = map(as_on, self.on)
            self._settle(on=first, others=tuple(others))
        super().__post_init__()

    @property
    def ons(self) -> tuple[Topology | Network, ...]:
        """All topologies and networks."""
        return self.on, *self.others

    @property
    def kinds(self) -> list[str]:
        """Their names, with numbers where they would be the same."""
        names = [on.name for on in self.ons]
        return [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, 1)]

    def arguments(self) -> dict[str, Any]:
        """Return the public function's arguments, the positional ones first."""
        return super().arguments() | {"on": self.ons if self.others else self.on}

    def _checked(self) -> dict[str, Any]:
        checked, r = super()._checked(), valid_resolution(self.r)
        default = (
            0.5 if self.task == "sync" else min(_MINORITY, *((on.n_nodes - 1) // 2 / on.n_nodes for on in self.ons))
        )
        density = default if self.density is None else self._checked_density(self.density)
        if self.is_tie(density):
            raise InputError("An exact tie has no right answer. Choose a density other than 1/2.", "density")
        if self.task == "sync" and any(isinstance(on, Network) and not on.degrees.all() for on in self.ons):
            raise InputError(why_none_synchronises(self.ons), "kind")
        checked |= {"r": r, "ties": valid_ties(self.ties, r), "pool": one_of(self.pool, "pool", POOLS)}
        return (
            checked
            | self._checked_evolution()
            | {"density": density, "finalists": whole(self.finalists, "finalists", 1, 1000)}
        )

    def _checked_evolution(self) -> dict[str, Any]:
        chances = one_of(str(self.chances), "chances", ("True", "False")) == "True"
        if self.pool != EVOLVE:
            given = {"generations": self.generations, "founders": self.founders, "chances": chances or None}
            for name in (name for name, value in given.items() if value is not None):
                raise InputError(f'Only the pool "{EVOLVE}" has {name}.', name)
            return {"chances": chances}
        generations = whole(GENERATIONS if self.generations is None else self.generations, "generations", 0, 100_000)
        founders = None if self.founders is None else valid_rules(self.founders, "founders")
        for founder in founders or ():
            if isinstance(founder, Mixture):
                raise InputError("An evolution breeds one rule for all nodes, so no mixture can found it.", "founders")
            if not chances and not isinstance(founder, Rule):
                raise InputError("Only an evolution of chances can start from a rule of chance.", "founders")
        return {"generations": generations, "founders": founders, "chances": chances}

    def _has_chances(self) -> bool:
        return self.chances

    @property
    def paper_rule(self) -> Rule:
        """The paper's rule for the task."""
        return PRESETS[f"paper-{self.task}"].rule

    @property
    def is_two_sided(self) -> bool:
        """Whether every other start has 1 − density."""
        return self.task == "majority" and self.density != COIN_STARTS

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        size, rounds, repeats = 0, list(breeding.ROUNDS), self.generations
        if self.pool != EVOLVE:
            size, repeats = pool_size(*self._pool()), 1
            # The uniform states fix two bits, or one of a self-equivalent rule. Symmetry halves all rules once more.
            can_win = size // {"all": 8 if self._symmetric() else 4, "self-equivalent": 2}.get(self.pool, 1)
            rounds = halving.rounds_for(max(can_win, 1), self.finalists)

        def updates(some: Iterable[Round]) -> float:
            sized = ((on, _sized_for(on, each)) for on, each in product(self.ons, some))
            return sum(self._updates(each.rules * each.starts, each.networks, on) for on, each in sized)

        validation = updates(Round(rules, self.networks, self.starts) for rules in (self.finalists, 1))
        values = 4 * size + 2 * (self.finalists + 1) * self.networks * self.starts * len(self.ons)
        effort = "the generations" if self.pool == EVOLVE else "r, the pool"
        return Cost(repeats * updates(rounds) + validation, values, f"{effort}, nodes, networks or starts")

    def run(self, execution: Execution) -> Search:
        """Compute the result."""
        with execution.connected() as connected:
            choosing, validating = connected.split(self._share_of_choosing())
            finalists, counts, history = self._evolve(choosing) if self.pool == EVOLVE else self._halve(choosing)
            ours = self._validate(Tables.side_by_side(finalists), validating.stage(0, 2))
            papers = self._validate(as_tables(self.paper_rule), validating.stage(1, 2))
        order = best_first(_score(ours.reshape(*ours.shape[:3], -1)))
        runs, best = np.concatenate((ours[:, :, order], papers), axis=2), [finalists[at] for at in order]
        worst = (runs[0] == Outcome.RIGHT).sum(axis=(2, 3)).argmin(axis=0)
        outcomes, times = runs[:, worst, np.arange(len(worst))]
        return Search(
            self, outcomes[:-1], times[:-1], **rule_arrays(best),
            paper_outcomes=outcomes[-1:], paper_times=times[-1:], counts=np.array(counts), history=history,
            all_outcomes=runs[0] if self.others else None, all_times=runs[1] if self.others else None,
        )  # fmt: skip

    def _expected_steps(self) -> float:
        return self.steps if self.pool == EVOLVE else super()._expected_steps()  # mutants often wander to the end

    def _share_of_choosing(self) -> float:
        """Return about how much of the time goes to choosing the finalists, and not to validating them."""
        if self.pool != EVOLVE:
            return _SHARE_OF_HALVING
        return _SHARE_OF_BREEDING if self.generations else 0

    def _halve(self, execution: Execution) -> tuple[Sequence[IntervalRule], list[int], None]:
        able = pool_rules(*self._pool())
        seeds = [
            halving.round_seed(self.seed, index) for index in range(len(halving.rounds_for(able.size, self.finalists)))
        ]
        used = dict.fromkeys(seeds, halving.MOST_NETWORKS) | {derive(self.seed, Purpose.VALIDATION): self.networks}
        rules = distinct_rules(able, self._degrees(used), symmetric_starts=self._symmetric())
        finalists = halving.halve(rules, self.finalists, self._scores, self.seed, execution)
        return finalists.listed(), [pool_size(*self._pool()), able.size, rules.size], None

    def _evolve(self, execution: Execution) -> tuple[Sequence[IntervalRule], list[int], Any]:
        degrees = self._degrees({derive(self.seed, Purpose.GENERATION): 8})
        reached = {interval for degree in degrees for interval in intervals(self.r, degree).tolist()}
        reachable = sorted(reached | {self.r - 1 - interval for interval in reached})
        species = (ChanceSpecies if self.chances else PlainSpecies)(self.r, self.ties, self.task, reachable)
        bred = breeding.Breeding(species, self.kinds, self._scores, self.seed)
        population, history, raced = bred.evolve(self.founders or species.founders(), self.generations, execution)
        counts = [raced] * 3 if self.chances else [4**self.r, 4 ** (self.r - 1), raced]
        return species.listed(population[: self.finalists]), counts, history if self.generations else None

    def _scores(self, rules: Rules | Tables, this: Round, seed: int, execution: Execution) -> Scores:
        places, chunks = [], []
        for kind, on in enumerate(self.ons):
            ensemble, (_, networks, starts) = Ensemble(on, seed, self.conditions), _sized_for(on, this)
            parts = spans(rules.size, _RUNS_PER_CHUNK // starts)
            lanes = LONG_RUNS * starts * (parts[0].stop - parts[0].start)
            for part, some in product(parts, ensemble.network_blocks(networks, lanes, fewest=4)):
                places.append((kind, part))
                chunks.append((rules.select(part), (ensemble, some, range(starts))))
        scores = np.zeros((3, len(self.ons), rules.size), np.int64)
        for number, score in execution.as_finished(self._score_chunk, chunks):
            scores[:, *places[number]] += score
        return scores

    def _score_chunk(self, chunk: tuple[Rules | Tables, tuple[Ensemble, range, range]]) -> NDArray[np.int64]:
        trials = run_block(self.task, self.steps, chunk[0], [self.density], self.is_two_sided, chunk[1])
        return _score(trials.reshape(2, chunk[0].size, -1))

    def _validate(self, rules: Tables, execution: Execution) -> NDArray[np.int32]:
        """Return [outcome or time, kind, rule, network, start]. A fixed network's starts are dealt into such rows."""
        found, trial = [], partial(self._trials, densities=[self.density], both_sides=self.is_two_sided)
        for kind, on in enumerate(self.ons):
            ensemble = Ensemble(on, derive(self.seed, Purpose.VALIDATION), self.conditions)
            size = _sized_for(on, Round(rules.size, self.networks, self.starts))[1:]
            runs = trial([(rules, ensemble)], execution=execution.stage(kind, len(self.ons)), size=size)
            found.append(runs.reshape(2, rules.size, -1)[..., self._dealt(on)])
        return np.stack(found, axis=1)

    def _dealt(self, on: Topology | Network) -> NDArray[np.intp]:
        """Return the run at each [network, start], so that `is_other_side` holds for a fixed network's rows too."""
        places = np.arange(self.networks * self.starts).reshape(self.networks, self.starts)
        is_off = isinstance(on, Network) & (is_other_side(*np.indices(places.shape)) != is_other_side(0, places))
        return places ^ is_off

    def _degrees(self, networks_by_seed: dict[int, int]) -> set[int]:
        """Return every degree in so many networks of each kind."""
        samples = (
            (Ensemble(on, seed, reuse=False), count)
            for on, (seed, count) in product(self.ons, networks_by_seed.items())
        )
        stacks = (each.stack(some) for each, count in samples for some in each.network_blocks(count, 1))
        return {degree for stack in stacks for degree in np.unique(stack.degrees).tolist()}

    def _pool(self) -> tuple[str, int, list[int], str, str]:
        degrees = sorted({max(round(on.mean_degree), 1) for on in self.ons})
        return self.pool, self.r, degrees, self.task, self.ties

    def _symmetric(self) -> bool:
        """Return whether a start and its complement are equally likely."""
        density = None if self.task == "majority" else self.density
        return not asymmetry(self.conditions, density, [on.n_nodes for on in self.ons])


def _sized_for(on: Topology | Network, this: Round) -> Round:
    return Round(this.rules, 1, this.runs) if isinstance(on, Network) else this


def _score(trials: NDArray[np.int32]) -> NDArray[np.int64]:
    """Return [successes or their summed times or wrong answers, ...] from [outcome or time, ..., run]."""
    succeeded = trials[0] == Outcome.RIGHT
    return np.array([succeeded, trials[1] * succeeded, trials[0] == Outcome.WRONG]).sum(axis=-1, dtype=np.int64)


@study(
    SearchRequest,
    Search,
    command=Usage(
        "find the best rules for a task",
        "9 --pool self-equivalent --example karate",
        {
            "pool": Flag("the rules to list and race, or evolve to breed them", choices=POOLS),
            "generations": Flag(f"of the pool evolve (default: {GENERATIONS})", kind=int),
            "founders": Flag("the rules that it starts from", kind=Rule, takes_several=True),
            "chances": Flag("let it breed rules of chance"),
            "finalists": Flag("rules to measure on fresh networks and starts"),
        },
        takes_several_networks=True,
    ),
    figures="llna.figures.success:search_plots",
    page="synchronise",
)
def search(
    r: int,
    on: On | Sequence[On],
    *,
    task: str = "sync",
    pool: str = "all",
    density: float | str | None = None,
    finalists: int = 10,
    ties: str = OWN,
    generations: int | None = None,
    founders: Sequence[RuleLike] | None = None,
    chances: bool = False,
    networks: int = 30,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    leaderboard: Callable[[Leaderboard], object] | None = None,
    scheduler: Any = None,
) -> Search:
    """Race a pool of rules in rounds, then measure the finalists on fresh `networks` × `starts`.

    `pool` is "all", "self-equivalent", the paper's "candidates", or "evolve", which breeds rules of any r for
    `generations` (by default 150), from some known ones or from `founders`; with `chances`, rules of chance. If `on` is
    a list, the worst of them counts, and the candidates are those of any of their mean degrees.

    `density` is by default 0.5 for "sync" and 0.45 for "majority", where every other start has 1 − density instead.
    `leaderboard` is called after each round or generation.

    >>> search(3, Topology("random", n=50), finalists=2).rates.shape
    (2,)
    """
    request = SearchRequest.of(
        r=r, on=on, task=task, pool=pool, density=density, finalists=finalists, ties=ties,
        generations=generations, founders=founders, chances=chances,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler, preview=leaderboard))
