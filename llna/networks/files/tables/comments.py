"""Telling comments from rows whose first name starts with # or %."""

import re

from llna.checks import shown
from llna.networks.files.tables.column_names import named_ends
from llna.networks.files.tables.splitting import SPACE, Table, split_line, usual_width
from llna.networks.files.text.cells import is_error_cell, is_number
from llna.networks.files.wording import Assumed, broken, counted

_NAME_AFTER_MARK = re.compile(r"[#%]\w")


class CommentRule:
    """Decides for each line that starts with # or %, by comparing it with a sample of the other lines."""

    def __init__(self, unmarked: list[str], marked: list[str], delimiter: str, option: bool | None) -> None:
        self.delimiter, self.option = delimiter, option
        rows = [split_line(line, delimiter) for line in unmarked]
        data = [row for row in rows if len(row) > 1 and not named_ends(row)]
        self.width, self.names = usual_width(rows), {cell for row in rows for cell in row}
        self.numbered = bool(data) and 2 * sum(all(map(is_number, row[:2])) for row in data) > len(data)
        tagged = [split_line(line, delimiter) for line in marked[:200] if _NAME_AFTER_MARK.match(line.lstrip())]
        self.marks_in_names = {cell[0] for row in rows + tagged for cell in row[1:] if _NAME_AFTER_MARK.match(cell)}
        self.lines_read_as_rows: set[int] = set()

    def __call__(self, line: str, number: int) -> bool:
        """Return whether a line is a comment."""
        if self.option is not None:
            return self.option
        if self.delimiter == "\t" and line[0] == "\t" and _NAME_AFTER_MARK.match(line, 1):
            return False  # a matrix's header, after its empty corner
        line = line.lstrip()
        if self._starts_with_error(line):
            return False
        if not _NAME_AFTER_MARK.match(line) and (self.delimiter in " \t" or line[1:2] != self.delimiter):
            return True
        row = split_line(line, self.delimiter)
        fits = self.width in (len(row), 1)
        if len(row) < 2 or not (fits or row[1] in self.names) or (self.numbered and is_number(row[0][1:])):
            return True
        if line[0] in self.marks_in_names:
            return False
        is_foreign = bool(self.names) and self.names.isdisjoint([row[0][1:], row[1]])
        if not any(row[1:]) or (self.delimiter == SPACE and (is_foreign or not fits or named_ends(row))):
            return True
        if named_ends(row):
            return False  # a header
        if self.numbered and is_foreign and not is_number(row[1]):
            return len(row) == 2  # a wider one may be a header that moves the ends
        if self.delimiter != SPACE and row[0][1:] not in self.names:
            self.lines_read_as_rows.add(number)
            return False
        doubt = f"{shown(line)} could be a comment, or an edge whose first name starts with {line[0]}."
        raise broken(number, f"{doubt} Set the comments option: yes skips such lines, no keeps them.", "comments")

    def _starts_with_error(self, line: str) -> bool:
        """Return whether a line is a row whose first cell is #N/A or the like, and no remark on such cells."""
        if not is_error_cell(line.split(self.delimiter.strip(SPACE) or None, 1)[0].strip()):
            return False
        row = split_line(line, self.delimiter)
        return self.delimiter != SPACE or self.width in (len(row), 1) or not self.names.isdisjoint(row[1:2])

    def note(self, table: Table, first_line: int, changes: list[str]) -> None:
        """Record what became of the marked lines, once the whole table has been read."""
        if table.comment_lines:
            among_data = (
                f", the last on line {table.last_comment_line:,}" if table.last_comment_line > first_line else ""
            )
            changes.append(f"Skipped {counted(table.comment_lines, 'comment line')}{among_data}.")
        if doubtful := sorted(line for line in self.lines_read_as_rows if line >= first_line):
            lines = counted(len(doubtful), "line")
            changes.append(Assumed(f"Read {lines} starting with # or % as data, from line {doubtful[0]:,}."))
