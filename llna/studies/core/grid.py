"""What `sweep` and `phase_diagram` share: final values on a grid of ensembles and densities."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from llna.rule import AnyRule
from llna.studies.core.axes import Point, along, networks_along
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

    rule: AnyRule

    @property
    def point(self) -> Point:
        """The rule and the networks, which an axis varies."""
        return Point(self.rule, self.ensemble(reuse=False))

    def _grid_cost(self, over: str, values: Sequence[float], densities: int) -> Cost:
        pooled = 2 * FINAL_STEPS * self.networks * self.starts * min(densities, _DENSITIES_PER_CHUNK)
        ons = networks_along(self.on, over, values)
        return Cost(
            sum(count * self._updates(2 * self.starts * densities, on=on) for on, count in ons.items()),
            pooled + _QUARTILES_PER_POINT * ons.total() * densities,
            _REDUCE,
        )

    def _grid(self, over: str, values: Sequence[float], densities: Sequence[float], execution: Execution) -> Floats:
        """Return [state or defect, quartile, point of the axis, density]."""
        points = along(self.point, over, values)
        parts = spans(len(densities), _DENSITIES_PER_CHUNK if len(points) > 1 else _DENSITIES_PER_CHUNK // 2)
        chunks = [(point, densities[part]) for point in points for part in parts]
        outputs = execution.map(partial(_final_values, self), chunks)
        return np.concatenate(outputs, axis=-1).reshape(2, 3, len(points), len(densities))


def _final_values(request: GridRequest, chunk: tuple[Point, Sequence[float]]) -> Floats:
    (rule, ensemble), densities = chunk
    return final_quartiles(request, ensemble, ensemble.tables(rule), densities, first_final_step(request.steps))
