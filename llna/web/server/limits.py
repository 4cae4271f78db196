"""What the server refuses before it starts any work."""

from collections.abc import Iterable, Sequence

import numpy as np

from llna.checks import InputError
from llna.networks import Network, Topology
from llna.networks.topology import wasted_draws
from llna.studies.core.request import UPDATES_PER_SECOND, Request
from llna.studies.running.threads import configured_threads
from llna.web.server.settings import settings

MAX_REQUESTS = 36

_CURVE_GROWTH = 1.5  # the Derrida curve of degree k takes k to this power
_MOST_CURVE_WORK = 4e6  # a few seconds
_MOST_WASTED_DRAWS = 1e7  # about a second
_MOST_PREDICTION_WORK = 2e6  # steps × different degrees; a few seconds
_FEW_STEPS = 2000  # within that for any network
_SECONDS_AT_A_LIMIT = 4


def check_network(on: Topology | Network) -> None:
    """Refuse a network past the size limits."""
    chosen = settings()
    size_field, degree_field = ("n", "degree") if isinstance(on, Topology) else ("kind", "kind")
    if on.n_nodes > chosen.max_nodes:
        raise InputError(f"This server takes at most {chosen.max_nodes:,} nodes, not {on.n_nodes:,}.", size_field)
    if on.n_edges > chosen.max_edges:
        raise InputError(
            f"This network has {on.n_edges:,} edges, and this server takes at most {chosen.max_edges:,}.", degree_field
        )
    degree = on.degree if isinstance(on, Topology) else int(on.degrees.max())
    if degree > chosen.max_degree:
        raise InputError(f"This server takes degrees up to {chosen.max_degree:,}, not {degree:,}.", degree_field)
    if isinstance(on, Topology) and wasted_draws(on) > _MOST_WASTED_DRAWS:
        raise InputError(
            f"A {on.family} network this large and dense takes too long to build. Lower the degree.", "degree"
        )


def prediction_seconds(networks: Iterable[Network], steps: int) -> float:
    """Return the time to follow the mean field for so many `steps` in all on each network, or refuse it."""
    if steps <= _FEW_STEPS:
        return 0
    work = steps * sum(len(np.unique(each.degrees)) for each in networks)
    if work > _MOST_PREDICTION_WORK:
        raise InputError("The mean-field prediction would take too long. Untick it, or take fewer steps.", "steps")
    return _SECONDS_AT_A_LIMIT * work / _MOST_PREDICTION_WORK


def curve_seconds(degrees: np.ndarray) -> float:
    """Return the time for one rule's curves, or refuse a degree distribution that would keep others waiting."""
    distinct = np.unique(degrees)
    work = (distinct**_CURVE_GROWTH).sum()
    if work > _MOST_CURVE_WORK:
        raise InputError(
            f"This network has {len(distinct):,} different degrees, up to {distinct[-1]:,}: too much to draw at once. "
            "Lower the degree or the size, or use llna.curves in Python.",
            "kind",
        )
    return float(_SECONDS_AT_A_LIMIT * work / _MOST_CURVE_WORK)


def estimated_seconds(requests: Sequence[Request]) -> float:
    """Return roughly how long the requests take on an idle server."""
    return sum(request.known_cost.updates for request in requests) / (UPDATES_PER_SECOND * configured_threads())


def check_requests(requests: Sequence[Request]) -> None:
    """Refuse a job that would take too long or too much memory, and say what to reduce."""
    chosen = settings()
    if not 0 < len(requests) <= MAX_REQUESTS:
        raise InputError(f"A job can compare 1 to {MAX_REQUESTS} cases, not {len(requests)}.")
    for on in (on for request in requests for on in request.sizes):
        check_network(on)
    remedy = f"Reduce {requests[0].known_cost.reduce}, or run it from Python or the command line."
    seconds = estimated_seconds(requests)
    if seconds > chosen.max_estimate_seconds:
        raise InputError(
            f"This would take about {duration(seconds)}, and this server's limit is "
            f"{duration(chosen.max_estimate_seconds)}. {remedy}"
        )
    values = sum(request.known_cost.values for request in requests)
    if values > chosen.max_result_values:
        raise InputError(
            f"This would hold {values:,.0f} numbers, and this server's limit is {chosen.max_result_values:,}. {remedy}"
        )


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it."""
    for unit, length in (("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 3 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 3 else f"{max(seconds, 0.1):.1f} s"
