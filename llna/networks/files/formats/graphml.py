"""GraphML, with or without its namespace."""

import json
import re

from llna.networks.files.draft import Draft, Source
from llna.networks.files.formats.xml_walk import XmlReader
from llna.networks.files.wording import broken

# The node attribute in which `write_graphml` keeps a label that XML cannot hold, as a JSON string.
EXACT_LABEL = "label_json"
SURROGATE = re.compile("[\ud800-\udfff]")

_YED_LABEL = "nodelabel"
_LABEL_SOURCES = (EXACT_LABEL, "label", "name", _YED_LABEL)  # the best first


class _GraphmlReader(XmlReader):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.key_names: dict[str, str] = {}
        self.directed_by_default: list[bool] = []
        self.open_nodes: list[tuple[int, dict[str, str]]] = []  # each one's number, and its candidate labels
        self.label_source, self.label_depth = "", 0
        self.label_pieces: list[str] = []

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.path[-1]
        if tag == "data":
            key = attributes.get("key", "")
            name = self.key_names.get(key, key).lower()
            if parent == "edge":
                self.network.weighted += name == "weight"
            elif parent == "node" and name in _LABEL_SOURCES:
                self._start_label(name)
        elif "data" in self.path:  # anything may stand in there, even an element called node
            if tag == _YED_LABEL:
                self._start_label(_YED_LABEL)
        elif tag in ("node", "edge") and parent != "graph":
            raise broken(self.line, f"this {tag} does not stand directly in a <graph>.")
        elif tag == "edge":
            self.network.add_edge(attributes.get("source"), attributes.get("target"), self.line)
            own = attributes.get("directed")
            self.network.directed += own.lower() in ("true", "1") if own else self.directed_by_default[-1]
        elif tag == "node":
            self.nested_nodes += bool(self.open_nodes)
            self.open_nodes.append((self.network.add_node(attributes.get("id"), None, self.line), {}))
        elif tag == "graph":
            self.directed_by_default.append(attributes.get("edgedefault", "").lower() == "directed")
        elif tag == "key" and "id" in attributes:
            self.key_names[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        elif tag == "hyperedge":
            raise broken(self.line, "a hyperedge joins any number of nodes, and a network needs pairs.")
        elif tag == "locator":
            raise broken(self.line, "a locator points to another file, and those are not followed.")

    def leave(self, tag: str) -> None:
        if self.label_source and len(self.path) == self.label_depth:
            self._finish_label()
        elif tag == "node" and "data" not in self.path:
            node, candidates = self.open_nodes.pop()
            if candidates:
                self.network.labels[node] = next(candidates[name] for name in _LABEL_SOURCES if name in candidates)
        elif tag == "graph" and "data" not in self.path:
            self.directed_by_default.pop()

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
