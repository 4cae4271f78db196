"""What a UCINET DL file declares above its data."""

import re
from dataclasses import dataclass, field

from llna.checks import InputError, shown
from llna.networks.files.draft import Source
from llna.networks.files.limits import LONGEST_LINE, count_past
from llna.networks.files.text.cells import count_or_none
from llna.networks.files.wording import broken, counted, line_at

MATRIX_LAYOUTS = ("fullmatrix", "upperhalf", "lowerhalf")

_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "full", "fm"), "fullmatrix"),
    **dict.fromkeys(("upperhalf", "uh"), "upperhalf"),
    **dict.fromkeys(("lowerhalf", "lh"), "lowerhalf"),
    **dict.fromkeys(("edgelist1", "edgelist", "el1", "el"), "edgelist1"),
    **dict.fromkeys(("nodelist1", "nodelist", "nl1", "nl"), "nodelist1"),
    **dict.fromkeys(("edgelist2", "el2"), "edgelist2"),
    **dict.fromkeys(("nodelist2", "nl2"), "nodelist2"),
    **dict.fromkeys(("nodelist1b", "nl1b"), "nodelist1b"),
}
_START = re.compile(r"^[ \t]*+dl\b", re.I | re.M)
_DATA = re.compile(r"(?<![^\s,])data[ \t]*+:|^[ \t]*+data[ \t]*+$", re.I | re.M)
_PHRASE = re.compile(
    r""""[^"\n]*+" | (?<![^\s,])(?:
        (?:(?P<side>row|col|mat|lev)[a-z]*+[ \t]++)?labels?(?:[ \t=]++(?P<embedded>embed[a-z]*+)[ \t]*+:?|[ \t]*+:)
        | (?P<bare_embedded>embedded)\b:?
        | (?P<size>n|nr|nc|nm|nrows?|ncols?|nmat|nrel)(?:[ \t]*+(?P<equals>=)[ \t]*+|[ \t]++)(?P<count>[0-9]++)
        | format(?:[ \t]*+[=:][ \t]*+|[ \t]++)(?P<layout>\w++)
        | diag[a-z]*+[ \t=:]++(?P<diagonal>present|absent|yes|no)\b
    )""",
    re.I | re.X,
)
_WORD = re.compile(r""""([^"\n]*+)"|'([^'\n]*+)'(?![^\s,])|([^\s,]++)""")
_SIDES = {"": ("row", "col"), "row": ("row",), "col": ("col",), "mat": ("mat",), "lev": ("mat",)}
_MOST_MATRICES = 10_000


@dataclass
class DlHeader:
    """`sizes`, `labels` and `embedded` go by side: row, col, or mat for the matrices."""

    data_start: int
    data_line: int
    layout: str = "fullmatrix"
    has_diagonal: bool = True
    sized_apart: bool = False
    sizes: dict[str, int] = field(default_factory=lambda: {"mat": 1})
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)


def dl_words(line: str) -> list[str]:
    """Return a line's words, which spaces or commas part unless they stand in quotes."""
    if '"' in line or "'" in line:
        return ["".join(word) for word in _WORD.findall(line)]
    return line.replace(",", " ").split()


def read_dl_header(source: Source) -> DlHeader:
    """Return what a DL file declares, checked against the limits."""
    text = source.text.replace("\xa0", " ")
    start = _START.search(text)
    if not start:
        raise InputError("The file is not UCINET DL: it does not start with DL. Check the format option.", "format")
    data = _DATA.search(text, start.end())
    if not data:
        raise InputError("The DL file has no DATA: line. Is it cut short, or are the data in another file?", "file")
    most_labels = 3 * source.limits.nodes + _MOST_MATRICES
    if data.start() > LONGEST_LINE and count_past(most_labels, r"[^\s,]++", text, 0, data.start()):
        source.limits.check_nodes(most_labels)
    header = DlHeader(data.end(), line_at(text, data.end()))
    lists: dict[tuple[str, ...], tuple[int, int]] = {}
    open_list: tuple[str, ...] = ()
    position = start.end()
    for phrase in _PHRASE.finditer(text, position, data.start()):
        if phrase[0][0] == '"' or (open_list and phrase["size"] and not phrase["equals"]):
            continue
        _close_gap(text, position, phrase.start(), open_list, lists)
        open_list, position = _apply(phrase, header, text), phrase.end()
    _close_gap(text, position, data.start(), open_list, lists)
    _check_sizes(header, source, line_at(text, start.start()))
    for sides, (first, last) in lists.items():
        header.labels |= _labels_by_side(text, first, last, sides, header)
    return header


