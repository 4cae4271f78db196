"""The ways in which a table could be a matrix: with or without labels across and down, of one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from llna.networks.files.options import Options
from llna.networks.files.tables.column_names import TOTAL
from llna.networks.files.tables.layout import CUSTOM, UNFIT, Layout
from llna.networks.files.tables.matrix import label_key, only_counts
from llna.networks.files.tables.sample import Sample
from llna.networks.files.text.cells import OTHER_NUMBER, ZERO, entry_kind, is_missing, is_number, is_whole

_WIDEST_EDGE_LIST = 4  # of bare numbers, as KONECT's: two ends, a weight and a time
_CORNER = 60  # the rows and columns that are looked at
_BINARY, _SAME_NAMES, _MISPLACED = 11, 14, 10  # for 0 and 1, for one set of labels, against labels read as entries

# Points for a matrix
_SAME_NUMBERS = 5  # as labels across and down
_MOST_FOR_SQUARE = 20
_ONE_ROW_OFF = 8  # from a wide square
_SINGLE_EDGE = 6  # two by two, with an empty diagonal and a weight
_MANY_ZEROS = 7
# Points against it
_NO_ENTRIES = 30  # if no cell is one
_SPARE_COLUMNS, _TWO_COLUMNS, _NO_ZEROS = 6, 6, 6
_OTHER_NAMES = 4  # across than down, for one mode
_REPEATED_NUMBERS, _REPEATED_NAMES, _LABELS_LIKE_ENTRIES = 30, 15, 3
# Points for and against two modes
_BLANK_CORNER, _NUMBERED_COLUMNS = 2, 3  # the latter for event1, event2, ...
_USUAL_WIDTH = 5  # each column more is a point for two modes, and each fewer a point against
_SECOND_CHOICE, _ONE_SET_OF_NAMES = 0.5, 10


def matrix_layouts(sample: Sample, options: Options) -> Iterator[Layout]:
    """Yield each place for the labels."""
    headers = (False, True) if options.header is None else [options.header]
    may_be_square = sample.complete or sample.table.n_lines < 3 * sample.width + 100
    for has_header, has_labels in product(headers, (False, True)):
        start, header = sample.top + has_header, _header(sample) if has_header else None
        if rows := [row for row in sample.rows[start : start + _CORNER] if len(row) == sample.width]:
            n_rows = (sample.n_rows if may_be_square else sample.table.n_lines) - has_header
            label, columns = _columns(header, rows, has_labels, n_rows)
            yield from _weighed(Layout("matrix", UNFIT, start, header, columns, label), rows, n_rows)


def _header(sample: Sample) -> list[str]:
    """Return a name for each column. R and aligned text leave out the cell above the row labels."""
    is_short = len(sample.first) == sample.width - 1 and any(row[-1] for row in sample.below)
    names = ["", *sample.first] if is_short else sample.first
    return (names + [""] * sample.width)[: sample.width]


def _columns(
    header: list[str] | None, rows: list[list[str]], has_labels: bool, n_rows: int
) -> tuple[int | None, tuple[int, ...]]:
    """Return the column of the labels, and those of the entries. Under a header, others may hold text."""
    used = len(rows[0])
    while used > 1 and not (header and header[used - 1]) and not any(row[used - 1] for row in rows):
        if not header and used == n_rows + has_labels:
            break  # the last node has no edges, and zeros are left blank
        used -= 1
    texts = [at for at in range(used) if header and 2 * sum(not _is_entry(row[at]) for row in rows) > len(rows)]
    label = next((at for at in texts[:10] if header and rows[0][at] in header), 0) if has_labels else None
    return label, tuple(at for at in range(used) if at != label and not (has_labels and at in texts))


def _weighed(layout: Layout, rows: list[list[str]], n_rows: int) -> Iterator[Layout]:
    """Yield a layout as a matrix of one mode, and of two."""
    header, label, size = layout.header, layout.label, len(layout.columns)
    entries = [[row[at] for at in layout.columns[:_CORNER]] for row in rows]
    across = [header[at] for at in layout.columns] if header else []
    down, corner = ([], None) if label is None else ([row[label] for row in rows], header[label] if header else None)
    cells = [cell for row in entries for cell in row]
    is_wide = size > _WIDEST_EDGE_LIST
    if size < 2 or n_rows < 2:
        yield from (layout, replace(layout, format="two-mode"))
        return
    values = _value_points(entries[:-1] if len(rows) > 2 and TOTAL.fullmatch(rows[-1][0]) else entries)
    points = values - _NO_ENTRIES * (1 - sum(map(_is_entry, cells)) / len(cells))
    if len(rows[0]) - size > 2:
        points -= _SPARE_COLUMNS
    points -= sum(_label_cost(each, corner is not None and not is_number(corner)) for each in (across, down) if each)
    top_left = across[0] if across else entries[0][0]  # which is blank only above labels, or on a blank diagonal
    starts_with_words = sum(not _is_entry(cell) for cell in entries[0]) > bool(across and down)
    if starts_with_words or (not down and not top_left and all(entries[-1])):
        points -= _MISPLACED
    keys = set(map(label_key, across))
    match = 2 * sum(label_key(name) in keys for name in down) > min(max(size, n_rows), _CORNER)
    if match and corner and is_number(corner):  # a symmetric matrix also starts the same across and down
        if values >= _BINARY or only_counts(across):
            points += _SAME_NUMBERS
    elif match and (is_wide or not only_counts(across)):  # pandas numbers the rows and columns of an edge list too
        points += _SAME_NAMES
    if n_rows == size:
        one_mode = points + (min(2 * size, _MOST_FOR_SQUARE) if is_wide else size)
        two_mode = one_mode if across and down and not (match or only_counts(across) or only_counts(down)) else UNFIT
    elif across and down and not match:
        one_mode, two_mode = points - _OTHER_NAMES, points
        if corner == "":
            two_mode += _BLANK_CORNER
        if len({re.sub(r"\d+", "", name) for name in across}) == 1:
            two_mode += _NUMBERED_COLUMNS
        two_mode += min(size - _USUAL_WIDTH, CUSTOM)
    else:  # a matrix that has lost or gained rows must be refused as one, and not pass for an edge list
        one_mode = points
        if is_wide and abs(n_rows - size) == 1:
            one_mode += _ONE_ROW_OFF
        if size == 2:
            one_mode -= _TWO_COLUMNS
        two_mode = one_mode - _SECOND_CHOICE
        if match and not only_counts(across):
            two_mode -= _ONE_SET_OF_NAMES
    is_open = 2 < n_rows == size == len(rows[0]) <= _WIDEST_EDGE_LIST and not header and points == values == 0
    yield from (replace(layout, points=one_mode, is_open=is_open), replace(layout, format="two-mode", points=two_mode))


def _value_points(entries: list[list[str]]) -> float:
    """Return the evidence that entries are a matrix's: 0 and 1, an empty diagonal, symmetry, or mostly zeros."""
    kinds = [[ZERO if is_missing(cell) else entry_kind(cell) for cell in row] for row in entries]
    cells, size = [kind for row in kinds for kind in row], min(len(kinds), len(kinds[0]))
    is_symmetric = all(entries[row][column] == entries[column][row] for row in range(size) for column in range(row))
    if len(cells) == 2 * size == 4 and kinds[0][0] == kinds[1][1] == ZERO:
        return -1 if is_whole(entries[0][1]) else _SINGLE_EDGE
    if ZERO not in cells or len(cells) <= 4:  # without zeros, it would join everything to everything
        return 0 if is_symmetric and size > _WIDEST_EDGE_LIST else -_NO_ZEROS
    if OTHER_NUMBER not in cells and cells.count(None) <= 1:  # one bad cell is reported when the matrix is read
        return _BINARY
    if size > 2 and (is_symmetric or all(kinds[at][at] == ZERO for at in range(size))):
        return _BINARY - 1
    first_columns = list(zip(*kinds, strict=True))[:2]
    return _MANY_ZEROS if all(3 * column.count(ZERO) > len(column) for column in first_columns) else 0


def _label_cost(names: list[str], has_corner: bool) -> float:
    """Return what speaks against labels: that they repeat, or are numbers like the entries."""
    are_numbers = all(entry_kind(name) is not None for name in names)
    repeats = 1 - len(set(names)) / len(names)
    if not are_numbers:
        return _REPEATED_NAMES * repeats
    return _REPEATED_NUMBERS * repeats + (0 if has_corner else _LABELS_LIKE_ENTRIES)


def _is_entry(cell: str) -> bool:
    return cell in ("0", "1") or entry_kind(cell) is not None or is_missing(cell)
