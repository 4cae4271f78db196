"""Working out whether a table is an adjacency matrix, and where its labels stand."""

from dataclasses import dataclass
from string import digits

from llna.checks import InputError
from llna.networks.files.cells import ONE, ZERO, entry_kind, is_missing, is_whole
from llna.networks.files.options import Options
from llna.networks.files.tables.column_names import certain_ends, likely_ends, names_no_end
from llna.networks.files.tables.opening import Opening, usual_width
from llna.networks.files.wording import broken

_WIDEST_EDGE_LIST = 4  # of bare numbers, as KONECT's: two ends, a weight and a time
_PANDAS_COLUMNS = ["0", "1", "2"]  # which head an edge list as well as a matrix


@dataclass(frozen=True)
class MatrixLayout:
    """A matrix's header, if it has one, the column of its row labels, those of its entries, and a row's length."""

    header: list[str] | None
    label_column: int | None
    entry_columns: list[int]
    width: int


def find_matrix_layout(opening: Opening, options: Options) -> MatrixLayout | None:
    """Return a table's layout as a matrix, or None if it is an edge list."""
    forced = options.format == "matrix"
    if not forced and (options.format or options.columns or certain_ends(opening.rows[0])):
        return None
    has_header = _has_header(opening) if options.header is None else options.header
    body = opening.rows[has_header:]
    if not body:
        if forced:
            raise broken(opening.lines[0], "this is a header, and no rows follow it.")
        return None
    layout = _layout(opening.rows[0] if has_header else None, body, opening.complete)
    if not forced and not _is_matrix(layout, body):
        return None
    if options.header is None and not has_header and _may_be_numbered(body, layout):
        raise broken(
            opening.lines[0],
            "the first row and column could be node numbers or weights. Set the header option: yes if they are labels.",
            "header",
        )
    return layout


def _has_header(opening: Opening) -> bool:
    first, below = opening.rows[0], opening.rows[1:]
    if not below:
        return False
    names = [cell for cell in first[1:] if cell]
    used_below = {cell for row in below for cell in row[1:]}  # NA may be a name, or stand on the diagonal
    if 2 * sum(not _is_entry(cell) or (is_missing(cell) and cell not in used_below) for cell in names) > len(names):
        return True
    if len(names) < 2 or len(set(names)) < len(names):
        return False
    if _is_shorter_header(first, below) or (not first[0] and all(row[0] for row in below)):
        return True
    if not _is_entry(first[0]):
        return _are_row_labels(names, below, 0)
    # Numbered columns, as pandas writes them.
    filled = [cell for cell in first if cell]
    if len(filled) < 3 or len(set(filled)) < len(filled):
        return False
    if opening.complete:
        is_square_below = len(below) == len(filled)
        return (
            is_square_below
            and (len(filled) > _WIDEST_EDGE_LIST or _has_matrix_values([row[: len(filled)] for row in below]))
            and all(map(str.isdigit, filled))
        )
    return len(filled) > len(below) and all(map(str.isdigit, filled)) and not _are_row_labels(names, below, 0)


def _layout(header: list[str] | None, body: list[list[str]], complete: bool) -> MatrixLayout:
    width = usual_width(body)
    rows = [row for row in body[:50] if len(row) == width] or [row for row in body if len(row) == width]
    if header and _is_shorter_header(header, body):
        header = ["", *header]
    names = (header or []) + [""] * (width - len(header or ()))
    used = width
    while used > 1 and not names[used - 1] and not any(row[used - 1] for row in rows):
        if not header and complete and used == len(body) + (not all(_is_entry(row[0]) for row in rows)):
            break  # the last node has no edges, and zeros are left blank
        used -= 1
    texts = [at for at in range(used) if 2 * sum(not _is_entry(row[at]) for row in rows) > len(rows)]
    label_column = next((at for at in texts[:10] if _are_row_labels(names, rows, at)), 0 if 0 in texts else None)
    if label_column is None and len({row[0] for row in rows}) == len(rows):  # labels that look like numbers?
        one_too_wide = used == len(body) + 1 if complete else used > len(body)
        if header:
            is_labelled = not names[0] or (complete and one_too_wide) or _are_row_labels(names[1:], rows, 0)
        else:
            entries = [row[1:used] for row in rows]
            is_labelled = one_too_wide and _has_matrix_values(entries) and not _has_zero_diagonal(rows)
        label_column = 0 if is_labelled else None
    ignored = {label_column, *texts} if header else {label_column}
    return MatrixLayout(header and names, label_column, [at for at in range(used) if at not in ignored], width)


