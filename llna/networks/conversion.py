"""Networks from what people already hold."""

from typing import Any, Protocol, TypeAlias

from llna.checks import InputError, Seed, one_of, shown
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.graph_objects import listing_of
from llna.networks.network import Network, network_of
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

    >>> import numpy as np
    >>> as_on("ring").n, as_on(np.array([[0, 1], [1, 0]])).n_edges
    (900, 1)
    """
    given: Any = on
    if isinstance(given, Topology | Network):
        return given
    if isinstance(given, str):
        return Topology(given) if one_of(given, field, (*KINDS, *EXAMPLES)) in KINDS else load_example(given)
    listing = listing_of(given, field)
    if listing is None:
        raise InputError(
            f"{field} must be a Topology, a Network, a kind's name, a NetworkX or igraph graph, or an adjacency "
            f"matrix, not {shown(on)}. For a file, use read_network.",
            field,
        )
    return network_of(listing)


def as_network(on: object, seed: Seed = 0, field: str = "network") -> Network:
    """Return one network. A topology stands for its `build(seed)`."""
    found = as_on(on, field)
    return found.build(seed) if isinstance(found, Topology) else found


def is_network_like(value: object) -> bool:
    """Return whether something is meant as a network, and cannot be a degree or a sequence of them."""
    if isinstance(value, Network | Topology | str):  # first, as asking a Network for its edges would list them
        return True
    return hasattr(value, "edges") or hasattr(value, "get_edgelist") or len(getattr(value, "shape", ())) == 2
