"""Matrix Market, sparse or dense.

SciPy's reader is not used: it allocates what a header declares, and refuses the single % that many banners have.
"""

import math
import re
from array import array
from collections.abc import Iterator

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.draft import BOTH_WAYS, Draft, Source, draft_of_entries, numbered_labels
from llna.networks.files.text.cells import count_or_none, entry_kind
from llna.networks.files.text.lines import filled_lines
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import broken, counted

_BANNER = re.compile(r"%++ *+matrix ?market\s++(.*)", re.IGNORECASE)
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")

Lines = Iterator[tuple[int, list[str]]]
Entries = Iterator[tuple[int, int, float | None]]  # row, column and weight, which is None for a zero


def read_matrix_market(source: Source) -> Draft:
    """Read a square Matrix Market matrix. Every entry that is not zero is an edge."""
    text_lines = filled_lines(source.text)
    dense, symmetry = _read_banner(text_lines, source.changes)
    lines = ((number, line.split(None, 5)) for number, line in text_lines if line[0] not in "%#")
    size_line, n_nodes, declared = _read_size(lines, dense, symmetry)
    source.limits.check_nodes(n_nodes, "declares")
    if not dense:
        source.limits.check_edges(declared, "declares")
    ends, weights, found = array("q"), array("d"), 0
    for row, column, weight in _dense_entries(lines, n_nodes, symmetry) if dense else _sparse_entries(lines, n_nodes):
        found += 1
        if found > declared:
            break
        if weight is not None:
            ends.extend((row, column))
            weights.append(weight)
            if dense:
                source.limits.check_edges(len(weights))
    if found != declared:
        actual = "more follow." if found > declared else f"the file has {found:,}. Is it cut short?"
        raise broken(size_line, f"the size is given as {counted(declared, 'entry', 'entries')}, but {actual}")
    zeros = found - len(weights)
    if zeros and not dense:
        source.changes.append(f"Read {counted(zeros, 'entry', 'entries')} with the value 0 as no edge.")
    labels, entries = numbered_labels(n_nodes), np.asarray(ends).reshape(-1, 2)
    values = np.asarray(weights)
    if symmetry == "general":  # only then is each edge stored twice
        return draft_of_entries(labels, entries, values)
    if symmetry == "skew-symmetric" and source.options.min_weight is not None:  # the way back has the other sign
        return draft_of_entries(labels, np.concatenate((entries, entries[:, ::-1])), np.concatenate((values, -values)))
    return Draft(labels, entries, BOTH_WAYS, values, is_matrix=True)


def _read_banner(lines: Iterator[tuple[int, str]], changes: list[str]) -> tuple[bool, str]:
    for skipped, (number, line) in enumerate(lines):
        if banner := _BANNER.match(line):
            words = banner[1].lower().split(None, 5)
            if words[:2] not in (["matrix", "coordinate"], ["matrix", "array"]):
                raise broken(number, "the banner must go on with 'matrix coordinate' or 'matrix array'.")
            if skipped:
                changes.append(f"Skipped {counted(skipped, 'title line')} above the banner.")
            return words[1] == "array", next((word for word in words if word in _SYMMETRIES), "general")
    raise InputError("The file has no %%MatrixMarket banner. Add one, or check the format option.", "format")


def _read_size(lines: Lines, dense: bool, symmetry: str) -> tuple[int, int, int]:
    number, words = next(lines, (0, []))
    if not number:
        raise InputError("The Matrix Market file ends before its size line.", "file")
    sizes = [count for count in map(count_or_none, words) if count is not None]
    if not len(sizes) == len(words) == (2 if dense else 3):
        needed = "rows and columns" if dense else "rows, columns and entries"
        raise broken(number, f"the size line must give the numbers of {needed}, not {shown(' '.join(words))}.")
    n_nodes = sizes[0]
    if sizes[1] != n_nodes:
        raise broken(number, f"the matrix is {sizes[0]:,} × {sizes[1]:,}, and an adjacency matrix must be square.")
    if not dense:
        return number, n_nodes, sizes[2]
    triangle = n_nodes * (n_nodes + 1) // 2
    return number, n_nodes, {"general": n_nodes**2, "skew-symmetric": triangle - n_nodes}.get(symmetry, triangle)


def _sparse_entries(lines: Lines, n_nodes: int) -> Entries:
    for number, words in lines:
        if not 2 <= len(words) <= 4:
            raise broken(number, f"an entry is a row, a column and perhaps a value, not {shown(' '.join(words))}.")
        row, column = count_or_none(words[0]) or 0, count_or_none(words[1]) or 0
        if not (1 <= row <= n_nodes and 1 <= column <= n_nodes):
            raise broken(number, f"rows and columns run from 1 to {n_nodes:,}, not {shown(' '.join(words[:2]))}.")
        yield row - 1, column - 1, _weight(words[2:], number) if len(words) > 2 else math.nan


def _dense_entries(lines: Lines, n_nodes: int, symmetry: str) -> Entries:
    # Columns come one after another, and a symmetric matrix starts each at the diagonal, or just below.
    below = int(symmetry == "skew-symmetric")
    row, column = below, 0
    for number, words in lines:
        if len(words) > 2:
            raise broken(number, "a Matrix Market array has one value a line.")
        yield row, column, _weight(words, number)
        row += 1
        if row >= n_nodes:
            column += 1
            row = 0 if symmetry == "general" else column + below


def _weight(parts: list[str], number: int) -> float | None:
    """Return a value, or None if it is zero. A complex one counts by its size."""
    kinds = [entry_kind(part) for part in parts]
    if None in kinds:
        raise broken(number, f"{shown(' '.join(parts))} is not a number.")
    if any(kinds[1:]):
        return math.hypot(*map(weight_of, parts))
    return weight_of(parts[0]) if kinds[0] else None
