"""Network files: reading the common formats, recognised by content, and writing GraphML."""

from llna.networks.files.collection import Collection, read_networks
from llna.networks.files.limits import ReadLimits
from llna.networks.files.options import DELIMITERS, FORMAT_NAMES, FORMATS
from llna.networks.files.questions import AmbiguousFileError, Offer
from llna.networks.files.reading import Reading, ReadWarning, read_bytes, read_file, read_network
from llna.networks.files.writing import write_graphml

__all__ = [
    "DELIMITERS",
    "FORMATS",
    "FORMAT_NAMES",
    "AmbiguousFileError",
    "Collection",
    "Offer",
    "ReadLimits",
    "ReadWarning",
    "Reading",
    "read_bytes",
    "read_file",
    "read_network",
    "read_networks",
    "write_graphml",
]
