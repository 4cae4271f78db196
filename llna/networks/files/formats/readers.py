"""Handing one file's content to the reader of its format."""

from llna.networks.files.containers.unpacking import refuse_binary
from llna.networks.files.draft import Draft, Glimpse, Source
from llna.networks.files.formats.dl import read_dl
from llna.networks.files.formats.gexf import read_gexf
from llna.networks.files.formats.gml import read_gml
from llna.networks.files.formats.graphml import read_graphml
from llna.networks.files.formats.matrix_market import read_matrix_market
from llna.networks.files.formats.metis import read_metis
from llna.networks.files.formats.node_link import read_node_link
from llna.networks.files.formats.pajek import read_pajek
from llna.networks.files.formats.recognising import recognise
from llna.networks.files.limits import ReadLimits
from llna.networks.files.options import Options
from llna.networks.files.tables.reading import read_table
from llna.networks.files.text.decoding import decode

READERS = {
    "graphml": read_graphml,
    "gml": read_gml,
    "gexf": read_gexf,
    "pajek": read_pajek,
    "matrix-market": read_matrix_market,
    "metis": read_metis,
    "dl": read_dl,
    "node-link": read_node_link,
}


def read_draft(
    data: bytes, options: Options, limits: ReadLimits, changes: list[str], glimpse: Glimpse
) -> tuple[str, Draft]:
    """Return the format and the network of an unpacked file."""
    refuse_binary(data)
    source = Source(decode(data, options.encoding, changes), options, limits, changes, glimpse)
    found = options.format or recognise(source.text, limits)
    if found is None or found not in READERS:
        return read_table(source)
    glimpse.format = found
    return found, READERS[found](source)
