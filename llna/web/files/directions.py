"""Who follows whom in an uploaded file: along its arrows, against them, or both ways."""

import re
from dataclasses import replace

import numpy as np

from llna.networks import Network
from llna.networks.files import Reading

ALONG, AGAINST, BOTH = DIRECTIONS = "along", "against", "both"

_ABOUT_SOURCES = re.compile(r"[0-9,]+ nodes? listens? to nobody")
_REVERSED = "Reversed the arrows: each node listens to those that it points at in the file."


def directed_option(direction: str) -> bool | None:
    """Return the readers' `directed` for one of the directions, or for none."""
    return direction != BOTH if direction else None


def oriented(reading: Reading, direction: str) -> Reading:
    """Return a reading whose arrows point at those who listen.

    The readers' count of the nodes that listen to nobody is left out. Reversing changes it, and pages give their own.
    """
    changes = tuple(change for change in reading.changes if not _ABOUT_SOURCES.match(change))
    if direction == AGAINST:
        return replace(reading, network=reading.network.reversed(), changes=(*changes, _REVERSED))
    return replace(reading, changes=changes)


def example_arrow(network: Network) -> list[str] | None:
    """Return the labels at the tail and the head of an edge that has no reverse, if there is one."""
    tails, heads = network.edges.astype(np.int64).T
    is_mutual = np.isin(tails * network.n_nodes + heads, heads * network.n_nodes + tails)
    one_way = np.flatnonzero(~is_mutual)
    if not one_way.size:
        return None
    first = one_way[np.argmin(tails[one_way])]  # likely to be among the rows that the preview shows
    return [str(network.labels[node]) for node in (tails[first], heads[first])]
