"""METIS: a line that counts nodes and edges, then each node's neighbours on a line of their own.

Nothing marks the format, so it is recognised by what no table has: row i lists j whenever row j lists i.
"""

import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.choosing import offer_of
from llna.networks.files.draft import BOTH_WAYS, Draft, Pairs, Source, numbered_labels
from llna.networks.files.limits import ReadLimits
from llna.networks.files.questions import AmbiguousFileError
from llna.networks.files.tables.reading import read_table
from llna.networks.files.text.cells import count_or_none, is_number
from llna.networks.files.text.lines import stretch_at
from llna.networks.files.text.weights import weights_of
from llna.networks.files.wording import Assumed, broken, counted, line_at
from llna.networks.losses import Weights

_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 2_000, 100_000
_MOST_NODES_BY_CHANCE = 6  # a longer table is not symmetric by accident
_COMMENTS = r"(?:[ \t]*+(?:[%#].*+)?\n)*+"
_HEADER = re.compile(
    rf"{_COMMENTS}(?P<title>[^\W\d].*+\n)?{_COMMENTS}[ \t]*+(?P<n>[0-9]{{1,18}})[ \t]++(?P<m>[0-9]{{1,18}})"
    r"(?:[ \t]++(?P<fmt>[01]{1,3})(?:[ \t]++(?P<ncon>[0-9]{1,4}))?)?[ \t]*+(?:\n|\Z)"
)

Row = tuple[int, list[str]]  # a line number and words
# Signs of METIS in a sample: rows list each other, and seldom themselves. A table may do so by chance, and needs more.
_ROWS_PER_LOOP = 10
_MIRRORED_PER_UNMIRRORED = 3
_FEWEST_MIRRORED, _FEWEST_MIRRORED_IN_A_TABLE = 4, 12


@dataclass(frozen=True)
class _Header:
    line: int
    end: int
    width: int
    n_nodes: int
    n_edges: int
    node_values: int  # the size and weights with which each row starts
    weighted: bool
    titled: bool

    def neighbours(self, words: list[str]) -> list[str]:
        return words[self.node_values :: 1 + self.weighted]


def is_metis(text: str, limits: ReadLimits) -> bool:
    """Return whether a text is a sound METIS file, or unmistakably a damaged one."""
    header = _find_header(text)
    if header is None or not header.n_nodes or not header.n_edges:
        return False
    sample = _sample(text, header)
    filled = [words for words in sample if words]
    if not filled or not all(count_or_none(word) is not None for row in filled for word in header.neighbours(row)):
        return False
    widths = set(map(len, filled))
    like_a_table = len(widths) == 1 and (max(widths) <= 3 or widths == {header.width})
    may_be_sound = False
    for rows in [sample] if len(filled) == len(sample) else [sample, filled]:
        lists = [[count_or_none(word) or 0 for word in header.neighbours(words)] for words in rows]
        mirrored, unmirrored, loops = _symmetry(lists)
        fewest = _FEWEST_MIRRORED_IN_A_TABLE if like_a_table else _FEWEST_MIRRORED
        if _ROWS_PER_LOOP * loops <= len(rows) and mirrored >= max(_MIRRORED_PER_UNMIRRORED * unmirrored, fewest):
            return True
        may_be_sound |= not unmirrored and not (loops and like_a_table)
    if len(widths) > 2 and _are_lists_without_heads(text, header, lists):
        return True
    if may_be_sound and (not like_a_table or _could_be_regular(text, header, lists)):
        with suppress(InputError):
            rows_found = _read_rows(text, header, limits)[1]
            return rows_found == header.n_nodes or not like_a_table
    return False