def _is_matrix(layout: MatrixLayout, body: list[list[str]]) -> bool:
    size, header = len(layout.entry_columns), layout.header
    if size < 2 or len(body) < 2:
        return False
    names = [header[at] for at in layout.entry_columns] if header else []
    entries = [[row[at] for at in layout.entry_columns] for row in body if len(row) == layout.width]
    cells = [cell for row in entries for cell in row]
    labelled = layout.label_column is not None and _are_row_labels(names, body, layout.label_column)
    if labelled and names != _PANDAS_COLUMNS[:size]:
        return True
    # A node may be called Count or Year, so such a name outweighs only entries that are not plainly a matrix's.
    names_attribute = any(map(names_no_end, names)) and not (size > _WIDEST_EDGE_LIST and _has_matrix_values(entries))
    if names_attribute or layout.width - size > 2 or 10 * sum(map(_is_entry, cells)) < 9 * len(cells):
        return False
    if len(body) == size:
        return _is_square_table_a_matrix(layout, entries, labelled)
    # A matrix that has lost or gained rows must be refused as one, and not pass for an edge list.
    if header and likely_ends(header) and (size <= _WIDEST_EDGE_LIST or len(body) > size + 1):
        return False
    if size > _WIDEST_EDGE_LIST:
        mostly_zero = 2 * sum(entry_kind(row[0]) == ZERO or entry_kind(row[1]) == ZERO for row in entries) > len(body)
        if len(body) <= size + 1 or (mostly_zero and 2 * sum(entry_kind(cell) == ZERO for cell in cells) > len(cells)):
            return True
    return size > 2 and (_is_binary(cells) or _has_zero_diagonal(entries))


def _is_square_table_a_matrix(layout: MatrixLayout, entries: list[list[str]], labelled: bool) -> bool:
    size, header = len(layout.entry_columns), layout.header
    if size > _WIDEST_EDGE_LIST or _has_matrix_values(entries):
        return True
    if header and likely_ends(header) and (size == 2 or len({name.rstrip(digits) for name in header}) > 1):
        return False  # node1, node2, weight, but not node1, node2, node3
    if size == 2:
        if len(entries) < 2 or not entry_kind(entries[0][0]) == entry_kind(entries[1][1]) == ZERO:
            return False
        if labelled or not all(is_whole(cell) for row in entries for cell in row):
            return True
        if not header and layout.label_column is None:
            return False  # the network is the same either way
    elif (layout.label_column is not None and not labelled) or not all(is_whole(c) for r in entries for c in r[:2]):
        return True
    elif not _is_symmetric(entries) and all(entry_kind(cell) != ZERO for row in entries for cell in row):
        return False  # as a matrix it would join everything to everything, itself included
    raise InputError(
        f"These {size} rows of {size} numbers could be an adjacency matrix or a list of edges. "
        "Set the format option to matrix or edge-list.",
        "format",
    )


def _may_be_numbered(body: list[list[str]], layout: MatrixLayout) -> bool:
    """Return whether a matrix of bare numbers starts with the same distinct node numbers across and down."""
    names = [cell for cell in body[0][1:] if cell]
    return (
        layout.label_column is None
        and len(set(names)) == len(names) > 2
        and all(map(str.isdigit, names))
        and all(len(row) > 1 and row[0] == name for row, name in zip(body[1:], names, strict=False))
        and (names[:3] in (["0", "1", "2"], ["1", "2", "3"]) or _is_binary([c for row in body[1:] for c in row[1:]]))
    )


def _is_shorter_header(header: list[str], body: list[list[str]]) -> bool:
    """Return whether a header lacks the cell above the row labels, as R and aligned text leave it out."""
    return (
        len(header) == usual_width(body) - 1
        and len({row[0] for row in body}) == len(body)
        and any(row[-1] for row in body)
    )


def _are_row_labels(names: list[str], rows: list[list[str]], column: int) -> bool:
    """Return whether a column holds distinct labels, most of which head a column too."""
    labels = {row[column] for row in rows if column < len(row)}
    return len(labels) >= len(rows) - 1 and 2 * len(labels.intersection(names) - {""}) > max(len(labels), len(rows))


def _is_entry(cell: str) -> bool:
    return cell in ("0", "1") or entry_kind(cell) is not None or (is_missing(cell) and cell.lower() != "x")


def _is_binary(cells: list[str]) -> bool:
    return all(is_missing(cell) or entry_kind(cell) in (ZERO, ONE) for cell in set(cells))


def _has_zero_diagonal(entries: list[list[str]]) -> bool:
    diagonal = [row[at] for at, row in enumerate(entries) if at < len(row)]
    return len(diagonal) > 2 and all(is_missing(cell) or entry_kind(cell) == ZERO for cell in diagonal)


def _has_matrix_values(entries: list[list[str]]) -> bool:
    cells = [cell for row in entries for cell in row]
    if len(cells) <= 4:
        return False
    has_gaps = any(entry_kind(cell) == ZERO for cell in cells)
    return _is_binary(cells) or _has_zero_diagonal(entries) or (has_gaps and _is_symmetric(entries))


def _is_symmetric(entries: list[list[str]]) -> bool:
    return entries == [list(column) for column in zip(*entries, strict=False)]
