"""The ways in which a table could list edges, or be a table of nodes."""

import itertools
from collections.abc import Iterator

from llna.checks import InputError, shown
from llna.networks.files.options import NO_TIE, Options
from llna.networks.files.questions import NodeTableError
from llna.networks.files.tables.column_names import (
    KEY,
    LETTER_PAIRS,
    certain_ends,
    named_ends,
    nomination_columns,
    role,
)
from llna.networks.files.tables.evidence import TEXT, WHOLE, points_as_ends
from llna.networks.files.tables.header import possible_headers
from llna.networks.files.tables.layout import CLEAR_LEAD, CUSTOM, Layout
from llna.networks.files.tables.periods import period_columns
from llna.networks.files.tables.sample import Sample
from llna.networks.files.tables.splitting import SPACE
from llna.networks.files.tables.ties import possible_ties
from llna.networks.files.text.cells import count_or_none
from llna.networks.files.wording import broken, counted

_Points = dict[tuple[int, ...], float]  # for each pair of columns
_COMPARED_COLUMNS, _KEPT_PAIRS = 24, 8
_NAMED, _MISNAMED = 5, 4  # points for names like ego and alter, and against each name like time
_NO_ENDS = "no two columns clearly hold a source and a target."
_MANY_WORDS = "rows have more than two words, so names may contain spaces. Put such names in quotes."
_NODE_TABLE_SIGN = 2  # points for each sign of a table of nodes
_ROWS_PER_POINT = 4  # a column that never repeats says more, the longer it is


def edge_layouts(sample: Sample, options: Options) -> Iterator[Layout]:
    """Yield the likeliest pairs of ends, with the headers and ties that each allows, and what they have to beat."""
    names, columns = _names(sample, options), sample.columns
    roles = {at: role(name) for at, name in enumerate(names[: len(columns)]) if columns[at].values[name] < 2}
    first = int(len(columns) > 2 and names[:1] == [""] and columns[0].kind == WHOLE)  # after pandas' row numbers
    if options.columns:
        weighed = {tuple(_column(each, names, sample, "columns") for each in options.columns): 0.0}
    else:
        weighed, best_ends = _weighed_ends(sample, names, roles, first)
        key_points = 0
        if roles.get(first) == KEY:
            key_points = CUSTOM
            if sum(map(bool, roles.values())) > 1:  # id, name, age
                key_points += _NODE_TABLE_SIGN
        yield from _without_edges(sample, options, first, key_points - max(best_ends, 0))
    is_by_name = any(each and not each.isdigit() and each != NO_TIE for each in (*(options.columns or ()), options.tie))
    option = True if is_by_name and options.header is None and names is not sample.comment_names else options.header
    for ends in sorted(weighed, key=weighed.__getitem__, reverse=True)[:_KEPT_PAIRS]:
        chosen_tie = _column(options.tie, names, sample, "tie") if options.tie not in (None, NO_TIE) else None
        ties = {chosen_tie: 0.0} if options.tie else possible_ties(sample, ends, names, roles)
        for header, tie in itertools.product(possible_headers(sample, ends, option), ties):
            header = names if names[1:] == header else header
            yield Layout("edge-list", weighed[ends] + ties[tie], sample.top + bool(header), header, ends, tie=tie)


def _names(sample: Sample, options: Options) -> list[str]:
    """Return what may be the columns' names. R writes none above its row names."""
    first, columns = sample.first, sample.columns
    if options.header is False or (sample.comment_names and options.header is None and not certain_ends(first)):
        return sample.comment_names
    is_short = 1 < len(first) == len(columns) - 1 and columns[0].is_unique
    return ["", *first] if is_short and points_as_ends(*columns[1:3]) >= points_as_ends(*columns[:2]) else first


