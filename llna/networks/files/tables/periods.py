"""Telling the start and end of a period from the ends of an edge, where a table has both."""

import re

from llna.networks.files.tables.column_names import plain
from llna.networks.files.tables.evidence import Column

_BOUND = "(?:from|to|start|end|begin|stop|until|first|last|[12])"
_UNIT = "(?:t|time|date|year|month|week|day|hour|minute|second|period|wave|round|step|frame|age)s?"
_BOUND_OF_PERIOD = re.compile(f"{_BOUND}{_UNIT}|{_UNIT}{_BOUND}")
_NEARLY_UNIQUE = 0.9  # the share of the rows with a value of their own
_CLEAR_ENDS = 5  # points, which only columns with one pool of nodes reach


def period_columns(
    columns: list[Column], names: list[str], points: dict[tuple[int, int], float]
) -> list[tuple[int, int]]:
    """Return the pairs of columns that bound a period. A sorted path looks the same, so others must serve as ends."""
    if len(columns) < 4:
        return []
    periods = []
    for pair in points:
        first, second = (columns[at] for at in pair)
        titles = [plain(names[at]) for at in pair if at < len(names)]
        is_named = len(titles) == 2 and all(map(_BOUND_OF_PERIOD.fullmatch, titles))
        if not is_named and (titles == ["source", "target"] or not _rise_together(first, second)):
            continue
        rivals = {ends: each for ends, each in points.items() if set(ends).isdisjoint(pair)}
        if is_named:
            has_other_ends = any(each > 0 for each in rivals.values())
        else:
            clear = [ends for ends, each in rivals.items() if each >= _CLEAR_ENDS]
            has_other_ends = any(
                _are_better_ends(columns[a], columns[b], _count_nodes(first, second)) for a, b in clear
            )
        if has_other_ends:
            periods.append(pair)
    return periods


def _rise_together(first: Column, second: Column) -> bool:
    """Return whether both rise with next to no repeats, so that as ends they would give only paths."""
    if not all(each.rises and len(each.values) >= _NEARLY_UNIQUE * len(each.cells) for each in (first, second)):
        return False
    return all(start <= end for start, end in zip(first.numbers, second.numbers, strict=False))


def _are_better_ends(first: Column, second: Column, nodes_of_paths: int) -> bool:
    """Return whether two columns are neither the groups of those nodes, which give loops, nor their other names."""
    has_loops = any(a == b for a, b in zip(first.cells, second.cells, strict=True))
    return not has_loops and _count_nodes(first, second) < nodes_of_paths


def _count_nodes(first: Column, second: Column) -> int:
    return len(first.values.keys() | second.values.keys())
