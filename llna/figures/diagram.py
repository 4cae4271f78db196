"""The rule diagram: born and survive over the density axis, and the densities that one degree can reach."""

from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from llna.figures import theme
from llna.figures.theme import Figure, Trace
from llna.genotype import fair_binomial
from llna.rule import SYMMETRIC, TIES, UNIFORM, AnyRule, Cut, IntervalRule, has_chances, intervals
from llna.rule.base import cut_of
from llna.rule.mixture import shares_of

_ROW_HEIGHT = 0.92
_END_COLOURS = {0: ("white", theme.INK), 0.5: (theme.NEUTRAL, "white"), 1: (theme.INK, "white")}  # fill and rim
_TALLEST_STEM = 0.92
_MOST_TICKS = 12


class _Row(NamedTuple):
    own: int  # the node's state
    event: str
    middle: float
    colour: str


_ROWS = (
    _Row(0, "a dead node is born", 2.53, theme.BORN),
    _Row(1, "a live node survives", 1.54, theme.SURVIVE),
)


def interval_text(r: int, interval: int, cut: str = SYMMETRIC) -> str:
    """Return an interval as the paper writes it. Under its cut, the closed ends face away from the middle.

    >>> [interval_text(3, interval) for interval in range(3)]
    ['[0, 1/3[', '[1/3, 2/3]', ']2/3, 1]']
    """
    left_closed, right_closed = _closed_ends(r, cut, interval, interval)
    return f"{'[' if left_closed else ']'}{_edge(r, interval)}, {_edge(r, interval + 1)}{']' if right_closed else '['}"


def rule_diagram(rule: AnyRule, degree: int, *, picks: bool = True) -> Figure:
    """Draw a rule: each interval is filled as high as its chance. A mixture's rules are stacked, by their shares.

    With `picks`, the figure of a single rule says where its rows lie, for the script that edits it.
    """
    first, traces = rule.parts[0], []
    for row in _ROWS:
        if isinstance(rule, IntervalRule):
            traces += [_cells(rule, row), *([_fill(rule, row)] if has_chances(rule) else []), _ends(rule, row)]
        else:
            traces += _stacked(rule, row)
    traces += _reachable(cut_of(first) if len(rule.parts) == 1 else None, degree)
    r = first.r
    edges = range(r + 1) if r < _MOST_TICKS else [round(r * fifth / 5) for fifth in range(6)]
    x = theme.axis(
        "density ρ of live neighbours",
        (-0.012, 1.012),
        tickvals=[edge / r for edge in edges],
        ticktext=[_edge(r, edge) for edge in edges],
        showgrid=False,
    )
    rows = {"tickvals": [0.5, _ROWS[1].middle, _ROWS[0].middle], "ticktext": [f"k = {degree}", "survive", "born"]}
    y = theme.axis("", (0, 3), showgrid=False, showline=False, ticks="", ticklabelstandoff=5, **rows)
    spans = [(row.middle - _ROW_HEIGHT / 2, row.middle + _ROW_HEIGHT / 2) for row in _ROWS]
    meta = {"rows": spans} if picks and isinstance(rule, IntervalRule) else None
    return theme.figure(traces, x, y, barmode="overlay", showlegend=False, meta=meta)


def _bars(row: _Row, edges: np.ndarray, heights: ArrayLike, bottoms: ArrayLike = 0.0, **marker: Any) -> Trace:
    """Return bars between some densities, whose heights and bottoms are shares of the row."""
    return {
        "type": "bar",
        "x": ((edges[:-1] + edges[1:]) / 2).tolist(),
        "width": np.diff(edges).tolist(),
        "y": theme.plain(np.multiply(heights, _ROW_HEIGHT)),
        "base": theme.plain(row.middle + np.subtract(bottoms, 0.5) * _ROW_HEIGHT),
        "marker": marker,
        "hoverinfo": "skip",
    }


def _cells(rule: IntervalRule, row: _Row) -> Trace:
    chances = rule.chances[row.own].tolist()
    colours = [theme.faded(row.colour, 0.8 if chance == 1 else 0.07) for chance in chances]
    rim = {"color": theme.faded(row.colour, 0.55), "width": 1}
    outcomes = {0: "the node is dead next", 1: row.event}
    texts = [
        f"ρ in {interval_text(rule.r, interval, rule.cut)}: "
        + outcomes.get(chance, f"{row.event} with chance {chance:g}")
        for interval, chance in enumerate(chances)
    ]
    cells = _bars(row, np.arange(rule.r + 1) / rule.r, np.ones(rule.r), color=colours, line=rim)
    return cells | {"hovertext": texts, "hoverinfo": "text"}


