"""A simple network, undirected or directed, stored as compressed sparse rows."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError, as_array, shown, whole
from llna.drawing import draw
from llna.jit import kernel
from llna.networks.components import Edges, component_roots
from llna.networks.graph_objects import Listing, listing_of, of_networkx, of_table
from llna.networks.losses import (
    count_one_way,
    distinct_keys,
    lost_directions,
    valid_directed,
    valid_min_weight,
    warn_of,
)

if TYPE_CHECKING:
    import networkx
    import pandas
    import scipy.sparse
    from plotly.graph_objects import Figure

MAX_NODES = 20_000_000
MAX_EDGES = 200_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A network whose node i listens to its neighbours `neighbours[offsets[i]:offsets[i + 1]]`.

    Get one from `Topology.build`, `read_network`, `from_edges` or `from_graph`. `labels` has one entry a node,
    and `name` is for display only. `grid` has the rows and columns of the torus that it was built on, if any.
    If it is `directed`, an edge a → b means that b listens to a.

    Each way to make one takes `directed`: True keeps directions, and False drops them. None drops them too, with a
    `ReadWarning` if the source has some. `min_weight` keeps only the edges whose weight is at least that.
    """

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    labels: Sequence[Hashable]
    name: str = "network"
    grid: tuple[int, int] | None = None
    directed: bool = False

    @classmethod
    def from_edges(
        cls,
        n_nodes: int,
        edges: ArrayLike,
        *,
        labels: Sequence[Hashable] | None = None,
        name: str = "network",
        directed: bool | None = None,
    ) -> Network:
        """Build a network from pairs of node numbers. Loops are dropped and duplicates merged.

        >>> Network.from_edges(3, [(0, 1), (1, 0), (2, 2)]).degrees.tolist()
        [1, 1, 0]
        >>> Network.from_edges(3, [(0, 1), (0, 2)], directed=True).degrees.tolist()
        [0, 1, 1]
        """
        n_nodes = whole(n_nodes, "n_nodes", 1, MAX_NODES, name="The number of nodes")
        pairs = _valid_edges(edges, n_nodes)
        names = range(n_nodes) if labels is None else _valid_labels(labels, n_nodes)
        first, second = pairs.T
        if valid_directed(directed):
            listeners, heard = np.divmod(distinct_keys((second * n_nodes + first)[first != second]), n_nodes)
            offsets = np.concatenate(([0], np.bincount(listeners, minlength=n_nodes).cumsum()))
            return cls(offsets, heard.astype(np.int32), names, name, directed=True)
        keys = (np.minimum(first, second) * n_nodes + np.maximum(first, second))[first != second]
        simple = np.column_stack(np.divmod(distinct_keys(keys), n_nodes)).astype(np.int32)
        if directed is None and len(simple) < len(keys):  # without repeats, no pair is listed both ways
            warn_of(name, lost_directions(*count_one_way(pairs), is_declared=False))
        return cls(*compress(n_nodes, simple), names, name)

    @classmethod
    def from_graph(cls, graph: object, *, directed: bool | None = None, min_weight: float | None = None) -> Network:
        """Convert a graph of NetworkX or igraph, or an adjacency matrix, whose entry [a, b] is the edge a → b.

        A Network stays as it is, unless `directed` says otherwise.
        """
        if isinstance(graph, Network):
            listing = Listing(graph.n_nodes, graph.edges.astype(np.int64), graph.labels, graph.name, graph.directed)
            if valid_directed(directed) in (None, graph.directed) and min_weight is None:
                return graph
            return replace(network_of(listing, directed, min_weight), grid=graph.grid)
        found = listing_of(graph, "graph")
        if found is None:
            raise InputError(
                f"graph must be a NetworkX or igraph graph, or an adjacency matrix, not {shown(graph)}.", "graph"
            )
        return network_of(found, directed, min_weight)

    @classmethod
    def from_networkx(
        cls, graph: networkx.Graph, *, directed: bool | None = None, min_weight: float | None = None
    ) -> Network:
        """Convert any NetworkX graph, keeping its nodes as labels, in order."""
        if not hasattr(graph, "edges") or not hasattr(graph, "nodes"):
            raise InputError(f"graph must be a NetworkX graph, not {shown(graph)}.", "graph")
        return network_of(of_networkx(graph), directed, min_weight)

    @classmethod
    def from_pandas(
        cls,
        edges: pandas.DataFrame,
        source: Hashable = None,
        target: Hashable = None,
        *,
        name: str = "network",
        directed: bool | None = None,
        min_weight: float | None = None,
    ) -> Network:
        """Convert a table with a row for each edge. Its ends are in the two named columns, or in the only two."""
        return network_of(of_table(edges, source, target, name), directed, min_weight)

    def to_scipy(self) -> scipy.sparse.csr_array:
        """Return the adjacency matrix, in the order of the labels. Entry [a, b] is 1 if b listens to a."""
        import scipy.sparse

        heard = np.ones(len(self.neighbours), np.int64), self.neighbours, self.offsets
        return scipy.sparse.csc_array(heard, (self.n_nodes, self.n_nodes)).tocsr()

    def plot(self, colour: Any = "degree") -> Figure:
        """Draw it, coloured by a ranking such as "pagerank", a state as `evolve` takes it, or a number a node."""
        return draw("plot_network", self, colour=colour)

    def to_networkx(self) -> networkx.Graph:
        """Return a NetworkX graph whose nodes are the labels, or the node numbers if labels repeat."""
        import networkx

        nodes = self.labels if len(set(self.labels)) == self.n_nodes else range(self.n_nodes)
        graph = (networkx.DiGraph if self.directed else networkx.Graph)(name=self.name)
        graph.add_nodes_from((node, {"label": str(label)}) for node, label in zip(nodes, self.labels, strict=True))
        graph.add_edges_from((nodes[first], nodes[second]) for first, second in self.edges.tolist())
        return graph

    def __repr__(self) -> str:
        edges = "directed edges" if self.directed else "edges"
        return f"<Network {self.name!r}: {self.n_nodes:,} nodes, {self.n_edges:,} {edges}>"

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.offsets) - 1

    @property
    def n_edges(self) -> int:
        """The number of edges. In a directed network, a → b and b → a are two."""
        return len(self.neighbours) // (1 if self.directed else 2)

    @property
    def mean_degree(self) -> float:
        """How many nodes a node listens to, on average."""
        return len(self.neighbours) / self.n_nodes

    @property
    def degrees(self) -> NDArray[np.int64]:
        """How many nodes each node listens to."""
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def out_degrees(self) -> NDArray[np.int64]:
        """How many nodes listen to each node."""
        return np.bincount(self.neighbours, minlength=self.n_nodes) if self.directed else self.degrees

    @property
    def edges(self) -> Edges:
        """Each edge once: with its listener second if the network is directed, and else with its lower end first."""
        owners = np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)
        if self.directed:
            return np.column_stack((self.neighbours, owners))
        lower = owners < self.neighbours
        return np.column_stack((owners[lower], self.neighbours[lower]))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the edges, the node order and the labels as text. Stored links rely on it never changing."""
        first, second = self.edges.astype(np.int64).T
        digest = hashlib.sha256(f"{'directed,' if self.directed else ''}{self.n_nodes},{self.n_edges},".encode())
        digest.update(np.sort(first * self.n_nodes + second).astype("<i8").tobytes())
        digest.update("".join(f"{len(text)}:{text}" for text in map(str, self.labels)).encode(errors="surrogatepass"))
        return digest.hexdigest()[:32]

    def reversed(self) -> Network:
        """Return the network with every arrow turned round. An undirected one is its own reverse."""
        if not self.directed:
            return self
        turned = Network.from_edges(self.n_nodes, self.edges[:, ::-1], directed=True)
        return replace(self, offsets=turned.offsets, neighbours=turned.neighbours)

    def components(self) -> NDArray[np.int32]:
        """Return each node's connected component, whatever the directions, named by its lowest node."""
        return component_roots(self.n_nodes, self.edges)

    def largest_component(self) -> Network:
        """Return the largest connected component, with its labels and node order."""
        components = self.components()
        kept = components == np.bincount(components).argmax()
        edges = self.edges
        renumbered = (np.cumsum(kept) - 1)[edges[kept[edges[:, 0]]]]
        labels = [self.labels[node] for node in np.flatnonzero(kept).tolist()]
        return Network.from_edges(len(labels), renumbered, labels=labels, name=self.name, directed=self.directed)


