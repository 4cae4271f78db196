"""What `sweep` and `phase_diagram` share: final values on a grid of ensembles and densities."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from llna.engine import Rules
from llna.rule import Rule
from llna.studies.core.axes import along
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import (
    FINAL_STEPS,
    Floats,
    final_quartiles,
    first_final_step,
)
from llna.studies.core.request import Cost, Request
from llna.studies.running.execution import Execution, spans

_DENSITIES_PER_CHUNK = 26
_QUARTILES_PER_POINT = 6
_REDUCE = "points, nodes, networks, starts or steps"


@dataclass(frozen=True, kw_only=True)
class GridRequest(Request):
    """One rule, at each of some points of an axis and from each of some densities."""

    rule: Rule

    def _grid_cost(self, topologies: int, densities: int) -> Cost:
        pooled = 2 * FINAL_STEPS * self.networks * self.starts * min(densities, _DENSITIES_PER_CHUNK)
        return Cost(
            topologies * self._updates(2 * self.starts * densities),
            pooled + _QUARTILES_PER_POINT * topologies * densities,
            _REDUCE,
        )

    def _grid(self, over: str, values: Sequence[float], densities: Sequence[float], execution: Execution) -> Floats:
        """Return [state or defect, quartile, point of the axis, density]."""
        ensembles = along(self.ensemble(reuse=False), over, values)
        parts = spans(len(densities), _DENSITIES_PER_CHUNK if len(ensembles) > 1 else _DENSITIES_PER_CHUNK // 2)
        chunks = [(ensemble, densities[part]) for ensemble in ensembles for part in parts]
        outputs = execution.map(partial(_final_values, self), chunks)
        return np.concatenate(outputs, axis=-1).reshape(2, 3, len(ensembles), len(densities))


def _final_values(request: GridRequest, chunk: tuple[Ensemble, Sequence[float]]) -> Floats:
    return final_quartiles(request, chunk[0], Rules.of(request.rule), chunk[1], first_final_step(request.steps))
