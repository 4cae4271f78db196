"""Where to draw each node: a grid for a torus, a circle for a ring, and a force layout for anything else."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import scipy  # its subpackages load at first use, which keeps the server quick to start
from numpy.typing import NDArray

from llna.checks import InputError
from llna.networks.network import Network
from llna.networks.topology import Topology

MAX_DRAWN_NODES = 40_000
MOST_IN_SINGLE_FILE = 150

Points = NDArray[np.complex128]  # x + iy

_MARGIN = 0.025
MOST_FOR_EXACT_FORCES = 150
_MESH = 64
_GRAVITY = 0.03  # relative to the pull of a node's neighbours
_MOST_PULLING_EDGES = 150_000

# These shape the picture only. Lengths in the force layout are relative to a start whose spread is 1.
_RING_SLENDERNESS = 30  # a wide ring has at least this many times more spokes than nodes abreast
_LANE_SPACING = 0.9  # relative to the distance between spokes
_FRAGMENT_RATIO = 5  # a component this many times smaller than the largest is a fragment
_RIM_RADIUS, _RIM_PULL = 1.15, 0.5  # the radius is relative to that of the rest
_FIRST_MOVE, _LAST_MOVE, _FORCE_ROUNDS = 0.5, 0.01, 250  # the cooling schedule
_DAMPING = 0.7  # the share of a force that a node follows in one round
_SMOOTHING_ROUNDS, _STEPS_PER_ROUND = 30, 10
_OWN_WEIGHT, _NEIGHBOURS_WEIGHT = 0.3, 0.7  # in a step of smoothing
_JITTER = 0.05
_EXACT_SOFTENING, _MESH_SOFTENING = 1e-3, 0.3  # added to a squared distance, so that no force is infinite
_SPACING, _WIDEST_SPACING = 0.55, 0.06  # between nodes: relative to a square grid's, and to the picture
_FIRST_NUDGE = 0.01  # relative to the spacing
_NUDGES, _NUDGES_IF_LARGE, _LARGE = 40, 12, 3000  # rounds, and nodes


def positions(on: Topology | Network, network: Network) -> NDArray[np.float64]:
    """Return read-only places [node, (x, y)] in the unit square, with y downwards. `network` is `on`, built.

    >>> torus = Topology("lattice", n=16)
    >>> positions(torus, torus.build())[:2].tolist()
    [[0.125, 0.125], [0.375, 0.125]]
    """
    if isinstance(on, Topology) and on.shape:
        return _as_pairs(_grid(*on.shape))
    if isinstance(on, Topology) and on.kind == "ring":
        return _as_pairs(_circle(on.n))
    if network.n_nodes > MAX_DRAWN_NODES:
        raise InputError(f"At most {MAX_DRAWN_NODES:,} nodes can be laid out, not {network.n_nodes:,}.", "network")
    return _force_layout(network)


def has_fixed_places(on: Topology | Network) -> bool:
    """Return whether the nodes stand on a grid or a circle, which takes no time to work out."""
    return isinstance(on, Topology) and (bool(on.shape) or on.kind == "ring")


def _as_pairs(points: Points) -> NDArray[np.float64]:
    pairs = np.column_stack((points.real, points.imag))
    pairs.flags.writeable = False
    return pairs


def _grid(rows: int, columns: int) -> Points:
    row, column = np.divmod(np.arange(rows * columns), columns)
    from_centre = (column - (columns - 1) / 2 + 1j * (row - (rows - 1) / 2)).astype(np.complex128)
    return 0.5 + 0.5j + from_centre / max(rows, columns)


def _circle(n: int) -> Points:
    """Go clockwise from the top. Nodes too many for one line stand several abreast, so that each can be seen."""
    abreast = 1 if n <= MOST_IN_SINGLE_FILE else math.isqrt(n // _RING_SLENDERNESS)
    spoke, lane = np.divmod(np.arange(n), abreast)
    turn = 2 * np.pi / (spoke[-1] + 1)
    return 0.5 + 0.5j - 1j * (0.5 - _MARGIN) * np.exp(turn * (1j * spoke - _LANE_SPACING * lane))


def _force_layout(network: Network) -> NDArray[np.float64]:
    """Pull each node to the mean of its neighbours, against a repulsion of 1 / distance, which spreads evenly."""
    n, components = network.n_nodes, network.components()
    if n == 1:
        return _as_pairs(np.array([0.5 + 0.5j]))
    sizes = np.bincount(components)[components]
    is_fragment = sizes < sizes.max() / _FRAGMENT_RATIO
    averaging = _averaging_matrix(network)
    repulsion = _exact_repulsion if n <= MOST_FOR_EXACT_FORCES else _mesh_repulsion()
    points = _spectral_start(averaging, components)
    for longest_move in np.geomspace(_FIRST_MOVE, _LAST_MOVE, _FORCE_ROUNDS):
        # Gravity alone would leave fragments far out, and the rest tiny. They are held on a rim around it instead.
        rim = _RIM_RADIUS * np.abs(points[~is_fragment]).max() * np.exp(1j * np.angle(points))
        pull = np.where(is_fragment, _RIM_PULL * (rim - points), -_GRAVITY * points)
        move = _DAMPING * (averaging @ points - points + pull + repulsion(points))
        points = points + move * (longest_move / np.maximum(np.abs(move), longest_move))
    return _as_pairs(_fitted(_separated(_fitted(points))))


def _averaging_matrix(network: Network) -> scipy.sparse.csr_array:
    """Return the matrix that takes each node to the mean of its neighbours, or to itself if it has none."""
    n, edges = network.n_nodes, network.edges
    if len(edges) > _MOST_PULLING_EDGES:  # a sample pulls the same way, and bounds the time
        edges = edges[np.random.default_rng(0).choice(len(edges), _MOST_PULLING_EDGES, replace=False)]
    alone = np.flatnonzero(np.bincount(edges.ravel(), minlength=n) == 0)
    rows, columns = np.concatenate((edges, edges[:, ::-1], np.column_stack((alone, alone)))).T
    return scipy.sparse.csr_array((1 / np.bincount(rows)[rows], (rows, columns)), shape=(n, n), dtype=np.complex128)


def _spectral_start(averaging: scipy.sparse.csr_array, components: NDArray[np.int32]) -> Points:
    """Smooth noise along the edges, which leaves the network's coarse shape, untangled."""
    n, random = len(components), np.random.default_rng(0)
    jitter, centres, points = random.normal(size=(3, n)) + 1j * random.normal(size=(3, n))
    sizes = np.maximum(np.bincount(components), 1)

    def standardised(values: NDArray[np.float64]) -> NDArray[np.float64]:
        values = values - (np.bincount(components, values) / sizes)[components]
        return values / (np.sqrt(np.bincount(components, values**2) / sizes)[components] + 1e-12)

    for _ in range(_SMOOTHING_ROUNDS):
        for _ in range(_STEPS_PER_ROUND):
            points = _OWN_WEIGHT * points + _NEIGHBOURS_WEIGHT * (averaging @ points)
        x, y = standardised(points.real), standardised(points.imag)
        points = x + 1j * standardised(y - x * (np.bincount(components, x * y) / sizes)[components])
    share = sizes[components] / n
    return np.sqrt(share) * points + 2 * (1 - share) * np.exp(1j * np.angle(centres[components])) + _JITTER * jitter


