"""Reading the layouts that name the ends of each edge. Names are text, and nodes are numbered as they first appear."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from llna.checks import shown
from llna.networks.files.draft import BOTH_WAYS, Draft, Pairs, Source
from llna.networks.files.tables.column_names import TOTAL, are_two_kinds, plain
from llna.networks.files.tables.edge_values import EdgeValues
from llna.networks.files.tables.error_cells import refuse_error_cells
from llna.networks.files.tables.layout import Layout
from llna.networks.files.tables.names import with_spellings_merged
from llna.networks.files.tables.numbering import NameNumbering
from llna.networks.files.tables.sample import Sample
from llna.networks.files.tables.splitting import ATTRIBUTES, SPACE, Block
from llna.networks.files.tables.ties import NO, is_no_edge, is_tie_by_rare_zeros
from llna.networks.files.text.cells import is_missing, is_number, is_whole
from llna.networks.files.wording import Assumed, broken, counted

_NOT_POSITIVE = re.compile(r"\0(?![1-9]|0[.,]0*+[1-9])")  # spares most blocks of weights a look at each
_CODE = re.compile(r"0(?:\.0)?|-[0-9]+|99+")  # but where 98 has a row, 99 is someone who did not answer
_KONECT_BIPARTITE = re.compile(r"\s*+% *+bip\b", re.IGNORECASE)
_SNAP_COUNTS = re.compile(r"^# *+nodes: *+([0-9]{1,15}),? ++edges: *+([0-9]{1,15})\b", re.IGNORECASE | re.MULTILINE)
_KONECT_COUNTS = re.compile(r"\s*+% *+(?:a?sym|bip)\b.*+\n% *+([0-9]{1,15}) [0-9]++ [0-9]++")

Batch = tuple[list[str], list[int]]  # the names of pairs, one after another, and which of the pairs are no edges


def read_pairs(source: Source, sample: Sample, layout: Layout) -> Draft:
    """Read an edge list, an adjacency list, SIF, or two rows of ends."""
    values = EdgeValues(source, sample, layout)
    edge_list = _EdgeList(source, sample, layout, values)
    batches = {"edge-list": edge_list.batches(), "edge-index": _two_rows(sample, layout)}
    numbering, n_pairs, no_edges = NameNumbering(source.limits), 0, array("q")
    for names, absent in batches.get(layout.format) or _lists(source, sample, layout, values):
        numbering.add(names)
        no_edges.extend(n_pairs + at for at in absent)
        n_pairs += len(names) // 2
        source.limits.check_edges(n_pairs - (0 if layout.format == "edge-list" else len(no_edges)))
    names, numbers = numbering.result()
    source.limits.check_labels(names)
    refuse_error_cells(names, sample, sample.lines[layout.start], layout.columns if layout.label is None else ())
    labels, pairs = with_spellings_merged(names, numbers.reshape(-1, 2), source.changes)
    ways, weights = values.without(np.asarray(no_edges))
    is_declared = _KONECT_BIPARTITE.match(source.text, 0, 1000)
    if is_declared or _are_numbered_apart(layout, labels, pairs):
        labels, pairs = _with_sides_apart(labels, pairs)
        ways = BOTH_WAYS
        sentence = "Named the nodes 'left' and 'right': this bipartite file numbers each side apart."
        source.changes.append(sentence if is_declared else Assumed(sentence))
    edges = np.delete(pairs, np.asarray(no_edges), axis=0)
    if layout.tie is not None and len(edges) < n_pairs:
        sentence = f"Read {counted(n_pairs - len(edges), 'row')} as no edge, by column {layout.title(layout.tie)}."
        source.changes.append(sentence if source.options.tie else Assumed(sentence))
    _note_announced_counts(source, len(labels), n_pairs)
    return Draft(labels, edges, ways, weights)


def node_and_neighbours(row: list[str], layout: Layout) -> tuple[str, list[str]]:
    """Return what a row of a list says. Its node may end in a colon."""
    node, others = "".join(row[layout.label or 0 :][:1]), row[2 if layout.format == "sif" else 1 :]
    if layout.columns:
        others = [row[at] for at in layout.columns if at < len(row)]
    elif layout.format != "sif" and (node.endswith(":") or ": " in node):
        node, _, first = f"{node} ".partition(": ")
        others = [first.strip(), *others]
    return node, list(filter(None, others))


def _lists(source: Source, sample: Sample, layout: Layout, values: EdgeValues) -> Iterator[Batch]:
    first_line, nobody = sample.lines[layout.start], set[str]()
    nodes = {node_and_neighbours(row, layout)[0] for _, row in sample.table.rows(first_line)}
    for block in sample.table.blocks(first_line):
        names: list[str] = []
        relations: list[str] = []
        lone = []
        for line, row in block.rows():
            node, others = node_and_neighbours(row, layout)
            if not node:
                raise broken(line, "the row does not start with a node. Mend or remove the line.")
            if TOTAL.fullmatch(node) and others and all(map(is_number, others)):
                raise broken(line, f"{shown(node)} adds up the other rows, and is no node. Remove the line.")
            nobody.update(other for other in others if other not in nodes and is_nobody(other, nodes, layout))
            lone.append(len(names) // 2)
            names += [name for other in (node, *others) if other not in nobody for name in (node, other)]
            if layout.format == "sif":
                relations += ["".join(row[1:2])] * (len(names) // 2 - len(relations))
        if relations:
            values.add_relations(relations)
        yield names, lone
    if nobody:
        source.changes.append(Assumed(f"Read {shown(min(nobody))} as no neighbour, since it has no row of its own."))


def is_nobody(name: str, nodes: set[str], layout: Layout) -> bool:
    """Return whether a neighbour without a row only fills an empty place: NA, or under a header 0, -9 or 99."""
    is_code = bool(layout.header and _CODE.fullmatch(name)) and not (name[0] == "9" and f"{name[1:]}8" in nodes)
    return is_code or (layout.format != "sif" and len(name) > 1 and is_missing(name)) or name in "-–—.?"


def _two_rows(sample: Sample, layout: Layout) -> Iterator[Batch]:
    rows = sample.rows[layout.start :]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]) or not all(rows[0] + rows[1]):
        raise broken(sample.lines[layout.start], "edge-index needs two full rows of equal length.", "format")
    yield [name for pair in zip(*rows, strict=True) for name in pair], []


class _EdgeList:
    def __init__(self, source: Source, sample: Sample, layout: Layout, values: EdgeValues) -> None:
        self.source, self.sample, self.layout = source, sample, layout
        self.width = len(layout.header) if layout.header else sample.width
        self.weight_column = weight_column(sample, layout)
        self.values = values
        keeps_unknown = not source.options.tie and is_tie_by_rare_zeros(sample, layout)
        self.is_absent = NO.fullmatch if keeps_unknown else is_no_edge

    def batches(self) -> Iterator[Batch]:
        header, (first, second), repeats, zeros = self.layout.header, self.layout.columns, 0, 0
        for block in self.sample.table.blocks(self.sample.lines[self.layout.start]):
            if header and first < len(header) and header[first] in block.column(first):  # files joined end to end?
                kept = [(line, row) for line, row in block.rows() if row != header]
                repeats += len(block.lines) - len(kept)
                block = Block([line for line, _ in kept], [cell for _, row in kept for cell in row], block.width)
            if block.width != self.width or block.width <= max(first, second):
                self._check_rows(block)
            names = [""] * (2 * len(block.lines))
            names[::2], names[1::2] = block.column(first), block.column(second)
            if not all(names) or "\n" in "".join(names):
                self._check_rows(block)
            self.values.add_rows(block)
            weights = block.column(self.weight_column)
            ties = weights if self.layout.tie is None else block.column(self.layout.tie)
            absent = set(filter(self.is_absent, set(ties))) if _NOT_POSITIVE.search("\0" + "\0".join(ties)) else ()
            rows = [at for at, tie in enumerate(ties) if tie in absent] if absent else []
            zeros += 0 if self.layout.tie is not None else sum(bool(NO.fullmatch(ties[at])) for at in rows)
            yield names, [] if self.layout.tie is None else rows
        if zeros and not self.source.options.tie and self.source.options.min_weight is None:
            self.source.changes.append(Assumed(f"Kept {counted(zeros, 'edge')} of weight 0, as it is no clear tie."))
        if repeats:
            self.source.changes.append(f"Skipped {counted(repeats, 'repeat')} of the header.")

    def _check_rows(self, block: Block) -> None:
        ends, delimiter = self.layout.columns, self.sample.table.delimiter
        for line, row in block.rows():
            if len(row) <= max(ends) or not (row[ends[0]] and row[ends[1]]):
                found = f"an edge needs a name in columns {ends[0] + 1} and {ends[1] + 1}, and {self._quoted(row)}"
                if len(row) == 1 and re.search(r"\w[^\w.]+\w", row[0]):
                    raise broken(line, f"{found} is one cell. Mend the line, or set the delimiter option.", "delimiter")
                raise broken(line, f"{found} lacks one. Mend or remove the line.")
            if any("\n" in row[end] and delimiter in row[end] for end in ends):
                raise broken(line, "a quote opened here takes in the rows below. Is its closing quote missing?")
            if len(row) != self.width and not self.source.options.columns and self._may_hide_a_name(row):
                found = f"{self._quoted(row)} has {len(row)} cells, not {self.width}."
                advice = "Quote names that contain the delimiter, or set the columns option to ignore the other cells."
                raise broken(line, f"{found} {advice}", "columns")

    def _may_hide_a_name(self, row: list[str]) -> bool:
        header, sample = self.layout.header, self.sample
        if header and len(row) < self.width and sample.table.delimiter != SPACE:
            return False
        longer = row[self.width :] or [column.cells[-1] for column in sample.columns[len(row) :]]
        optional = [cell for cell in longer if cell not in ("", "{}", ATTRIBUTES)]
        # Among numbered nodes, a whole number could be a further neighbour.
        are_nodes = not (header or self.source.options.format) and is_number(row[0]) and all(map(is_whole, optional))
        return bool(optional) and (are_nodes or not all(map(is_number, optional)))

    def _quoted(self, row: list[str]) -> str:
        return shown(self.sample.table.delimiter.join(row[:30])[:100])


def weight_column(sample: Sample, layout: Layout) -> int | None:
    """Return the column of an edge list that is named as its weight, or else follows its ends with numbers."""
    if layout.header:
        return _column_named(layout, "weight", "weights", "value")
    has_numbers = any(len(row) > 2 and is_number(row[2]) for row in sample.rows)
    return 2 if layout.columns == (0, 1) and has_numbers else None


def _column_named(layout: Layout, *names: str) -> int | None:
    named = (at for at, cell in enumerate(layout.header or ()) if plain(cell) in names)
    return next((at for at in named if at not in layout.columns), None)


def _are_numbered_apart(layout: Layout, labels: list[str], pairs: Pairs) -> bool:
    """Return whether one number stands for two things, as for user 1 and movie 1."""
    names = [name for at, name in enumerate(layout.header or ()) if at in layout.columns]
    return are_two_kinds(names) and all(map(str.isdigit, labels)) and bool(np.isin(pairs[:, 0], pairs[:, 1]).any())


def _with_sides_apart(labels: list[str], edges: Pairs) -> tuple[list[str], Pairs]:
    keys, first_use, inverse = np.unique((2 * edges + (0, 1)).ravel(), return_index=True, return_inverse=True)
    order = np.argsort(first_use)
    sided = [f"{'right' if key % 2 else 'left'} {labels[key // 2]}" for key in keys[order].tolist()]
    return sided, np.argsort(order)[inverse].reshape(-1, 2)


def _note_announced_counts(source: Source, n_nodes: int, n_rows: int) -> None:
    snap = _SNAP_COUNTS.search(source.text, 0, 5000)
    konect = _KONECT_COUNTS.match(source.text, 0, 5000)
    nodes, edges = (int(snap[1]), int(snap[2])) if snap else (0, int(konect[1]) if konect else 0)
    for announced, found, noun in ((nodes, n_nodes, "node"), (edges, n_rows, "edge")):
        if announced > found:
            source.changes.append(f"A comment announces {counted(announced, noun)}, but the file has {found:,}.")
