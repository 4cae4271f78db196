"""GEXF, Gephi's format, in any version."""

from llna.networks.files.draft import AS_LISTED, WAYS_BY_NAME, Draft, Source
from llna.networks.files.formats.xml_walk import XmlReader
from llna.networks.files.wording import broken, counted

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals", "datefrom", "dateto"}


class _GexfReader(XmlReader):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.default_type = "undirected"
        self.times = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graph":
            self.default_type = attributes.get("defaultedgetype", self.default_type)
        elif tag in ("spell", "slice"):
            self.times += 1
        elif tag in ("node", "edge"):
            if "graph" not in self.path:
                raise broken(self.line, f"this {tag} stands outside the <graph>.")
            self.times += not _TIMES.isdisjoint(attributes)
            if tag == "node":
                self.nested_nodes += "node" in self.path or "pid" in attributes
                self.network.add_node(attributes.get("id"), attributes.get("label"), self.line)
            else:
                ends = attributes.get("source"), attributes.get("target")
                way = WAYS_BY_NAME.get(attributes.get("type", self.default_type).lower(), AS_LISTED)
                self.network.add_edge(*ends, self.line, way, attributes.get("weight"))


def read_gexf(source: Source) -> Draft:
    """Read a GEXF file. Nodes are named by their label, or else by id."""
    reader = _GexfReader(source)
    draft = reader.read()
    if reader.times:
        source.changes.append(f"Ignored {counted(reader.times, 'time span')}: all nodes and edges exist at once.")
    return draft
