"""How long a request that is no job would hold a web worker. An estimate loads and builds nothing that is large.

The rates are of one core, and rounded down, as a busy server is slower.
"""

from collections.abc import Iterable

from llna.networks import Network, Topology
from llna.networks.positions import MOST_FOR_EXACT_FORCES, has_fixed_places
from llna.networks.topology import wasted_draws
from llna.studies.core.request import Request
from llna.studies.core.result import stored_values
from llna.web.storage import uploads
from llna.web.ui.form import Form

WRITTEN_VALUES_PER_SECOND = 5e5  # as text, in an export

_BUILT_EDGES_PER_SECOND = 1.5e6
_WASTED_DRAWS_PER_SECOND = 1e7
_LAID_OUT_NODES_PER_SECOND = 8000
_MESH_SECONDS = 0.2  # of any layout that is too large for exact forces
_DRAWN_VALUES_PER_SECOND = 2e7  # read from the cache, and summarised in figures
_READ_BYTES_PER_SECOND = 3e6
_PACKING_RATIO = 100  # the most that a sent file is thought to have been compressed
_PACKED = (b"\x1f\x8b", b"PK")


def network_seconds(form: Form) -> float:
    """Return the time to open or build the selected network."""
    token, _ = form.source
    return uploads.seconds_to_open(token) if form.is_given else building_seconds(form.on)


def building_seconds(on: Topology | Network) -> float:
    """Return the time to build one network of a topology."""
    if isinstance(on, Network):
        return 0
    return on.n_edges / _BUILT_EDGES_PER_SECOND + wasted_draws(on) / _WASTED_DRAWS_PER_SECOND


def layout_seconds(on: Topology | Network) -> float:
    """Return the time to find where the nodes are drawn."""
    return 0 if has_fixed_places(on) else force_layout_seconds(on.n_nodes)


def force_layout_seconds(n_nodes: int) -> float:
    """Return the time to lay out so many nodes that have no fixed places."""
    mesh = _MESH_SECONDS if n_nodes > MOST_FOR_EXACT_FORCES else 0
    return mesh + n_nodes / _LAID_OUT_NODES_PER_SECOND


def drawing_seconds(requests: Iterable[Request]) -> float:
    """Return the time to read some results from the cache, and to draw them."""
    return sum(map(stored_values, requests)) / _DRAWN_VALUES_PER_SECOND


def reading_seconds(content: bytes) -> float:
    """Return the time to read a sent file."""
    unpacked = len(content) * _PACKING_RATIO if content.startswith(_PACKED) else len(content)
    return unpacked / _READ_BYTES_PER_SECOND
