"""Putting layouts to the user: in words, with their counts, and with the options that choose them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from llna.checks import InputError
from llna.networks.files.draft import Draft
from llna.networks.files.options import NO_TIE
from llna.networks.files.questions import Offer
from llna.networks.files.tables.layout import CLEAR_LEAD, Layout
from llna.networks.network import Network

_MOST_OFFERS = 8
_DESCRIPTIONS = {
    "adjacency-list": "a node and its neighbours on each row",
    "sif": "a node, a relation and its neighbours on each row",
    "edge-index": "an edge in each column",
    "matrix": "an adjacency matrix",
    "two-mode": "a two-mode matrix, whose rows and columns are different nodes",
}
_DOUBTS = {
    "format": "what kind of table this is",
    "columns": "which columns hold the ends of the edges",
    "header": "whether this row is a header",
    "tie": "which column, if any, says that a row is an edge",
}


def doubt_between(offers: list[Offer]) -> str:
    """Return what the offers disagree on."""
    names = {name for offer in offers for name in offer.options}
    return f"it is unclear {', and '.join(doubt for name, doubt in _DOUBTS.items() if name in names)}."


def described(layout: Layout) -> str:
    """Return a layout in words."""
    tie = "" if layout.tie is None else f" where {layout.title(layout.tie)} has a tie"
    return _DESCRIPTIONS.get(layout.format) or f"edges between columns {layout.title(*layout.columns)}{tie}"


def try_layouts(
    layouts: list[Layout], ranked: list[Layout], read: Callable[[Layout, dict[str, Any]], Draft]
) -> tuple[list[Offer], list[InputError]]:
    """Return an offer for each different network that the layouts give, and the errors of those that give none."""
    offers: dict[tuple[bool, int, bytes], Offer] = {}
    errors = []
    for layout in layouts[:_MOST_OFFERS]:
        options = _choosing(layout, ranked)
        if not options:
            continue
        try:
            draft = read(layout, options)
        except InputError as error:
            errors.append(error)
            continue
        network = Network.from_edges(len(draft.labels), draft.edges, directed=False)
        header = {True: ", below a header", False: ", without a header", None: ""}[options.get("header")]
        offer = Offer(described(layout) + header, options, network.n_nodes, network.n_edges)
        # Columns of ids and of names give one network under different labels.
        key = layout.format == "matrix", network.n_nodes, np.sort(network.edges.view(np.int64), axis=0).tobytes()
        offers.setdefault(key, offer)
    return list(offers.values()), errors


def _choosing(layout: Layout, ranked: list[Layout]) -> dict[str, Any]:
    """Return the options that leave a layout without a rival, or none if a better one would still be read."""
    own, chosen = _as_options(layout), {}
    rivals = [each for each in ranked if each.points > layout.points - CLEAR_LEAD]
    if any(each.refusal and each.refusal.field == "delimiter" for each in rivals):
        chosen["delimiter"] = "space"
    has_other_ends = any(each.format == "edge-list" and each.columns != layout.columns for each in rivals)
    for name in ("columns" if has_other_ends and "columns" in own else "format", "header", "tie"):
        agreeing = [each for each in rivals if _as_options(each).get(name) == own.get(name)]
        if name in own and agreeing != rivals:
            chosen[name], rivals = own[name], agreeing
    return (chosen or {"format": layout.format}) if rivals[0] is layout else {}


def _as_options(layout: Layout) -> dict[str, Any]:
    options: dict[str, Any] = {"format": layout.format, "header": layout.header is not None}
    if layout.format == "edge-list":
        options["columns"] = ",".join(str(end + 1) for end in layout.columns)
        options["tie"] = NO_TIE if layout.tie is None else str(layout.tie + 1)
    return options