def _fill(rule: IntervalRule, row: _Row) -> Trace:
    """Return the chances between 0 and 1. A certain interval has the colour of its cell."""
    return _bars(row, np.arange(rule.r + 1) / rule.r, rule.chances[row.own] % 1, color=theme.faded(row.colour, 0.8))


def _ends(rule: IntervalRule, row: _Row) -> Trace:
    r, is_certain = rule.r, (rule.chances[row.own] == 1).tolist()
    upper_at_tie, has_tie = np.mean(TIES[rule.ties], axis=0)[row.own], cut_of(rule).has_tie
    ends: list[tuple[float, float]] = []  # each with the chance that it belongs to its run of intervals
    for on, members in groupby(range(r), is_certain.__getitem__):
        if on:
            run = list(members)
            left, right = run[0], run[-1] + 1
            left_closed, right_closed = _closed_ends(r, rule.cut, run[0], run[-1])
            ends.append((left / r, upper_at_tie if has_tie and 2 * left == r else left_closed))
            ends.append((right / r, 1 - upper_at_tie if has_tie and 2 * right == r else right_closed))
    dots = theme.markers([x for x, _ in ends], [row.middle] * len(ends), row.colour, size=10)
    dots["marker"] |= {
        "color": [_END_COLOURS[closed][0] for _, closed in ends],
        "line": {"color": [_END_COLOURS[closed][1] for _, closed in ends], "width": 1.5},
    }
    return dots


def _stacked(mixture: AnyRule, row: _Row) -> list[Trace]:
    """Return a frame, and in it a band for each rule, as high as its share and filled by its chances."""
    rim = {"color": theme.faded(row.colour, 0.55), "width": 1}
    traces, bottom = [], 0.0
    for rule, share in shares_of(mixture):
        frame = _bars(row, np.array([0, 1]), [share], bottom, color=theme.faded(row.colour, 0.07), line=rim)
        edges, heights = np.arange(rule.r + 1) / rule.r, share * rule.chances[row.own]
        text = theme.as_text(f"{share:.1%} of the nodes: {theme.rule_name(rule)}")
        traces += [frame | {"hovertext": text, "hoverinfo": "text"}]
        traces += [_bars(row, edges, heights, bottom, color=theme.faded(row.colour, 0.8))]
        bottom += share
    return traces


@lru_cache(maxsize=16)  # the same for all rules of a cut; no figure changes its traces
def _reachable(cut: Cut | None, degree: int) -> list[Trace]:
    densities, weights = np.arange(degree + 1) / degree, fair_binomial(degree)
    heights, gaps = _TALLEST_STEM * weights / weights.max(), np.full(degree + 1, np.nan)

    def verticals(bottoms: np.ndarray, tops: np.ndarray, colour: str, width: float, dash: str) -> Trace:
        ys = np.column_stack((bottoms, tops, gaps)).ravel()
        return theme.line(np.repeat(densities, 3), ys, colour, width=width, dash=dash)

    heads = theme.markers(densities, heights, theme.NEUTRAL, size=7 if degree <= 40 else 4) | {
        "hoverinfo": "text",
        "hovertext": [
            f"{live} of {degree} alive{_place(cut, degree, live) if cut else ''}<br>{weight:.2%} of all neighbourhoods"
            for live, weight in enumerate(weights)
        ],
    }
    guides = verticals(heights, np.full(degree + 1, 3), theme.faded(theme.NEUTRAL, 0.7), 1, "dot")
    return [*([guides] if degree <= 40 else []), verticals(0 * heights, heights, theme.NEUTRAL, 2, "solid"), heads]


def _place(cut: Cut, degree: int, live: int) -> str:
    if cut.has_tie and 2 * live == degree:
        return ": a tie"
    return f": in {interval_text(cut.r, intervals(cut.r, degree, cut.kind)[live], cut.kind)}"


def _closed_ends(r: int, cut: str, first: int, last: int) -> tuple[bool, bool]:
    return (True, last == r - 1) if cut == UNIFORM else (2 * first < r, last >= r // 2)


def _edge(r: int, edge: int) -> str:
    return "0" if edge == 0 else "1" if edge == r else f"{edge}/{r}"
