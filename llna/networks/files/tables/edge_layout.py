"""Working out whether an edge list has a header, and which columns hold the ends."""

import itertools
import re
from dataclasses import dataclass

from llna.checks import InputError, shown
from llna.networks.files.cells import count_or_none, is_missing, is_number, is_whole
from llna.networks.files.options import Options
from llna.networks.files.tables.column_names import certain_ends, likely_ends, names_no_end, plain
from llna.networks.files.tables.opening import Opening, usual_width
from llna.networks.files.tables.splitting import ATTRIBUTES, SPACE
from llna.networks.files.wording import broken, counted

ASK_FOR_COLUMNS = "Set the columns option to the two that hold an edge's ends, such as 1,2."
_ASK_FOR_HEADER = "Set the header option: yes skips the line, no reads it as an edge."
_ROW_NUMBERS = {"", "id", "index", "no", "nr", "row", "edge", "edgeid", "unnamed0"}
_UNDERLINE = re.compile(r":?[-=]++:?")
_DATE = re.compile(r"[0-9]++[-/:][0-9]")
_LETTER_HEADERS = (("u", "v"), ("i", "j"), ("x", "y"), ("s", "t"))


@dataclass(frozen=True)
class EdgeLayout:
    """An edge list's header, if it has one, the columns of the ends, and the number of cells in a row."""

    header: list[str] | None
    ends: tuple[int, int]
    width: int


def find_edge_layout(opening: Opening, delimiter: str, options: Options) -> EdgeLayout:
    """Return the layout that an edge list's first rows show."""
    first, below, line = opening.rows[0], opening.rows[1:], opening.lines[0]
    named_ends = likely_ends(first, below) if below or options.header else certain_ends(first)
    has_header = options.header
    if has_header is None:
        by_name = options.columns is not None and not all(map(str.isdigit, options.columns))
        has_header = bool(named_ends) or by_name or _is_text_above_numbers(first, below)
    header, body = (first, below) if has_header else (None, opening.rows)
    if not body:
        raise broken(line, "this is a header, and no edges follow it.")
    if header and all(_UNDERLINE.fullmatch(cell) for cell in body[0] if cell):
        raise broken(opening.lines[1], "this only underlines the header, or stands for units. Remove the line.")
    width = usual_width(body)
    if options.columns:
        ends = _chosen_columns(options.columns, header, max(width, len(first)))
        return EdgeLayout(header, ends, max(width, len(header or ())))
    if header and len(header) == width - 1 and _are_numbered(body):
        # R and pandas number the rows, and between spaces that column has no name.
        if all(is_number(row[-1]) for row in body) and not names_no_end(header[-1]):
            raise broken(line, f"the header has one name fewer than the rows have cells. {ASK_FOR_COLUMNS}", "columns")
        header = ["", *header]
        named_ends = likely_ends(header, below)
    if header and named_ends:
        return EdgeLayout(header, named_ends, len(header))
    ends = (1, 2) if header and not header[0] and sum(map(bool, header)) >= 2 else (0, 1)
    if header:
        _check_column_names(header, ends, line)
    elif delimiter == SPACE and options.delimiter is None:
        _check_words_are_names(opening)
    _check_column_values([row for row in body if len(row) == width], ends, line)
    return EdgeLayout(header, ends, max(width, len(header or ())))


def check_first_edge(opening: Opening, layout: EdgeLayout, labels: list[str], is_alone: bool, n_rows: int) -> None:
    """Refuse a first row that may as well be a header. It `is_alone` if no other row uses its names."""
    row, line = opening.rows[0], opening.lines[0]
    names = [row[column] for column in layout.ends]
    if _counts_the_rest(row, labels, n_rows):
        reason = f"{shown(' '.join(row))} could be an edge, or the numbers of nodes and edges. {_ASK_FOR_HEADER}"
        raise broken(line, reason, "header")
    others = [other[column] for other in opening.rows[1:] for column in layout.ends if column < len(other)]
    if is_alone and others and not _look_alike(names, others) and not _has_weight_like_the_rest(opening, layout):
        reason = (
            f"{shown(names[0])} and {shown(names[1])} occur nowhere else, so they could be column names or an edge."
        )
        raise broken(line, f"{reason} {_ASK_FOR_HEADER}", "header")


def _are_numbered(rows: list[list[str]]) -> bool:
    return any(all(row[0] == str(at) for at, row in enumerate(rows, first)) for first in (0, 1))


def _is_text_above_numbers(first: list[str], below: list[list[str]]) -> bool:
    used = {cell for row in below if row != first for cell in row[:2]}
    if not below or any(cell in used or is_number(cell) for cell in first[:2]):
        return first[:3] == ["", "0", "1"]  # what pandas writes for columns without names
    rows = [row for row in below if row != first]
    numbered = [at for at in range(min(len(first), 50)) if _holds_numbers(rows, at)]
    words = [first[at] for at in numbered if first[at][:1].isalpha() and not is_missing(first[at])]
    return numbered[:2] == [0, 1] or any(map(names_no_end, words)) or (bool(words) and len(rows) > 1)


def _holds_numbers(rows: list[list[str]], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row) and not is_missing(row[column])]
    return bool(cells) and all(map(is_number, cells))


def _chosen_columns(columns: tuple[str, str], header: list[str] | None, width: int) -> tuple[int, int]:
    names = [cell.casefold() for cell in header or ()]
    chosen = []
    for column in columns:
        if 1 <= (number := count_or_none(column) or 0) <= width:
            chosen.append(number - 1)
        elif column.casefold() in names:
            chosen.append(names.index(column.casefold()))
        else:
            known = f": {shown(', '.join(header))}" if header else ""
            raise InputError(
                f"There is no column {shown(column)}. The file has {counted(width, 'column')}{known}.", "columns"
            )
    if chosen[0] == chosen[1]:
        raise InputError("columns must be two different columns.", "columns")
    return chosen[0], chosen[1]


