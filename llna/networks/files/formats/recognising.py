"""Telling formats apart by how a file starts."""

import re

from llna.checks import InputError
from llna.networks.files.formats.boolean_models import refuse_boolean_model
from llna.networks.files.formats.metis import is_metis
from llna.networks.files.formats.other_kinds import refuse_lookalike, refuse_marked_kind
from llna.networks.files.limits import ReadLimits

_START = 100_000  # characters: enough to get past a long licence

_COMMENT_LINE = re.compile(r"^[ \t]*+[#%].*", re.MULTILINE)
_MATRIX_MARKET = re.compile(r"^[ \t]*+%++ *+matrix ?market[ \t]++(matrix|vector|tensor)\b", re.I | re.M)
_XML_ROOT = re.compile(r"<(?:[\w.-]{1,30}:)?(graphml|gexf)[\s>/]", re.I)
_ANY_XML = re.compile(r"\s*+<(?:\?xml|!|html|[\w.-]++(?:>(?: *+\n\s*+)?<|\s++[\w:.-]++\s*+=))", re.I)
_JSON = re.compile(r"""\s*+(?:(?:[^\W\d]|//).*+\n\s*+(?=\{\s*+"))?(?:\{\s*+["'}]|\{\d++:|\[\s*+[\[({\]])""")
_DL = re.compile(
    r"""\s*+(?:(?!dl\b).++\n\s*+)?dl[\s,]++
    (?:(?:n|nr|nc|nm|nrows?|format)\s*+= | (?:n|nr|nc|nm)[ \t]++\d(?=(?s:.*?)\bdata[ \t]*+:) | labels\ embedded)""",
    re.I | re.X,
)
_PAJEK = re.compile(r"^[ \t]*+\* ?(?:vertices[ \t]++[-\d]|(?:vertices|(?:arcs|edges)(?:list)?)[ \t]*+$)", re.I | re.M)
_GML = re.compile(r"""(?:^|["\d] )[ \t]*+graph\s*+\[\s*+(?:$|[\]#]|\w++[\s\["])""", re.I | re.M)


def recognise(text: str, limits: ReadLimits) -> str | None:
    """Return a file's format, or None for a table. A file of a kind that is not read is refused by name."""
    start = text[:_START]
    if _MATRIX_MARKET.search(start):
        return "matrix-market"
    uncommented = _COMMENT_LINE.sub("", start)
    root = _XML_ROOT.search(uncommented)
    if root and (_ANY_XML.match(uncommented) or not uncommented[: root.start()].rpartition("\n")[2].strip()):
        return root[1].lower()
    if _ANY_XML.match(uncommented):
        raise InputError(
            "The file is XML or a web page, but neither GraphML nor GEXF. If it is a download, fetch the raw file.",
            "file",
        )
    refuse_marked_kind(start, uncommented)
    for name, is_found in (
        ("node-link", _JSON.match),
        ("dl", _DL.match),
        ("pajek", _PAJEK.search),
        ("gml", _GML.search),
    ):
        if is_found(uncommented):
            return name
    if is_metis(text, limits):
        return "metis"
    refuse_lookalike(text, start)
    refuse_boolean_model(uncommented)
    return None
