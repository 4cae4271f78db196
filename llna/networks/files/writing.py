"""A network as GraphML."""

import json
import re

from llna.checks import InputError, shown
from llna.networks.files.formats.graphml import EXACT_LABEL, SURROGATE
from llna.networks.network import Network

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Parsers turn literal tabs and line ends into spaces or line feeds, so those are escaped too.
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_EDGES_AT_ONCE = 100_000


def write_graphml(network: Network) -> bytes:
    """Return a network as GraphML in UTF-8, with its node order and with each label as text.

    Node ids are the labels where those can serve, and n0, n1, ... otherwise. A character that XML cannot hold is
    spelled as an escape in the `label` attribute, and `label_json` then has the exact label.

    >>> b'<edge source="0" target="1"/>' in write_graphml(Network.from_edges(2, [(0, 1)]))
    True
    """
    if not isinstance(network, Network):
        raise InputError(f"network must be a Network, not {shown(network)}.", "network")
    # Half a surrogate pair is not text in any encoding, so no reader should get one back.
    labels = [SURROGATE.sub(_spelled_out, str(label)) for label in network.labels]
    texts = [_escaped(label) for label in labels]
    inexact = {node for node, label in enumerate(labels) if not _reads_back(label)}
    ids = texts if not inexact and len(set(labels)) == len(labels) else [f"n{node}" for node in range(len(labels))]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <key id="name" for="graph" attr.name="name" attr.type="string"/>',
        *(
            f'  <key id="{key}" for="node" attr.name="{key}" attr.type="string"/>'
            for key in (("label", EXACT_LABEL) if inexact else ("label",))
        ),
        f'  <graph edgedefault="{"directed" if network.directed else "undirected"}">',
        f'    <data key="name">{_escaped(network.name)}</data>',
    ]
    for node, text in enumerate(texts):
        exact = f'<data key="{EXACT_LABEL}">{_escaped(json.dumps(labels[node]))}</data>' if node in inexact else ""
        lines.append(f'    <node id="{ids[node]}"><data key="label">{text}</data>{exact}</node>')
    pieces, edges = ["\n".join(lines).encode()], network.edges
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        pairs = edges[start : start + _EDGES_AT_ONCE].tolist()
        pieces.append("".join(f'\n    <edge source="{ids[a]}" target="{ids[b]}"/>' for a, b in pairs).encode())
    return b"".join([*pieces, b"\n  </graph>\n</graphml>\n"])


def _reads_back(label: str) -> bool:
    return bool(label) and label == label.strip() and not _NOT_IN_XML.search(label)


def _escaped(text: str) -> str:
    return _NOT_IN_XML.sub(_spelled_out, text).translate(_ESCAPES)


def _spelled_out(character: re.Match[str]) -> str:
    return f"\\u{ord(character[0]):04x}"
