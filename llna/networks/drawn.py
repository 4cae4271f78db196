"""A small network with places for its nodes, which a link spells whole.

The text is the format's version, 1, and then URL-safe base 64 of zlib of these bytes: the number of nodes; 1 if it is
directed; each node's x and y, in 255ths; the adjacency matrix as bits, row by row, below its diagonal or, if it is
directed, on both sides of that; and the labels as a JSON list, unless they are 0, 1, 2 and so on.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.checks import InputError
from llna.networks.network import Network

MOST_NODES = 200
NAME = "a drawn network"

_VERSION = "1"
_LAST_PLACE = 255
_MOST_BYTES = 100_000  # unpacked


@dataclass(frozen=True, eq=False)
class Drawing:
    """`arrows[a, b]` says that b listens to a. `places` are [node, (x, y)] in the unit square."""

    arrows: NDArray[np.bool_]
    places: NDArray[np.float64]
    labels: tuple[str, ...]
    directed: bool = False

    @classmethod
    def of(cls, network: Network, places: ArrayLike) -> "Drawing":
        """Return a network as a drawing."""
        check_size(network.n_nodes)
        arrows = network.to_scipy().toarray() > 0
        return cls(arrows, np.array(places, np.float64), tuple(map(str, network.labels)), network.directed)

    @classmethod
    def read(cls, text: str) -> "Drawing":
        """Return the drawing that a link spells. No text is a sheet with one node."""
        if not text:
            return cls(np.zeros((1, 1), np.bool_), np.array([[0.5, 0.5]]), _numbers(1))
        if text[0] in "23456789":
            raise InputError("A newer llna drew this network. Ask the server's operator to upgrade.", "drawing")
        try:
            return _unpacked(text)
        except (ValueError, TypeError, zlib.error, RecursionError):
            raise InputError("The link's drawn network is cut off or damaged.", "drawing") from None

    @property
    def network(self) -> Network:
        """The network."""
        edges = np.argwhere(self.arrows)
        return Network.from_edges(len(self.labels), edges, labels=self.labels, name=NAME, directed=self.directed)

    def spell(self) -> str:
        """Return the text for a link.

        >>> Drawing.read(Drawing.read("").with_node((0.2, 0.2)).with_edge(0, 1, True).spell()).network
        <Network 'a drawn network': 2 nodes, 1 edges>
        """
        n = len(self.labels)
        places = np.round(self.places * _LAST_PLACE).astype(np.uint8)
        bits = np.packbits(self.arrows[_stored_pairs(n, self.directed)])
        labels = "" if self.labels == _numbers(n) else json.dumps(self.labels, separators=(",", ":"))
        content = bytes([n, self.directed]) + places.tobytes() + bits.tobytes() + labels.encode()
        return _VERSION + base64.urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip("=")

    def with_node(self, place: Sequence[float]) -> "Drawing":
        """Return it with one more node. Its label is the first number, from the count of nodes on, that is free."""
        n = len(self.labels)
        check_size(n + 1)
        label = next(text for text in map(str, range(n, 2 * n + 1)) if text not in self.labels)
        return Drawing(
            np.pad(self.arrows, (0, 1)), np.vstack((self.places, place)), (*self.labels, label), self.directed
        )

    def without_node(self, node: int) -> "Drawing":
        """Return it without a node. The others keep their labels."""
        if len(self.labels) == 1:
            raise InputError("A network needs a node, so the last one stays.", "drawing")
        kept = np.delete(np.arange(len(self.labels)), node)
        labels = self.labels[:node] + self.labels[node + 1 :]
        return Drawing(self.arrows[np.ix_(kept, kept)], self.places[kept], labels, self.directed)

    def with_place(self, node: int, place: Sequence[float]) -> "Drawing":
        """Return it with a node moved."""
        places = self.places.copy()
        places[node] = place
        return Drawing(self.arrows, places, self.labels, self.directed)

    def with_edge(self, source: int, listener: int, is_there: bool) -> "Drawing":
        """Return it with an edge added or removed, which must change it."""
        ends = f"from {self.labels[source]} to" if self.directed else f"between {self.labels[source]} and"
        if source == listener:
            raise InputError("An edge joins two different nodes.", "drawing")
        if self.arrows[source, listener] == is_there:
            state = "is an edge already" if is_there else "is no edge"
            raise InputError(f"There {state} {ends} {self.labels[listener]}.", "drawing")
        arrows = self.arrows.copy()
        arrows[source, listener] = is_there
        if not self.directed:
            arrows[listener, source] = is_there
        return Drawing(arrows, self.places, self.labels, self.directed)


def check_size(n_nodes: int) -> None:
    """Refuse a network that is too large for a drawing."""
    if n_nodes > MOST_NODES:
        raise InputError(f"A network can be edited up to {MOST_NODES} nodes, not {n_nodes:,}.", "drawing")


def _numbers(n: int) -> tuple[str, ...]:
    return tuple(map(str, range(n)))


def _stored_pairs(n: int, directed: bool) -> NDArray[np.bool_]:
    return ~np.eye(n, dtype=np.bool_) if directed else np.tri(n, k=-1, dtype=np.bool_)


def _unpacked(text: str) -> Drawing:
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(base64.urlsafe_b64decode(text[1:] + "=="), _MOST_BYTES)
    n, directed = content[:2]
    if text[0] != _VERSION or not unpacker.eof or not 1 <= n <= MOST_NODES or directed > 1:
        raise ValueError
    pairs = _stored_pairs(n, bool(directed))
    n_bits = np.count_nonzero(pairs)
    places = np.frombuffer(content, np.uint8, 2 * n, 2).reshape(n, 2)
    bits = np.frombuffer(content, np.uint8, -(-n_bits // 8), 2 + places.size)
    listed = content[2 + places.size + bits.size :]
    labels = json.loads(listed) if listed else list(_numbers(n))
    if not isinstance(labels, list) or len(labels) != n or not all(isinstance(label, str) for label in labels):
        raise ValueError
    arrows = np.zeros((n, n), np.bool_)
    arrows[pairs] = np.unpackbits(bits, count=n_bits)
    return Drawing(arrows if directed else arrows | arrows.T, places / _LAST_PLACE, tuple(labels), bool(directed))