def network_of(listing: Listing, directed: bool | None = None, min_weight: float | None = None) -> Network:
    """Return the network of another library's edges, and warn of what it leaves out."""
    edges, lost = listing.chosen(valid_directed(directed), valid_min_weight(min_weight))
    labels, name = listing.labels, listing.name
    network = Network.from_edges(listing.n_nodes, edges, labels=labels, name=name, directed=bool(directed))
    warn_of(name, lost)
    return network


def _valid_edges(edges: ArrayLike, n_nodes: int) -> NDArray[np.int64]:
    pairs = as_array(edges)
    if not pairs.size:
        return np.empty((0, 2), np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of whole node numbers, in an array of shape [edges, 2].", "edges")
    if not 0 <= pairs.min() <= pairs.max() < n_nodes:
        raise InputError(f"edges must join nodes 0 to {n_nodes - 1}, not {pairs.min()} to {pairs.max()}.", "edges")
    return pairs.astype(np.int64)


def _valid_labels(labels: Iterable[Hashable], n_nodes: int) -> tuple[Hashable, ...]:
    try:
        names = tuple(labels)
        hash(names)
    except TypeError:
        raise InputError("labels must be a sequence of hashable values, such as texts.", "labels") from None
    if len(names) != n_nodes:
        raise InputError(f"There are {len(names)} labels for {n_nodes} nodes. Give one a node.", "labels")
    return names


def compress(n_nodes: int, edges: Edges) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Return offsets and neighbours for edges that are known to be simple. `edges` may be a stack of such lists."""
    *stacked, n_edges, _ = edges.shape
    offsets = np.zeros((*stacked, n_nodes + 1), np.int64)
    neighbours = np.empty((*stacked, 2 * n_edges), np.int32)
    _fill_rows(edges if stacked else edges[None], np.atleast_2d(offsets), np.atleast_2d(neighbours))
    return offsets, neighbours


@kernel
def _fill_rows(all_edges: Edges, all_offsets: NDArray[np.int64], all_neighbours: NDArray[np.int32]) -> None:
    for index in range(len(all_edges)):
        # Each node's cursor stands one place late, so it ends up as the next node's offset.
        edges, cursors, neighbours = all_edges[index], all_offsets[index, 1:], all_neighbours[index]
        for edge in range(len(edges)):
            for end in range(2):
                cursors[np.uint32(edges[edge, end])] += 1
        total = 0
        for node in range(len(cursors)):
            cursors[node], total = total, total + cursors[node]
        for edge in range(len(edges)):
            for end in range(2):
                owner = np.uint32(edges[edge, end])
                neighbours[np.uint64(cursors[owner])] = edges[edge, 1 - end]
                cursors[owner] += 1
