"""The ways in which a row could hold several edges: adjacency and nomination lists, SIF, and two rows of ends."""

import re
from collections.abc import Iterator
from dataclasses import replace

from llna.networks.files.options import Options
from llna.networks.files.tables.column_names import nomination_columns
from llna.networks.files.tables.evidence import FRACTION, TEXT, Column, points_as_ends
from llna.networks.files.tables.header import possible_headers
from llna.networks.files.tables.layout import CUSTOM, UNFIT, Layout
from llna.networks.files.tables.pairs import is_nobody, node_and_neighbours
from llna.networks.files.tables.sample import Sample
from llna.networks.files.tables.splitting import SPACE
from llna.networks.files.tables.ties import NO, is_no_edge
from llna.networks.files.text.cells import is_number, is_unknown

_RELATION = re.compile(
    r"""p[pdrm]|rc|cr|gl|mp|[-=<>|→]++|activation|inhibition|repression|in-complex-with
    | (?:interacts|binds|controls|(?:in|de)?activates|inhibits|represses|induces|(?:up|down)?-?regulates).*""",
    re.IGNORECASE | re.VERBOSE,
)
_STRONG = 2 * CUSTOM  # for what edge lists lack: nominations by name, ragged rows, every edge from both ends
_MANY_LENGTHS = 5  # more than a few optional columns would give

# Points for an adjacency list
_COLONS = 8  # every row starts as "node: "
_ALL_HAVE_ROWS, _SOME_LACK_ROWS = 1.5, -1  # of the neighbours
# Points against it, in full where all rows or values show the fault
_SECOND_ROWS = 40
_NODE_TWICE = 30
_EACH_NODE_TWICE, _MOST_FOR_NODES_TWICE = 2, 6  # besides, as a few such rows in many are a sign too
_UNLIKE_NEIGHBOURS, _UNVARIED_NEIGHBOURS, _NEIGHBOURS_WITHOUT_ROWS = 14, 6, 9  # in the further columns
# Points for SIF
_KNOWN_RELATIONS, _RAGGED_ROWS = 3, 5


def list_layouts(sample: Sample, options: Options) -> Iterator[Layout]:
    """Yield each kind of list."""
    first, top = sample.first, sample.top
    forms = Column([cell for row in [first, *sample.below[:200]] for cell in row]).forms
    while top and Column(sample.rows[top - 1]).forms <= forms:  # a lone node passes for a title
        top -= 1
    for header in possible_headers(sample, range(min(len(first), 50)), options.header):
        nominations = nomination_columns(header or [])
        layout = Layout("adjacency-list", 0, sample.top + 1 if header else top, header, nominations)
        layout = replace(layout, label=_owner_column(sample, nominations) if nominations else 0)
        points = _list_points(sample, layout)
        yield replace(layout, points=points + _STRONG if nominations else points)
    layout = Layout("sif", 0, sample.top + 1, first, label=0) if options.header else Layout("sif", 0, top, label=0)
    yield replace(layout, points=_sif_points(sample, layout))
    rows = [Column(row) for row in sample.rows[top : top + 3]]
    fits = len(rows) == 2 and len(rows[0].cells) == len(rows[1].cells) > 4 and rows[0].forms == rows[1].forms
    yield Layout("edge-index", 2 * CUSTOM + points_as_ends(*rows) if fits else UNFIT, top)


def _owner_column(sample: Sample, nominations: tuple[int, ...]) -> int:
    """Return the column that says who nominates: it has many values, and the nominees are among them."""
    nominees = {row[at] for row in sample.below for at in nominations if at < len(row)}
    others = {at: column.values for at, column in enumerate(sample.columns) if at not in nominations}
    return max(others, key=lambda at: len(nominees.intersection(others[at])) + len(others[at]), default=0)


