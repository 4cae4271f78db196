"""What a table says of its edges besides their ends: their weights, and which way they go."""

import re
from functools import cached_property

import numpy as np

from llna.networks.files.draft import ARROW, AS_LISTED, BOTH_WAYS, WAYS_BY_NAME, Source, Ways
from llna.networks.files.tables.column_names import plain
from llna.networks.files.tables.evidence import FRACTION, WHOLE, Column
from llna.networks.files.tables.layout import Layout
from llna.networks.files.tables.sample import Sample
from llna.networks.files.tables.splitting import Block
from llna.networks.files.text.cells import is_number
from llna.networks.files.text.weights import SIGNS, weight_of, weights_of
from llna.networks.files.wording import Assumed
from llna.networks.losses import Weights

_WEIGHT_NAMES = (  # the surest first
    re.compile("weights?"),
    re.compile("value|.*weight|count|strength|.*score|corr(?:elation)?|freq(?:uency)?|sign"),
)
_KONECT = re.compile(r"\s*+% *+(asym|sym|bip)\b", re.IGNORECASE)
_DIRECTED = re.compile(r"(?<![,;\t])\b(un|non-?|not )?directed\b(?! by\b)( *[:=] *(?:false|no|0)\b)?", re.IGNORECASE)
# It starts with a word, which is found fastest, and takes the rest of the line, so that it matches once a line.
_IN_DICTIONARY = re.compile(r"""weight(?<=['"]weight)['"]: *+(?:np\.\w++\()?([^,})\n]*+).*+""")
_COMMENT_CHARACTERS = 5000  # that are searched


class EdgeValues:
    """Collects a weight and a way for each pair that a table lists, where it has any."""

    def __init__(self, source: Source, sample: Sample, layout: Layout) -> None:
        self._source, self._layout = source, layout
        self._usual_way = _way_by_comment(source.text, sample.lines[0])
        self._weight_column = self._sign_column = self._type_column = None
        self._has_dictionaries = False
        if layout.format == "edge-list":
            self._weight_column = _find_weights(source, sample, layout)
            self._sign_column = _find_signs(sample, layout)
            self._type_column = _column_named(layout, re.compile("type"))
            self._has_dictionaries = any("{" in "".join(row[2:3]) for row in sample.rows) and "weight" in source.text
        self._weights: list[Weights] = []
        self._ways: list[np.ndarray] = []

    def add_rows(self, block: Block) -> None:
        """Take the values of an edge list's rows."""
        if self._weight_column is not None:
            self._weights.append(weights_of(_cells(block, self._weight_column)))
        elif self._has_dictionaries:
            self._weights.append(_in_dictionaries([self._lines[line - 1] for line in block.lines]))
        elif self._sign_column is not None:
            self._weights.append(np.array([_sign_of(cell) for cell in _cells(block, self._sign_column)]))
        if self._type_column is not None:
            types = _cells(block, self._type_column)
            self._ways.append(np.array([WAYS_BY_NAME.get(each.lower(), self._usual_way) for each in types], np.int8))

    def add_relations(self, relations: list[str]) -> None:
        """Take SIF's relations, one for each pair. Numbers and signs are weights."""
        by_relation = {each: SIGNS.get(each.lower()) or weight_of(each) for each in set(relations)}
        self._weights.append(np.array([by_relation[each] for each in relations], np.float64))

    def without(self, no_edges: np.ndarray) -> tuple[Ways, Weights | None]:
        """Return the ways and the weights of all pairs but these."""
        if self._weight_column is not None and self._sign_column not in (None, self._weight_column):
            column = self._layout.title(self._sign_column or 0)
            self._source.changes.append(Assumed(f"Dropped the signs in column {column}."))
        ways = np.delete(np.concatenate(self._ways), no_edges) if self._ways else self._usual_way
        return ways, np.delete(np.concatenate(self._weights), no_edges) if self._weights else None

    @cached_property
    def _lines(self) -> list[str]:
        """The text's lines, since splitting them into cells leaves out NetworkX's dictionaries."""
        return self._source.text.split("\n")


def _in_dictionaries(lines: list[str]) -> Weights:
    cells = _IN_DICTIONARY.findall("\n".join(lines))
    if len(cells) < len(lines):
        cells = ["".join(_IN_DICTIONARY.findall(line)) for line in lines]
    return weights_of(cells)


def _way_by_comment(text: str, first_line: int) -> int:
    """Return what the comments above a table's first row say of its edges."""
    comments = "\n".join(text[:_COMMENT_CHARACTERS].split("\n")[: first_line - 1])
    konect = _KONECT.match(comments)
    if konect:
        return ARROW if konect[1].lower() == "asym" else BOTH_WAYS
    mention = _DIRECTED.search(comments)
    if not mention:
        return AS_LISTED
    is_denied = any(mention.groups())
    return BOTH_WAYS if is_denied else ARROW


def column_for_min_weight(source: Source, sample: Sample, layout: Layout) -> int | None:
    """Return the column of weights, or else of signs, by which `min_weight` chooses among an edge list's rows."""
    if source.options.min_weight is None:
        return None
    column = _find_weights(source, sample, layout)
    return _find_signs(sample, layout) if column is None else column


def _find_weights(source: Source, sample: Sample, layout: Layout) -> int | None:
    """Return the column of the weights: the one that the tie option names, or that is named or placed as such."""
    numeric = [at for at, column in enumerate(sample.columns) if column.kind in (WHOLE, FRACTION)]
    if source.options.tie and layout.tie in numeric:
        return layout.tie
    for names in _WEIGHT_NAMES:
        named = _column_named(layout, names)
        if named is not None and (named in numeric or names is _WEIGHT_NAMES[0]):
            return named
    is_third = not layout.header and sorted(layout.columns) == [0, 1]
    if is_third and any(len(row) > 2 and is_number(row[2]) for row in sample.rows):
        is_time = len(sample.columns) > 2 and sample.columns[2].is_time  # as in a list of contacts
        if not is_time or source.options.min_weight is not None:
            return 2
    return layout.tie if layout.tie in numeric else None


def _find_signs(sample: Sample, layout: Layout) -> int | None:
    others = (at for at in range(len(sample.columns)) if at not in (*layout.columns, layout.tie))
    return next((at for at in others if _holds_signs(sample.columns[at])), None)


def _holds_signs(column: Column) -> bool:
    """Return whether most cells are signs, of both kinds. By itself, a dash stands for a missing value."""
    signs = [SIGNS[cell.lower()] for cell in column.cells if cell.lower() in SIGNS]
    return len(set(signs)) == 2 and 2 * len(signs) > column.values.total()


def _sign_of(cell: str) -> float:
    return SIGNS.get(cell.lower(), np.nan)


def _column_named(layout: Layout, names: re.Pattern[str]) -> int | None:
    named = (at for at, cell in enumerate(layout.header or ()) if names.fullmatch(plain(cell)))
    return next((at for at in named if at not in layout.columns), None)


def _cells(block: Block, column: int) -> list[str]:
    return block.column(column) or [""] * len(block.lines)
