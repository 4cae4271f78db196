"""One run, node by node."""

import warnings

import numpy as np
from numpy.typing import NDArray

from llna.checks import Seed, valid_seed, whole
from llna.conditions import Conditions, valid_conditions
from llna.engine import Starts, trajectory
from llna.networks.conversion import On, as_network, as_on
from llna.networks.states import Start, as_states
from llna.rule import RuleLike, valid_rule
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.thresholds import inexact_thresholds
from llna.studies.running.execution import spans

_MAX_CELLS = 8_000_000_000
_RUNS_AT_ONCE = 8


def evolve(
    rule: RuleLike,
    network: On,
    start: Start,
    steps: int,
    *,
    conditions: Conditions | None = None,
    seed: Seed = 0,
    start_number: int = 0,
    first_step: int = 0,
) -> NDArray[np.bool_]:
    """Return every state from `start` on, as a bool array [steps + 1, node], or [run, steps + 1, node] for a batch.

    `start` is a set of live labels, a mapping or a Series by label, a 0 or 1 for each node in the order of the labels,
    a lattice's grid, or a batch of the last two. A topology stands for its `build(seed)`.

    Under chance, `seed` and `start_number` name the draws: those of that start on the first network of a study. A
    batch counts on from there. To go on from a later state, give its step as `first_step`. Seeding plays no part.

    >>> from llna import Topology
    >>> evolve("rule-150", Topology("ring", n=5, degree=2, p=0), {2}, 1).astype(int).tolist()
    [[0, 0, 1, 0, 0], [0, 1, 1, 1, 0]]
    """
    rule, on, seed = valid_rule(rule), as_on(network, "network"), valid_seed(seed)
    states = as_states(start, on)
    batch, built = states.reshape(-1, on.n_nodes), as_network(on, seed)
    steps, first_step = whole(steps, "steps", 0, _MAX_CELLS // batch.size), whole(first_step, "first_step", 0, 2**40)
    first_number = whole(start_number, "start_number", 0, 2**40)
    ensemble = Ensemble(built, seed, valid_conditions(conditions))
    for doubt in filter(None, (ensemble.pinned.doubt, inexact_thresholds([rule], lambda: built))):
        warnings.warn(doubt, stacklevel=2)

    def run(part: slice) -> NDArray[np.bool_]:
        numbers = first_number + np.arange(part.start, part.stop)
        starts = ensemble.under_conditions(Starts.pack(batch[part]), range(1), numbers, twins=False)
        return trajectory(ensemble.tables(rule), built, starts, steps, first_step)

    if states.ndim == 1:
        return run(slice(0, 1))[0]
    runs = np.empty((len(batch), steps + 1, on.n_nodes), np.bool_)
    for part in spans(len(batch), _RUNS_AT_ONCE):
        runs[part] = run(part)
    return runs
