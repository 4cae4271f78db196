"""Adjacency matrices, with or without labels."""

import functools
import re
from array import array

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.cells import OTHER_NUMBER, entry_kind, is_missing
from llna.networks.files.draft import Draft, Source, draft_of_entries, note_repeated_labels, numbered_labels
from llna.networks.files.limits import count_past
from llna.networks.files.tables.matrix_layout import MatrixLayout
from llna.networks.files.tables.names import tidied
from llna.networks.files.tables.opening import Opening
from llna.networks.files.tables.splitting import Table
from llna.networks.files.wording import broken, counted

_NOT_SQUARE = "An adjacency matrix must be square. If this is an edge list, set the format option to edge-list."


class _MatrixReader:
    def __init__(self, source: Source, layout: MatrixLayout) -> None:
        self.source, self.layout = source, layout
        self.size = len(layout.entry_columns)
        self.kind_of = functools.lru_cache(maxsize=1024)(entry_kind)
        self.lines: list[int] = []
        self.row_labels: list[str] = []
        self.entries, self.weighted = array("q"), array("b")
        self.blanks = 0
        self.unreadable: list[tuple[int, int, str]] = []  # allowed on the diagonal, which the labels may yet move

    def read(self, table: Table, opening: Opening) -> Draft:
        header, changes = self.layout.header, self.source.changes
        self._check_size_early(table)
        for block in table.blocks(opening.lines[1 if header else 0]):
            for line, row in block.rows():
                self._read_row(row, line)
        if len(self.lines) != self.size:
            shape = f"{counted(len(self.lines), 'row')} and {counted(self.size, 'column')}"
            raise broken(self.lines[-1], f"the matrix ends here, with {shape} of numbers. {_NOT_SQUARE}", "format")
        if header:
            changes.append(f"Read line {opening.lines[0]:,} as the header.")
        labels, node_of_column = self._match_labels()
        for row_number, column, cell in self.unreadable:
            if node_of_column[column] != row_number:
                raise self._not_a_number(cell, column, self.lines[row_number])
        if blanks := self.blanks + len(self.unreadable):
            changes.append(f"Read {counted(blanks, 'cell')} without a value as no edge.")
        named = {at for at, name in enumerate(header or ()) if name}
        if others := named - {self.layout.label_column, *self.layout.entry_columns}:
            changes.append(f"Ignored {counted(len(others), 'column')} without numbers.")
        note_repeated_labels(labels, changes)
        entries = np.asarray(self.entries).reshape(-1, 2)
        entries[:, 1] = np.array(node_of_column)[entries[:, 1]]
        return draft_of_entries(labels, entries, np.asarray(self.weighted, bool))

    def _check_size_early(self, table: Table) -> None:
        limits = self.source.limits
        limits.check_nodes(self.size)
        if self.size**2 > (most := limits.edges + 4 * self.size):  # labels may start with a digit too
            an_entry = re.escape(table.delimiter) + r"[0.]*+[1-9]"
            limits.check_edges(count_past(most, an_entry, table.text, 0, len(table.text)))

    def _read_row(self, row: list[str], line: int) -> None:
        layout, node = self.layout, len(self.lines)
        if node == self.size:
            reason = f"this is row {node + 1:,} of a matrix with {counted(self.size, 'column')} of numbers."
            raise broken(line, f"{reason} {_NOT_SQUARE}", "format")
        last = max(layout.entry_columns[-1], layout.label_column or 0)
        if len(row) <= last or any(row[layout.width :]):
            raise broken(
                line, f"this row of the matrix has {counted(len(row), 'cell')}, and most have {layout.width:,}."
            )
        self.lines.append(line)
        if layout.label_column is not None:
            self.row_labels.append(row[layout.label_column])
        for column, cell in [(column, row[at]) for column, at in enumerate(layout.entry_columns) if row[at] != "0"]:
            if kind := self.kind_of(cell):
                self.entries.extend((node, column))
                self.weighted.append(kind == OTHER_NUMBER)
            elif not cell:
                self.blanks += 1
            elif kind is None:
                if not is_missing(cell):
                    raise self._not_a_number(cell, column, line)
                if self.unreadable and self.unreadable[-1][0] == node:
                    _, earlier, other = self.unreadable[-1]
                    raise self._not_a_number(*((cell, column) if earlier == node else (other, earlier)), line)
                self.unreadable.append((node, column, cell))
        self.source.limits.check_edges(len(self.weighted))

    def _not_a_number(self, cell: str, column: int, line: int) -> InputError:
        place = self.layout.entry_columns[column] + 1
        return broken(
            line, f"{shown(cell)} in column {place:,} is not a number. Write 0 for no edge and 1 for an edge."
        )

    def _match_labels(self) -> tuple[list[str], list[int]]:
        """Return the nodes' labels, and the node that each column stands for."""
        header, in_order = self.layout.header, list(range(self.size))
        across = [header[at] for at in self.layout.entry_columns] if header else []
        self.source.limits.check_labels(across + self.row_labels)
        across, down = tidied(across), tidied(self.row_labels)
        if not across or not down or across == down:
            names = across or down or [""] * self.size
            return [name or number for name, number in zip(names, numbered_labels(self.size), strict=True)], in_order
        for spell in str, _as_r_spells_it:
            nodes = {spell(label): node for node, label in enumerate(down)}
            if len(nodes) == self.size and nodes.keys() == set(map(spell, across)):
                node_of_column = [nodes[spell(label)] for label in across]
                if node_of_column != in_order:
                    self.source.changes.append("Matched the columns to the rows by name, as their order differs.")
                return down, node_of_column
        if down in (numbered_labels(self.size), list(map(str, in_order))):
            return across, in_order
        if self.source.options.format == "matrix" or across in (numbered_labels(self.size), list(map(str, in_order))):
            self.source.changes.append("Matched the columns to the rows by position, as their names differ.")
            return down, in_order
        node = next(node for node in in_order if across[node] != down[node])
        raise broken(
            self.lines[node],
            f"the row is named {shown(down[node])} but its column {shown(across[node])}. An adjacency matrix has the "
            "same nodes across and down. To match them by position, set the format option to matrix.",
            "format",
        )


def read_matrix(source: Source, table: Table, opening: Opening, layout: MatrixLayout) -> Draft:
    """Read a square matrix. Every entry that is not zero is an edge."""
    if not layout.entry_columns:
        raise broken(opening.lines[0], "the table has no columns of numbers, so it is not a matrix.", "format")
    return _MatrixReader(source, layout).read(table, opening)


def _as_r_spells_it(label: str) -> str:
    """Return a key under which `Ann Lee` meets the column name `Ann.Lee`, and 7 meets X7 and V7."""
    return re.sub(r"^[XV](?=\d)|[\W_]", "", label).casefold()
