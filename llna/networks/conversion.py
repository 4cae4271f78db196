"""Networks from what people already hold. Other libraries are recognised by their methods, and never imported."""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np

from llna.checks import InputError, Seed, one_of, shown
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.network import Network
from llna.networks.topology import KINDS, Topology


class NetworkxGraph(Protocol):
    """Any graph of NetworkX."""

    @property
    def adjacency(self) -> Any: ...  # noqa: D102


class IgraphGraph(Protocol):
    """A graph of igraph."""

    def get_edgelist(self) -> Any: ...  # noqa: D102


class Matrix(Protocol):
    """A square adjacency matrix: of NumPy, sparse of SciPy, or a DataFrame with the labels on both sides."""

    @property
    def shape(self) -> tuple[int, ...]: ...  # noqa: D102


On: TypeAlias = Topology | Network | str | NetworkxGraph | IgraphGraph | Matrix


def as_on(on: object, field: str = "on") -> Topology | Network:
    """Return a Topology for a kind's name, and a Network for an example's name, a graph or an adjacency matrix.

    >>> as_on("ring").n, as_on(np.array([[0, 1], [0, 0]])).n_edges
    (900, 1)
    """
    given: Any = on
    if isinstance(given, Topology | Network):
        return given
    if isinstance(given, str):
        return Topology(given) if one_of(given, field, (*KINDS, *EXAMPLES)) in KINDS else load_example(given)
    if hasattr(given, "get_edgelist"):
        labels = given.vs["name"] if "name" in given.vs.attributes() else None
        name = given["name"] if "name" in given.attributes() else "network"
        return Network.from_edges(given.vcount(), given.get_edgelist(), labels=labels, name=str(name))
    if len(getattr(given, "shape", ())) == 2:
        return _from_matrix(given, field)
    if hasattr(given, "edges") and hasattr(given, "nodes"):
        return Network.from_networkx(given)
    raise InputError(
        f"{field} must be a Topology, a Network, a kind's name, a NetworkX or igraph graph, or an adjacency matrix, "
        f"not {shown(on)}. For a file, use read_network.",
        field,
    )


def as_network(on: object, seed: Seed = 0, field: str = "network") -> Network:
    """Return one network. A topology stands for its `build(seed)`."""
    found = as_on(on, field)
    return found.build(seed) if isinstance(found, Topology) else found


def is_network_like(value: object) -> bool:
    """Return whether something is meant as a network, and cannot be a degree or a sequence of them."""
    is_graph = any(hasattr(value, name) for name in ("edges", "get_edgelist"))
    return isinstance(value, Topology | str) or is_graph or len(getattr(value, "shape", ())) == 2


def _from_matrix(matrix: Any, field: str) -> Network:
    rows, columns = matrix.shape
    labels: Sequence[Hashable] | None = list(matrix.index) if hasattr(matrix, "columns") else None
    if rows != columns or (labels is not None and labels != list(matrix.columns)):
        raise InputError(
            f"An adjacency matrix has the same nodes as its rows and its columns; this one of {rows:,} × {columns:,} "
            "has not. For a table of edges, use Network.from_pandas or Network.from_edges.",
            field,
        )
    if hasattr(matrix, "tocoo"):
        values = matrix.tocoo().data
    else:
        values = matrix = np.asarray(matrix)
    if values.dtype.kind not in "biuf" or np.isnan(values).any():
        raise InputError("An adjacency matrix must hold only numbers, with 0 for no edge and no NaN.", field)
    return Network.from_edges(rows, np.column_stack(matrix.nonzero()), labels=labels)
