"""A draft's directions and weights: which edges the options take, and what is said of the rest."""

from dataclasses import replace

import numpy as np

from llna.checks import InputError
from llna.networks.files.draft import ARROW, BOTH_WAYS, Draft, Pairs, Source
from llna.networks.files.wording import Assumed, counted
from llna.networks.losses import Weights, almost_complete, count_one_way, heavy_enough, lost_directions, lost_weights


def with_chosen_edges(draft: Draft, source: Source) -> Draft:
    """Return the edges that `directed` and `min_weight` take. The glimpse gets what the file has, whatever those."""
    options, glimpse = source.options, source.glimpse
    glimpse.weights = _known_weights(draft)
    is_undirected = np.all(draft.ways == BOTH_WAYS)
    one_way, both_ways = (0, 0) if is_undirected else count_one_way(_arcs(draft))
    looks_directed = bool(both_ways or np.any(draft.ways == ARROW))
    glimpse.one_way = one_way if looks_directed else 0
    glimpse.can_be_directed = one_way > 0

    chosen = draft if options.min_weight is None else _without_light_edges(draft, options.min_weight, source)
    if not options.directed:
        may_surprise = looks_directed and options.directed is None
        counts = count_one_way(_arcs(chosen)) if may_surprise and chosen is not draft else (one_way, both_ways)
        _note_directions(chosen, source, lost_directions(*counts, is_declared=True) if may_surprise else [])
    if options.min_weight is None:
        _note_weights(draft, source)
    return Draft(draft.labels, _arcs(chosen), ARROW) if options.directed else chosen


def _arcs(draft: Draft) -> Pairs:
    """Return the edges as arrows, of which an undirected edge has two."""
    is_two_way = draft.ways == BOTH_WAYS
    if not np.any(is_two_way):
        return draft.edges
    return np.concatenate((draft.edges, draft.edges[is_two_way & ~_are_loops(draft), ::-1]))


def _are_loops(draft: Draft) -> np.ndarray:
    return draft.edges[:, 0] == draft.edges[:, 1]


def _known_weights(draft: Draft) -> Weights | None:
    """Return the weights that there are. Those of loops, as on a matrix's diagonal, never count."""
    if draft.weights is None:
        return None
    known = draft.weights[~np.isnan(draft.weights) & ~_are_loops(draft)]
    return known if known.size else None


def _without_light_edges(draft: Draft, min_weight: float, source: Source) -> Draft:
    try:
        kept = heavy_enough(draft.weights, min_weight)
    except InputError as error:
        if source.glimpse.format != "edge-list":
            raise
        raise InputError(f"{error} If a column holds them, set the tie option to it.", error.field) from None
    light = int((~kept & ~_are_loops(draft)).sum())
    unknown = 0 if draft.weights is None else int(np.isnan(draft.weights).sum())
    if light:
        source.changes.append(f"Left out {counted(light, 'edge')} of weight below {min_weight:g}.")
    if unknown:
        source.changes.append(f"Kept {counted(unknown, 'edge')} of unknown weight.")
    return replace(draft, edges=draft.edges[kept], ways=np.broadcast_to(draft.ways, kept.shape)[kept], weights=None)


def _note_directions(draft: Draft, source: Source, lost: list[str]) -> None:
    arrows = int(np.broadcast_to(draft.ways == ARROW, len(draft.edges)).sum())
    if lost:
        source.changes.extend(map(Assumed, lost))
    elif arrows:
        source.changes.append(f"Ignored the direction of {counted(arrows, 'edge')}.")


def _note_weights(draft: Draft, source: Source) -> None:
    weights, changes = source.glimpse.weights, source.changes
    if draft.is_matrix:
        changes.extend(map(Assumed, almost_complete(len(draft.labels), draft.edges)))
    # A table's reader may have said already that it kept edges of weight 0, and why.
    lost = [each for each in lost_weights(weights) if not any(said.startswith(each[:-1]) for said in changes)]
    if lost:
        changes.append(Assumed(" ".join(lost)))
    elif weights is not None and weights[0] != 1:
        changes.append(f"Ignored the weight of {counted(len(weights), 'edge')}.")
