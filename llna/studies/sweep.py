"""Final values along an axis."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna.checks import Seed, fraction
from llna.conditions import Conditions
from llna.networks import Network, Topology
from llna.networks.conversion import On
from llna.rule import RuleLike, valid_rule
from llna.studies.answers.sweeps import sweep_answer
from llna.studies.core.axes import checked_values, networks_along, without_swept
from llna.studies.core.final_values import (
    FinalValues,
    Floats,
    stored_quartiles,
)
from llna.studies.core.grid import GridRequest
from llna.studies.core.request import Cost
from llna.studies.core.result import Stored, Table
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress


@dataclass(frozen=True, kw_only=True)
class SweepRequest(GridRequest):
    """The arguments of `sweep`."""

    over: str = "density"
    values: Any = None
    density: float = 0.5

    def _checked(self) -> dict[str, Any]:
        density = fraction(self.density, "density")
        self._settle(rule=valid_rule(self.rule))
        return {
            "values": checked_values(self.point, self.over, self.values, "values", 51),
            "density": 0.5 if self.over == "density" else density,
            "conditions": without_swept(self.conditions, self.over),
        }

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {self.over}

    @property
    def sizes(self) -> tuple[Topology | Network, ...]:
        """A network of each size that it builds."""
        return tuple(networks_along(self.on, self.over, self.values))

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._grid_cost(self.over, self.values, len(self.values) if self.over == "density" else 1)

    def run(self, execution: Execution) -> "Sweep":
        """Compute the result."""
        densities = self.values if self.over == "density" else [self.density]
        return Sweep(self, *self._grid(self.over, self.values, densities, execution).reshape(2, 3, -1))


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(FinalValues):
    """Final values at each of `values`."""

    request: SweepRequest

    @staticmethod
    def _stored(request: SweepRequest) -> dict[str, Stored]:
        return stored_quartiles(len(request.values))

    @property
    def values(self) -> Floats:
        """The points of the axis."""
        return np.array(self.request.values)

    def answer(self) -> str:
        """Say how the final state depends on the axis."""
        return sweep_answer(self)

    def table(self) -> Table:
        """Return a row for each value."""
        return {self.request.over: self.values} | self._final_columns()


@study(
    SweepRequest,
    Sweep,
    command=Usage(
        "final state and defect against the density, or another axis", "morley --over p --values 0.01:1:9:log"
    ),
    figures="llna.figures.sweeps:sweep_plots",
    page="sweeps",
)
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
    """Return final state and defect against the initial density, or another axis.

    `over` may be "p", "degree" or "n" of a topology, "noise", "synchrony", or the "share" of a mixture's last rule.
    `values` are by default 51, the paper's where it has them, or a few degrees or sizes. Each point equals the final
    values of `simulate` with the same seed.

    >>> sweep("life", "lattice", values=[0, 1]).state.tolist()
    [0.0, 0.0]
    """
    request = SweepRequest.of(
        rule=rule, on=on, over=over, values=values, density=density,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler))
