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
from llna.networks.losses import Weights
from llna.networks.network import Network

Pairs = NDArray[np.int64]  # shape [edges, 2]

# Which way an edge goes: the file does not say, or calls it directed, or undirected.
AS_LISTED, ARROW, BOTH_WAYS = range(3)
WAYS_BY_NAME = {"directed": ARROW, "undirected": BOTH_WAYS, "mutual": BOTH_WAYS}
Ways = NDArray[np.int8] | int  # one for each edge, or one for all

_ROUNDING = 1e-12  # by this share, the two halves of a computed symmetric matrix may differ


@dataclass
class Glimpse:
    """What a reader saw, filled in as it goes, so that a preview has it even if reading fails.

    `rows` are a table's first, with the header if `has_header`. `ends` and `tie` are columns, counted from 0.
    `find_offers` returns the likely readings, the one taken first, or none if no other is likely.

    The rest does not depend on `directed` or `min_weight`. `one_way` counts the pairs of nodes that are listed one way
    only, if the file is declared as directed or looks so. It `can_be_directed` unless every edge goes both ways.
    `weights` are those that are known, of the listed edges other than loops.
    """

    format: str = ""
    rows: list[list[str]] = field(default_factory=list)
    has_header: bool = False
    ends: tuple[int, ...] = ()
    tie: int | None = None
    find_offers: Callable[[], list[Offer]] = list
    one_way: int = 0
    can_be_directed: bool = True
    weights: Weights | None = None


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
    """Nodes and edges as a file lists them, with the way that each edge goes and its weight."""

    labels: list[str]
    edges: Pairs
    ways: Ways = AS_LISTED
    weights: Weights | None = None
    is_matrix: bool = False


def numbered_labels(count: int) -> list[str]:
    """Return the labels of nodes that a file gives no names."""
    return list(map(str, range(1, count + 1)))


def draft_of_entries(labels: list[str], entries: Pairs, weights: Weights) -> Draft:
    """Return the draft of a matrix's non-zero entries. An entry and its equal mirror image are one undirected edge."""
    rows, columns = entries.T
    keys, mirror_keys = rows << 32 | columns, columns << 32 | rows
    order = np.argsort(keys)
    mirror = order[np.searchsorted(keys[order], mirror_keys) % max(len(keys), 1)]
    is_equal = np.isclose(weights[mirror], weights, rtol=_ROUNDING, atol=0, equal_nan=True)
    is_paired = mirror[mirror] == np.arange(len(keys))  # which an entry's repeats are not
    mirrored = (keys[mirror] == mirror_keys) & is_equal & is_paired
    kept = ~mirrored | (rows <= columns)
    heavier = np.where(mirrored, np.maximum(weights, weights[mirror]), weights)
    ways = np.where(mirrored, BOTH_WAYS, ARROW).astype(np.int8)
    return Draft(labels, entries[kept], ways[kept], heavier[kept], is_matrix=True)


def simple_network(draft: Draft, source: Source, name: str) -> Network:
    """Return a draft as a simple network, and record what that took."""
    if not draft.labels:
        raise InputError("The file has no nodes.", "file")
    source.limits.check_nodes(len(draft.labels))
    source.limits.check_edges(len(draft.edges))
    source.limits.check_labels(draft.labels)
    directed = bool(source.options.directed)
    network = Network.from_edges(len(draft.labels), draft.edges, labels=draft.labels, name=name, directed=directed)
    merged = "Merged {}." if directed else "Merged {} (repeated or reversed)."
    loops = int((draft.edges[:, 0] == draft.edges[:, 1]).sum())
    for count, sentence, noun in (
        (loops, "Dropped {}.", "self-loop"),
        (len(draft.edges) - loops - network.n_edges, merged, "duplicate edge"),
    ):
        if count:
            source.changes.append(sentence.format(counted(count, noun)))
    return network


def with_isolated_nodes(network: Network, changes: list[str]) -> Network:
    """Return the whole network, and record its nodes without edges."""
    if isolated := int((network.degrees + network.out_degrees == 0).sum()):
        changes.append(f"Kept {counted(isolated, 'isolated node')}.")
    return network


def largest_only(network: Network, changes: list[str]) -> Network:
    """Return the largest component, and record what that leaves out."""
    largest = network.largest_component()
    if lost := network.n_nodes - largest.n_nodes:
        edges = counted(network.n_edges - largest.n_edges, "edge")
        changes.append(f"Took the largest component only, which leaves out {counted(lost, 'node')} and {edges}.")
    return largest


def unchanging_nodes(network: Network) -> list[str]:
    """Say how many nodes of a directed network listen to nobody, if any do."""
    count = int((network.degrees == 0).sum()) if network.directed else 0
    if count == 1:
        return ["1 node listens to nobody, so it never changes."]
    return [f"{count:,} nodes listen to nobody, so they never change."] if count else []


def note_repeated_labels(labels: list[str], changes: list[str]) -> None:
    """Record that nodes share a name, in the formats that tell them apart by something else."""
    if len(set(labels)) < len(labels):
        repeated = {label: count for label, count in Counter(labels).items() if count > 1}
        example = shown(next(iter(repeated)))
        changes.append(f"Kept {sum(repeated.values()):,} nodes apart that share a name, such as {example}.")
