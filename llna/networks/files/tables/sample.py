"""The rows from which a table's layout is worked out."""

import re
from functools import cached_property
from itertools import pairwise

from llna.checks import InputError
from llna.networks.files.draft import Source
from llna.networks.files.tables.column_names import WIDEST, certain_ends, named_ends
from llna.networks.files.tables.comments import CommentRule
from llna.networks.files.tables.delimiters import EXCEL_HINT, find_delimiter, sample_lines
from llna.networks.files.tables.evidence import Column
from llna.networks.files.tables.splitting import SPACE, Table, split_line, usual_width
from llna.networks.files.text.cells import entry_kind, is_missing
from llna.networks.files.wording import line_at

_ROWS, _CELLS = 3000, 100_000  # the most in a sample
_IN_A_ROW, _LONGEST_TITLE = 100, 20  # rows


class Sample:
    """The first `rows` with their `lines`: all of them if `complete`. Row `top`, on `line`, is below any title."""

    def __init__(self, source: Source) -> None:
        text, options = source.text, source.options
        source.limits.check_lines(text)
        unmarked, marked = sample_lines(text)
        tagged = [line for line in marked[:200] if options.comments is False or line[1:2].isalnum()]
        delimiter = options.delimiter or find_delimiter(text, unmarked if len(unmarked) > 1 else unmarked + tagged)
        hint = EXCEL_HINT.match(text, 0, 999)
        self.comments = CommentRule(unmarked, marked, delimiter, options.comments)
        self.table = Table(text, delimiter, self.comments)
        self.complete = True
        cells = 0
        self.lines: list[int] = []
        self.rows: list[list[str]] = []
        for line, row in self.table.rows(line_at(text, hint.end()) if hint else 1):
            if len(self.rows) >= _ROWS or (cells >= _CELLS and len(self.rows) >= 3):
                self.complete = False
                break
            self.lines.append(line)
            self.rows.append(row)
            cells += len(row)
        if not self.rows:
            raise InputError("The file has only comments and blank rows.", "file")
        self.top = _title_rows(self.rows, options.header)
        self.first, self.below = self.rows[self.top], self.rows[self.top + 1 :]
        self.line, self.width = self.lines[self.top], usual_width(self.rows[self.top :])

    @cached_property
    def n_rows(self) -> int:
        """The whole table's rows below the title. This splits all of it."""
        if self.complete:
            return 1 + len(self.below)
        return sum(len(block.lines) for block in self.table.blocks(self.line))

    @cached_property
    def columns(self) -> list[Column]:
        """The columns, from all over the table, as a sorted one starts with few of its nodes."""
        rows = self.below if self.complete else self.below[:_IN_A_ROW] + self._later_rows()
        rows = [row for row in rows if row != self.first]
        if not rows or any(not set(filter(None, self.first)).isdisjoint(row) for row in rows):
            rows.insert(0, self.first)  # which is left out where it may be a header
        return [Column([row[at] if at < len(row) else "" for row in rows]) for at in range(min(self.width, WIDEST))]

    @cached_property
    def comment_names(self) -> list[str]:
        """The column names in a comment right above the rows, as NumPy writes them."""
        above = self.table.text[:10_000].split("\n")[self.line - 2 :][:1]
        names = split_line(above[0].lstrip("#% "), self.table.delimiter) if above and above[0][:1] in "#%" else []
        # "# Edges from a to b" is prose, and its words may number as many as the columns.
        is_prose = self.table.delimiter == SPACE and all(abs(a - b) != 1 for a, b in named_ends(names))
        return names if len(names) == self.width and self.line > 1 and not is_prose else []

    def recurs(self, name: str) -> bool:
        """Return whether a name of the first row is used again, among the rows that the sample lacks."""
        again = re.compile(rf'[\n"{re.escape(self.table.delimiter)}] *{re.escape(name)}(?![\w.-])')
        return not self.complete and bool(again.search(self.table.text, self.table.text.find(name) + 1))

    def _later_rows(self) -> list[list[str]]:
        text, count = self.table.text, len(self.rows) // 2 + 1
        skipped = len(text) - len(text.split("\n", self.lines[: self.top + _IN_A_ROW + 1][-1])[-1])
        starts = [skipped + at * (len(text) - skipped) // count for at in range(count + 1)]
        cuts = [text.find("\n", at) % len(text) for at in starts]
        lines = (line for at, end in pairwise(cuts) for line in text[at + 1 : end].split("\n", 4)[:4])
        rows = (split_line(line, self.table.delimiter) for line in lines)
        return [row for row in rows if len(row) == self.width]


def _title_rows(rows: list[list[str]], header: bool | None) -> int:
    """Count the rows that stand apart above a sure header, or else those that do not have the table's shape."""
    last_use = {cell: at for at, row in enumerate(rows) for cell in row[:WIDEST]}
    width, numbered = usual_width(rows), 2 * sum(map(_starts_with_numbers, rows)) > len(rows)
    titles = 0
    is_apart = header is not False  # so far, no row was two numbers or had a name that is used further down
    for at, (row, following) in enumerate(pairwise(rows[: _LONGEST_TITLE + 1])):
        if is_apart and _is_header(row, rows[at + 1 :]):
            return at
        is_unused = not any(cell and entry_kind(cell) is None and last_use[cell] > at for cell in row[:2])
        stands_apart = header is not False and is_unused and not _starts_with_numbers(row)
        if row[0] and not any(row[1:]):
            is_title = (len(row) == 1 or entry_kind(row[0]) is None) and (numbered or last_use[row[0]] == at)
        else:  # a header may lack the cell above the row labels
            is_title = stands_apart and (len(row) not in (width, width - 1) or (numbered and _is_words(following)))
        titles, is_apart = titles + (is_title and titles == at), is_apart and stands_apart
    return titles


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    """Return whether a row names two ends, or lists the labels of a matrix's rows."""
    if certain_ends(row) or (len(row) == usual_width(below) and named_ends(row, below)):
        return True
    labels = [other[0] for other in below[: len(row) - 1]]
    heads_matrix = len(set(labels)) > 1 and labels in (row[1:], row[:-1]) and not _is_words(below[0][1:3])
    return heads_matrix and (not row[0] or _is_words(labels))


def _starts_with_numbers(row: list[str]) -> bool:
    return len(row) > 1 and entry_kind(row[0]) is not None and entry_kind(row[1]) is not None


def _is_words(row: list[str]) -> bool:
    return all(entry_kind(cell) is None for cell in row[:WIDEST]) and not all(map(is_missing, row[:WIDEST]))
