"""What the Watch page refuses."""

from llna.checks import InputError
from llna.conditions import SEEDINGS, USUAL, Conditions
from llna.networks import Network, Topology
from llna.networks.centrality import seconds_to_rank
from llna.networks.positions import MAX_DRAWN_NODES
from llna.web.server.settings import settings

MAX_EDGES = 400_000
LAST_STEP = 100_000
CHUNK_STEPS = 128
FILM_STEPS = 400
MAX_FLIPS = 20_000

_MOST_RANKING_SECONDS = 10
_CELLS_AT_ONCE = CHUNK_STEPS * MAX_DRAWN_NODES


def check_watchable(on: Topology | Network, conditions: Conditions = USUAL) -> None:
    """Refuse a network that is too large to draw, or to rank for its start. A lattice may be drawn larger."""
    if seconds_to_rank(conditions.seeding, on) > _MOST_RANKING_SECONDS:
        raise InputError(
            f"Seeding {SEEDINGS[conditions.seeding]} takes too long to watch on a network this large.", "seeding"
        )
    if isinstance(on, Topology) and on.kind == "lattice":
        return
    size_field, degree_field = ("n", "degree") if isinstance(on, Topology) else ("kind", "kind")
    remedy = "A lattice may be larger, and the Simulate page takes larger networks."
    if on.n_nodes > MAX_DRAWN_NODES:
        raise InputError(f"Watch draws at most {MAX_DRAWN_NODES:,} nodes, not {on.n_nodes:,}. {remedy}", size_field)
    if on.n_edges > MAX_EDGES:
        raise InputError(f"Watch takes at most {MAX_EDGES:,} edges, not {on.n_edges:,}. {remedy}", degree_field)


def chunk_steps(n_nodes: int) -> int:
    """Return the most steps that one request computes."""
    return min(max(_CELLS_AT_ONCE // n_nodes, 2), CHUNK_STEPS)


def film_steps(n_nodes: int) -> int:
    """Return the most steps of a GIF."""
    return min(4 * chunk_steps(n_nodes), FILM_STEPS)


def most_lattice_nodes() -> int:
    """Return the size of the largest lattice of degree 8 that this server takes."""
    return min(settings().max_nodes, settings().max_edges // 4)
