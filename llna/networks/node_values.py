"""Putting values that a user holds for the nodes into the network's own order."""

from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, as_array, shown
from llna.networks.node_names import as_mention, as_text, find_nodes, matching_nodes, mentions_of


def in_node_order(values: Any, labels: Sequence[Hashable], field: str) -> np.ndarray:
    """Return `values` as an array: a pandas Series by its index, and anything else as it stands."""
    array = as_array(values)
    if array.ndim != 1 or not hasattr(getattr(values, "index", None), "tolist"):
        return array
    index = values.index.tolist()
    if index == list(labels):
        return array
    matches = matching_nodes(index, labels)
    if not all(matches) and index == list(range(len(index))):  # the default index, which only counts the rows
        return array
    if fault := _fault(index, matches, labels):
        raise InputError(
            f"{field} {fault}. A Series is matched to network.labels by its index; "
            f"pass {field}.to_numpy() if its values are already in that order.",
            field,
        )
    return array[np.argsort([node for (node,) in matches])]


def by_label(values: Mapping[Any, Any], labels: Sequence[Hashable], field: str, missing: float = 0) -> np.ndarray:
    """Return a mapping's values as an array, with `missing` for the nodes that it leaves out."""
    matches, array = matching_nodes(list(values), labels), np.full(len(labels), missing, object)
    if fault := _fault(list(values), matches, labels, needs_all=False):
        raise InputError(f"{field} {fault}.", field)
    for (node,), value in zip(matches, values.values(), strict=True):
        array[node] = value
    return as_array(array.tolist())


def measure_of(values: Any, labels: Sequence[Hashable], field: str) -> NDArray[np.float64]:
    """Return a number for each node, from a mapping or a Series by label, or from a sequence."""
    is_mapping = isinstance(values, Mapping | Set)
    given = dict.fromkeys(values, 1) if isinstance(values, Set) else values
    array = by_label(given, labels, field, np.nan) if is_mapping else in_node_order(values, labels, field)
    if array.shape != (len(labels),) or array.dtype.kind not in "biuf":
        raise InputError(f"{field} needs a number for each of {len(labels):,} nodes, not {shown(values)}.", field)
    return array.astype(np.float64)


def _fault(
    names: Sequence[Hashable], matches: Sequence[list[int]], labels: Sequence[Hashable], *, needs_all: bool = True
) -> str | None:
    unnamed = set(range(len(labels)))
    for name, nodes in zip(names, matches, strict=True):
        if len(nodes) > 1:
            return f"cannot be matched, because several nodes have the label {shown(name)}"
        if not nodes:
            return f"has a value for {shown(name)}, but no node has that label (the first has {shown(labels[0])})"
        if nodes[0] not in unnamed:
            return f"has more than one value for node {shown(name)}"
        unnamed.remove(nodes[0])
    return f"has no value for node {shown(labels[min(unnamed)])}" if unnamed and needs_all else None


class PinnedNodes(NamedTuple):
    """The positions and the states of pinned nodes, and a warning if their names were in doubt."""

    nodes: NDArray[np.int64]
    alive: NDArray[np.bool_]
    doubt: str

    def by_position(self) -> dict[int, bool]:
        """Return whether each pinned node is alive."""
        return dict(zip(self.nodes.tolist(), self.alive.tolist(), strict=True))


def find_pins(pins: Mapping[int | str, bool] | None, labels: Sequence[Hashable]) -> PinnedNodes:
    """Return the nodes that pins name. Labels count as text, so that an export pins the same ones."""
    states: dict[int, bool] = {}
    doubt = ""
    if pins:
        nodes, doubt = find_nodes(list(pins), as_text(labels), "pinned", numbers_may_count=True)
        for node, (mention, is_alive) in zip(nodes, pins.items(), strict=True):
            if states.setdefault(node, is_alive) != is_alive:
                raise InputError(f"Node {shown(mention)} is pinned both dead and alive.", "pinned")
    return PinnedNodes(np.array(list(states), np.int64), np.array(list(states.values()), np.bool_), doubt)


def pins_by_name(states: Mapping[int, bool], labels: Sequence[Hashable]) -> dict[int | str, bool]:
    """Return pins that mean the nodes at these positions beyond doubt, as a page writes them."""
    mentions = mentions_of(states, labels)
    return {as_mention(text): is_alive for text, is_alive in zip(mentions, states.values(), strict=True)}
