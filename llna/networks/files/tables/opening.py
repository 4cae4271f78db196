"""A table's first rows, from which its layout is worked out."""

from collections import Counter
from dataclasses import dataclass

from llna.checks import InputError, shown
from llna.networks.files.cells import entry_kind, is_missing
from llna.networks.files.tables.column_names import certain_ends, likely_ends
from llna.networks.files.tables.splitting import Table
from llna.networks.files.wording import counted

_ROWS = 600
_CELLS = 100_000
_LONGEST_TITLE = 20


@dataclass(frozen=True)
class Opening:
    """The first rows below any title, with their line numbers. If `complete`, the table has no more."""

    lines: list[int]
    rows: list[list[str]]
    complete: bool


def read_opening(table: Table, first_line: int, header: bool | None, changes: list[str]) -> Opening:
    """Return the first rows of a table, and record a title that stands above them."""
    lines: list[int] = []
    rows: list[list[str]] = []
    cells, complete = 0, True
    for line, row in (pair for block in table.blocks(first_line) for pair in block.rows()):
        if len(rows) >= _ROWS or (cells >= _CELLS and len(rows) >= 3):
            complete = False
            break
        lines.append(line)
        rows.append(row)
        cells += len(row)
    if not rows:
        raise InputError("The file has only comments and blank rows.", "file")
    if title := _title_rows(rows, header):
        changes.append(f"Skipped {counted(title, 'title line')}, starting with {shown(_text_of(rows[0]))}.")
    return Opening(lines[title:], rows[title:], complete)


def usual_width(rows: list[list[str]]) -> int:
    """Return the commonest number of cells in a row. Later rows win ties, as titles and headers come first."""
    widths = Counter(len(row) for row in reversed(rows) if len(row) > 1)
    return max(widths, key=widths.__getitem__, default=1)


def _title_rows(rows: list[list[str]], header: bool | None) -> int:
    last_use = {cell: at for at, row in enumerate(rows) for cell in row[:50]}
    candidates = range(min(len(rows) - 1, _LONGEST_TITLE))
    if header is not False:
        for at in candidates:
            if _is_header(rows, at) and all(_stands_apart(row, at, last_use) for row in rows[:at]):
                return at
    width = usual_width(rows)
    numbered = 2 * sum(_starts_with_numbers(row) for row in rows) > len(rows)
    for at in candidates:
        row, following = rows[at], rows[at + 1]
        if sum(map(bool, row)) == 1 and row[0]:
            is_title = (len(row) == 1 or entry_kind(row[0]) is None) and (numbered or last_use[row[0]] == at)
        elif header is False or _starts_with_numbers(row) or not _stands_apart(row, at, last_use):
            is_title = False
        else:  # a header may lack the cell above the row labels
            is_title = len(row) not in (width, width - 1) or (numbered and _is_all_text(row) and _is_words(following))
        if not is_title:
            return at
    return len(candidates)


def _is_header(rows: list[list[str]], at: int) -> bool:
    row, below = rows[at], rows[at + 1 :]
    if certain_ends(row) or (len(row) == usual_width(below) and likely_ends(row, below)):
        return True
    # Or it heads a matrix: it lists the names that start the rows below, and numbers follow those.
    row_labels = [other[0] for other in below[: len(row) - 1]]
    if len(set(row_labels)) < max(len(row_labels), 2) or (row[0] and not _is_all_text(row_labels)):
        return False
    has_entries = all(not cell or entry_kind(cell) is not None for cell in below[0][1:3])
    return has_entries and row_labels in (row[1 : len(row_labels) + 1], row[: len(row_labels)])


def _stands_apart(row: list[str], at: int, last_use: dict[str, int]) -> bool:
    """Return whether a row is no edge: it is not two numbers, and its names are not used below row `at`."""
    if _starts_with_numbers(row):
        return False
    return not any(cell and entry_kind(cell) is None and last_use[cell] > at for cell in row[:2])


def _starts_with_numbers(row: list[str]) -> bool:
    return len(row) > 1 and entry_kind(row[0]) is not None and entry_kind(row[1]) is not None


def _is_all_text(cells: list[str]) -> bool:
    return all(entry_kind(cell) is None for cell in cells[:100])


def _is_words(row: list[str]) -> bool:
    return _is_all_text(row) and not all(map(is_missing, row[:100]))


def _text_of(row: list[str]) -> str:
    return " ".join(filter(None, row[:20]))
