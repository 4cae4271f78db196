"""One rule's success along an axis."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError, Seed
from llna.conditions import Conditions
from llna.networks import Network, Topology
from llna.networks.conversion import On
from llna.networks.topology import varies
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.answers.tasks import success_sweep_answer
from llna.studies.core.axes import Point, along, checked_values, networks_along, without_swept
from llna.studies.core.final_values import Floats
from llna.studies.core.request import Cost
from llna.studies.core.result import Stored, Table
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.tasks.at_density import AtDensityRequest, TrialsAtDensity, warn_of_ties
from llna.studies.tasks.trials import NO_COMMON_CLOCK


@dataclass(frozen=True, kw_only=True)
class SuccessSweepRequest(AtDensityRequest):
    """The arguments of `success_sweep`."""

    rule: AnyRule
    over: str = "density"
    values: Any = None

    def _checked(self) -> dict[str, Any]:
        self._settle(conditions=without_swept(self.conditions, self.over), rule=valid_rule(self.rule))
        self._settle(values=checked_values(self.point, self.over, self.values, "values", 21))
        checked = super()._checked()
        if self.task == "sync" and self.over == "synchrony":
            raise InputError(NO_COMMON_CLOCK, "over")
        return checked | {"density": 0.5} if self.over == "density" else checked

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {self.over}

    @property
    def point(self) -> Point:
        """The rule and the networks, which the axis varies."""
        return Point(self.rule, self.ensemble(reuse=False))

    @property
    def sizes(self) -> tuple[Topology | Network, ...]:
        """A network of each size that it builds."""
        return tuple(networks_along(self.on, self.over, self.values))

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        densities = len(self.values) if self.over == "density" else 1
        return self._cost_of(networks_along(self.on, self.over, self.values), densities, "points, ")

    def run(self, execution: Execution) -> "SuccessSweep":
        """Compute the result."""
        cases = [(ensemble.tables(rule), ensemble) for rule, ensemble in along(self.point, self.over, self.values)]
        densities = self.values if self.over == "density" else [self.density]
        return SuccessSweep(self, *self._trials(cases, densities, execution))


@dataclass(frozen=True, eq=False, repr=False)
class SuccessSweep(TrialsAtDensity):
    """The runs of one rule, with a case for each of `values`."""

    request: SuccessSweepRequest

    @staticmethod
    def _stored(request: SuccessSweepRequest) -> dict[str, Stored]:
        return request.stored_trials(len(request.values))

    @property
    def values(self) -> Floats:
        """The points of the axis."""
        return np.array(self.request.values)

    def answer(self) -> str:
        """Say how success depends on the axis."""
        return success_sweep_answer(self)

    def _cases(self) -> Table:
        return {self.request.over: self.values}

    def _ties(self) -> NDArray[np.bool_]:
        if self.request.over == "n":
            return np.array([self.request.is_tie(self.request.density, n) for n in self.request.values])
        if self.request.over != "density":
            return super()._ties()
        return np.array([self.request.is_tie(density) for density in self.request.values])

    def _most_noise(self) -> float:
        return max(self.request.values) if self.request.over == "noise" else super()._most_noise()

    def _networks_vary(self) -> list[bool]:
        request = self.request
        if request.over == "density":
            return super()._networks_vary()
        return [varies(point.ensemble.on) for point in along(request.point, request.over, request.values)]


@study(
    SuccessSweepRequest,
    SuccessSweep,
    command=Usage("a success rate against the density, or another axis", "paper-sync --over p --values 0,0.05,0.2"),
    figures="llna.figures.success:sweep_plots",
    page="synchronise",
)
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
    """Return `success_rate` along any axis of `sweep`; by default at 21 values.

    Over "n", all points have one time limit, which is by default twice the largest.
    """
    request = SuccessSweepRequest.of(
        rule=rule, on=on, task=task, over=over, values=values, density=density,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    if over != "density":
        warn_of_ties(request)
    return request.run(Execution(progress, scheduler))
