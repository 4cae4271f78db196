"""Reading a collection of graphs, each with its class."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, Any, overload

import numpy as np

from llna.checks import InputError
from llna.networks.files.containers.archive import is_zip, open_zip
from llna.networks.files.containers.many_graphs import (
    TU_ENDINGS,
    TuFiles,
    TuGraphs,
    find_tu_files,
    read_tu_classes,
    read_tu_graphs,
)
from llna.networks.files.containers.parts import Container, Part
from llna.networks.files.containers.unpacking import unpack
from llna.networks.files.draft import Glimpse, Source
from llna.networks.files.limits import ReadLimits
from llna.networks.files.loading import file_content, load
from llna.networks.files.meaning import with_chosen_edges
from llna.networks.files.options import valid_options
from llna.networks.files.reading import read_bytes
from llna.networks.files.wording import Assumed, counted
from llna.networks.losses import warn_of
from llna.networks.network import Network

_DEFAULT_LIMITS = ReadLimits()


@dataclass(frozen=True, eq=False, repr=False)
class Collection(Sequence[Network]):
    """A sequence of networks. `classes` has the class of each, or is None if the file gives none."""

    networks: tuple[Network, ...]
    classes: tuple[int, ...] | None = None

    def __len__(self) -> int:
        return len(self.networks)

    @overload
    def __getitem__(self, index: int) -> Network: ...

    @overload
    def __getitem__(self, index: slice) -> "Collection": ...

    def __getitem__(self, index: int | slice) -> "Network | Collection":
        if isinstance(index, slice):
            return Collection(self.networks[index], None if self.classes is None else self.classes[index])
        return self.networks[index]

    def __repr__(self) -> str:
        classes = "" if self.classes is None else f" in {counted(len(set(self.classes)), 'class', 'classes')}"
        return f"<Collection of {counted(len(self), 'network')}{classes}>"


def read_networks(path: str | os.PathLike[str] | IO[bytes] | IO[str], *, directed: bool | None = None) -> Collection:
    """Read each graph of a zip or a folder in the TU format, such as MUTAG, in order and with its class.

    Any other file gives a collection of the one network that `read_network` finds in it. `directed` is as there.
    """
    name, collection, changes = read_collection(path, directed=directed)
    warn_of(name, [change for change in changes if isinstance(change, Assumed)])
    return collection


def read_collection(
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    largest_component: bool = False,
    limits: ReadLimits = _DEFAULT_LIMITS,
    **options: Any,
) -> tuple[str, Collection, Sequence[str]]:
    """Return a file's name, its networks, and what was changed. The options are those of `read_file`."""
    checked = valid_options(**options)
    if isinstance(path, str | os.PathLike) and os.path.isdir(path):  # noqa: PTH112, as Path raises for a bad name
        folder = Path(os.fsdecode(path))
        name, files = folder.resolve().name, _files_in(folder, checked.part, limits)
    else:
        name, content, encoding = load(path, limits, checked.encoding)
        limits.check_file_bytes(len(content))
        unpacked = unpack(content, limits)
        found = find_tu_files(open_zip(unpacked, limits), checked.part) if is_zip(unpacked) else None
        if found is None:
            options |= {"encoding": encoding, "largest_component": largest_component}
            reading = read_bytes(content, name=name, limits=limits, **options)
            return name, Collection((reading.network,)), reading.changes
        files = found
    changes: list[str] = []
    graphs = read_tu_graphs(files, checked, limits, changes, Glimpse())
    changes.append(f"Read {counted(graphs.n_graphs, 'graph')} in the TU format.")
    chosen = with_chosen_edges(graphs.union, Source("", checked, limits, changes))
    networks = _taken_apart(replace(graphs, union=chosen), name, directed=bool(checked.directed))
    if largest_component:
        networks = [replace(each.largest_component(), name=each.name) for each in networks]
    return name, Collection(tuple(networks), read_tu_classes(files, graphs.n_graphs, checked, limits)), changes


def _files_in(folder: Path, wanted: str | None, limits: ReadLimits) -> TuFiles:
    """Return a folder's collection. PyTorch Geometric keeps one in the subfolder `raw`."""
    paths = [path for ending in TU_ENDINGS for place in ("", "raw/") for path in folder.glob(f"{place}*{ending}")]
    parts = [Part(path.relative_to(folder).as_posix(), partial(file_content, path, limits)) for path in sorted(paths)]
    files = find_tu_files(Container("folder", "file", parts, [], []), wanted)
    if files is None:
        raise InputError(
            f"The folder {str(folder)[-300:]!r} does not hold exactly one collection in the TU format, whose files "
            "are NAME_A.txt and NAME_graph_indicator.txt. Name a file, or the folder with those.",
            "path",
        )
    return files


def _taken_apart(graphs: TuGraphs, name: str, *, directed: bool) -> list[Network]:
    """Return each graph, whose labels are its nodes' numbers in the collection."""
    edges = graphs.nodes[graphs.union.edges]
    nodes_by_graph = _grouped(np.arange(len(graphs.graph_of)), graphs.graph_of, graphs.n_graphs)
    edges_by_graph = _grouped(edges, graphs.graph_of[edges[:, 0]], graphs.n_graphs)
    networks = []
    for number, (nodes, pairs) in enumerate(zip(nodes_by_graph, edges_by_graph, strict=True), 1):
        labels, own_pairs = [str(node + 1) for node in nodes.tolist()], np.searchsorted(nodes, pairs)
        networks.append(
            Network.from_edges(len(nodes), own_pairs, labels=labels, name=f"{name}#{number}", directed=directed)
        )
    return networks


def _grouped(rows: np.ndarray, groups: np.ndarray, n_groups: int) -> list[np.ndarray]:
    """Return the rows of each group, in their order."""
    return np.split(rows[np.argsort(groups, kind="stable")], np.bincount(groups, minlength=n_groups).cumsum()[:-1])
