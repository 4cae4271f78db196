"""A few real networks that NetworkX ships."""

from dataclasses import dataclass, replace
from functools import cache

from llna.checks import one_of
from llna.networks.graph_objects import of_networkx
from llna.networks.network import Network, network_of


@dataclass(frozen=True)
class Example:
    """A real network's title, whom to credit for it, and the NetworkX function that builds it."""

    title: str
    credit: str
    networkx_function: str


EXAMPLES = {
    "karate": Example("Zachary's karate club", "Zachary 1977", "karate_club_graph"),
    "les-miserables": Example("Characters of Les Misérables", "Knuth 1993", "les_miserables_graph"),
    "florentine": Example("Florentine families", "Breiger and Pattison 1986", "florentine_families_graph"),
    "southern-women": Example(
        "Southern women and their events", "Davis, Gardner and Gardner 1941", "davis_southern_women_graph"
    ),
}


def load_example(key: str) -> Network:
    """Return one of `EXAMPLES`, with its labels as text.

    >>> load_example("karate")
    <Network "Zachary's karate club": 34 nodes, 78 edges>
    """
    return _build(EXAMPLES[one_of(key, "example", EXAMPLES)])


@cache
def _build(example: Example) -> Network:
    import networkx

    graph = getattr(networkx, example.networkx_function)()
    network = network_of(replace(of_networkx(graph), weights=None))  # the examples are unweighted by intent
    return Network(network.offsets, network.neighbours, tuple(map(str, network.labels)), example.title)
