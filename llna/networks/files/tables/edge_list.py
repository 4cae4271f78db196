"""Edge lists: SNAP, KONECT, NetworkX, and CSV or TSV with or without a header."""

import re

import numpy as np

from llna.checks import shown
from llna.networks.files.cells import is_number, is_whole
from llna.networks.files.draft import Draft, Pairs, Source
from llna.networks.files.tables.column_names import plain
from llna.networks.files.tables.edge_layout import ASK_FOR_COLUMNS, check_first_edge, find_edge_layout, is_attribute
from llna.networks.files.tables.names import as_whole_numbers, note_lookalikes, note_words_among_numbers, tidied
from llna.networks.files.tables.numbering import NameNumbering
from llna.networks.files.tables.opening import Opening
from llna.networks.files.tables.splitting import ATTRIBUTES, SPACE, Block, Table
from llna.networks.files.wording import broken, counted

_ZERO_CELL = re.compile(r"\0-?0[0.,]*+(?:[eE][+-]?0++)?(?=\0)")
_KONECT_BIPARTITE = re.compile(r"\s*+% *+bip\b", re.IGNORECASE)
_DIRECTED = re.compile(r"\s*+(?:% *+asym\b|# *+directed graph)", re.IGNORECASE)
_SNAP_COUNTS = re.compile(r"^# *+nodes: *+([0-9]{1,15}),? ++edges: *+([0-9]{1,15})\b", re.IGNORECASE | re.MULTILINE)
_KONECT_COUNTS = re.compile(r"\s*+% *+(?:a?sym|bip)\b.*+\n% *+([0-9]{1,15}) [0-9]++ [0-9]++")


