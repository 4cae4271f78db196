"""Splitting a table's text into rows of cells."""

import csv
import itertools
import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from llna.networks.files.limits import MOST_COLUMNS
from llna.networks.files.text.lines import line_end, stretch_at
from llna.networks.files.wording import broken

SPACE = " "  # as a delimiter: any run of white space
ATTRIBUTES = "{…}"  # stands for the dictionary that NetworkX writes after an edge

Row = tuple[int, list[str]]  # a line number and cells

_ROW_END = "\0"  # which decoded text never holds
_MAY_HOLD_COMMENT = {False: re.compile(r"\n[^\S\n]*+[#%]"), True: re.compile(r"\s[#%]")}
_LINE = re.compile(r".*+\n?")
_DICTIONARY = re.compile(r""" \{['"].*""")
_QUOTED = r'"(?P<quoted>(?:[^"\\]|\\.|"")*+)"'
_WORD = re.compile(rf"(?:{_QUOTED}|'(?P<single>[^']*+)')(?=\s|$)|\([^()]*+\)(?=\s|$)|\S++")
_NOT_ONLY_WORDS = re.compile(r"""["'({#%]""")
_UNCLOSED = "a quote is opened and not closed. Close it, or double it if it is part of a name."


@dataclass(frozen=True)
class Block:
    """Rows of equal width, each with the number of the line on which it starts.

    The cells stand in one list, row after row: a list for each row would take as long as all the rest of reading.
    """

    lines: Sequence[int]
    cells: list[str]
    width: int

    def column(self, at: int | None) -> list[str]:
        """Return a column's cells, or none if the rows do not reach it."""
        return self.cells[at :: self.width] if at is not None and at < self.width else []

    def rows(self) -> Iterator[Row]:
        """Yield each row after its line number."""
        for at, line in enumerate(self.lines):
            yield line, self.cells[at * self.width : (at + 1) * self.width]


