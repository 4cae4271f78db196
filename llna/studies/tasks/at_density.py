"""What `success_rate`, `success_sweep` and `race` share: starts of one density, which may be a tie."""

import warnings
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.networks import Network, Topology
from llna.rule import IntervalRule
from llna.studies.core.request import Cost
from llna.studies.tasks.judging import TIE_NOTE, is_hopeless
from llna.studies.tasks.trials import TaskRequest, Trials


@dataclass(frozen=True, kw_only=True)
class AtDensityRequest(TaskRequest):
    """A task from starts of one `density`."""

    density: Any = 0.5

    def _checked(self) -> dict[str, Any]:
        return super()._checked() | {"density": self._checked_density(self.density)}

    def _expected_steps(self) -> float:
        rule = self.arguments().get("rule")
        return 0 if isinstance(rule, IntervalRule) and is_hopeless(rule, self.task) else super()._expected_steps()

    def _cost_of(self, ons: Counter[Topology | Network], per_topology: int, also: str = "") -> Cost:
        runs = ons.total() * per_topology * self.networks * self.starts
        updates = sum(count * self._updates(per_topology * self.starts, on=on) for on, count in ons.items())
        return Cost(updates, 2 * runs, f"{also}nodes, networks or starts")


@dataclass(frozen=True, eq=False, repr=False)
class TrialsAtDensity(Trials):
    """Its runs, which have no right answer where a start is an exact tie."""

    request: AtDensityRequest

    def _ties(self) -> NDArray[np.bool_]:
        return np.full(len(self.outcomes), self.request.is_tie(self.request.density))

    def remarks(self) -> list[str]:
        """Say so if some starts are exact ties, or success is unlikely for any rule."""
        caveats = self.request.caveats(self._most_noise())
        return [TIE_NOTE, *caveats] if self._ties().any() else caveats

    def _most_noise(self) -> float:
        return self.request.conditions.noise


def warn_of_ties(request: AtDensityRequest) -> None:
    """Warn the caller of a study whose starts are exact ties."""
    if request.is_tie(request.density):
        warnings.warn(TIE_NOTE, stacklevel=3)
