"""Recognising a header by what people call the columns of an edge list."""

import re
from collections.abc import Sequence

_CERTAIN_PAIRS = (("source", "target"), ("from", "to"), ("src", "dst"), ("fromnodeid", "tonodeid"))
_LIKELY_PAIRS = (
    *_CERTAIN_PAIRS,
    *(("source", "destination"), ("source", "dest"), ("src", "dest"), ("src", "tgt"), ("src", "trg")),
    *(("origin", "destination"), ("origin", "dest"), ("sender", "receiver"), ("sender", "recipient")),
    *(("start", "end"), ("head", "tail"), ("ego", "alter"), ("parent", "child"), ("citing", "cited")),
    *(("quelle", "ziel"), ("von", "nach"), ("bron", "doel"), ("van", "naar"), ("source", "cible")),
    *(("origen", "destino"), ("origem", "destino"), ("node", "neighbour"), ("node", "neighbor")),
)
_NUMBERED = re.compile(r"(.*[^\W\d_])[ _.-]?1|(.{2,})[ _.-]a|(node|vertex|gene|protein)a")
_NOT_ENDS = {"weight", "weights", "value", "type", "label", "time", "timestamp", "timeset", "date", "year", "count"}
_ROLE = re.compile(
    "(?:first|second|other|node|vertex|id|name|label|person|people|friend|user|actor|author|coauthor|character|member"
    "|student|follower|followee|following|followed|contact|partner|gene|protein|regulator|predator|prey|caller|callee"
    "|exporter|importer|employee|manager|movie|item|group){1,3}"
)
_WIDEST = 200


def plain(cell: str) -> str:
    """Return a column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def certain_ends(row: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of an edge's ends, if a row names them as no edge would: Source and Target, From and To."""
    names = [plain(cell) for cell in row[:_WIDEST]]
    return next(((names.index(a), names.index(b)) for a, b in _CERTAIN_PAIRS if a in names and b in names), None)


def likely_ends(row: Sequence[str], below: Sequence[Sequence[str]] = ()) -> tuple[int, int] | None:
    """Return the columns of an edge's ends, if a row names them, and not as the rows `below` name their nodes.

    >>> likely_ends(["id", "from_city", "to_city"]), likely_ends(["node1", "node2"], [["node2", "node3"]])
    ((1, 2), None)
    """
    if ends := certain_ends(row):
        return ends
    if not (ends := _paired_by_word(row) or _paired_by_number(row) or _paired_by_role(row)):
        return None
    first, second = (row[column].casefold() for column in ends)
    stem = first[:-1] if first[:-1] == second[:-1] else "\0"
    cells = (other[column].casefold() for other in below if other != row for column in ends if column < len(other))
    return None if any(cell in (first, second) or cell.startswith(stem) for cell in cells) else ends


def names_no_end(cell: str) -> bool:
    """Return whether a column's name is that of an edge's attribute."""
    return plain(cell) in _NOT_ENDS


def _paired_by_word(row: Sequence[str]) -> tuple[int, int] | None:
    names = [plain(cell) for cell in row[:_WIDEST]]
    for first, second in _LIKELY_PAIRS:
        if first in names and second in names:
            return names.index(first), names.index(second)
    for column, name in enumerate(names):
        for first, second in _LIKELY_PAIRS:
            if (name.startswith(first) or name.endswith(first)) and (partner := name.replace(first, second)) in names:
                return column, names.index(partner)
    return None


def _paired_by_role(row: Sequence[str]) -> tuple[int, int] | None:
    names = [plain(cell) for cell in row[:2]]
    are_roles = len(names) == 2 and all(len(name) > 3 and _ROLE.fullmatch(name) for name in names)
    # With Name or Label second, it may head a table of nodes.
    return (0, 1) if are_roles and names[1] not in ("name", "label") else None


def _paired_by_number(row: Sequence[str]) -> tuple[int, int] | None:
    names = [cell[:100].casefold() for cell in row[:_WIDEST]]
    for column, name in enumerate(names):
        if _NUMBERED.fullmatch(name) and (partner := name[:-1] + {"1": "2", "a": "b"}[name[-1]]) in names:
            return column, names.index(partner)
    return None
