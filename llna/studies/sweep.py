"""Final values against the initial density, p, noise or synchrony, and against the first two at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna.checks import Seed, fraction
from llna.conditions import Conditions
from llna.engine import Rules
from llna.networks.conversion import On
from llna.rule import Rule, RuleLike, valid_rule
from llna.studies.core.axes import along, checked_values, without_swept
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import (
    FINAL_STEPS,
    FinalValues,
    Floats,
    final_quartiles,
    first_final_step,
    stored_quartiles,
)
from llna.studies.core.request import Cost, Request
from llna.studies.core.result import Stored, Table, grid_columns
from llna.studies.running.execution import Execution, Progress, spans

_DENSITIES_PER_CHUNK = 26
_REDUCE = "points, nodes, networks, starts or steps"


@dataclass(frozen=True, kw_only=True)
class _GridRequest(Request):
    rule: Rule

    def _grid_cost(self, topologies: int, densities: int) -> Cost:
        pooled = 2 * FINAL_STEPS * self.networks * self.starts * min(densities, _DENSITIES_PER_CHUNK)
        return Cost(
            topologies * self._updates(2 * self.starts * densities), pooled + 6 * topologies * densities, _REDUCE
        )

    def _grid(self, over: str, values: Sequence[float], densities: Sequence[float], execution: Execution) -> Floats:
        """Return [state or defect, quartile, point of the axis, density]."""
        ensembles = along(self.ensemble(reuse=False), over, values)
        parts = spans(len(densities), _DENSITIES_PER_CHUNK if len(ensembles) > 1 else _DENSITIES_PER_CHUNK // 2)
        chunks = [(ensemble, densities[part]) for ensemble in ensembles for part in parts]
        outputs = execution.map(partial(_final_values, self), chunks)
        return np.concatenate(outputs, axis=-1).reshape(2, 3, len(ensembles), len(densities))


def _final_values(request: _GridRequest, chunk: tuple[Ensemble, Sequence[float]]) -> Floats:
    return final_quartiles(request, chunk[0], Rules.of(request.rule), chunk[1], first_final_step(request.steps))


@dataclass(frozen=True, kw_only=True)
class SweepRequest(_GridRequest):
    """The arguments of `sweep`."""

    study = "sweep"

    over: str = "density"
    values: Any = None
    density: float = 0.5

    def _checked(self) -> dict[str, Any]:
        density = fraction(self.density, "density")
        return {
            "rule": valid_rule(self.rule),
            "values": checked_values(self.on, self.over, self.values, "values", 51),
            "density": 0.5 if self.over == "density" else density,
            "conditions": without_swept(self.conditions, self.over),
        }

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {self.over}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._grid_cost(1, len(self.values)) if self.over == "density" else self._grid_cost(len(self.values), 1)

    def run(self, execution: Execution) -> "Sweep":
        """Compute the result."""
        densities = self.values if self.over == "density" else [self.density]
        return Sweep(self, *self._grid(self.over, self.values, densities, execution).reshape(2, 3, -1))


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(FinalValues):
    """Final values at each of `values`."""

    study = "sweep"

    request: SweepRequest

    @staticmethod
    def _stored(request: SweepRequest) -> dict[str, Stored]:
        return stored_quartiles(len(request.values))

    @property
    def values(self) -> Floats:
        """The points of the axis."""
        return np.array(self.request.values)

    def table(self) -> Table:
        """Return a row for each value."""
        return {self.request.over: self.values} | self._final_columns()


@dataclass(frozen=True, kw_only=True)
class PhaseDiagramRequest(_GridRequest):
    """The arguments of `phase_diagram`."""

    study = "phase_diagram"

    ps: Any = None
    densities: Any = None

    def _checked(self) -> dict[str, Any]:
        return {
            "rule": valid_rule(self.rule),
            "ps": checked_values(self.on, "p", self.ps, "ps", 21),
            "densities": checked_values(self.on, "density", self.densities, "densities", 21),
        }

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {"p", "density"}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._grid_cost(len(self.ps), len(self.densities))

    def run(self, execution: Execution) -> "PhaseDiagram":
        """Compute the result."""
        return PhaseDiagram(self, *self._grid("p", self.ps, self.densities, execution))


@dataclass(frozen=True, eq=False, repr=False)
class PhaseDiagram(FinalValues):
    """Final values as [p, density]."""

    study = "phase_diagram"

    request: PhaseDiagramRequest

    @staticmethod
    def _stored(request: PhaseDiagramRequest) -> dict[str, Stored]:
        return stored_quartiles(len(request.ps), len(request.densities))

    @property
    def ps(self) -> Floats:
        """The values of p."""
        return np.array(self.request.ps)

    @property
    def densities(self) -> Floats:
        """The initial densities."""
        return np.array(self.request.densities)

    def table(self) -> Table:
        """Return a row for each pair of p and density."""
        return grid_columns(p=self.ps, density=self.densities) | self._final_columns()


def sweep(
    rule: RuleLike,
    on: On,
    *,
    over: str = "density",
    values: ArrayLike | None = None,
    density: float = 0.5,
    networks: int = 30,
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Sweep:
    """Return final state and defect against the initial density, or against "p", "noise" or "synchrony".

    `values` are by default 51, the paper's where it has them. Each point equals the final values of `simulate`
    with the same seed.

    >>> sweep("life", "lattice", values=[0, 1]).state.tolist()
    [0.0, 0.0]
    """
    request = SweepRequest.of(
        rule=rule, on=on, over=over, values=values, density=density,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler))


def phase_diagram(
    rule: RuleLike,
    on: On,
    *,
    ps: ArrayLike | None = None,
    densities: ArrayLike | None = None,
    networks: int = 30,
    starts: int = 30,
    steps: int = 100,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> PhaseDiagram:
    """Return final state and defect for every pair of p and initial density; by default 21 of each."""
    request = PhaseDiagramRequest.of(
        rule=rule,
        on=on,
        ps=ps,
        densities=densities,
        networks=networks,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    return request.run(Execution(progress, scheduler))
