"""Reading a network from a file or from bytes."""

import os
from dataclasses import dataclass
from typing import IO

from llna.checks import InputError
from llna.networks.files.containers.archive import is_zip, open_zip
from llna.networks.files.containers.reading import read_container
from llna.networks.files.containers.unpacking import unpack
from llna.networks.files.draft import (
    Glimpse,
    Source,
    largest_only,
    simple_network,
    unchanging_nodes,
    with_isolated_nodes,
)
from llna.networks.files.formats.readers import read_draft
from llna.networks.files.limits import ReadLimits
from llna.networks.files.loading import load
from llna.networks.files.meaning import with_chosen_edges
from llna.networks.files.options import FORMAT_NAMES, Columns, Options, valid_options, valid_switch
from llna.networks.files.wording import Assumed
from llna.networks.losses import ReadWarning as ReadWarning
from llna.networks.losses import warn_of
from llna.networks.network import Network

_DEFAULT_LIMITS = ReadLimits()


@dataclass(frozen=True)
class Reading:
    """A network, the name of the format it was read from, and a sentence for everything changed or assumed."""

    network: Network
    format: str
    changes: tuple[str, ...]

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Those of the changes that rest on a guess."""
        return tuple(change for change in self.changes if isinstance(change, Assumed))

    def reversed(self) -> "Reading":
        """Return the reading with every arrow turned round, after which other nodes listen to nobody."""
        if not self.network.directed:
            return self
        network, outdated = self.network.reversed(), unchanging_nodes(self.network)
        changes = [change for change in self.changes if change not in outdated]
        return Reading(network, self.format, (*changes, "Turned every arrow round.", *unchanging_nodes(network)))


def read_network(
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    format: str | None = None,  # noqa: A002
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    comments: bool | None = None,
    tie: str | int | None = None,
    part: str | int | None = None,
    directed: bool | None = None,
    min_weight: float | None = None,
    largest_component: bool = False,
) -> Network:
    """Read a network from a table, a workbook or one of the usual graph formats, also if it is gzipped or zipped.

    The content decides the format. Loops are dropped and duplicates merged, and `llna.networks.files.read_file`
    reports how many. The labels are the file's names, as text and in its order.

    With `directed=True`, b listens to a along an edge a → b, and an edge that the file calls undirected goes both ways.
    False drops directions. None drops them too, with a `ReadWarning` if the file has some. `min_weight` keeps only
    the edges whose weight is at least that.

    What had to be assumed comes as a `ReadWarning`. A file that is broken or ambiguous raises `InputError`, which
    names the line, or the likely readings and the options that choose them:

    - `format`: edge-list, adjacency-list, matrix, two-mode, edge-index, sif, graphml, gml, gexf, pajek,
      matrix-market, metis, dl or node-link;
    - `header`: whether a table's first row names its columns;
    - `delimiter`: comma, semicolon, tab, pipe, space, or the character itself;
    - `encoding`: such as windows-1252, for a file without a byte-order mark;
    - `columns`: the two columns that hold an edge's ends, by name or counted from 1;
    - `comments`: whether a table's lines that start with # or % are comments;
    - `tie`: the column in which 0 or "no" means that a row's pair has no edge, or "none" if every row is an edge;
    - `part`: the sheet of a workbook, the file in a zip, or the network in a Pajek or DL file, by name or from 1.
    """
    reading = read_file(
        path,
        format=format,
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        columns=columns,
        comments=comments,
        tie=tie,
        part=part,
        directed=directed,
        min_weight=min_weight,
        largest_component=largest_component,
    )
    warn_of(reading.network.name, list(reading.assumptions))
    return reading.network


def read_file(
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    format: str | None = None,  # noqa: A002
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    comments: bool | None = None,
    tie: str | int | None = None,
    part: str | int | None = None,
    directed: bool | None = None,
    min_weight: float | None = None,
    largest_component: bool = False,
    limits: ReadLimits = _DEFAULT_LIMITS,
) -> Reading:
    """Read a file as `read_network` does, and also return its format and what was changed."""
    name, content, encoding = load(path, limits, encoding)
    return read_bytes(
        content,
        name=name,
        format=format,
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        columns=columns,
        comments=comments,
        tie=tie,
        part=part,
        directed=directed,
        min_weight=min_weight,
        largest_component=largest_component,
        limits=limits,
    )


def read_bytes(
    data: bytes,
    *,
    name: str,
    format: str | None = None,  # noqa: A002
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    comments: bool | None = None,
    tie: str | int | None = None,
    part: str | int | None = None,
    directed: bool | None = None,
    min_weight: float | None = None,
    largest_component: bool = False,
    limits: ReadLimits = _DEFAULT_LIMITS,
) -> Reading:
    r"""Read a file's content, with the options of `read_network`. `name` is for display only.

    >>> reading = read_bytes(b"Source,Target\nAda,Bo\nBo,Cy\nCy,Cy\n", name="friends.csv")
    >>> reading.network.labels, reading.format
    (('Ada', 'Bo', 'Cy'), 'Edge list')
    >>> reading.changes
    ('Read line 1 as the header.', 'Dropped 1 self-loop.')
    """
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"data must be bytes, not {type(data).__name__}.", "data")
    options = valid_options(
        format, header, delimiter, encoding, columns, comments, tie, part, directed=directed, min_weight=min_weight
    )
    valid_switch(largest_component, "largest_component")
    return read_content(bytes(data), name, options, limits, Glimpse(), largest_component)


def read_content(
    data: bytes, name: str, options: Options, limits: ReadLimits, glimpse: Glimpse, largest_component: bool = False
) -> Reading:
    """Read a file's content with checked options, and note in `glimpse` what it looks like."""
    limits.check_file_bytes(len(data))
    data = unpack(data, limits)
    changes: list[str] = []
    if is_zip(data):
        found, draft = read_container(open_zip(data, limits), options, limits, changes, glimpse)
    else:
        found, draft = read_draft(data, options, limits, changes, glimpse)
    source = Source("", options, limits, changes, glimpse)
    network = simple_network(with_chosen_edges(draft, source), source, name)
    network = largest_only(network, changes) if largest_component else with_isolated_nodes(network, changes)
    return Reading(network, FORMAT_NAMES[found], (*changes, *unchanging_nodes(network)))
