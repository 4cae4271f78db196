"""What a command runs on: a topology, a file or an example."""

import re
from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from llna.checks import InputError
from llna.cli.commands.command import Option, given_values, refuse
from llna.cli.options.values import integer, number, yes_or_no
from llna.cli.output.terminal import tell
from llna.networks import Network, Topology
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.files import DELIMITERS, FORMATS, Reading, read_file
from llna.networks.topology import DIRECTED_KINDS, KINDS, KINDS_WITH_P, TORUS_KINDS, size_fields
from llna.studies.core.axes import with_p

DEFAULT_KIND = "small-world"

_source = partial(Option, group="the network")
_reader = partial(Option, group="reading --network, where the file leaves it open")

TOPOLOGY = _source(
    "--topology", f"{', '.join(KINDS)} (default: {DEFAULT_KIND})", choices=KINDS, metavar="KIND", field="kind"
)
N = _source("--n", f"nodes (default: {Topology.n})", parse=integer, metavar="N")
WIDTH = _source("--width", "columns of a torus (default: the squarest rectangle)", parse=integer, metavar="N")
DEGREE = _source("--degree", f"mean degree (default: {Topology.degree})", parse=integer, metavar="K")
P = _source(
    "--p",
    f"rewiring probability, or share of edges between communities (default: {Topology.p})",
    parse=number,
    metavar="X",
)
FILE = _source("--network", "a network file, instead of a topology", metavar="FILE", field="path")
EXAMPLE = _source("--example", f"a real network: {', '.join(EXAMPLES)}", choices=EXAMPLES, metavar="NAME")
DIRECTED = _source(
    "--directed",
    f"keep a file's directions, so that b listens to a along a -> b; or direct a topology: {', '.join(DIRECTED_KINDS)}",
    switch=True,
)
UNDIRECTED = _source(
    "--undirected", "drop a file's directions without a warning", switch=True, sets=False, field="directed"
)
REVERSED = _source("--reversed", "follow a file's directions against the arrows: a listens to b", switch=True)
_FILE_OPTIONS = (
    _reader("--network-format", ", ".join(FORMATS), choices=FORMATS, metavar="FORMAT", field="format"),
    _reader("--header", "whether a table's first row names its columns", parse=yes_or_no, metavar="yes|no"),
    _reader("--delimiter", f"{', '.join(DELIMITERS)}, or the character itself", metavar="MARK"),
    _reader("--encoding", "such as windows-1252", metavar="NAME"),
    _reader("--columns", "the two that hold an edge's ends, by name or counted from 1", metavar="A,B"),
    _reader("--comments", "whether lines that start with # or % are comments", parse=yes_or_no, metavar="yes|no"),
    _reader("--tie", "the column in which 0 or no means no edge, or none if every row is an edge", metavar="COLUMN"),
    _reader("--part", "the sheet of a workbook or the file in a zip, by name or counted from 1", metavar="NAME"),
    _source("--largest-component", "keep only the file's largest connected component", switch=True),
    _source("--min-weight", "keep only the file's edges whose weight is at least this", parse=number, metavar="X"),
)
READER_OPTIONS = (*_FILE_OPTIONS, DIRECTED, UNDIRECTED)  # the arguments of `read_file`
SOURCE_OPTIONS = (TOPOLOGY, N, WIDTH, DEGREE, P, FILE, EXAMPLE, *READER_OPTIONS, REVERSED)
ALSO_ON = _source(
    "--also-on",
    "more networks, of which the worst counts: each another p, such as 0.1, a topology, such as random or ring:0.3, "
    "or a file",
    metavar="NETWORK",
    nargs="+",
)


def chosen_source(given: Namespace) -> Topology | Reading:
    """Return the topology that the options spell, or what was read."""
    if given.path is not None:
        refuse(given, (TOPOLOGY, N, WIDTH, DEGREE, P, EXAMPLE), "This cannot go with a network file.")
        return _read(given)
    refuse(given, (*_FILE_OPTIONS, REVERSED), "This applies to a file. Name one with --network.")
    if given.example is not None:
        refuse(given, (TOPOLOGY, N, WIDTH, DEGREE, P), "This cannot go with --example.")
        if given.directed:
            raise InputError("The examples have no directions.", "directed")
        return Reading(load_example(given.example), f"Example ({EXAMPLES[given.example].credit})", ())
    kind = given.kind or DEFAULT_KIND
    if given.p is not None and kind not in KINDS_WITH_P:
        raise InputError(f"A {kind} network has no p. Only {', '.join(KINDS_WITH_P)} have one.", "p")
    if kind not in TORUS_KINDS:
        refuse(given, (WIDTH,), f"A {kind} network is no torus.")
    return Topology(kind, **given_values(given, (N, WIDTH, DEGREE, P, DIRECTED)))


def _read(given: Namespace) -> Reading:
    options = given_values(given, READER_OPTIONS)
    if not given_values(given, (REVERSED,)):
        return read_file(given.path, **options)
    if options.get("directed") is False:
        raise InputError("This cannot go with --undirected.", "reversed")
    options["directed"] = True
    return read_file(given.path, **options).reversed()


def chosen_on(given: Namespace) -> Topology | Network:
    """Return what a study runs on, and tell on stderr what reading it changed."""
    source = chosen_source(given)
    if isinstance(source, Topology):
        return source
    for change in source.changes:
        tell(f"{source.network.name}: {change}")
    return source.network


def others_of(on: Topology | Network, words: Sequence[str]) -> list[Topology | Network]:
    """Return what `--also-on` names. A topology has the size and the mean degree of `on`."""
    others: list[Topology | Network] = []
    for word in words:
        kind, _, p = word.rpartition(":") if re.fullmatch(r"([a-z-]+:)?[0-9.]+", word) else (word, "", "")
        try:
            if kind and kind not in KINDS:
                others.append(chosen_on(Namespace(path=word)))
            else:
                other = Topology(kind, **size_fields(on, kind)) if kind else on
                others.append(with_p(other, number(p)) if p else other)
        except InputError as error:
            raise InputError(f"{word}: {error}", "also_on") from None
    return others


def size_of(on: Topology | Network) -> str:
    """Return the counts of nodes and edges, in words."""
    edges = "directed edges" if on.directed else "edges"
    return f"{on.n_nodes:,} nodes, {on.n_edges:,} {edges}"
