"""Golly's run-length format, for patterns of two states."""

import codecs
import re
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, shown
from llna.networks.patterns.pattern import Pattern

MAX_RLE_BYTES = 200_000
MAX_SIDE = 2000

Run = tuple[int, int, int]  # the row, first column and length of some live cells

_LONGEST_NAME, _LONGEST_COUNT = 60, 18
_HEADER = re.compile(r"x ?= ?[0-9]+ ?,? ?y ?= ?[0-9]+ ?,? ?(?:rule ?= ?(?P<rule>.*))?", re.IGNORECASE)
_MULTI_STATE_RULE = re.compile(r"[bs]?[0-8]*/[bs]?[0-8]*/[cg]?[0-9]+|.*(history|super)|wireworld", re.IGNORECASE)
_MULTI_STATE_CELL = re.compile("[B-X]|[p-y][A-X]")
_ONLY_TWO_STATES = "The pattern is multi-state ({}). Here a node is either dead or alive."


def read_rle(content: bytes | str) -> Pattern:
    """Read a pattern. The header is optional, and its sizes are not relied on.

    >>> read_rle("bo$2bo$3o!").cells.astype(int).tolist()
    [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
    """
    if len(content) > MAX_RLE_BYTES:
        raise _refusal(f"The pattern is longer than the limit of {MAX_RLE_BYTES:,} bytes.")
    text = content if isinstance(content, str) else _decoded(content)
    name, rule = "", ""
    body: list[tuple[int, str]] = []
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), 1):
        line = " ".join(raw.split())
        if line.startswith(("[M2]", "#Life 1.0")):
            raise _refusal("This is another of Golly's formats. Save the pattern as RLE.")
        if line.startswith("#N"):
            name = "".join(filter(str.isprintable, line[2:])).strip()[:_LONGEST_NAME]
        elif line.startswith("#r"):
            rule = line[2:]
        elif not body and line[:1] in ("x", "X"):
            if not (header := _HEADER.fullmatch(line)):
                raise _malformed(number, "the header should read like x = 3, y = 3, rule = B3/S23.")
            rule = header["rule"] or rule
        elif line and not line.startswith("#"):
            body.append((number, line.replace(" ", "")))
            if "!" in line:  # anything may follow the end
                break
    rule, _, grid = rule.replace(" ", "").partition(":")
    if _MULTI_STATE_RULE.fullmatch(rule):
        raise _refusal(_ONLY_TWO_STATES.format(f"its rule is {shown(rule)}"))
    return Pattern(_cropped(_live_runs(body)), name, rule, grid)


def write_rle(pattern: Pattern) -> str:
    """Return a pattern's name and cells, as briefly as `read_rle` reads them."""

    def counted(count: int, tag: str) -> str:
        return f"{count}{tag}" if count > 1 else tag

    rows = ("".join("bo"[cell] for cell in row).rstrip("b") for row in pattern.cells.tolist())
    body = "".join(counted(len(list(same)), tag) for tag, same in groupby("$".join(rows)))
    return f"#N {pattern.name}\n{body}!" if pattern.name else f"{body}!"


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    codec = "utf-16-be" if data[:1] == b"\0" else "utf-16-le" if data[1:2] == b"\0" else "utf-8"
    return data.decode(codec, "replace")  # only comments hold more than ASCII


def _live_runs(body: list[tuple[int, str]]) -> list[Run]:
    if not body:
        raise _refusal("There is no pattern in this. RLE looks like bo$2bo$3o!")
    runs: list[Run] = []
    row, column, digits = 0, 0, ""
    for number, line in body:
        for place, tag in enumerate(line):
            if tag in "0123456789":
                if len(digits := digits + tag) > _LONGEST_COUNT:
                    raise _malformed(number, f"a count has more than {_LONGEST_COUNT} digits.")
                continue
            if tag == "!" and not digits:
                return runs
            count, digits = int(digits or 1), ""
            if not count or tag == "!":
                raise _malformed(number, "a count must be at least 1, and be followed by b, o or $.")
            if tag == "$":
                row, column = row + count, 0
            elif tag in "b.oA":  # Golly writes two states as . and A too
                if tag in "oA":
                    runs.append((row, column, count))
                column += count
            elif (state := _MULTI_STATE_CELL.match(line, place)) and re.fullmatch(r"[0-9A-Xp-y.$]*(!.*)?", line):
                raise _refusal(_ONLY_TWO_STATES.format(f"line {number} has a cell in state {state[0]}"))
            else:
                raise _malformed(number, f"{shown(tag)} is none of b (dead), o (alive), $ (next row) and ! (end).")
    raise _malformed(body[-1][0], "it does not end with !, so it may have been cut short.")


def _cropped(runs: list[Run]) -> NDArray[np.bool_]:
    if not runs:
        raise _refusal("The pattern has no live cell.")
    top, left = runs[0][0], min(column for _, column, _ in runs)
    height, width = runs[-1][0] + 1 - top, max(column + length for _, column, length in runs) - left
    if max(height, width) > MAX_SIDE:
        raise _refusal(f"The pattern is {width:,} × {height:,} cells, and does not fit on any torus that can be drawn.")
    cells = np.zeros((height, width), np.bool_)
    for row, column, length in runs:
        cells[row - top, column - left : column - left + length] = True
    return cells


def _malformed(line: int, reason: str) -> InputError:
    return _refusal(f"The RLE is malformed in line {line}: {reason}")


def _refusal(message: str) -> InputError:
    return InputError(message, "rle")
