"""How central each node is, by any ranking. In a directed network, central means listened to."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np
import scipy
from numpy.typing import NDArray

from llna.networks.network import Network
from llna.networks.node_names import as_text, matching_nodes
from llna.networks.node_values import measure_of
from llna.networks.topology import Topology
from llna.rankings import Ranking, Scores

Floats = NDArray[np.float64]

_DAMPING, _TOLERANCE = 0.85, 1e-13
_MOST_ITERATIONS = 2000
_DISTANCES_AT_ONCE = 2_000_000
_MOST_KEPT_SCORES = 2_000_000

# Seconds on one core: for each edge, and for each pair of a node and an edge.
_SECONDS = {
    "pagerank": (8e-6, 0), "eigenvector": (8e-6, 0), "core": (8e-6, 0),
    "closeness": (0, 4e-8), "betweenness": (8e-6, 7e-7),
}  # fmt: skip

_kept: dict[tuple[str, str], Floats] = {}  # a study seeds each of its networks many times


def scores_of(ranking: Ranking, network: Network, field: str = "rankings") -> Floats:
    """Return each node's score, or NaN if the user gave none. Under "random" all tie, and ties fall at random."""
    if isinstance(ranking, Scores):
        return own_scores(ranking, network.labels, field)
    if ranking == "random":
        return np.zeros(network.n_nodes)
    if ranking == "degree":
        return network.out_degrees.astype(np.float64)
    if ranking == "pagerank":
        return pagerank(network.offsets, network.neighbours)
    numbered = replace(network, labels=range(network.n_nodes))
    key = ranking, numbered.fingerprint
    scores = _kept.get(key)
    if scores is None:
        if len(_kept) * network.n_nodes > _MOST_KEPT_SCORES:
            _kept.clear()
        scores = _kept[key] = _MEASURES[ranking](numbered).round(12)
    return scores.copy()


def own_scores(scores: Scores, labels: Sequence[Hashable], field: str) -> Floats:
    """Return the user's scores in the order of the nodes."""
    values = np.array(scores.values, np.float64)
    if scores.labels is None:
        return measure_of(values, labels, field)
    only_counts_rows = scores.labels == tuple(range(len(labels))) and not all(matching_nodes(scores.labels, labels))
    if only_counts_rows:  # as the default index of a Series does
        return values
    return measure_of(dict(zip(scores.labels, values.tolist(), strict=True)), as_text(labels), field)


def ranks_of(scores: Floats) -> NDArray[np.int64]:
    """Return 0 for the highest score, 1 for the next, and so on. Equals share a rank, and NaN comes last."""
    return np.unique(-scores, return_inverse=True)[1].astype(np.int64)


def seconds_to_rank(ranking: object, on: Topology | Network) -> float:
    """Return about how long a ranking takes on one network."""
    per_edge, per_pair = _SECONDS.get(ranking, (0, 0)) if isinstance(ranking, str) else (0, 0)
    return on.n_edges * per_edge + on.n_nodes * (on.n_edges + on.n_nodes) * per_pair


def pagerank(offsets: NDArray[np.int64], neighbours: NDArray[np.int32]) -> NDArray[np.float64]:
    """Return NetworkX's PageRank, without the time and memory that its graph would take.

    Rank flows against the arrows, from each node to those that it listens to.
    """
    degrees, n = np.diff(offsets), len(offsets) - 1
    shares = np.repeat(1 / np.maximum(degrees, 1), degrees)
    transitions = scipy.sparse.csc_array((shares, neighbours, offsets), (n, n))
    isolated = np.flatnonzero(degrees == 0)
    ranks, change = np.full(n, 1 / n), 1.0
    while change >= n * _TOLERANCE:
        before = ranks
        ranks = _DAMPING * (transitions @ ranks + ranks[isolated].sum() * (1 / n)) + (1 - _DAMPING) * (1 / n)
        change = np.abs(ranks - before).sum()
    return ranks.round(12)  # equal nodes must tie, not differ by rounding


def _betweenness(network: Network) -> Floats:
    import networkx

    return np.array(list(networkx.betweenness_centrality(network.to_networkx()).values()))


def _core_number(network: Network) -> Floats:
    import networkx

    cores = networkx.core_number(network.to_networkx())
    return np.array([cores[node] for node in range(network.n_nodes)], np.float64)


def _closeness(network: Network) -> Floats:
    """Return NetworkX's closeness, over the paths that lead from a node to its listeners."""
    n, adjacency = network.n_nodes, network.to_scipy().astype(np.float64)
    closeness = np.zeros(n)
    for some in np.array_split(np.arange(n), min(n, 1 + n * n // _DISTANCES_AT_ONCE)):
        distances = scipy.sparse.csgraph.dijkstra(adjacency, indices=some, unweighted=True)
        is_reached = np.isfinite(distances)
        others, total = is_reached.sum(axis=1) - 1, distances.sum(axis=1, where=is_reached)
        closeness[some] = others**2 / np.maximum(total * (n - 1), 1)
    return closeness


def _eigenvector(network: Network) -> Floats:
    """Iterate as NetworkX does, but answer also where it gives up, as on a near-ring or a network without cycles."""
    n, adjacency = network.n_nodes, network.to_scipy().astype(np.float64)
    scores = np.full(n, n**-0.5)
    for _ in range(_MOST_ITERATIONS):
        before, scores = scores, scores + adjacency @ scores
        scores /= np.sqrt(np.square(scores).sum())
        if np.abs(scores - before).sum() < n * _TOLERANCE:
            break
    return scores


_MEASURES: dict[str, Callable[[Network], Floats]] = {
    "betweenness": _betweenness,
    "closeness": _closeness,
    "eigenvector": _eigenvector,
    "core": _core_number,
}
