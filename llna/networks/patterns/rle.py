"""Golly's run-length format, for patterns of two states and for the live cells of its History rules."""

import re
from itertools import groupby
from typing import NamedTuple

from llna.checks import InputError, shown
from llna.networks.patterns.pattern import Pattern
from llna.networks.patterns.runs import Run, cropped
from llna.networks.patterns.text import as_name, lines_of, malformed, refusal

_LONGEST_COUNT = 18
_HEADER = re.compile(r"x ?= ?[0-9]+ ?,? ?y ?= ?(?P<height>[0-9]+) ?,? ?(?:rule ?= ?(?P<rule>.*))?", re.IGNORECASE)
_ODD_GENERATION = re.compile(r"#CXRLE.* Gen ?= ?[0-9]*[13579]\b")
_HISTORY_RULE = re.compile(r"(.+)history", re.IGNORECASE)
_MULTI_STATE_RULE = re.compile(r"[bs]?[0-8]*/[bs]?[0-8]*/[cg]?[0-9]+|.*(history|super)|wireworld", re.IGNORECASE)
_MULTI_STATE_CELL = re.compile("[B-X]|[p-y][A-X]")
_ONLY_TWO_STATES = "The pattern is multi-state ({}). Here a node is either dead or alive."

_IS_ALIVE = {"b": False, "o": True, ".": False, "A": True}  # Golly writes two states as . and A too
_IS_ALIVE_IN_HISTORY = _IS_ALIVE | {"B": False, "C": True, "D": False, "E": True, "F": False}  # the odd states
_BOUNDARY = "F"


class _Body(NamedTuple):
    runs: list[Run]
    tags: set[str]
    rows: int


def read_rle(content: bytes | str, *, needs_end: bool = False) -> Pattern:
    """Read a pattern. The header is optional, and so is the closing ! unless `needs_end`.

    >>> read_rle("bo$2bo$3o!").cells.astype(int).tolist()
    [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
    """
    name, rule, height, is_odd = "", "", 0.0, False
    lines: list[tuple[int, str]] = []
    for number, raw in enumerate(lines_of(content), 1):
        line = " ".join(raw.split())
        if line.startswith(("[M2]", "#Life 1.0", "#MCell")):
            raise refusal("This is another of Golly's formats. Save the pattern as RLE.")
        if line.startswith("#N"):
            name = as_name(line[2:])
        elif line.startswith("#r"):
            rule = line[2:]
        elif _ODD_GENERATION.match(line):
            is_odd = True
        elif not lines and line[:1] in ("x", "X"):
            header = _HEADER.fullmatch(line)
            if not header:
                raise _malformed(number, "the header should read like x = 3, y = 3, rule = B3/S23.")
            rule = header["rule"] or rule
            height = float(header["height"])  # int() refuses very many digits
        elif line and not line.startswith("#"):
            lines.append((number, line.replace(" ", "")))
            if "!" in line:  # anything may follow the end
                break
    rule, _, grid = rule.replace(" ", "").partition(":")
    if history := _HISTORY_RULE.fullmatch(rule):
        rule = history[1]
    if _MULTI_STATE_RULE.fullmatch(rule):
        raise refusal(_ONLY_TWO_STATES.format(f"its rule is {shown(rule)}"))
    body = _read_body(lines, _IS_ALIVE_IN_HISTORY if history else _IS_ALIVE)
    if "!" not in body.tags:
        _check_whole(body, lines, height, needs_end)
    return Pattern(cropped(body.runs), name, rule, grid, at_odd_generation=is_odd, notes=_notes(body.tags))


def write_rle(pattern: Pattern) -> str:
    """Return a pattern's name and cells, as briefly as `read_rle` reads them."""

    def counted(count: int, tag: str) -> str:
        return f"{count}{tag}" if count > 1 else tag

    rows = ("".join("bo"[cell] for cell in row).rstrip("b") for row in pattern.cells.tolist())
    body = "".join(counted(len(list(same)), tag) for tag, same in groupby("$".join(rows)))
    return f"#N {pattern.name}\n{body}!" if pattern.name else f"{body}!"


def _read_body(lines: list[tuple[int, str]], is_alive: dict[str, bool]) -> _Body:
    if not lines:
        raise refusal("There is no pattern in this. RLE looks like bo$2bo$3o!")
    runs: list[Run] = []
    tags: set[str] = set()
    row, column, digits = 0, 0, ""
    for number, line in lines:
        for place, tag in enumerate(line):
            if tag in "0123456789":
                digits += tag
                if len(digits) > _LONGEST_COUNT:
                    raise _malformed(number, f"a count has more than {_LONGEST_COUNT} digits.")
                continue
            tags.add(tag)
            if tag == "!" and not digits:
                return _Body(runs, tags, row + 1)
            count, digits = int(digits or 1), ""
            if not count or tag == "!":
                raise _malformed(number, "a count must be at least 1, and be followed by b, o or $.")
            if tag == "$":
                row, column = row + count, 0
            elif tag in is_alive:
                if is_alive[tag]:
                    runs.append((row, column, count))
                column += count
            else:
                state = _MULTI_STATE_CELL.match(line, place)
                if state and re.fullmatch(r"[0-9A-Xp-y.$]*(!.*)?", line):
                    raise refusal(_ONLY_TWO_STATES.format(f"line {number} has a cell in state {state[0]}"))
                raise _malformed(number, f"{shown(tag)} is none of b (dead), o (alive), $ (next row) and ! (end).")
    if digits:
        raise _malformed(lines[-1][0], "it ends in a count, so it has been cut short.")
    return _Body(runs, tags, row + (column > 0))


def _check_whole(body: _Body, lines: list[tuple[int, str]], height: float, needs_end: bool) -> None:
    """Refuse a body without its ! if there is more reason for doubt than that."""
    last = lines[-1][0]
    if needs_end:
        raise _malformed(last, "it does not end with !, so it may have been cut short.")
    if body.rows < height:
        raise _malformed(
            last,
            f"it stops without a ! in row {body.rows:,} of {height:,.0f}, so it seems to have been cut short. "
            "If it is whole, add the !.",
        )
    if len(lines) > 1 and not height and "$" not in body.tags:  # a drawing, which would become one long row
        raise _malformed(last, "it has no $ between its rows and no ! at its end. In a drawing, use . and O.")


def _notes(tags: set[str]) -> tuple[str, ...]:
    notes = []
    if "!" not in tags:
        notes.append("The RLE does not end with !, so check that none of it was cut off.")
    if tags & (_IS_ALIVE_IN_HISTORY.keys() - _IS_ALIVE.keys()):
        notes.append("Only its live cells (states 1, 3 and 5) are kept, without the history and the marks.")
    if _BOUNDARY in tags:
        notes.append(
            "Its boundary cells (state 6) never come alive in Golly. Here they are ordinary dead cells, "
            "so it may behave differently."
        )
    return tuple(notes)


def _malformed(line: int, reason: str) -> InputError:
    return malformed("RLE", line, reason)