def _list_points(sample: Sample, layout: Layout) -> float:
    lists = [node_and_neighbours(row, layout) for row in sample.rows[layout.start :]]
    nodes = {node for node, _ in lists}
    lists = [(node, [n for n in others if n in nodes or not is_nobody(n, nodes, layout)]) for node, others in lists]
    pairs = {(node, other) for node, others in lists for other in others}
    owners = Column([node for node, others in lists if others])
    firsts = Column([others[0] for _, others in lists if others])
    further = Column([other for _, others in lists for other in others[1:]])
    all_have_rows = all(pair[1] in nodes for pair in pairs)
    lengths = len({len(others) for _, others in lists})
    has_colons = all(f"{row[0]} ".find(": ") > 0 for row in sample.rows[layout.start :])
    if not pairs or not (further.cells or has_colons or (lengths > 1 and all_have_rows and len(lists) > 3)):
        return UNFIT
    points = CUSTOM + max(0, points_as_ends(owners, firsts))
    if has_colons:
        points += _COLONS
    points += _ALL_HAVE_ROWS if all_have_rows else _SOME_LACK_ROWS
    is_mutual = len(pairs) > 5 and pairs == {pair[::-1] for pair in pairs}
    shape_points = 0
    if lengths > 1:
        shape_points += _STRONG
    if is_mutual:
        shape_points += _STRONG
    if lengths > _MANY_LENGTHS:
        shape_points += CUSTOM
    if len(lists) < 3:
        shape_points -= CUSTOM
    points += shape_points
    # A node has one row, and no row has a node twice.
    twice = sum(len({node, *others}) <= len(others) for node, others in lists)
    points -= (
        _SECOND_ROWS * (1 - len(nodes) / len(lists))
        + _NODE_TWICE * twice / len(lists)
        + min(_EACH_NODE_TWICE * twice, _MOST_FOR_NODES_TWICE)
    )
    if not further.cells:
        return points
    if not owners.kind == firsts.kind == further.kind or further.forms.isdisjoint(owners.forms):
        return points - _UNLIKE_NEIGHBOURS
    # Unlike weights and types, further neighbours are as varied as the first, and as often have a row.
    points -= _UNVARIED_NEIGHBOURS * max(0, 1 - 2 * len(further.values) / min(len(further.cells), len(firsts.values)))
    if further.kind == TEXT:
        return points
    rowless_further, rowless_firsts = (len(each.values.keys() - nodes) / len(each.values) for each in (further, firsts))
    return points - _NEIGHBOURS_WITHOUT_ROWS * max(0, rowless_further - rowless_firsts)


def _sif_points(sample: Sample, layout: Layout) -> float:
    rows = sample.rows[layout.start :]
    lists = [node_and_neighbours(row, layout) for row in rows]
    sources = Column([node for node, others in lists for _ in others])
    targets = Column([other for _, others in lists for other in others])
    relations = Column([row[1] for row in rows if any(row[1:])])
    is_known = all(map(_RELATION.fullmatch, relations.values))
    is_ragged = len({len(others) for _, others in lists}) > 1
    # With equal rows and other words, it is an edge list, which may have a header, a tie and further columns.
    is_bare = sample.width == 3 and relations.values["".join(sample.first[1:2])] > 1
    fits = is_known or (3 * len(relations.values) <= len(rows) and (is_ragged or is_bare))
    if sample.table.delimiter == SPACE and not fits:
        fits = (is_ragged or sample.width == 3) and _are_verbs(relations, sources, targets)
    fits = fits and relations.kind == TEXT and not any(map(is_no_edge, relations.values))
    if sample.table.delimiter in (SPACE, "\t") and _are_weights(relations, sources, targets):
        fits = is_ragged or (sample.width == 3 and not any(map(NO.fullmatch, relations.values)))  # 0 may be a tie
    are_nodes = not relations.values.keys().isdisjoint([*sources.values, *targets.values])
    if not (fits and sources.cells and sources.kind == targets.kind) or are_nodes:
        return UNFIT
    points = points_as_ends(sources, targets) + CUSTOM
    if is_known:
        points += _KNOWN_RELATIONS
    if is_ragged:
        points += _RAGGED_ROWS
    return points


def _are_verbs(relations: Column, sources: Column, targets: Column) -> bool:
    """Return whether small words stand between names of another form, which come from one pool."""
    are_unlike = relations.forms.isdisjoint(sources.forms | targets.forms)
    return are_unlike and all(map(str.islower, relations.values)) and _share_nodes(sources, targets)


def _are_weights(relations: Column, sources: Column, targets: Column) -> bool:
    """Return whether numbers that are no nodes and no times stand between names from one pool."""
    known = [value for value in relations.values if not is_unknown(value)]
    if not known or not all(map(is_number, known)) or relations.is_time:
        return False
    are_unlike = sources.kind == TEXT or relations.kind == FRACTION != sources.kind
    return are_unlike and (relations.kind == FRACTION or _share_nodes(sources, targets))


def _share_nodes(sources: Column, targets: Column) -> bool:
    return not sources.values.keys().isdisjoint(targets.values)