class Table:
    """A text's rows. Cells are stripped and unquoted, and blank rows and comments are left out."""

    def __init__(self, text: str, delimiter: str, is_comment: Callable[[str, int], bool]) -> None:
        self.text, self.delimiter, self.is_comment = text, delimiter, is_comment
        self.n_lines = text.count("\n") + 1
        self.comment_lines = self.last_comment_line = 0

    def blocks(self, first_line: int = 1) -> Iterator[Block]:
        """Yield the rows from a line on, up to some thousands at a time."""
        position, number, self.comment_lines = 0, 1, 0
        while position < len(self.text):
            stretch = stretch_at(self.text, position)
            end = position + len(stretch) + 1
            self._check_columns(stretch, number)
            block = self._split_at_once(stretch.rstrip("\n"), number) if number >= first_line else None
            if block:
                yield block
            elif not stretch.isspace():
                rows, end = self._split_by_line(position, end, number, first_line)
                for width, run in itertools.groupby(rows, key=lambda row: len(row[1])):
                    lines, cells = zip(*run, strict=True)
                    yield Block(lines, list(itertools.chain.from_iterable(cells)), width)
            position, number = end, number + self.text.count("\n", position, end)

    def rows(self, first_line: int) -> Iterator[Row]:
        """Yield each row from a line on, after its line number."""
        return itertools.chain.from_iterable(block.rows() for block in self.blocks(first_line))

    def _check_columns(self, stretch: str, number: int) -> None:
        last_line = stretch.rpartition("\n")[2]  # only that one can be long
        if len(last_line.split(self.delimiter.strip(SPACE) or None, MOST_COLUMNS)) > MOST_COLUMNS:
            raise broken(number + stretch.count("\n"), f"the row has more than the limit of {MOST_COLUMNS:,} columns.")

    def _split_at_once(self, stretch: str, number: int) -> Block | None:
        """Return lines as a block if they are regular, or None if some line needs a closer look."""
        if ("#" in stretch or "%" in stretch) and _MAY_HOLD_COMMENT[self.delimiter == SPACE].search("\n" + stretch):
            return None
        if "\n\n" in stretch:
            lines: Sequence[int] = [at for at, line in enumerate(stretch.split("\n"), number) if line]
            stretch = re.sub(r"\n\n+", "\n", stretch).lstrip("\n")
        else:
            lines = range(number, number + stretch.count("\n") + 1)
        cells = self._cells_and_row_ends(stretch)
        if not cells or cells[-1] != _ROW_END:
            return None
        width = cells.index(_ROW_END)
        if len(cells) != len(lines) * (width + 1) or cells[width :: width + 1].count(_ROW_END) != len(lines):
            return None
        del cells[width :: width + 1]
        block = Block(lines, cells, width)
        return block if width and (all(block.column(0)) or all(any(row) for _, row in block.rows())) else None

    def _cells_and_row_ends(self, stretch: str) -> list[str] | None:
        mark = self.delimiter
        if mark == SPACE:
            stretch = _DICTIONARY.sub(f" {ATTRIBUTES}", stretch) if "{" in stretch else stretch
            if "(" in stretch or ("'" in stretch and re.search(r"(?<!\S)'", stretch)):
                return None
            if '"' in stretch and ("\t" in stretch or "\\" in stretch):
                return None
        joined = stretch.replace("\n", mark + _ROW_END + mark) + mark + _ROW_END
        if '"' in stretch:
            try:
                cells = next(csv.reader([joined], delimiter=mark, skipinitialspace=True, strict=True))
            except csv.Error:
                return None
        elif mark == SPACE:
            return joined.split()
        else:
            cells = joined.split(mark)
        return list(map(str.strip, cells))

    def _split_by_line(self, position: int, end: int, number: int, first_line: int) -> tuple[list[Row], int]:
        rows = []
        while position < min(end, len(self.text)):
            stop = line_end(self.text, position)
            line, extra_lines = self.text[position:stop], 0
            if line.lstrip().startswith(("#", "%")) and self.is_comment(line, number):
                self.comment_lines, self.last_comment_line = self.comment_lines + 1, number
            else:
                record = self._record_at(position) if '"' in line and self.delimiter != SPACE else None
                if record:
                    cells, extra_lines = record
                    for _ in range(extra_lines):
                        stop = line_end(self.text, stop + 1)
                else:
                    cells = split_line(line, self.delimiter)
                    if '"' in line and any(_opens_quote(cell, line) for cell in cells):
                        raise broken(number, _UNCLOSED)
                if any(cells) and number >= first_line:
                    rows.append((number, cells))
            position, number = stop + 1, number + 1 + extra_lines
        return rows, position

    def _record_at(self, position: int) -> tuple[list[str], int] | None:
        """Return the well-formed CSV record at a position, and how many further lines it takes."""
        lines = (line[0] for line in _LINE.finditer(self.text, position))
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            return [cell.strip() for cell in next(reader)], reader.line_num - 1
        except csv.Error:
            return None


def split_line(line: str, delimiter: str) -> list[str]:
    """Return one line's cells. Quotes that enclose no whole cell stay, as in `"Big" Joe`."""
    if delimiter == SPACE:
        return _split_words(line)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    mark = re.escape(delimiter)
    cells = re.finditer(rf" *+{_QUOTED} *+{mark}|(?P<bare>[^{mark}]*+){mark}", line + delimiter)
    return [(cell["bare"] if cell["quoted"] is None else _unescaped(cell["quoted"])).strip() for cell in cells]


def usual_width(rows: list[list[str]]) -> int:
    """Return the commonest number of cells in a row. Later rows win ties, as titles and headers come first."""
    return statistics.mode([len(row) for row in reversed(rows) if len(row) > 1] or [1])


def _split_words(line: str) -> list[str]:
    if not _NOT_ONLY_WORDS.search(line):
        return line.split()
    words: list[str] = []
    for word in _WORD.finditer(_DICTIONARY.sub(f" {ATTRIBUTES}", line)):
        if len(words) >= 2 and word[0][0] in "#%":  # a remark after the edge
            break
        quoted = word["single"] if word["quoted"] is None else _unescaped(word["quoted"])
        words.append(word[0] if quoted is None else quoted.strip())
    return words


def _unescaped(quoted: str) -> str:
    return quoted.replace('\\"', "\0").replace('""', '"').replace("\0", '"')


def _opens_quote(cell: str, line: str) -> bool:
    return cell.startswith('"') and cell.count('"') % 2 == 1 and '"""' not in line and '"\\"' not in line
