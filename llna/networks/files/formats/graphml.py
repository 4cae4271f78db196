"""GraphML, with or without its namespace."""

import json
import re

from llna.networks.files.draft import ARROW, AS_LISTED, BOTH_WAYS, WAYS_BY_NAME, Draft, Source
from llna.networks.files.formats.xml_walk import XmlReader
from llna.networks.files.wording import broken

# The node attribute in which `write_graphml` keeps a label that XML cannot hold, as a JSON string.
EXACT_LABEL = "label_json"
SURROGATE = re.compile("[\ud800-\udfff]")

_YED_LABEL = "nodelabel"
_LABEL_SOURCES = (EXACT_LABEL, "label", "name", _YED_LABEL)  # the best first
_WAYS = {"true": ARROW, "1": ARROW, "false": BOTH_WAYS, "0": BOTH_WAYS}


class _GraphmlReader(XmlReader):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.key_names: dict[str, str] = {}
        self.usual_ways: list[int] = []  # of each open graph
        self.last_edge, self.is_in_weight_key = 0, False
        self.usual_weight: str | None = None
        self.weight_pieces: list[str] | None = None
        self.open_nodes: list[tuple[int, dict[str, str]]] = []  # each one's number, and its candidate labels
        self.label_source, self.label_depth = "", 0
        self.label_pieces: list[str] = []

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.path[-1]
        if tag == "data":
            key = attributes.get("key", "")
            name = self.key_names.get(key, key).lower()
            if parent == "edge" and name == "weight" and "data" not in self.path:
                self._start_weight()
            elif parent == "node" and name in _LABEL_SOURCES:
                self._start_label(name)
        elif "data" in self.path:  # anything may stand in there, even an element called node
            if tag == _YED_LABEL:
                self._start_label(_YED_LABEL)
        elif tag in ("node", "edge") and parent != "graph":
            raise broken(self.line, f"this {tag} does not stand directly in a <graph>.")
        elif tag == "edge":
            ends = attributes.get("source"), attributes.get("target")
            way = _WAYS.get(attributes.get("directed", "").lower(), self.usual_ways[-1])
            self.last_edge = self.network.add_edge(*ends, self.line, way, self.usual_weight)
        elif tag == "node":
            self.nested_nodes += bool(self.open_nodes)
            self.open_nodes.append((self.network.add_node(attributes.get("id"), None, self.line), {}))
        elif tag == "graph":
            self.usual_ways.append(WAYS_BY_NAME.get(attributes.get("edgedefault", "").lower(), AS_LISTED))
        elif tag == "key" and "id" in attributes:
            self.key_names[attributes["id"]] = attributes.get("attr.name", attributes["id"])
            is_for_edges = attributes.get("for", "all") in ("edge", "all")
            self.is_in_weight_key = is_for_edges and self.key_names[attributes["id"]].lower() == "weight"
        elif tag == "default" and parent == "key" and self.is_in_weight_key:
            self._start_weight()
        elif tag == "hyperedge":
            raise broken(self.line, "a hyperedge joins any number of nodes, and a network needs pairs.")
        elif tag == "locator":
            raise broken(self.line, "a locator points to another file, and those are not followed.")

    def leave(self, tag: str) -> None:
        if self.label_source and len(self.path) == self.label_depth:
            self._finish_label()
        elif self.weight_pieces is not None and tag in ("data", "default"):
            self._finish_weight("".join(self.weight_pieces))
        elif tag == "node" and "data" not in self.path:
            node, candidates = self.open_nodes.pop()
            if candidates:
                self.network.labels[node] = next(candidates[name] for name in _LABEL_SOURCES if name in candidates)
        elif tag == "graph" and "data" not in self.path:
            self.usual_ways.pop()

    def _start_weight(self) -> None:
        self.weight_pieces = []
        self.parser.CharacterDataHandler = self.weight_pieces.append

    def _finish_weight(self, weight: str) -> None:
        self.parser.CharacterDataHandler = self.weight_pieces = None
        if self.path[-1] == "edge":
            self.network.set_weight(self.last_edge, weight)
        else:
            self.usual_weight = weight

    def _start_label(self, name: str) -> None:
        if self.open_nodes and not self.label_source:
            self.label_source, self.label_depth, self.label_pieces = name, len(self.path), []
            self.parser.CharacterDataHandler = self.label_pieces.append

    def _finish_label(self) -> None:
        self.parser.CharacterDataHandler = None
        if text := "".join(self.label_pieces).strip():
            label = self._from_json(text) if self.label_source == EXACT_LABEL else text
            self.open_nodes[-1][1].setdefault(self.label_source, label)
        self.label_source = ""

    def _from_json(self, text: str) -> str:
        try:
            if text.startswith('"'):
                label = json.loads(text)
                if not SURROGATE.search(label):
                    return str(label)
        except ValueError:
            pass
        raise broken(self.line, f"{EXACT_LABEL} must hold text as a JSON string.")


def read_graphml(source: Source) -> Draft:
    """Read the first graph of a GraphML file. Nodes are named by their label or name attribute, or else by id."""
    return _GraphmlReader(source).read()
