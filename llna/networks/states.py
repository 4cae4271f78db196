"""A start, from the ways in which people write one."""

from collections.abc import Hashable, Mapping, Set
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError
from llna.networks.network import Network
from llna.networks.node_values import by_label, in_node_order
from llna.networks.topology import Topology, squarest

Start: TypeAlias = ArrayLike | Set[Hashable] | Mapping[Hashable, bool | int]

_GRID_EDGES_PER_NODE = 1.25  # a torus has 2 along its rows and columns, and a wrong shape about 1


def as_states(start: object, on: Topology | Network, field: str = "start") -> NDArray[np.bool_]:
    """Return [node], or [run, node] for a batch.

    A set holds the labels of the live nodes. A mapping or a Series goes by label, and nodes that a mapping leaves out
    are dead. Anything else is in the order of the nodes, or has the rows and columns of a torus.
    """
    n, labels = on.n_nodes, on.labels
    if isinstance(start, Set | Mapping):
        states = by_label(start if isinstance(start, Mapping) else dict.fromkeys(start, 1), labels, field)
    else:
        states = in_node_order(start, labels, field)
    if states.ndim > 1 and states.shape[-1] != n and states.shape[-2] * states.shape[-1] == n:
        given = states.shape[-2], states.shape[-1]
        grid = _grid_of(on, given)
        if grid == given:
            states = states.reshape(*states.shape[:-2], n)
        elif grid:
            raise InputError(
                f"{field} has the shape {states.shape}, but needs one value for each of {n} nodes: "
                f"in a list, or in a grid of {grid[0]} rows and {grid[1]} columns.",
                field,
            )
    if states.shape[-1:] != (n,) or states.ndim > 2 or not states.size:
        raise InputError(
            f"{field} needs one value for each of {n} nodes, not shape {states.shape}. "
            "To name the live nodes, give a set of their labels.",
            field,
        )
    if states.dtype.kind not in "biuf" or not ((states == 0) | (states == 1)).all():
        raise InputError(f"{field} must hold only 0 and 1, or False and True.", field)
    return states.astype(np.bool_)


def _grid_of(on: Topology | Network, given: tuple[int, int]) -> tuple[int, int] | None:
    """Return the rows and columns that the nodes stand in. Where a network does not say, its edges may show it."""
    if isinstance(on, Topology):
        return on.shape
    if on.grid:
        return on.grid
    likeliest = max(given, given[::-1], squarest(on.n_nodes), key=lambda grid: _edges_along(on, *grid))
    is_evident = _edges_along(on, *likeliest) >= _GRID_EDGES_PER_NODE * on.n_nodes
    return likeliest if is_evident else squarest(on.n_nodes)


def _edges_along(network: Network, rows: int, columns: int) -> int:
    """Count the edges that join cells side by side, or one above the other, on a torus of this shape."""
    row, column = np.divmod(network.edges, columns)
    down, across = np.abs(row[:, 0] - row[:, 1]), np.abs(column[:, 0] - column[:, 1])
    return int(np.count_nonzero(np.minimum(down, rows - down) + np.minimum(across, columns - across) == 1))
