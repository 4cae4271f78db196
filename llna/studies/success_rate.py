"""How often rules solve a task: one rule, one rule along an axis, or several rules side by side."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError, Seed
from llna.conditions import Conditions
from llna.engine import Rules
from llna.networks.conversion import On
from llna.networks.topology import varies
from llna.rule import Rule, RuleLike, valid_rule, valid_rules
from llna.studies.core.axes import along, checked_values, with_p, without_swept
from llna.studies.core.final_values import Floats
from llna.studies.core.request import Cost
from llna.studies.core.result import Stored, Table
from llna.studies.running.execution import Execution, Progress
from llna.studies.tasks.judging import TIE_NOTE
from llna.studies.tasks.trials import NO_COMMON_CLOCK, TaskRequest, Trials


@dataclass(frozen=True, kw_only=True)
class _AtDensityRequest(TaskRequest):
    density: Any = 0.5

    def _checked(self) -> dict[str, Any]:
        return super()._checked() | {"density": self._checked_density(self.density)}

    def _cost_of(self, topologies: int, per_topology: int, also: str = "") -> Cost:
        runs = topologies * per_topology * self.networks * self.starts
        updates = topologies * self._updates(per_topology * self.starts)
        return Cost(updates, 2 * runs, f"{also}nodes, networks or starts")


@dataclass(frozen=True, eq=False, repr=False)
class _AtDensity(Trials):
    request: _AtDensityRequest

    def _ties(self) -> NDArray[np.bool_]:
        return np.full(len(self.outcomes), self.request.is_tie(self.request.density))

    def notes(self) -> list[str]:
        """Say so if some starts are exact ties, or success is unlikely for any rule."""
        return [TIE_NOTE] * bool(self._ties().any()) + self.request.caveats(self._most_noise())

    def _most_noise(self) -> float:
        return self.request.conditions.noise


@dataclass(frozen=True, kw_only=True)
class SuccessRateRequest(_AtDensityRequest):
    """The arguments of `success_rate`."""

    study = "success_rate"

    rule: Rule

    def _checked(self) -> dict[str, Any]:
        return super()._checked() | {"rule": valid_rule(self.rule)}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._cost_of(1, 1)

    def run(self, execution: Execution) -> "SuccessRate":
        """Compute the result."""
        ensemble = self.ensemble(reuse=self.networks == 1)
        return SuccessRate(self, *self._trials(Rules.of(self.rule), [ensemble], [self.density], execution))


@dataclass(frozen=True, eq=False, repr=False)
class SuccessRate(_AtDensity):
    """The runs of one rule: a single case."""

    study = "success_rate"

    request: SuccessRateRequest

    @property
    def rate(self) -> float:
        """The share of runs that synchronised, or agreed on the majority. NaN for an exact tie."""
        return float(self.rates[0])

    @property
    def interval(self) -> tuple[float, float]:
        """The rate's 95% interval, with the network as the sampling unit."""
        return float(self.intervals[0, 0]), float(self.intervals[0, 1])

    @property
    def wrong(self) -> float:
        """The share of runs that agreed on the minority. NaN for an exact tie."""
        return float(self.wrong_rates[0])

    @property
    def none(self) -> float:
        """The share of runs that reached no synchrony or no consensus."""
        return float(self.none_rates[0])

    @property
    def median_time(self) -> float:
        """The median step at which the successful runs succeeded."""
        return float(self.median_times[0])


@dataclass(frozen=True, kw_only=True)
class SuccessSweepRequest(_AtDensityRequest):
    """The arguments of `success_sweep`."""

    study = "success_sweep"

    rule: Rule
    over: str = "density"
    values: Any = None

    def _checked(self) -> dict[str, Any]:
        self._settle(conditions=without_swept(self.conditions, self.over))
        checked = super()._checked() | {"rule": valid_rule(self.rule)}
        checked["values"] = checked_values(self.on, self.over, self.values, "values", 21)
        if self.task == "sync" and self.over == "synchrony":
            raise InputError(NO_COMMON_CLOCK, "over")
        return checked | {"density": 0.5} if self.over == "density" else checked

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {self.over}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        shape = (1, len(self.values)) if self.over == "density" else (len(self.values), 1)
        return self._cost_of(*shape, "points, ")

    def run(self, execution: Execution) -> "SuccessSweep":
        """Compute the result."""
        ensembles = along(self.ensemble(reuse=False), self.over, self.values)
        densities = self.values if self.over == "density" else [self.density]
        return SuccessSweep(self, *self._trials(Rules.of(self.rule), ensembles, densities, execution))