def _exact_repulsion(points: Points) -> Points:
    gaps = points[:, None] - points
    return (gaps / (np.abs(gaps) ** 2 + _EXACT_SOFTENING)).mean(axis=1)


def _mesh_repulsion() -> Callable[[Points], Points]:
    """Return a function for the repulsion as a convolution on a mesh, whose time is linear in the nodes."""
    side = 2 * _MESH  # padded, so that forces do not wrap around
    offsets = scipy.fft.fftfreq(side, 1 / side)
    gaps = offsets + 1j * offsets[:, None]
    spectrum = scipy.fft.fft2(gaps / (np.abs(gaps) ** 2 + _MESH_SOFTENING))

    def repulsion(points: Points) -> Points:
        x, y = points.real - points.real.min(), points.imag - points.imag.min()
        cell = max(x.max(), y.max(), 1e-9) / (_MESH - 2)
        (right, column), (down, row) = np.modf(x / cell), np.modf(y / cell)
        corners = (row * side + column).astype(np.intp) + np.array([[0], [1], [side], [side + 1]])
        weights = np.array([(1 - right) * (1 - down), right * (1 - down), (1 - right) * down, right * down])
        masses = np.bincount(corners.ravel(), weights.ravel(), side**2).reshape(side, side)
        field = scipy.fft.ifft2(scipy.fft.fft2(masses) * spectrum).ravel()
        return (field[corners] * weights).sum(axis=0) / (cell * len(points))

    return repulsion


def _separated(points: Points) -> Points:
    """Nudge apart nodes that would cover each other."""
    n = len(points)
    wanted = min(_SPACING / math.sqrt(n), _WIDEST_SPACING)
    points = points + _FIRST_NUDGE * wanted * np.exp(1j * np.arange(n))  # nodes in one place need a direction
    for _ in range(_NUDGES if n <= _LARGE else _NUDGES_IF_LARGE):
        pairs = _as_pairs(points)
        distances, nearest = scipy.spatial.KDTree(pairs).query(pairs, k=[2, 3, 4], distance_upper_bound=wanted)
        gaps = points[:, None] - points[np.minimum(nearest, n - 1)]
        points = points + 0.5 * (np.exp(1j * np.angle(gaps)) * np.maximum(wanted - distances, 0)).sum(axis=1)
    return points


def _fitted(points: Points) -> Points:
    low = complex(points.real.min(), points.imag.min())
    high = complex(points.real.max(), points.imag.max())
    extent = max((high - low).real, (high - low).imag, 1e-9)
    return 0.5 + 0.5j + (points - (low + high) / 2) * (1 - 2 * _MARGIN) / extent