def read_metis(source: Source) -> Draft:
    """Read a METIS graph, which must be symmetric and have the size that it declares."""
    header = _find_header(source.text)
    if header is None:
        reason = "it must start with the numbers of nodes and edges. Check the format option."
        raise InputError(f"The file is not METIS: {reason}", "format")
    source.limits.check_nodes(header.n_nodes, "declares")
    source.limits.check_edges(header.n_edges, "declares")
    edges, rows_found, weights = _read_rows(source.text, header, source.limits)
    draft = Draft(numbered_labels(header.n_nodes), edges, BOTH_WAYS, weights)
    if header.titled:
        source.changes.append("Skipped 1 title line.")
    if absent := header.n_nodes - rows_found:
        source.changes.append(Assumed(f"Took the last {counted(absent, 'node')}, without a line, to be isolated."))
    if not source.options.format and {len(words) for words in _sample(source.text, header) if words} == {header.width}:
        _weigh_against_edge_list(source, draft)
    return draft


def _find_header(text: str) -> _Header | None:
    found = _HEADER.match(text)
    if not found:
        return None
    sized, node_weights, edge_weights = map(int, (found["fmt"] or "").zfill(3))
    return _Header(
        line=line_at(text, found.start("n")),
        end=found.end(),
        width=2 + bool(found["fmt"]) + bool(found["ncon"]),
        n_nodes=int(found["n"]),
        n_edges=int(found["m"]),
        node_values=sized + node_weights * max(int(found["ncon"] or 1), 1),
        weighted=bool(edge_weights),
        titled=bool(found["title"]),
    )


def _rows(text: str, header: _Header) -> Iterator[Row]:
    position, number = header.end, header.line
    while position < len(text):
        stretch = stretch_at(text, position)
        position += len(stretch) + 1
        for line in stretch.split("\n"):
            number += 1
            words = line.split()
            if not words or words[0][0] not in "%#":
                yield number, words


def _sample(text: str, header: _Header) -> list[list[str]]:
    end = header.end + _SAMPLE_CHARACTERS
    start = text if len(text) <= end else text[: text.rfind("\n", 0, end)]
    return [words for _, words in itertools.islice(_rows(start.rstrip(), header), _SAMPLE_ROWS)]


def _symmetry(lists: list[list[int]]) -> tuple[int, int, int]:
    """Count the entries that their neighbour's row returns, those that it does not, and those of a row's own node."""
    entries = {(node, other) for node, row in enumerate(lists, 1) for other in row if other <= len(lists)}
    loops = sum(node == other for node, other in entries)
    mirrored = sum((other, node) in entries for node, other in entries) - loops
    return mirrored, len(entries) - mirrored - loops, loops


def _are_lists_without_heads(text: str, header: _Header, lists: list[list[int]]) -> bool:
    """Return whether rows of any length follow a line of counts, and do not each start with a node of their own."""
    heads = [row[0] for row in lists if row]
    in_range = max(itertools.chain(*lists), default=0) <= header.n_nodes < header.n_edges
    return in_range and heads != sorted(heads) and (len(set(heads)) < len(heads) or text.count("\n") < header.n_nodes)


def _could_be_regular(text: str, header: _Header, lists: list[list[int]]) -> bool:
    """Return whether equally long rows fit the counts. This spares an edge list from being parsed twice."""
    degree, uses = len(lists[0]), Counter(itertools.chain(*lists))
    spare = degree * header.n_nodes - 2 * header.n_edges
    return max(uses.values(), default=0) <= degree and (spare == 0 or (spare > 0 and "\n\n" in text))


