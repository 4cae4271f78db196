"""What people call columns. A name only supports what a column's values show."""

import re
from collections.abc import Iterator, Sequence

from llna.networks.files.text.cells import is_error_cell

WIDEST = 200  # the columns that are looked at
TIE, KEY, ATTRIBUTE = "tie", "key", "attribute"
LETTER_PAIRS = (("x", "y"), ("u", "v"), ("i", "j"), ("s", "t"))  # the first are as often coordinates

_CERTAIN_PAIRS = (("source", "target"), ("from", "to"), ("src", "dst"), ("fromnodeid", "tonodeid"))
_LIKELY_PAIRS = (
    *_CERTAIN_PAIRS,
    *(("source", "destination"), ("source", "dest"), ("src", "dest"), ("src", "tgt"), ("src", "trg")),
    *(("origin", "destination"), ("origin", "dest"), ("sender", "receiver"), ("sender", "recipient")),
    *(("start", "end"), ("head", "tail"), ("ego", "alter"), ("parent", "child"), ("citing", "cited")),
    *(("quelle", "ziel"), ("von", "nach"), ("bron", "doel"), ("van", "naar"), ("source", "cible")),
    *(("origen", "destino"), ("origem", "destino"), ("node", "neighbour"), ("node", "neighbor"), ("send", "receive")),
    *(("employee", "manager"), ("id", "managerid"), ("id", "parentid")),
)
_NUMBERED = re.compile(r"(.*[^\W\d_])[ _.-]?1|(.{2,})[ _.-]a|(node|vertex|gene|protein)a")
_PARTY = re.compile(
    "(?:first|second|other|node|vertex|id|name|label|person|people|friend|user|actor|author|coauthor|character|member"
    "|student|follower|followee|following|followed|contact|partner|gene|protein|regulator|predator|prey|caller|callee"
    "|exporter|importer|employee|manager|movie|item|group){1,3}"
)
_LABELS = ("name", "label")  # as the second column, these head a table of nodes
_WEIGHT = "weights?|value|count|strength"
_ROLES = {
    KEY: re.compile("(?:node|vertex)?(?:ids?|suid|index|name|label)|node|vertex|no|nr|row|edge(?:id)?"),
    TIE: re.compile(".*tie|(?:is|has)?(?:linked|link|connected|friends?|knows|adjacent)|" + _WEIGHT),
    ATTRIBUTE: re.compile(
        "(?:start|end|from|to)?(?:time|date|year).*|.*(?:time|stamp|date|year)|t|day|wave|onset|terminus|duration"
        "|(?:edge)?(?:type|kind|key)|sign|layer|(?:is)?directed|distance|length|cost|rating|age|sex|gender|.*degree"
    ),
}
_NOMINEE = "(?:nom|friend|choice|alter|neighbou?r|pick|named|target)"
_NOMINATION = re.compile(f".*{_NOMINEE}.*[0-9].*|(?:best|first|second|third|fourth|fifth|[0-9]..).*{_NOMINEE}.*")
_PERSON_AND_THING = re.compile(
    "(?:user|customer|person|actor|author|member|student)(?:id)? (?:movie|item|product|book|paper|group|event)(?:id)?"
)
TOTAL = re.compile(r"(?:grand |row |column )?(?:totals?|sum|summe|totaal|gesamt):?", re.IGNORECASE)


def plain(cell: str) -> str:
    """Return a column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def role(name: str) -> str | None:
    """Return whether a name is that of a row's KEY, of a TIE, or of an ATTRIBUTE that is neither."""
    if is_error_cell(name):  # such as #VALUE!
        return None
    return next((each for each, pattern in _ROLES.items() if pattern.fullmatch(plain(name))), None)


def names_an_amount(name: str) -> bool:
    """Return whether a TIE is named for how strong an edge is, and not for whether there is one."""
    return bool(re.fullmatch(_WEIGHT, plain(name)))


def nomination_columns(header: Sequence[str]) -> tuple[int, ...]:
    """Return the columns friend1, friend2 and so on, if another column can say whose they are."""
    columns = tuple(at for at, name in enumerate(header) if _NOMINATION.fullmatch(plain(name)))
    return columns if 1 < len(columns) < len(header) else ()


def are_two_kinds(names: list[str]) -> bool:
    """Return whether two columns are named for people and for things, as userId and movieId are."""
    return any(_PERSON_AND_THING.fullmatch(" ".join(map(plain, order))) for order in (names, names[::-1]))


def certain_ends(row: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of an edge's ends, if a row names them as no edge would: Source and Target, From and To."""
    names = [plain(cell) for cell in row[:WIDEST]]
    return next(((names.index(a), names.index(b)) for a, b in _CERTAIN_PAIRS if a in names and b in names), None)


def named_ends(row: Sequence[str], below: Sequence[Sequence[str]] = ()) -> list[tuple[int, int]]:
    """Return the pairs of columns that a row names as ends, and not as the rows `below` name their nodes.

    >>> named_ends(["id", "from_city", "to_city"]), named_ends(["node1", "node2"], [["node2", "node3"]])
    ([(1, 2)], [])
    """

    def names_nodes(ends: tuple[int, int]) -> bool:
        first, second = (row[column].casefold() for column in ends)
        stem = first[:-1] if first[:-1] == second[:-1] else "\0"
        cells = (other[column].casefold() for other in below if other != row for column in ends if column < len(other))
        return any(cell in (first, second) or cell.startswith(stem) for cell in cells)

    return [ends for ends in dict.fromkeys(_paired(row[:WIDEST])) if ends == certain_ends(row) or not names_nodes(ends)]


def _paired(row: Sequence[str]) -> Iterator[tuple[int, int]]:
    names, folded = [plain(cell) for cell in row], [cell[:100].casefold() for cell in row]
    for column, name in enumerate(names):
        for first, second in _LIKELY_PAIRS:
            if name.startswith(first) or name.endswith(first):
                partner = name.replace(first, second)
                if partner in names:
                    yield column, names.index(partner)
    for column, name in enumerate(folded):
        partner = name[:-1] + ("2" if name.endswith("1") else "b")
        if _NUMBERED.fullmatch(name) and partner in folded and name[:-1] + "3" not in folded:
            yield column, folded.index(partner)
    if len(row) > 1 and names[1] not in _LABELS and all(len(n) > 3 and _PARTY.fullmatch(n) for n in names[:2]):
        yield 0, 1
