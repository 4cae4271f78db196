"""Collecting a network from a format that declares its nodes by id: GML, GraphML and GEXF."""

import math
from array import array

import numpy as np

from llna.checks import shown
from llna.networks.files.draft import AS_LISTED, Draft, Source, note_repeated_labels
from llna.networks.files.limits import count_past
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import Assumed, broken, counted


class DeclaredNetwork:
    """Nodes and edges in any order. A `place` is whatever `line_of` turns into a line number."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.labels: list[str] = []
        self._ways, self._weights = array("b"), array("d")
        self._slots: dict[str, int] = {}  # by first mention, since an edge may come before its nodes
        self._awaited: dict[str, int] = {}
        self._declared_slots, self._ends = array("q"), array("q")

    def line_of(self, place: int) -> int:
        """Return the line number of a place."""
        return place

    def add_node(self, node_id: str | None, label: str | None, place: int) -> int:
        """Declare a node, and return its number."""
        if node_id is None:
            raise broken(self.line_of(place), "a node has no id.")
        if node_id in self._slots and self._awaited.pop(node_id, None) is None:
            raise broken(self.line_of(place), f"a second node has the id {shown(node_id)}.")
        self._declared_slots.append(self._slots.setdefault(node_id, len(self._slots)))
        self.labels.append(label or node_id)
        self.source.limits.check_nodes(len(self.labels))
        return len(self.labels) - 1

    def add_edge(self, first: str | None, second: str | None, place: int, way: int, weight: str | None) -> int:
        """Add an edge between two ids, and return its number."""
        for end in first, second:
            if end is None:
                raise broken(self.line_of(place), f"an edge has no {'source' if first is None else 'target'}.")
            slot = self._slots.get(end)
            if slot is None:
                slot = self._slots[end] = len(self._slots)
                self._awaited[end] = place
                self.source.limits.check_nodes(len(self._slots))
            self._ends.append(slot)
        self._ways.append(way)
        self._weights.append(math.nan if weight is None else weight_of(weight))
        self.source.limits.check_edges(len(self._ways))
        return len(self._ways) - 1

    def set_weight(self, edge: int, weight: str) -> None:
        """Give an edge the weight that follows it in the file."""
        self._weights[edge] = weight_of(weight)

    def draft(self, graphs: int, usual_way: int = AS_LISTED) -> Draft:
        """Return the network, which is the first of so many `graphs` in the file. Edges without a way get the usual."""
        for node_id, place in self._awaited.items():
            raise broken(self.line_of(place), f"an edge ends at {shown(node_id)}, but no node has that id.")
        if graphs > 1:
            self.source.changes.append(Assumed(f"Read only the first of {counted(graphs, 'graph')} in the file."))
        note_repeated_labels(self.labels, self.source.changes)
        edges = np.argsort(self._declared_slots)[np.asarray(self._ends)].reshape(-1, 2)
        ways = np.array(self._ways, np.int8)
        ways[ways == AS_LISTED] = usual_way
        return Draft(self.labels, edges, ways, np.asarray(self._weights))


def check_counts_early(source: Source, opening: str) -> None:
    """Refuse too many nodes or edges by counting their `opening` pattern, which is much quicker than parsing."""
    limits = source.limits
    for word, limit, check in (("node", limits.nodes, limits.check_nodes), ("edge", limits.edges, limits.check_edges)):
        if source.text.count(word) > limit:
            check(count_past(limit, opening.format(word), source.text, 0, len(source.text)))
