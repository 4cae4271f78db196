"""Finding the column that says which of the listed pairs are edges."""

import re

import numpy as np

from llna.networks.components import component_roots
from llna.networks.files.tables.column_names import TIE, names_an_amount
from llna.networks.files.tables.evidence import TEXT, Column
from llna.networks.files.tables.layout import CUSTOM, Layout
from llna.networks.files.tables.sample import Sample
from llna.networks.files.text.cells import is_unknown

NO = re.compile(r"-?(?:0[0.,]*+|\.0++)(?:e[+-]?0++)?|no?|f|false|nein|nee|non|não", re.IGNORECASE)
_ALL_PAIRS, _MANY_PAIRS = 6, 3  # points for a table that lists pairs whether or not they are edges
_NEARLY_ALL, _MANY = 0.9, 0.7  # the shares of the possible pairs that earn those points
_NEARLY_UNIQUE = 0.95  # the share of the rows that have a pair of their own
_PAIRS_PER_NODE = 1.2  # with fewer, the groups are too small to tell
_ROWS_PER_ZERO = 10  # with fewer zeros, a column is a weight
_MOST_WORDS = 6  # that a tie column has for yes and no


def is_no_edge(cell: str) -> bool:
    """Return whether a tie is 0, no or missing."""
    return bool(NO.fullmatch(cell)) or is_unknown(cell)


def possible_ties(
    sample: Sample, ends: tuple[int, ...], names: list[str], roles: dict[int, str | None]
) -> dict[int | None, float]:
    """Return the points for each tie column, and for None, which takes every row. The likeliest has 0."""
    others = {at: each for at, each in enumerate(sample.columns) if at not in ends and not each.counts_up}
    fitting = {at: each for at, each in others.items() if _may_be_tie(each, roles.get(at), sample.complete)}
    if not fitting or max(ends) >= len(sample.columns):
        return {None: 0}
    all_pairs = _points_for_all_pairs(sample, *(sample.columns[end] for end in ends))
    named = [at for at, each in fitting.items() if roles.get(at) == TIE and (all_pairs or _is_full(each, names[at]))]
    points: dict[int | None, float] = {None: 0}
    for at, column in fitting.items():
        is_flag = any(map(NO.fullmatch, column.values)) and sum(not is_no_edge(value) for value in column.values) == 1
        if at in named or (is_flag and named):
            points[at] = CUSTOM
        elif is_flag or _ROWS_PER_ZERO * sum(map(is_no_edge, column.cells)) > len(column.cells):
            is_alone = is_flag and len(column.cells) > 2 and sum(bool(each.values) for each in others.values()) == 1
            points[at] = min(CUSTOM, all_pairs - (1 if is_alone else 3))  # alone beside the pairs, it is a question
    if named and len(points) > 2 and not all_pairs:
        points[None] = CUSTOM - 1  # several kinds of edge, which may all count
    return {tie: each - max(points.values()) for tie, each in points.items()}


def is_tie_by_rare_zeros(sample: Sample, layout: Layout) -> bool:
    """Return whether the tie is a weight that only might have zeros past the sample. An unknown one is then an edge."""
    names = layout.header or sample.comment_names
    if layout.tie is None or layout.tie >= min(len(names), len(sample.columns)):
        return False
    return names_an_amount(names[layout.tie]) and not any(map(is_no_edge, set(sample.columns[layout.tie].cells)))


def _is_full(column: Column, name: str) -> bool:
    """Return whether every row has a value. Among weights, NA is as an empty cell."""
    return all(column.cells) and not (names_an_amount(name) and any(map(is_unknown, column.values)))


def _may_be_tie(column: Column, role: str | None, is_whole_table: bool) -> bool:
    if role not in (None, TIE) or (column.kind == TEXT and len(column.values) > _MOST_WORDS):
        return False
    if role is None and (column.is_time or column.rises):
        return False
    may_have_rare_zeros = role == TIE and not is_whole_table
    return may_have_rare_zeros or len({is_no_edge(value) for value in set(column.cells)}) == 2


def _points_for_all_pairs(sample: Sample, first: Column, second: Column) -> float:
    """Return points if every pair has one row, within each group of nodes that has any, and fewer if many have."""
    names, numbers = np.unique([first.cells, second.cells], return_inverse=True)
    pairs = np.unique(numbers.reshape(2, -1).T, axis=0).astype(np.int32)
    groups = component_roots(len(names), pairs)
    unordered = len(np.unique(np.sort(pairs), axis=0))
    left, right, both = (np.bincount(groups[np.unique(ends)], minlength=len(names)) for ends in (*pairs.T, pairs))
    possible = min((left * right).sum(), (both * (both - 1)).sum() / 2)
    if unordered < _PAIRS_PER_NODE * len(names) or sample.table.n_lines < _MANY * possible:
        return 0
    share = unordered / possible if sample.complete else sample.table.n_lines / (possible * len(pairs) / unordered)
    if share >= _NEARLY_ALL and len(pairs) >= _NEARLY_UNIQUE * len(first.cells):
        return _ALL_PAIRS
    return _MANY_PAIRS if share >= _MANY else 0
