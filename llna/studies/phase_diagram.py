"""Final values against p and the initial density at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna.checks import Seed
from llna.conditions import Conditions
from llna.networks.conversion import On
from llna.rule import RuleLike, valid_rule
from llna.studies.answers.sweeps import phase_answer
from llna.studies.core.axes import checked_values
from llna.studies.core.final_values import (
    FinalValues,
    Floats,
    stored_quartiles,
)
from llna.studies.core.grid import GridRequest
from llna.studies.core.request import Cost
from llna.studies.core.result import Stored, Table, grid_columns
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress


@dataclass(frozen=True, kw_only=True)
class PhaseDiagramRequest(GridRequest):
    """The arguments of `phase_diagram`."""

    ps: Any = None
    densities: Any = None

    def _checked(self) -> dict[str, Any]:
        self._settle(rule=valid_rule(self.rule))
        return {
            "ps": checked_values(self.point, "p", self.ps, "ps", 21),
            "densities": checked_values(self.point, "density", self.densities, "densities", 21),
        }

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies."""
        return {"p", "density"}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._grid_cost("p", self.ps, len(self.densities))

    def run(self, execution: Execution) -> "PhaseDiagram":
        """Compute the result."""
        return PhaseDiagram(self, *self._grid("p", self.ps, self.densities, execution))


@dataclass(frozen=True, eq=False, repr=False)
class PhaseDiagram(FinalValues):
    """Final values as [p, density]."""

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

    def answer(self) -> str:
        """Say where in the plane the most nodes stay alive."""
        return phase_answer(self)

    def table(self) -> Table:
        """Return a row for each pair of p and density."""
        return grid_columns(p=self.ps, density=self.densities) | self._final_columns()


@study(
    PhaseDiagramRequest,
    PhaseDiagram,
    command=Usage("final values against the density and p", "morley --ps 0.01,0.1,1 --densities 0:1:5"),
    figures="llna.figures.sweeps:phase_plots",
    page="sweeps",
)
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
