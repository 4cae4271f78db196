"""Descriptors: a row of numbers for each network, from the pattern that a rule draws on it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from llna.checks import InputError, Seed, shown, valid_seed, whole
from llna.measures.series import NODE_MEASURES, Floats, neighbourhood_counts, node_measures
from llna.networks import Network
from llna.networks.conversion import On, as_network, is_network_like
from llna.networks.files import Collection
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.measuring import STEPS, TRANSIENT, Protocol
from llna.studies.core.request import MAX_STEPS
from llna.studies.core.result import Table, as_frame
from llna.studies.running.execution import Execution

if TYPE_CHECKING:
    import pandas

_TOPS = {"shannon": 1, "word_entropy": 5, "lempel_ziv": 1.5}  # higher values count in the last bin
_NODE_BINS, _SHARE_BINS = 20, 40
_BINS = dict.fromkeys(NODE_MEASURES, _NODE_BINS) | dict.fromkeys(("density", "signed_density"), _SHARE_BINS)
_NETWORKS_AT_ONCE = 64

NAMES = tuple(f"{histogram}_{number}" for histogram, bins in _BINS.items() for number in range(bins))


@dataclass(frozen=True, eq=False)
class Descriptors:
    """`values` is [network, feature]. Each of the five histograms in a row sums to 1.

    `classes` has each network's class, if they came from a collection that gives them.
    """

    values: Floats
    networks: tuple[str, ...]
    names: tuple[str, ...] = NAMES
    classes: tuple[int | None, ...] | None = None

    def table(self) -> Table:
        """Return the networks' names, their classes if they have any, and a column for each feature."""
        about: Table = {"network": list(self.networks)}
        if self.classes is not None:
            about["class"] = list(self.classes)
        return about | dict(zip(self.names, self.values.T, strict=True))

    def to_pandas(self) -> "pandas.DataFrame":
        """Return `table()` as a DataFrame. This needs pandas."""
        return as_frame(self.table())


def descriptors(
    rule: RuleLike, networks: Iterable[On], *, steps: int = STEPS, transient: int = TRANSIENT, seed: Seed = 0
) -> Descriptors:
    """Return histograms that describe each network, from one run that starts with half of its nodes alive.

    Three are of the nodes' Shannon entropy, word entropy and Lempel-Ziv complexity (Miranda, Machicao and Bruno, Sci.
    Rep. 6, 37329). Two are of each node's share of live neighbours at each step: plain, and negative for a dead node
    (Zielinski et al., arXiv 2211.13000). A network's row does not depend on the others. `networks` may be a generator,
    or a collection from `read_networks`, whose classes the result keeps.

    They are adapted from those sources, and do not equal their features. The sources' words are runs of ones, where
    these are runs of either state, and they bin the signed density otherwise. Lempel-Ziv complexity counts the phrases
    of LZ78's incremental parsing, not those of LZ76.

    >>> descriptors("B135678/S03456", [Network.from_edges(3, [(0, 1), (1, 2)])]).values.shape
    (1, 140)
    """
    steps = whole(steps, "steps", 1, MAX_STEPS)
    transient = whole(transient, "transient", 0, steps - 1, name=f"With {steps:,} steps, the transient")
    if not isinstance(networks, Iterable) or is_network_like(networks):
        raise InputError(f"networks must be a sequence of networks, not {shown(networks)}.", "networks")
    seed = valid_seed(seed)
    work, remaining = partial(_describe, valid_rule(rule), steps, transient, seed), iter(networks)
    rows, names = [], []
    while batch := [as_network(each, seed, "networks") for each in islice(remaining, _NETWORKS_AT_ONCE)]:
        rows += Execution().map(work, batch)
        names += [each.name for each in batch]
    classes = networks.classes if isinstance(networks, Collection) else None
    return Descriptors(np.reshape(rows, (-1, len(NAMES))), tuple(names), classes=classes)


def _describe(rule: AnyRule, steps: int, transient: int, seed: int, network: Network) -> Floats:
    ((states, _),) = Protocol(Ensemble(network, seed), 0.5, steps, transient).runs(rule, network, 0, range(1))
    measured = states[transient + 1 :]
    bins = (
        (node_measures(measured) / np.array([*_TOPS.values()])[:, None] * _NODE_BINS)
        .astype(int)
        .clip(max=_NODE_BINS - 1)
    )
    dead, alive = neighbourhood_counts(measured, network, _SHARE_BINS)
    signed = np.concatenate((dead[::-1], alive)).reshape(-1, 2).sum(axis=1)
    counts = [*(np.bincount(each, minlength=_NODE_BINS) for each in bins), dead + alive, signed]
    return np.concatenate([each / each.sum() for each in counts])