@dataclass(frozen=True, eq=False, repr=False)
class SuccessSweep(_AtDensity):
    """The runs of one rule, with a case for each of `values`."""

    study = "success_sweep"

    request: SuccessSweepRequest

    @staticmethod
    def _stored(request: SuccessSweepRequest) -> dict[str, Stored]:
        return request.stored_trials(len(request.values))

    @property
    def values(self) -> Floats:
        """The points of the axis."""
        return np.array(self.request.values)

    def _cases(self) -> Table:
        return {self.request.over: self.values}

    def _ties(self) -> NDArray[np.bool_]:
        if self.request.over != "density":
            return super()._ties()
        return np.array([self.request.is_tie(density) for density in self.request.values])

    def _most_noise(self) -> float:
        return max(self.request.values) if self.request.over == "noise" else super()._most_noise()

    def _networks_vary(self) -> list[bool]:
        if self.request.over == "p":
            return [varies(with_p(self.request.on, p)) for p in self.request.values]
        return super()._networks_vary()


@dataclass(frozen=True, kw_only=True)
class RaceRequest(_AtDensityRequest):
    """The arguments of `race`."""

    study = "race"
    positional = ("rules", "on")

    rules: Any

    def _checked(self) -> dict[str, Any]:
        rules = valid_rules(self.rules, "rules")
        if len({rule.r for rule in rules}) > 1:
            raise InputError("The rules of a race must have one resolution r. Race each r by itself.", "rules")
        return super()._checked() | {"rules": rules}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._cost_of(1, len(self.rules), "r, ")

    def run(self, execution: Execution) -> "Race":
        """Compute the result."""
        ensemble = self.ensemble(reuse=self.networks == 1)
        kinds = list(dict.fromkeys(rule.ties for rule in self.rules))
        found = np.empty((2, len(self.rules), self.networks, self.starts), np.int32)
        for number, ties in enumerate(kinds):
            cases = [case for case, rule in enumerate(self.rules) if rule.ties == ties]
            rules, stage = Rules.of(*(self.rules[case] for case in cases)), execution.stage(number, len(kinds))
            found[:, cases] = self._trials(rules, [ensemble], [self.density], stage)
        return Race(self, *found)


@dataclass(frozen=True, eq=False, repr=False)
class Race(_AtDensity):
    """A case for each rule, in the order given."""

    study = "race"

    request: RaceRequest

    @staticmethod
    def _stored(request: RaceRequest) -> dict[str, Stored]:
        return request.stored_trials(len(request.rules))

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules."""
        return self.request.rules

    @property
    def ranking(self) -> NDArray[np.intp]:
        """The rules' positions, best first: by rate, then by speed."""
        return np.lexsort((self.median_times, -self.rates))

    def _cases(self) -> Table:
        return {"rule": [str(rule) for rule in self.rules]}

    def summary(self) -> Table:
        """Return a row for each rule, best first."""
        return {name: np.asarray(column)[self.ranking] for name, column in super().summary().items()}


def success_rate(
    rule: RuleLike,
    on: On,
    *,
    task: str = "sync",
    density: float | str = 0.5,
    networks: int = 30,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
) -> SuccessRate:
    """Return how often a rule solves a task within `steps` steps, by default 2n (Rollier et al., section 5.3).

    `task` is "sync" (alternate between all dead and all alive) or "majority" (agree on the start's majority). An
    exact tie has no majority: that gives a warning and a rate of NaN. With `density="coin"`, a fair coin decides
    each node of a start.

    >>> success_rate("vote", "random", task="majority", density=0.2, networks=2).wrong
    0.0
    """
    request = SuccessRateRequest.of(
        rule=rule,
        on=on,
        task=task,
        density=density,
        networks=networks,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    _warn_of_ties(request)
    return request.run(Execution(progress))


def success_sweep(
    rule: RuleLike,
    on: On,
    *,
    task: str = "sync",
    over: str = "density",
    values: ArrayLike | None = None,
    density: float | str = 0.5,
    networks: int = 30,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> SuccessSweep:
    """Return `success_rate` against the initial density or "p", "noise" or "synchrony"; by default at 21 values."""
    request = SuccessSweepRequest.of(
        rule=rule, on=on, task=task, over=over, values=values, density=density,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    if over != "density":
        _warn_of_ties(request)
    return request.run(Execution(progress, scheduler))


def race(
    rules: Sequence[RuleLike],
    on: On,
    *,
    task: str = "sync",
    density: float | str = 0.5,
    networks: int = 30,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Race:
    """Return `success_rate` for each of several rules, all on the same networks and starts."""
    request = RaceRequest.of(
        rules=rules,
        on=on,
        task=task,
        density=density,
        networks=networks,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    _warn_of_ties(request)
    return request.run(Execution(progress, scheduler))


def _warn_of_ties(request: _AtDensityRequest) -> None:
    if request.is_tie(request.density):
        warnings.warn(TIE_NOTE, stacklevel=3)