def _weighed_ends(sample: Sample, names: list[str], roles: dict[int, str | None], first: int) -> tuple[_Points, float]:
    """Return the points of each pair of columns, and the most that any has without help from its place or names."""
    columns = sample.columns
    named = [ends for ends in named_ends(names, sample.below) if max(ends) < len(columns)]
    others = itertools.combinations(range(first, min(len(columns), _COMPARED_COLUMNS)), 2)
    pairs = [*named, *(ends for ends in others if ends not in named and ends[::-1] not in named)]
    by_values = {(a, b): points_as_ends(columns[a], columns[b]) for a, b in pairs} or {(0, 1): 0}
    points: _Points = dict(by_values.items())
    no_ends = {at for at, each in roles.items() if each not in (None, KEY)} | {*nomination_columns(names)}
    usual = (first, first + 1) if (first, first + 1) in points else (first + 1, first)
    if len(points) == 1 and sum(each.kind not in (TEXT, WHOLE) for each in columns[first:]) != 1:
        points[usual] = max(points[usual], 0)  # with no other columns, doubts lead nowhere
    elif points[usual] > CUSTOM + 1:  # other values may cast doubt on two good columns, but not overrule them
        points[usual] = max(points[usual], max(points.values()) - CUSTOM - 1)
    points[usual] += CUSTOM
    for ends in points:
        spelled = tuple(names[end].lower() for end in ends if end < len(names))
        if ends in named or tuple(sorted(spelled)) in LETTER_PAIRS[1:]:
            bonus = 0
            if spelled == ("source", "target"):
                bonus = 2 * CLEAR_LEAD
            elif [ends] == named[:1]:
                bonus = CLEAR_LEAD
            points[ends] += _NAMED + bonus
        else:
            points[ends] -= _MISNAMED * len(no_ends.intersection(ends))
    for ends in period_columns(columns, names, by_values):
        points[ends] = -CUSTOM
    return points, max(min(each, points[ends]) for ends, each in by_values.items())


def _without_edges(sample: Sample, options: Options, at: int, lead: float) -> Iterator[Layout]:
    """Yield that nothing is known, and a table of nodes, whose first column never repeats."""
    line = sample.line
    key, *others = sample.columns[at:]
    words = [each for each in sample.columns[:3] if each.kind == TEXT and not each.cells[-1].startswith("{")]
    if len(words) == 3 and sample.table.delimiter == SPACE and not options.delimiter:
        yield Layout("none", CUSTOM + CLEAR_LEAD, refusal=broken(line, _MANY_WORDS, "delimiter"))
    yield Layout("none", 0, refusal=broken(line, _NO_ENDS, "columns"))
    if key.is_unique and len(key.cells) > 1 and any(len(other.values) > 1 for other in others):
        points = 0.0
        if len(others) > 1 or not others[0].is_unique:
            points += min(_NODE_TABLE_SIGN, len(key.cells) / _ROWS_PER_POINT)
        if key.counts_up:
            points += _NODE_TABLE_SIGN
        points += lead + _NODE_TABLE_SIGN if key.forms.isdisjoint(others[0].forms) else lead
        start = sample.lines[sample.top + (possible_headers(sample, [at], options.header)[0] is not None)]
        message = f"Line {line:,}: this looks like a table of nodes. Column {at + 1} never repeats, and {_NO_ENDS}"
        refusal = NodeTableError(message, lambda: [n for rows in sample.table.blocks(start) for n in rows.column(at)])
        yield Layout("none", points, sample.top, refusal=refusal)


def _column(chosen: str, names: list[str], sample: Sample, field: str) -> int:
    width = max(sample.width, len(sample.first))
    folded = [name.casefold() for name in names]
    number = count_or_none(chosen) or 0
    if 1 <= number <= width:
        return number - 1
    if chosen.casefold() in folded:
        return folded.index(chosen.casefold())
    known = f": {shown(', '.join(names))}" if names else ""
    raise InputError(f"There is no column {shown(chosen)}. The file has {counted(width, 'column')}{known}.", field)
