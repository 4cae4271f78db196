"""What a network leaves out of its source, directions and weights, and how that is said."""

import inspect
import math
import warnings
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, shown

Pairs = NDArray[np.int64]  # shape [edges, 2]
Weights = NDArray[np.float64]  # one for each edge, and NaN where it is unknown

_ALMOST_COMPLETE = 0.9  # of all pairs
_FEWEST_NODES_TO_DOUBT = 10  # among fewer, everyone may well know everyone


class ReadWarning(UserWarning):
    """Reading or converting a network left something out, or had to assume something, such as an encoding."""


def warn_of(name: str, sentences: list[str]) -> None:
    """Give one warning for a network, at the line that called into llna."""
    if not sentences:
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("llna", "functools"):
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{name}: {' '.join(sentences)}", ReadWarning, stacklevel=level)


def valid_directed(directed: object) -> bool | None:
    """Return `directed`, which must be True, False or None."""
    if directed is None or isinstance(directed, bool | np.bool_):
        return None if directed is None else bool(directed)
    raise InputError(f"directed must be True or False, not {shown(directed)}.", "directed")


def valid_min_weight(min_weight: object) -> float | None:
    """Return `min_weight`, which must be a number or None."""
    if min_weight is None:
        return None
    if isinstance(min_weight, Real) and not isinstance(min_weight, bool) and not math.isnan(min_weight):
        return float(min_weight)
    raise InputError(f"min_weight must be a number, not {shown(min_weight)}.", "min_weight")


def distinct_keys(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return numbers from 0 up, sorted and each once. This is several times as fast as `np.unique`."""
    ordered = np.sort(keys)
    return ordered[np.diff(ordered, prepend=-1) != 0]


def count_one_way(edges: Pairs) -> tuple[int, int]:
    """Return how many pairs of nodes are listed one way only, and how many both ways.

    >>> count_one_way(np.array([[0, 1], [1, 0], [1, 2], [1, 2], [3, 3]]))
    (1, 1)
    """
    first, second = edges[edges[:, 0] != edges[:, 1]].astype(np.int64).T
    arcs = len(distinct_keys(first << 32 | second))
    pairs = len(distinct_keys(np.minimum(first, second) << 32 | np.maximum(first, second)))
    return 2 * pairs - arcs, arcs - pairs


def lost_directions(one_way: int, both_ways: int, *, is_declared: bool) -> list[str]:
    """Say what taking edges both ways loses, if they are declared as directed or some are listed both ways."""
    if not one_way or not (is_declared or both_ways):
        return []
    return [
        f"Dropped the directions, although {one_way:,} of {one_way + both_ways:,} edges go one way only. "
        "The directed option keeps them."
    ]


def lost_weights(weights: Weights | None) -> list[str]:
    """Say what counting all edges alike loses."""
    known = np.empty(0) if weights is None else weights[~np.isnan(weights)]
    if not known.size or 0 < known.min() == known.max():
        return []
    negative, zero = np.count_nonzero(known < 0), np.count_nonzero(known == 0)
    sentences = [f"Dropped the weights, which run from {known.min():g} to {known.max():g}: every edge counts alike."]
    if negative:
        sentences.append(
            f"That drops their signs too, and {negative:,} of them {'is' if negative == 1 else 'are'} negative."
        )
    if zero:
        sentences.append(f"Kept {zero:,} {'edge' if zero == 1 else 'edges'} of weight 0.")
    return [*sentences, "The min_weight option chooses edges by weight."]


def almost_complete(n_nodes: int, edges: Pairs) -> list[str]:
    """Say so if a matrix joins nearly all pairs, as one of correlations or distances does."""
    all_pairs = math.comb(n_nodes, 2)
    if n_nodes < _FEWEST_NODES_TO_DOUBT or len(edges) < _ALMOST_COMPLETE * all_pairs:
        return []
    joined = sum(count_one_way(edges))
    if joined < _ALMOST_COMPLETE * all_pairs:
        return []
    return [f"The matrix gives an almost complete graph: {joined:,} of {all_pairs:,} pairs are edges."]


def heavy_enough(weights: Weights | None, min_weight: float) -> NDArray[np.bool_]:
    """Return which edges `min_weight` keeps. An edge of unknown weight stays."""
    if weights is None or (weights.size and np.isnan(weights).all()):
        raise InputError("min_weight chooses edges by their weight, and these have none.", "min_weight")
    return ~(weights < min_weight)