class _EdgeListReader:
    def __init__(self, source: Source, table: Table, opening: Opening) -> None:
        self.source, self.table, self.opening = source, table, opening
        self.layout = find_edge_layout(opening, table.delimiter, source.options)
        self.weight_column = self._find_weight_column()
        self.type_column = self._column_named("type")
        self.directed = self.weighted = self.zero_weights = self.repeated_headers = 0
        self.widest = 0
        self.usual_row = next((row for row in reversed(opening.rows) if len(row) == self.layout.width), [])

    def read(self) -> Draft:
        header, limits = self.layout.header, self.source.limits
        numbering, n_rows = NameNumbering(limits), 0
        for block in self.table.blocks(self.opening.lines[1 if header else 0]):
            numbering.add(ends := self._read_block(block))
            n_rows += len(ends) // 2
            limits.check_edges(n_rows)
        if not n_rows:
            raise broken(self.opening.lines[0], "this is a header, and no edges follow it.")
        names, numbers = numbering.result()
        limits.check_labels(names)
        labels, edges = self._merge_spellings(names, numbers.reshape(-1, 2))
        if not header and self.source.options.header is None:
            is_alone = not (edges[1:] <= edges[0].max()).any()
            check_first_edge(self.opening, self.layout, labels, is_alone, n_rows)
        if _KONECT_BIPARTITE.match(self.source.text, 0, 1000):
            labels, edges = self._separate_sides(labels, edges)
        self._note_layout()
        self._note_announced_counts(len(labels), n_rows)
        directed = n_rows if _DIRECTED.match(self.source.text, 0, 1000) else self.directed
        return Draft(labels, edges, directed, self.weighted)

    def _read_block(self, block: Block) -> list[str]:
        header, (first, second) = self.layout.header, self.layout.ends
        if header and first < len(header) and header[first] in block.column(first):  # files joined end to end?
            kept = [(line, row) for line, row in block.rows() if row != header]
            self.repeated_headers += len(block.lines) - len(kept)
            block = Block([line for line, _ in kept], [cell for _, row in kept for cell in row], block.width)
        if block.width != self.layout.width or block.width <= max(first, second):
            self._check_rows(block)
        if not block.lines:
            return []
        names = [""] * (2 * len(block.lines))
        names[::2], names[1::2] = block.column(first), block.column(second)
        if not all(names) or "\n" in "".join(names):
            self._check_rows(block)
        self._count_attributes(block)
        return names

    def _check_rows(self, block: Block) -> None:
        ends, delimiter = self.layout.ends, self.table.delimiter
        for line, row in block.rows():
            if len(row) <= max(ends) or not (row[ends[0]] and row[ends[1]]):
                found = f"an edge needs a name in columns {ends[0] + 1} and {ends[1] + 1}, and {self._quoted(row)}"
                if len(row) == 1 and re.search(r"\w[^\w.]+\w", row[0]):
                    raise broken(line, f"{found} is one cell. Mend the line, or set the delimiter option.", "delimiter")
                raise broken(line, f"{found} lacks one. Mend or remove the line.")
            if any("\n" in row[end] and delimiter in row[end] for end in ends):
                raise broken(line, "a quote opened here takes in the rows below. Is its closing quote missing?")
            if len(row) != self.layout.width and not self.source.options.columns:
                self._check_width(row, line)

    def _check_width(self, row: list[str], line: int) -> None:
        """Allow a row with more or fewer cells only where that cannot have shifted or hidden a name."""
        layout = self.layout
        if len(row) > layout.width and not any(row[layout.width :]):
            return
        if layout.header and len(row) < layout.width and self.table.delimiter != SPACE:
            return
        if line == self.opening.lines[0] and len(row) == 3 and row[0] == row[1]:
            return  # perhaps a size line, which check_first_edge asks about
        longer = row if len(row) > layout.width else self.usual_row
        optional = [cell for cell in longer[min(len(row), layout.width) :] if cell]
        # Among numbered nodes, a whole number could be a further neighbour, as in an adjacency list.
        could_be_nodes = not layout.header and is_number(row[0]) and optional and all(map(is_whole, optional))
        if could_be_nodes or not all(map(is_attribute, optional)):
            raise broken(
                line,
                f"{self._quoted(row)} has {len(row)} cells, where {'the header has' if layout.header else 'most have'} "
                f"{layout.width}. Keep one edge a row, and quote names that contain the delimiter. "
                f"To ignore the other cells: {ASK_FOR_COLUMNS}",
                "columns",
            )
        self.widest = max(self.widest, len(row))

    def _quoted(self, row: list[str]) -> str:
        return shown(self.table.delimiter.join(row[:30])[:100])

    def _column_named(self, *names: str) -> int | None:
        named = (at for at, cell in enumerate(self.layout.header or ()) if plain(cell) in names)
        return next((at for at in named if at not in self.layout.ends), None)

    def _find_weight_column(self) -> int | None:
        if self.layout.header:
            return self._column_named("weight", "weights", "value")
        thirds = [row[2] for row in self.opening.rows if len(row) > 2 and row[2]]
        return 2 if self.layout.ends == (0, 1) and any(map(is_number, thirds)) else None

    def _count_attributes(self, block: Block) -> None:
        if self.weight_column is not None:
            weights = block.column(self.weight_column)
            self.weighted += len(weights) - weights.count("")
            self.zero_weights += len(_ZERO_CELL.findall("\0" + "\0".join(weights) + "\0"))
        if self.type_column is not None:
            self.directed += list(map(str.lower, block.column(self.type_column))).count("directed")

    def _merge_spellings(self, names: list[str], edges: Pairs) -> tuple[list[str], Pairs]:
        changes = self.source.changes
        tidy = tidied(names)
        if tidy != names and (merged := len(names) - len(set(tidy))):
            changes.append(f"Merged {counted(merged, 'name')} with a twin that differs only in invisible ways.")
        labels = as_whole_numbers(tidy, changes)
        if labels != names:
            numbers: dict[str, int] = {}
            edges = np.array([numbers.setdefault(label, len(numbers)) for label in labels])[edges]
            labels = list(numbers)
        note_lookalikes(labels, changes)
        note_words_among_numbers(labels, changes)
        return labels, edges

    def _separate_sides(self, labels: list[str], edges: Pairs) -> tuple[list[str], Pairs]:
        keys, first_use, inverse = np.unique((2 * edges + (0, 1)).ravel(), return_index=True, return_inverse=True)
        order = np.argsort(first_use)
        self.source.changes.append(
            "Named the nodes 'left' and 'right': a KONECT bipartite file numbers each side apart."
        )
        sided = [f"{'right' if key % 2 else 'left'} {labels[key // 2]}" for key in keys[order].tolist()]
        return sided, np.argsort(order)[inverse].reshape(-1, 2)

    def _note_layout(self) -> None:
        layout, changes = self.layout, self.source.changes
        if layout.header:
            changes.append(f"Read line {self.opening.lines[0]:,} as the header.")
        if self.repeated_headers:
            changes.append(f"Skipped {counted(self.repeated_headers, 'repeat')} of the header.")
        filled = {at for row in self.opening.rows for at, cell in enumerate(row[:1000]) if cell not in ("", "{}")}
        if ignored := (filled | set(range(layout.width, self.widest))) - {*layout.ends, self.weight_column}:
            header = layout.header or []
            first, second = (
                shown(header[end]) if end < len(header) and header[end] else end + 1 for end in layout.ends
            )
            has_attributes = any(row[-1] == ATTRIBUTES for row in self.opening.rows)
            others = "the weights or other attributes" if has_attributes else counted(len(ignored), "other column")
            changes.append(f"Took the edges from columns {first} and {second}, and ignored {others}.")
        if self.zero_weights:
            changes.append(f"Kept {counted(self.zero_weights, 'edge')} of weight 0. Remove rows that mean no edge.")

    def _note_announced_counts(self, n_nodes: int, n_rows: int) -> None:
        snap, konect = _SNAP_COUNTS.search(self.source.text, 0, 5000), _KONECT_COUNTS.match(self.source.text, 0, 5000)
        announced_nodes = int(snap[1]) if snap else 0
        announced_edges = int(snap[2]) if snap else int(konect[1]) if konect else 0
        for announced, found, noun in ((announced_nodes, n_nodes, "node"), (announced_edges, n_rows, "edge")):
            if announced > found:
                self.source.changes.append(
                    f"A comment announces {counted(announced, noun)}, but the file has {found:,}."
                )


def read_edge_list(source: Source, table: Table, opening: Opening) -> Draft:
    """Read one edge a row. Names are text, and nodes are numbered as they first appear."""
    return _EdgeListReader(source, table, opening).read()
