"""Telling formats apart by how a file starts."""

import re

from llna.checks import InputError

_START = 100_000  # characters: enough to get past a long licence

_COMMENT_LINE = re.compile(r"^[ \t]*+[#%].*", re.MULTILINE)
_MATRIX_MARKET = re.compile(r"^[ \t]*+%++ *+matrix ?market[ \t]++(matrix|vector|tensor)\b", re.I | re.M)
_XML_ROOT = re.compile(r"<(?:[\w.-]{1,30}:)?(graphml|gexf)[\s>/]", re.I)
_ANY_XML = re.compile(r"\s*+<(?:\?xml|!|html|[\w.-]++(?:>(?: *+\n\s*+)?<|\s++[\w:.-]++\s*+=))", re.I)
_PAJEK = re.compile(r"^[ \t]*+\* ?(?:vertices[ \t]++[-\d]|(?:vertices|(?:arcs|edges)(?:list)?)[ \t]*+$)", re.I | re.M)
_GML = re.compile(r"""(?:^|["\d] )[ \t]*+graph\s*+\[\s*+(?:$|[\]#]|\w++[\s\["])""", re.I | re.M)
_OTHER_FORMATS = (
    ("Graphviz DOT", re.compile(r"""(?://.*+|\s)*+(?:strict\s++)?(?:di)?graph\s*+(?:\w++|"[^"]*+")?\s*+\{""", re.I)),
    ("JSON or a Python literal", re.compile(r"""\s*+(?:\{\s*+["'}]|\{\d++:|\[\s*+[\[({\]])""")),
    ("UCINET DL", re.compile(r"\s*+dl[\s,]++(?:n|nr|nm|format)\s*+=", re.I)),
    ("GUESS GDF", re.compile(r"\s*+nodedef>", re.I)),
    ("LEDA", re.compile(r"\s*+LEDA\.GRAPH")),
    ("Tulip", re.compile(r"\s*+\(tlp\s")),
    ("Netdraw VNA", re.compile(r"\s*+\*(?:node|tie) data", re.I)),
    ("DIMACS", re.compile(r"(?:c(?: .*+)?\n|\n)*+p [a-z]++ \d++ \d++\s")),
    ("a Git LFS pointer to the real file", re.compile(r"version https://git-lfs")),
)


def recognise(text: str) -> str | None:
    """Return a file's format, or None for a table, which is an edge list or a matrix."""
    start = text[:_START]
    if _MATRIX_MARKET.search(start):
        return "matrix-market"
    start = _COMMENT_LINE.sub("", start)
    root = _XML_ROOT.search(start)
    if root and (_ANY_XML.match(start) or not start[: root.start()].rpartition("\n")[2].strip()):
        return root[1].lower()
    if _ANY_XML.match(start):
        raise InputError(
            "The file is XML or a web page, but neither GraphML nor GEXF. If it is a download, fetch the raw file.",
            "file",
        )
    for name, signature in _OTHER_FORMATS:
        if signature.match(start):
            raise InputError(
                f"The file looks like {name}, which cannot be read. Save the network as GraphML or an edge list; "
                "if it is an edge list already, set the format option to edge-list.",
                "format",
            )
    if _PAJEK.search(start):
        return "pajek"
    return "gml" if _GML.search(start) else None
