"""Life-like network automata: the Game of Life and its relatives on any graph."""

from llna.checks import InputError
from llna.networks import Network, Topology
from llna.rule import Rule
from llna.version import __version__

__all__ = ["InputError", "Network", "Rule", "Topology", "__version__"]
