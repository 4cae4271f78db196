"""A simple undirected network, stored as compressed sparse rows."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError, as_array, shown, whole
from llna.drawing import draw
from llna.jit import kernel
from llna.networks.components import Edges, component_roots

if TYPE_CHECKING:
    import networkx
    import pandas
    import scipy.sparse
    from plotly.graph_objects import Figure

MAX_NODES = 20_000_000
MAX_EDGES = 200_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A network whose node i has the neighbours `neighbours[offsets[i]:offsets[i + 1]]`.

    Get one from `Topology.build`, `read_network`, `from_edges` or `from_networkx`. `labels` has one entry a node,
    and `name` is for display only. `grid` has the rows and columns of the torus that it was built on, if any.
    """

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    labels: Sequence[Hashable]
    name: str = "network"
    grid: tuple[int, int] | None = None

    @classmethod
    def from_edges(
        cls, n_nodes: int, edges: ArrayLike, *, labels: Sequence[Hashable] | None = None, name: str = "network"
    ) -> Network:
        """Build a network from pairs of node numbers. Directions are ignored, loops dropped and duplicates merged.

        >>> Network.from_edges(3, [(0, 1), (1, 0), (2, 2)]).degrees.tolist()
        [1, 1, 0]
        """
        n_nodes = whole(n_nodes, "n_nodes", 1, MAX_NODES, name="The number of nodes")
        pairs = as_array(edges)
        if not pairs.size:
            pairs = np.empty((0, 2), np.int64)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
            raise InputError("edges must be pairs of whole node numbers, in an array of shape [edges, 2].", "edges")
        if pairs.size and not 0 <= pairs.min() <= pairs.max() < n_nodes:
            raise InputError(f"edges must join nodes 0 to {n_nodes - 1}, not {pairs.min()} to {pairs.max()}.", "edges")
        names = range(n_nodes) if labels is None else _valid_labels(labels, n_nodes)
        first, second = pairs.astype(np.int64).T
        keys = np.sort((np.minimum(first, second) * n_nodes + np.maximum(first, second))[first != second])
        distinct = keys[np.diff(keys, prepend=-1) != 0]
        simple = np.column_stack(np.divmod(distinct, n_nodes)).astype(np.int32)
        return cls(*compress(n_nodes, simple), names, name)

    @classmethod
    def from_networkx(cls, graph: networkx.Graph) -> Network:
        """Convert any NetworkX graph, keeping its nodes as labels, in order."""
        if not hasattr(graph, "edges") or not hasattr(graph, "nodes"):
            raise InputError(f"graph must be a NetworkX graph, not {shown(graph)}.", "graph")
        number = {node: index for index, node in enumerate(graph)}
        edges = [(number[first], number[second]) for first, second in graph.edges()]
        return cls.from_edges(len(number), edges, labels=list(number), name=str(graph.name or "network"))

    @classmethod
    def from_pandas(
        cls, edges: pandas.DataFrame, source: Hashable = None, target: Hashable = None, *, name: str = "network"
    ) -> Network:
        """Convert a table with a row for each edge. Its ends are in the two named columns, or in the only two."""
        columns = list(getattr(edges, "columns", ()))
        usual = [each for each in columns if str(each).lower() in ("source", "target")] if len(columns) > 2 else columns
        ends = usual if source is None and target is None else [source, target]
        if len(ends) != 2 or any(columns.count(end) != 1 for end in ends):
            raise InputError(
                f"Name the source and the target among the DataFrame's columns {shown(columns)}.", "source"
            )
        is_missing = edges[ends].isna().any(axis=1)
        if is_missing.any():
            raise InputError(f"Row {shown(is_missing.idxmax())} lacks an end. Drop such rows with dropna().", "edges")
        number: dict[Hashable, int] = {}
        rows = zip(*(edges[end].tolist() for end in ends), strict=True)
        pairs = [[number.setdefault(label, len(number)) for label in row] for row in rows]
        return cls.from_edges(len(number), pairs, labels=list(number), name=name)

    def to_scipy(self) -> scipy.sparse.csr_array:
        """Return the symmetric adjacency matrix, in the order of the labels."""
        import scipy.sparse

        rows = np.ones(len(self.neighbours), np.int64), self.neighbours, self.offsets
        return scipy.sparse.csr_array(rows, (self.n_nodes, self.n_nodes), copy=True).sorted_indices()

    def plot(self, colour: Any = "degree") -> Figure:
        """Draw it, coloured by "degree", "pagerank", a state as `evolve` takes it, or a number for each node."""
        return draw("plot_network", self, colour=colour)

    def to_networkx(self) -> networkx.Graph:
        """Return a NetworkX graph whose nodes are the labels, or the node numbers if labels repeat."""
        import networkx

        nodes = self.labels if len(set(self.labels)) == self.n_nodes else range(self.n_nodes)
        graph = networkx.Graph(name=self.name)
        graph.add_nodes_from((node, {"label": str(label)}) for node, label in zip(nodes, self.labels, strict=True))
        graph.add_edges_from((nodes[first], nodes[second]) for first, second in self.edges.tolist())
        return graph

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.n_nodes:,} nodes, {self.n_edges:,} edges>"

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.offsets) - 1

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return len(self.neighbours) // 2

    @property
    def degrees(self) -> NDArray[np.int64]:
        """Each node's number of neighbours."""
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def edges(self) -> Edges:
        """Each edge once, lower end first."""
        owners = np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)
        lower = owners < self.neighbours
        return np.column_stack((owners[lower], self.neighbours[lower]))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the edges, the node order and the labels as text. Stored links rely on it never changing."""
        first, second = self.edges.astype(np.int64).T
        digest = hashlib.sha256(f"{self.n_nodes},{self.n_edges},".encode())
        digest.update(np.sort(first * self.n_nodes + second).astype("<i8").tobytes())
        digest.update("".join(f"{len(text)}:{text}" for text in map(str, self.labels)).encode(errors="surrogatepass"))
        return digest.hexdigest()[:32]

    def components(self) -> NDArray[np.int32]:
        """Return each node's connected component, named by its lowest node."""
        return component_roots(self.n_nodes, self.edges)

    def largest_component(self) -> Network:
        """Return the largest connected component, with its labels and node order."""
        components = self.components()
        kept = components == np.bincount(components).argmax()
        edges = self.edges
        renumbered = (np.cumsum(kept) - 1)[edges[kept[edges[:, 0]]]]
        labels = [self.labels[node] for node in np.flatnonzero(kept).tolist()]
        return Network.from_edges(len(labels), renumbered, labels=labels, name=self.name)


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
