"""Networks: the data structure, the six topologies, positions for drawing, and files."""

from llna.networks.network import Network
from llna.networks.topology import Topology

__all__ = ["Network", "Topology"]