def _read_rows(text: str, header: _Header, limits: ReadLimits) -> tuple[Pairs, int, Weights | None]:
    """Return the edges, how many nodes have a line, and the edges' weights."""
    limits.check_lines(text, nodes_have_lines=True)
    ends, degrees, lines = array("q"), array("q"), array("q")
    values: list[str] = []
    for number, words in _rows(text, header):
        neighbours = _numbers(header, words, number)
        ends.extend(neighbours)
        if header.weighted:
            values += words[header.node_values + 1 :: 2]
        degrees.append(len(neighbours) if words else -1)
        lines.append(number)
        limits.check_edges(len(ends) // 2)
    filled = np.flatnonzero(np.asarray(degrees) >= 0)
    if len(filled) == header.n_nodes:  # so blank lines are only spacing
        kept = filled
    elif len(filled) and filled[-1] >= header.n_nodes:
        line = lines[filled[filled >= header.n_nodes][0]]
        raise broken(line, f"the METIS file declares {counted(header.n_nodes, 'node')}, and this is a row too many.")
    else:
        kept = np.arange(min(len(degrees), header.n_nodes))
    nodes = np.repeat(np.arange(len(kept)), np.maximum(np.asarray(degrees)[kept], 0))
    entries = np.column_stack([nodes, np.asarray(ends) - 1])
    weights = weights_of(values)[entries[:, 0] <= entries[:, 1]] if header.weighted else None
    return _checked_edges(entries, np.asarray(lines)[kept].tolist(), header), len(kept), weights


def _numbers(header: _Header, words: list[str], number: int) -> list[int]:
    values = words[header.node_values + 1 :: 2] if header.weighted else []
    if words and (len(words) < header.node_values or (header.weighted and (len(words) - header.node_values) % 2)):
        raise broken(number, f"this row lacks a weight that the METIS header on line {header.line:,} announces.")
    if not "".join(values).isdigit():
        odd = next(itertools.filterfalse(is_number, values), None)
        if odd:
            raise broken(number, f"the weight {shown(odd)} in this METIS row is not a number.")
    neighbours = header.neighbours(words)
    with suppress(ValueError):
        numbers = list(map(int, neighbours))
        if not numbers or 1 <= min(numbers) <= max(numbers) <= header.n_nodes:
            return numbers
    odd = next(word for word in neighbours if not 1 <= (count_or_none(word) or 0) <= header.n_nodes)
    raise broken(number, f"the nodes of this METIS file run from 1 to {header.n_nodes:,}, and {shown(odd)} is none.")


def _checked_edges(entries: Pairs, lines: list[int], header: _Header) -> Pairs:
    nodes, others = entries.T
    edges = entries[nodes <= others]
    has_its_edges = header.n_edges in (len(edges), len(entries) / 2)  # writers differ on what a loop counts for
    if len(lines) < header.n_nodes and (not has_its_edges or others.max(initial=-1) >= len(lines)):
        reason = f"the METIS file declares {counted(header.n_nodes, 'node')}, and has {counted(len(lines), 'row')}."
        raise broken(header.line, f"{reason} Is it cut short?")
    keys, mirror_keys = nodes << 32 | others, others << 32 | nodes
    if not np.array_equal(np.sort(keys), np.sort(mirror_keys)):
        lone = ~np.isin(mirror_keys, keys)
        if lone.any():
            node, other = entries[lone.argmax()].tolist()
            reason = f"node {node + 1:,} lists {other + 1:,}, whose row on line {lines[other]:,} does not list it back."
            raise broken(lines[node], f"{reason} METIS has each edge in both rows.")
    if not has_its_edges:
        raise broken(header.line, f"the METIS file declares {counted(header.n_edges, 'edge')}, and has {len(edges):,}.")
    return edges


def _weigh_against_edge_list(source: Source, draft: Draft) -> None:
    """Ask about, or record, the reading of a file whose rows are all equally long."""
    if len(draft.labels) > _MOST_NODES_BY_CHANCE:
        source.changes.append(Assumed("Read the rows as METIS neighbours, not as edges, since they fit that exactly."))
        return
    options = replace(source.options, format="edge-list", header=False)
    try:
        table = read_table(Source(source.text, options, source.limits, []))[1]
    except InputError:
        return
    offers = [
        offer_of("METIS", {"format": "metis"}, draft),
        offer_of("an edge list", {"format": "edge-list", "header": False}, table),
    ]
    raise AmbiguousFileError("The rows could be each node's neighbours, as in METIS, or edges.", offers)
