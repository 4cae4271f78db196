"""What a reader is given and what it hands back."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, shown
from llna.networks.files.limits import ReadLimits
from llna.networks.files.options import Options
from llna.networks.files.questions import Offer
from llna.networks.files.wording import counted
from llna.networks.network import Network

Pairs = NDArray[np.int64]  # shape [edges, 2]


@dataclass
class Glimpse:
    """What a reader saw, filled in as it goes, so that a preview has it even if reading fails.

    `rows` are a table's first, with the header if `has_header`. `ends` and `tie` are columns, counted from 0.
    `find_offers` returns the likely readings, the one taken first, or none if no other is likely.
    """

    format: str = ""
    rows: list[list[str]] = field(default_factory=list)
    has_header: bool = False
    ends: tuple[int, ...] = ()
    tie: int | None = None
    find_offers: Callable[[], list[Offer]] = list


@dataclass(frozen=True)
class Source:
    """A file's text, how to read it, and the sentences so far on what was changed or assumed."""

    text: str
    options: Options
    limits: ReadLimits
    changes: list[str]
    glimpse: Glimpse = field(default_factory=Glimpse)


@dataclass(frozen=True)
class Draft:
    """Nodes and edges as a file lists them, with how many of the edges have a direction or a weight."""

    labels: list[str]
    edges: Pairs
    directed: int = 0
    weighted: int = 0


def numbered_labels(count: int) -> list[str]:
    """Return the labels of nodes that a file gives no names."""
    return list(map(str, range(1, count + 1)))


def draft_of_entries(labels: list[str], entries: Pairs, weighted: NDArray[np.bool_]) -> Draft:
    """Return the draft of a matrix's non-zero entries, where an entry and its mirror image are one edge."""
    rows, columns = entries.T
    keys, mirror_keys = np.sort(rows << 32 | columns), columns << 32 | rows
    mirrored = keys[np.searchsorted(keys, mirror_keys) % max(len(keys), 1)] == mirror_keys
    kept = ~mirrored | (rows <= columns)
    return Draft(labels, entries[kept], int((~mirrored).sum()), int(weighted[kept].sum()))


def simple_network(draft: Draft, source: Source, name: str) -> Network:
    """Return a draft as a simple undirected network, and record what that took."""
    if not draft.labels:
        raise InputError("The file has no nodes.", "file")
    source.limits.check_nodes(len(draft.labels))
    source.limits.check_edges(len(draft.edges))
    source.limits.check_labels(draft.labels)
    network = Network.from_edges(len(draft.labels), draft.edges, labels=draft.labels, name=name, directed=False)
    loops = int((draft.edges[:, 0] == draft.edges[:, 1]).sum())
    for count, sentence, noun in (
        (draft.directed, "Ignored the direction of {}.", "edge"),
        (draft.weighted, "Ignored the weight of {}.", "edge"),
        (loops, "Dropped {}.", "self-loop"),
        (len(draft.edges) - loops - network.n_edges, "Merged {} (repeated or reversed).", "duplicate edge"),
    ):
        if count:
            source.changes.append(sentence.format(counted(count, noun)))
    return network


def with_isolated_nodes(network: Network, changes: list[str]) -> Network:
    """Return the whole network, and record its nodes without edges."""
    if isolated := int((network.degrees == 0).sum()):
        changes.append(f"Kept {counted(isolated, 'isolated node')}.")
    return network


def largest_only(network: Network, changes: list[str]) -> Network:
    """Return the largest component, and record what that leaves out."""
    largest = network.largest_component()
    if lost := network.n_nodes - largest.n_nodes:
        edges = counted(network.n_edges - largest.n_edges, "edge")
        changes.append(f"Took the largest component only, which leaves out {counted(lost, 'node')} and {edges}.")
    return largest


def note_repeated_labels(labels: list[str], changes: list[str]) -> None:
    """Record that nodes share a name, in the formats that tell them apart by something else."""
    if len(set(labels)) < len(labels):
        repeated = {label: count for label, count in Counter(labels).items() if count > 1}
        example = shown(next(iter(repeated)))
        changes.append(f"Kept {sum(repeated.values()):,} nodes apart that share a name, such as {example}.")