def _close_gap(
    text: str, first: int, last: int, open_list: tuple[str, ...], lists: dict[tuple[str, ...], tuple[int, int]]
) -> None:
    """Keep the place of the words between two phrases if they are labels, and refuse any others."""
    if word := _WORD.search(text, first, last):
        if not open_list:
            raise broken(line_at(text, word.start()), f"{shown(word[0])} is not a phrase of a DL header.")
        lists[open_list] = first, last


def _apply(phrase: re.Match[str], header: DlHeader, text: str) -> tuple[str, ...]:
    """Note a phrase in the header, and return the sides whose labels may follow it."""
    if phrase["size"]:
        key = phrase["size"].lower()
        sides = _SIDES["" if key == "n" else "mat" if key == "nrel" else {"r": "row", "c": "col", "m": "mat"}[key[1]]]
        header.sizes |= dict.fromkeys(sides, count_or_none(phrase["count"]) or 0)
        header.sized_apart |= sides in (("row",), ("col",))
    elif phrase["layout"]:
        layout = _LAYOUTS.get(phrase["layout"].lower())
        if layout is None:
            reason = f"the DL format {shown(phrase['layout'])} cannot be read. Export a full matrix or an edge list."
            raise broken(line_at(text, phrase.start()), reason)
        header.layout = layout
    elif phrase["diagonal"]:
        header.has_diagonal = phrase["diagonal"].lower() in ("present", "yes")
    else:
        sides = _SIDES[(phrase["side"] or "").lower()]
        if phrase["embedded"] or phrase["bare_embedded"]:
            header.embedded.update(sides)
        return sides
    return ()


def _check_sizes(header: DlHeader, source: Source, line: int) -> None:
    rows, columns = header.sizes.get("row"), header.sizes.get("col")
    if not rows or not columns:
        raise broken(line, "a DL file must give its size, at least 1, as N or as NR and NC.")
    source.limits.check_nodes(rows if rows == columns else rows + columns, "declares")
    if not 1 <= header.sizes["mat"] <= _MOST_MATRICES:
        raise broken(line, f"NM must be from 1 to the limit of {_MOST_MATRICES:,} matrices.")
    if rows != columns and header.layout not in ("fullmatrix", "edgelist2", "nodelist2"):
        raise broken(line, f"the format {header.layout} needs as many rows as columns, not {rows:,} and {columns:,}.")


def _labels_by_side(text: str, first: int, last: int, sides: tuple[str, ...], header: DlHeader) -> dict[str, list[str]]:
    block, sizes = text[first:last], [header.sizes[side] for side in sides]
    # Names with spaces should be in quotes, but are often just given a line or a comma each.
    for split in dl_words, lambda names: names.split("\n"), lambda names: re.split("[,\n]", names):
        labels = [name for name in (piece.strip(" \t,") for piece in split(block)) if name or split is dl_words]
        if set(sizes) == {len(labels)}:
            return dict.fromkeys(sides, labels)
        if len(labels) == sum(sizes) and (header.sized_apart or header.layout.endswith("2")):
            return {"row": labels[: sizes[0]], "col": labels[sizes[0] :]}
    found = counted(len(dl_words(block)), "label")
    raise broken(line_at(text, first), f"the DL header lists {found} here, and its size asks for {sizes[0]:,}.")
