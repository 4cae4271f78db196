"""Zips of many graphs. The TU format numbers its nodes throughout, and OGB's starts anew in each graph."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, shown
from llna.networks.files.choosing import index_of_part
from llna.networks.files.containers.parts import Container, Part
from llna.networks.files.draft import Draft, Glimpse, numbered_labels
from llna.networks.files.formats.readers import read_draft
from llna.networks.files.limits import ReadLimits
from llna.networks.files.options import Options
from llna.networks.files.text.decoding import decode
from llna.networks.files.text.lines import filled_lines
from llna.networks.files.wording import counted

TU_ENDINGS = _EDGES, _GRAPHS, _CLASSES = "_A.txt", "_graph_indicator.txt", "_graph_labels.txt"
_OGB_SIZES = re.compile(r"(?:^|/)num-(?:node|edge)-list\.csv(?:\.gz)?$")
_WHOLE = re.compile(r"[+-]?[0-9]{1,18}")


@dataclass(frozen=True)
class TuFiles:
    """The files of one collection: its edges, each node's graph, and each graph's class."""

    edges: Part
    graphs: Part
    classes: Part | None


@dataclass(frozen=True)
class TuGraphs:
    """All graphs as one draft. `nodes` has the number of each of its nodes, and `graph_of` the graph of each number.

    Both count from 0.
    """

    union: Draft
    nodes: NDArray[np.int64]
    graph_of: NDArray[np.int64]
    n_graphs: int


def refuse_ogb_collection(container: Container) -> None:
    """Refuse the Open Graph Benchmark's files if they hold several graphs, which would be laid over each other."""
    for part in container.parts:
        n_graphs = part.load().strip().count(b"\n") + 1 if _OGB_SIZES.search(part.name) else 0
        if n_graphs > 1:
            raise InputError(
                f"The zip is a collection of {n_graphs:,} graphs from the Open Graph Benchmark (OGB), each numbered "
                "from 0, which cannot be read. Load it with the ogb package, and pass each graph to "
                "Network.from_edges.",
                "file",
            )


def find_tu_files(container: Container, wanted: str | None) -> TuFiles | None:
    """Return the only TU collection, or the one whose edges the part option names."""
    parts = {part.name: part for part in container.parts}
    stems = [name.removesuffix(_EDGES) for name in parts if name.endswith(_EDGES)]
    found = [
        TuFiles(parts[stem + _EDGES], parts[stem + _GRAPHS], parts.get(stem + _CLASSES))
        for stem in stems
        if stem + _GRAPHS in parts
    ]
    if found and wanted is not None:
        named = container.parts[index_of_part(wanted, [part.name for part in container.parts])]
        found = [files for files in found if files.edges is named]
    return found[0] if len(found) == 1 else None


def read_tu_graphs(
    files: TuFiles, options: Options, limits: ReadLimits, changes: list[str], glimpse: Glimpse
) -> TuGraphs:
    """Read a collection's edges, and the nodes that have none."""
    graph_numbers, graph_of = np.unique(_numbers(files.graphs, options, limits), return_inverse=True)
    as_pairs = replace(options, format="edge-list", header=False, columns=("1", "2"), part=None)
    try:
        _, draft = read_draft(files.edges.load(), as_pairs, limits, changes, glimpse)
    except InputError as error:
        raise _fault(files.edges, str(error)) from None
    every_node = numbered_labels(len(graph_of))
    listed = set(draft.labels)
    strangers = listed.difference(every_node)
    if strangers:
        known = f"{shown(files.graphs.name)} has the nodes 1 to {len(graph_of):,}"
        raise _fault(files.edges, f"There is an edge of node {shown(min(strangers))}, but {known}.")
    labels = draft.labels + [label for label in every_node if label not in listed]
    nodes = np.array(list(map(int, labels)), np.int64) - 1
    first, second = graph_of[nodes[draft.edges]].T
    if (first != second).any():
        ends = " and ".join(labels[end] for end in draft.edges[np.argmax(first != second)])
        raise _fault(files.edges, f"The nodes {ends} share an edge, but are in different graphs.")
    return TuGraphs(replace(draft, labels=labels), nodes, graph_of, len(graph_numbers))


def read_tu_classes(files: TuFiles, n_graphs: int, options: Options, limits: ReadLimits) -> tuple[int, ...] | None:
    """Return each graph's class, if the collection has classes."""
    if files.classes is None:
        return None
    classes = _numbers(files.classes, options, limits)
    if len(classes) != n_graphs:
        found = f"{counted(len(classes), 'class', 'classes')} for {counted(n_graphs, 'graph')}"
        raise _fault(files.classes, f"It has {found}, and needs one for each.")
    return tuple(classes)


def _numbers(part: Part, options: Options, limits: ReadLimits) -> list[int]:
    """Return the whole number on each line."""
    numbers: list[int] = []
    try:
        for line, cell in filled_lines(decode(part.load(), options.encoding, [])):
            if not _WHOLE.fullmatch(cell):
                raise InputError(f"Line {line:,}: {shown(cell[:100])} is not a whole number.")
            numbers.append(int(cell))
            limits.check_nodes(len(numbers))
    except InputError as error:
        raise _fault(part, str(error)) from None
    return numbers


def _fault(part: Part, sentence: str) -> InputError:
    return InputError(f"In the file {shown(part.name)} of the TU collection: {sentence}", "file")