def _check_column_names(header: list[str], ends: tuple[int, int], line: int) -> None:
    names = [plain(header[column]) for column in ends if column < len(header)]
    if names in (["id", "label"], ["id", "name"]):
        raise broken(line, f"this looks like a table of nodes, not of edges. If not: {ASK_FOR_COLUMNS}", "columns")
    if any(map(names_no_end, names)) or (sum(map(bool, header)) > 2 and names[0] in _ROW_NUMBERS):
        reason = f"the header {shown(', '.join(header))} does not name a source and a target. {ASK_FOR_COLUMNS}"
        raise broken(line, reason, "columns")


def _check_words_are_names(opening: Opening) -> None:
    for line, row in zip(opening.lines, opening.rows, strict=True):
        if row[1:2] in (["{}"], [ATTRIBUTES]):
            raise broken(line, "this looks like a multi-line adjacency list. Write one edge a line.")
        if len(row) <= 2 or all(map(is_number, row[:2])):
            continue
        if row[0].endswith(":"):
            raise broken(line, "this looks like a node with a list of its neighbours. Write one edge a line.")
        if not (is_attribute(row[2]) or is_missing(row[2]) or _DATE.match(row[2])):
            raise broken(
                line,
                f"{shown(' '.join(row[:20]))} has more than two words, so names may contain spaces. Put such names in "
                "quotes, or set the delimiter option; space takes the first two words as the edge.",
                "delimiter",
            )


def _check_column_values(rows: list[list[str]], ends: tuple[int, int], line: int) -> None:
    """Refuse to take the default columns where the values speak for others."""
    columns = [set(column) - {""} for column in itertools.islice(zip(*rows, strict=True), 30)]
    if sum(map(bool, columns)) <= 2 or len(columns) <= ends[1]:
        return
    if ends == (0, 1) and _are_numbered(rows) and _hold_the_same_nodes(columns[1], columns[2], len(rows)):
        raise broken(line, f"column 1 counts up as row numbers do. {ASK_FOR_COLUMNS}", "columns")
    for end in ends:
        if all(map(is_number, columns[end])) and not all(map(is_whole, columns[end])):
            raise broken(line, f"column {end + 1} holds fractions, as weights do. {ASK_FOR_COLUMNS}", "columns")
    if columns[ends[0]].isdisjoint(columns[ends[1]]):
        texts = [at for at, column in enumerate(columns) if any(not is_number(c) and not is_missing(c) for c in column)]
        for first, second in itertools.combinations(texts, 2):
            if columns[first] & columns[second] and (first <= ends[1] or not set(ends) <= set(texts)):
                reason = (
                    f"columns {first + 1} and {second + 1} share names, and {ends[0] + 1} and {ends[1] + 1} do not."
                )
                raise broken(line, f"{reason} {ASK_FOR_COLUMNS}", "columns")
        if columns[ends[1]] <= {"->", "--", "-", "→", "<->", "=>"}:
            raise broken(line, f"column {ends[1] + 1} holds no names. {ASK_FOR_COLUMNS}", "columns")


def _hold_the_same_nodes(second: set[str], third: set[str], n_rows: int) -> bool:
    """Return whether two columns could be the ends, rather than the next node of a path and a weight."""
    return len(second) < n_rows and len(second & third) > 1 and all(map(is_whole, third)) and n_rows >= 6


def is_attribute(cell: str) -> bool:
    """Return whether a cell after an edge's ends is plainly no name: a number, or a dictionary from NetworkX."""
    return cell in ("{}", ATTRIBUTES) or is_number(cell)


def _counts_the_rest(row: list[str], labels: list[str], n_rows: int) -> bool:
    """Return whether a first row reads as "nodes edges", or as Matrix Market's "nodes nodes edges"."""
    counts = [count_or_none(cell) for cell in row[:4] if cell]
    if len(counts) not in (2, 3) or counts[-1] != n_rows - 1 or n_rows < 4 or counts[0] != counts[-2] or not counts[0]:
        return False
    numbers = (count_or_none(label) for label in labels if label not in row)
    return all(number is not None and number <= counts[0] for number in numbers)


def _look_alike(names: list[str], others: list[str]) -> bool:
    if (names[0].lower(), names[1].lower()) in _LETTER_HEADERS:
        return False
    if names == ["0", "1"] and "2" not in others:  # what pandas calls columns without names
        return False
    if any(map(is_number, names)):
        return any(map(is_number, others)) and (all(map(is_number, names)) or not all(map(is_number, others)))
    shapes = {_shape(other) for other in others}
    if all(_shape(name) in shapes for name in names):
        return True
    return len({(len(name), name.isupper()) for name in names + others}) == 1 and len(names[0]) <= 3  # codes: AMS, BRU


def _shape(name: str) -> str:
    return re.sub(r"[0-9]+", "0", name)


def _has_weight_like_the_rest(opening: Opening, layout: EdgeLayout) -> bool:
    """Return whether the first row has a weight where the second has one: a header would have a word there."""
    first, second = opening.rows[:2]
    beside = (pair for at, pair in enumerate(zip(first, second, strict=False)) if at not in layout.ends)
    return first[:2] != ["0", "1"] and any(all(map(is_attribute, pair)) for pair in beside)
