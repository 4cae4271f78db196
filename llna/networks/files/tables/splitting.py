"""Splitting a table's text into rows of cells."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from llna.networks.files.lines import line_end, stretch_at
from llna.networks.files.wording import broken

SPACE = " "  # as a delimiter: any run of white space
ATTRIBUTES = "{…}"  # stands for the dictionary that NetworkX writes after an edge

_DICTIONARY = re.compile(r""" \{['"].*""")
_QUOTED = r'"(?P<quoted>(?:[^"\\]|\\.|"")*+)"'
_WORD = re.compile(rf"(?:{_QUOTED}|'(?P<single>[^']*+)')(?=\s|$)|\([^()]*+\)(?=\s|$)|\S++")
_UNCLOSED = "a quote is opened and not closed. Close it, or double it if it is part of a name."


class Block(NamedTuple):
    """Rows, each with the number of the line on which it starts."""

    lines: Sequence[int]
    rows: list[list[str]]


class Table:
    """A text's rows. Cells are stripped and unquoted, and blank rows and comments are left out."""

    def __init__(self, text: str, delimiter: str, is_comment: Callable[[str, int], bool]) -> None:
        self.text, self.delimiter, self.is_comment = text, delimiter, is_comment
        self.comment_lines = 0

    def blocks(self, first_line: int = 1) -> Iterator[Block]:
        """Yield the rows from a line on, some thousands at a time."""
        position, number, self.comment_lines = 0, 1, 0
        while position < len(self.text):
            stretch = stretch_at(self.text, position)
            end = position + len(stretch) + 1
            if number >= first_line and (rows := self._split_at_once(stretch)) is not None:
                block = Block(range(number, number + len(rows)), rows)
                if not all(map(any, rows)):
                    block = Block([number + at for at, row in enumerate(rows) if any(row)], list(filter(any, rows)))
            else:
                block, end = self._split_by_line(position, end, number, first_line)
            if block.rows:
                yield block
            position, number = end, number + self.text.count("\n", position, end)

    def _split_at_once(self, stretch: str) -> list[list[str]] | None:
        """Return a row for each line, or None if some line needs a closer look."""
        if ("#" in stretch or "%" in stretch) and _MAY_HOLD_COMMENT[self.delimiter == SPACE].search("\n" + stretch):
            return None
        if self.delimiter == SPACE:
            stretch = _DICTIONARY.sub(f" {ATTRIBUTES}", stretch) if "{" in stretch else stretch
            if "(" in stretch or ("'" in stretch and re.search(r"(?<!\S)'", stretch)):
                return None
            if '"' not in stretch:
                return list(map(str.split, stretch.split("\n")))
            if "\t" in stretch or "\\" in stretch or " \n" in stretch + "\n":
                return None
        lines = stretch.split("\n")
        if '"' in stretch:
            try:
                rows = list(csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True))
            except csv.Error:
                return None
            if len(rows) != len(lines):
                return None
        else:
            rows = [line.split(self.delimiter) for line in lines]
        padded = " " in stretch or (self.delimiter != "\t" and "\t" in stretch) or not stretch.isascii()
        return [list(map(str.strip, row)) for row in rows] if padded else rows

    def _split_by_line(self, position: int, end: int, number: int, first_line: int) -> tuple[Block, int]:
        numbers, rows = [], []
        while position < min(end, len(self.text)):
            stop = line_end(self.text, position)
            line, extra_lines = self.text[position:stop], 0
            if line.lstrip().startswith(("#", "%")) and self.is_comment(line, number):
                self.comment_lines += 1
            else:
                if '"' in line and self.delimiter != SPACE and (record := self._record_at(position)):
                    cells, extra_lines = record
                    for _ in range(extra_lines):
                        stop = line_end(self.text, stop + 1)
                else:
                    cells = split_line(line, self.delimiter)
                    if '"' in line and any(_opens_quote(cell, line) for cell in cells):
                        raise broken(number, _UNCLOSED)
                if any(cells) and number >= first_line:
                    numbers.append(number)
                    rows.append(cells)
            position, number = stop + 1, number + 1 + extra_lines
        return Block(numbers, rows), position

    def _record_at(self, position: int) -> tuple[list[str], int] | None:
        """Return the well-formed CSV record at a position, and how many further lines it takes."""
        reader = csv.reader(self._lines_from(position), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            return [cell.strip() for cell in next(reader)], reader.line_num - 1
        except csv.Error:
            return None

    def _lines_from(self, position: int) -> Iterator[str]:
        while position < len(self.text):
            stop = line_end(self.text, position) + 1
            yield self.text[position:stop]
            position = stop


_MAY_HOLD_COMMENT = {False: re.compile(r"\n[^\S\n]*+[#%]"), True: re.compile(r"\s[#%]")}


def split_line(line: str, delimiter: str) -> list[str]:
    """Return one line's cells. Quotes that enclose no whole cell stay, as in `"Big" Joe`."""
    if delimiter == SPACE:
        return _split_words(line)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    mark = re.escape(delimiter)
    cells = re.finditer(rf" *+{_QUOTED} *+{mark}|(?P<bare>[^{mark}]*+){mark}", line + delimiter)
    return [(cell["bare"] if cell["quoted"] is None else _unescaped(cell["quoted"])).strip() for cell in cells]


def _split_words(line: str) -> list[str]:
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
