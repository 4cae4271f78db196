"""Recipes for random networks."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np

from llna.checks import InputError, Seed, fraction, one_of, valid_seed, whole
from llna.networks import generators, wiring
from llna.networks.losses import valid_directed
from llna.networks.network import MAX_EDGES, MAX_NODES, Edges, Network, compress
from llna.networks.stack import Stack
from llna.randomness import Purpose, derive_each

KINDS = ("lattice", "small-world", "ring", "random", "scale-free", "communities")
KINDS_WITH_P = ("small-world", "ring", "communities")
TORUS_KINDS = ("lattice", "small-world")
DIRECTED_KINDS = ("small-world", "ring", "random")
COMMUNITIES = 4


@dataclass(frozen=True)
class Topology:
    """A kind of connected network with `n` nodes and `n * degree // 2` edges.

    - `lattice`: a torus. Degree 8 is Moore's neighbourhood and 4 is von Neumann's.
    - `small-world`: the lattice; with probability `p` an edge's higher-numbered end moves to a random node.
    - `ring`: a ring lattice; each end of each edge moves with probability `p`.
    - `random`: G(n, m).
    - `scale-free`: Barabási-Albert.
    - `communities`: four equal communities; `p` is the share of edges between them.

    A torus is the squarest rectangle of `n` cells, unless `width` gives its number of columns. Kinds that have no use
    for `p` record it as 0, and `width` is None wherever it changes nothing.

    If `directed`, each node listens to exactly `degree` others, which makes `n * degree` edges: in `random` to any, and
    in `ring` and `small-world` to its nearest, each replaced by a random node with probability `p`. Nothing then
    keeps the network connected.

    >>> Topology("small-world", n=900, degree=8, p=0.2).build(seed=0).n_edges
    3600
    """

    kind: str
    _: KW_ONLY
    n: int = 900
    degree: int = 8
    p: float = 0.2
    width: int | None = None
    directed: bool = False

    def __post_init__(self) -> None:
        one_of(self.kind, "kind", KINDS)
        object.__setattr__(self, "n", whole(self.n, "n", 3, MAX_NODES))
        object.__setattr__(self, "directed", bool(valid_directed(self.directed)))
        if self.directed and self.kind not in DIRECTED_KINDS:
            raise InputError(
                f"A {self.kind} network cannot be directed. Only {', '.join(DIRECTED_KINDS)} can.", "directed"
            )
        lowest = 4 if self.kind in TORUS_KINDS else 1 if self.directed else 2
        highest = min(self.n - 1, self._listeners_per_edge * MAX_EDGES // self.n, 10_000)
        if highest < lowest:
            raise InputError(f"A {self.kind} network needs at least 9 nodes, not {self.n}.", "n")
        name = f"The degree of a {self.kind} network of {self.n:,} nodes"
        object.__setattr__(self, "degree", whole(self.degree, "degree", lowest, highest, name=name))
        p = fraction(self.p, "p")
        object.__setattr__(self, "p", p if self.kind in KINDS_WITH_P else 0.0)
        object.__setattr__(self, "width", self._unusual_width())
        if self.kind in TORUS_KINDS:
            self._check_rectangle()
        if self.kind == "communities":
            self._check_room_for_edges()

    def __repr__(self) -> str:
        return f"Topology({', '.join(f'{name}={value!r}' for name, value in topology_fields(self).items())})"

    @property
    def n_nodes(self) -> int:
        """The number of nodes, under the name that a Network has for it."""
        return self.n

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return self.n * self.degree // self._listeners_per_edge

    @property
    def mean_degree(self) -> float:
        """How many nodes a node listens to, on average. An odd degree on an odd number of nodes falls just short."""
        return self._listeners_per_edge * self.n_edges / self.n

    @property
    def labels(self) -> range:
        """The labels of its networks' nodes, which are their positions."""
        return range(self.n)

    @property
    def name(self) -> str:
        """The kind and, where it has one, p."""
        return f"{self.family}, p = {self.p:.3g}" if self.kind in KINDS_WITH_P else self.family

    @property
    def family(self) -> str:
        """The kind, and whether it is directed."""
        return f"directed {self.kind}" if self.directed else self.kind

    @property
    def shape(self) -> tuple[int, int] | None:
        """Rows and columns of the torus, whose nodes are numbered row by row; None for other kinds."""
        return self._rectangle if self.kind in TORUS_KINDS else None

    def build(self, seed: Seed = 0, *, index: int = 0) -> Network:
        """Draw a network: the one that a study with this `seed` uses as its network number `index`."""
        stack = build_stack(self, valid_seed(seed), [whole(index, "index", 0, 2**31)])
        return Network(stack.offsets[0], stack.neighbours[0], self.labels, self.name, self.shape, self.directed)

    @property
    def _listeners_per_edge(self) -> int:
        return 1 if self.directed else 2

    @property
    def _rectangle(self) -> tuple[int, int]:
        return (self.n // self.width, self.width) if self.width else squarest(self.n)

    @property
    def _communities(self) -> int:
        return COMMUNITIES if self.kind == "communities" else 1

    def _draw(self, streams: generators.Streams) -> Edges:
        if self.kind in TORUS_KINDS:
            lattice = generators.torus(*self._rectangle, self.degree)
            return generators.rewire(self.n, lattice, self.p, streams, both_ends=False)
        if self.kind == "ring":
            return generators.rewire(self.n, generators.ring(self.n, self.degree), self.p, streams, both_ends=True)
        if self.kind == "scale-free":
            return generators.barabasi_albert(self.n, self.degree, streams)
        between = round(self.p * self.n_edges)
        return generators.planted_partition(self.n, self.n_edges, self._communities, between, streams)

    def _wire(self, streams: generators.Streams) -> wiring.Wiring:
        if self.kind == "random":
            return wiring.at_random(self.n, self.degree, streams)
        if self.kind == "ring":
            regular = wiring.nearest(1, self.n, [(0, step + 1) for step in range(self.degree)], self.degree)
        else:
            regular = wiring.nearest(*self._rectangle, generators.torus_steps(self.degree), self.degree)
        return wiring.rewired(regular, self.p, streams)

    def _unusual_width(self) -> int | None:
        if self.width is None or self.kind not in TORUS_KINDS:
            return None
        width = whole(self.width, "width", 1, self.n)
        if self.n % width:
            raise InputError(f"{self.n:,} nodes do not fill rows of {width:,}. The width must divide n.", "width")
        return None if width == squarest(self.n)[1] else width

    def _check_rectangle(self) -> None:
        side = 2 * max(abs(part) for step in generators.torus_steps(self.degree) for part in step) + 1
        if min(self._rectangle) >= side:
            return
        if self.width:
            raise InputError(f"A torus of degree {self.degree} must be at least {side} wide and high.", "width")
        nearby = (self.n + sign * distance for distance in itertools.count(1) for sign in (1, -1))
        shapes = (squarest(n) for n in nearby if n > 0)
        rows, columns = next((rows, columns) for rows, columns in shapes if rows >= max(side, columns / 2))
        nearest = rows * columns
        raise InputError(
            f"n = {self.n} nodes make no rectangle with sides of at least {side}, which a torus of degree "
            f"{self.degree} needs. The nearest that is roughly square is n = {nearest} ({rows} × {columns}).",
            "n",
        )

    def _check_room_for_edges(self) -> None:
        size, larger = divmod(self.n, COMMUNITIES)
        room_inside = larger * math.comb(size + 1, 2) + (COMMUNITIES - larger) * math.comb(size, 2)
        between = round(self.p * self.n_edges)
        if self.n_edges - between > room_inside or between > math.comb(self.n, 2) - room_inside:
            raise InputError(
                f"{COMMUNITIES} communities of {self.n} nodes in all have no room for degree {self.degree} at "
                f"p = {self.p:g}. Lower the degree or add nodes.",
                "degree",
            )


def topology_fields(topology: Topology) -> dict[str, Any]:
    """Return kind, n, degree and p, and the width and `directed` if it has them."""
    values = {each.name: getattr(topology, each.name) for each in fields(topology)}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def link_fields(topology: Topology) -> dict[str, Any]:
    """Return the same as a page's link has them, where n may be a width and a height."""
    size = f"{topology.width}x{topology.n // topology.width}" if topology.width else topology.n
    values = {"kind": topology.kind, "n": size, "degree": topology.degree, "p": topology.p}
    return values | {"directed": "1"} if topology.directed else values


def size_fields(on: Topology | Network, kind: str) -> dict[str, Any]:
    """Return the arguments for a topology of this kind that is to be compared with `on`. It is directed if both can."""
    directed = on.directed and kind in DIRECTED_KINDS
    if isinstance(on, Topology):
        return {"n": on.n, "degree": on.degree, "width": on.width, "directed": directed}
    return {"n": on.n_nodes, "degree": max(round(on.mean_degree), 2), "directed": directed}


def build_stack(topology: Topology, seed: int, indices: Sequence[int]) -> Stack:
    """Draw the networks that have these numbers."""
    streams = derive_each(seed, Purpose.NETWORK, indices)[:, None]
    if topology.directed:
        offsets = np.tile(topology.degree * np.arange(topology.n + 1), (len(streams), 1))
        return Stack(offsets, topology._wire(streams).reshape(len(streams), -1), directed=True)
    edges = generators.connect(topology.n, topology._draw(streams), streams, topology._communities)
    return Stack(*compress(topology.n, edges))


def varies(on: Topology | Network) -> bool:
    """Return whether the networks of a study differ from one another."""
    if isinstance(on, Network) or on.degree == on.n - 1:
        return False
    return on.p > 0 or on.kind not in (*TORUS_KINDS, "ring")


def wasted_draws(topology: Topology) -> float:
    """Estimate how many random draws of `build` hit an edge that exists already, at the worst p."""
    fill = topology.degree / (topology.n - 1) * (COMMUNITIES if topology.kind == "communities" else 1)
    if topology.kind in ("ring", "small-world"):
        return topology.n_edges * fill / max(1 - fill, 0.01)
    if topology.kind in ("random", "communities") and not topology.directed:
        return topology.n_edges * (-math.log(max(1 - fill, 1 / topology.n_edges)) / min(fill, 1) - 1)
    return 0.0


@lru_cache(maxsize=256)
def squarest(n: int) -> tuple[int, int]:
    """Return the rows and columns of the squarest rectangle of `n` cells."""
    rows = next(rows for rows in range(math.isqrt(n), 0, -1) if n % rows == 0)
    return rows, n // rows
