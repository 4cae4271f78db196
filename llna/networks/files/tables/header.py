"""Whether the first row above columns of nodes is a header."""

import re
from collections.abc import Sequence

from llna.networks.files.tables.column_names import KEY, LETTER_PAIRS, certain_ends, named_ends, role
from llna.networks.files.tables.evidence import TEXT, Column, kind_of
from llna.networks.files.tables.sample import Sample
from llna.networks.files.text.cells import count_or_none, is_error_cell, is_missing, is_number


def possible_headers(sample: Sample, node_columns: Sequence[int], option: bool | None) -> list[list[str] | None]:
    """Return the first row if it may be a header, and None if it may be data. Both means that nothing tells."""
    verdict = _is_header(sample, node_columns) if option is None else option
    return [sample.first, None] if verdict is None else [sample.first if verdict else None]


def _is_header(sample: Sample, node_columns: Sequence[int]) -> bool | None:
    first, rows = sample.first, [row for row in sample.below if row != sample.first]
    if certain_ends(first) or not rows:  # alone, two names may be an edge
        return bool(certain_ends(first) or (len(first) > 2 and (named_ends(first) or KEY in map(role, first))))
    names = [first[at] for at in node_columns if at < len(first) and first[at]]
    nodes = {row[at] for row in rows for at in node_columns if at < len(row)} - {""}
    beside = [pair for pair in zip(first, sample.columns, strict=False) if pair[0]]
    if _counts_the_rest(sample, nodes):
        return None
    if first == ["", *map(str, range(len(first) - 1))]:  # what pandas calls columns without names
        return True
    is_unlike = nodes.isdisjoint("012") or any(column.kind != kind_of(cell) for cell, column in beside)
    if is_unlike and first == list(map(str, range(len(first)))):
        return None
    if named_ends(first, rows):
        return True
    if not nodes.isdisjoint(names) or any(map(is_error_cell, names)):
        return False
    above_numbers = [cell for cell, column in beside if column.kind != TEXT and not is_missing(cell)]
    are_words = above_numbers and all(kind_of(cell) == TEXT for cell in above_numbers + names)
    if (are_words and (len(rows) > 1 or len(above_numbers) > 1 or any(map(role, first)))) or all(map(role, names)):
        return True
    fits = any(kind_of(cell) == column.kind != TEXT for cell, column in beside if cell not in names)
    fits = fits or any(column.values[cell] > 1 or cell.startswith("{") for cell, column in beside)
    if fits or _look_alike(names, nodes) or any(map(sample.recurs, names)):
        return False
    is_foreign = len(rows) > 3 and all(column.forms.isdisjoint(Column([cell]).forms) for cell, column in beside)
    return True if is_foreign and not any(map(is_number, names)) else None


def _counts_the_rest(sample: Sample, nodes: set[str]) -> bool:
    """Return whether the first row reads as "nodes edges", or as Matrix Market's "nodes nodes edges"."""
    counts = [count_or_none(cell) or 0 for cell in sample.first[:4] if cell]
    if len(counts) not in (2, 3) or counts[0] != counts[-2] or not 3 <= counts[-1] <= 2 * sample.table.n_lines:
        return False
    if not all(0 <= (count_or_none(node) or 0) <= counts[0] and node.isdigit() for node in nodes):
        return False
    return len(sample.first) < sample.width or counts[-1] == sample.n_rows - 1


def _look_alike(names: list[str], nodes: set[str]) -> bool:
    if tuple(name.lower() for name in names) in LETTER_PAIRS:
        return False
    if any(map(is_number, names)):
        return any(map(is_number, nodes)) and (all(map(is_number, names)) or not all(map(is_number, nodes)))
    if {re.sub("[0-9]+", "0", name) for name in names} <= {re.sub("[0-9]+", "0", node) for node in nodes}:
        return True
    return len({(len(name), name.isupper()) for name in [*names, *nodes]}) == 1 and len(names[0]) <= 3  # AMS, BRU
