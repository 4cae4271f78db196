"""The paper's final values: quartiles over the last ten steps of all samples, pooled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from llna.engine import Rules, Tables, twin_counts
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.quartiles import Floats, quartiles_of_counts
from llna.studies.core.request import Request
from llna.studies.core.result import Result, Stored, Table

FINAL_STEPS = 10
QUARTILE_NAMES = ("q1", "median", "q3")

_EDGES_AT_ONCE = 60_000
_COUNTS_PER_LANE = 5  # so many pooled counts weigh as much as a lane, in the size of a block


def first_final_step(steps: int) -> int:
    """Return the first step that counts as final."""
    return max(steps + 1 - FINAL_STEPS, 0)


def final_quartiles(
    request: Request, ensemble: Ensemble, rules: Rules | Tables, densities: Sequence[float], first: int
) -> Floats:
    """Return the quartiles from step `first` on, as [state or defect, quartile, rule, density]."""
    rows = request.steps + 1 - first
    counts = np.empty((2, rules.size, len(densities), request.networks, rows, request.starts), np.int32)
    for block in ensemble.start_blocks(request.starts):
        numbers = np.tile(block, len(densities))
        n_live = np.repeat([ensemble.live_count(density) for density in densities], len(block))
        for some in ensemble.network_blocks(
            request.networks, rules.size * len(numbers) * rows // _COUNTS_PER_LANE + 1, _EDGES_AT_ONCE
        ):
            stack = ensemble.stack(some)
            starts = ensemble.starts(some, numbers, n_live, twins=True, stack=stack)
            found = twin_counts(rules, stack, starts, request.steps, first)
            for pooled, each in zip(counts, found, strict=True):
                by_density = each.reshape(len(some), rules.size, rows, len(densities), -1).transpose(1, 3, 0, 2, 4)
                pooled[:, :, some.start : some.stop, :, block.start : block.stop] = by_density
    n = ensemble.on.n_nodes
    return quartiles_of_counts(counts.reshape(2, rules.size, len(densities), -1), n).swapaxes(0, 1) / n


@dataclass(frozen=True, eq=False, repr=False)
class FinalValues(Result):
    """Final values at many points. The first axis of the quartiles is: lower, median, upper."""

    state_quartiles: Floats
    defect_quartiles: Floats

    @property
    def state(self) -> Floats:
        """The median final state average."""
        return self.state_quartiles[1]

    @property
    def defect(self) -> Floats:
        """The median final defect average."""
        return self.defect_quartiles[1]

    def _final_columns(self) -> Table:
        return quartile_columns(self.state_quartiles, self.defect_quartiles)


def stored_quartiles(*points: int) -> dict[str, Stored]:
    """Describe the arrays of final values at so many points."""
    return dict.fromkeys(("state_quartiles", "defect_quartiles"), Stored((3, *points)))


def quartile_columns(state: Floats, defect: Floats) -> Table:
    """Return the six columns from state_q1 to defect_q3."""
    return {
        f"{quantity}_{name}": values.ravel()
        for quantity, three in (("state", state), ("defect", defect))
        for name, values in zip(QUARTILE_NAMES, three, strict=True)
    }
