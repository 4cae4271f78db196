"""UCINET's DL: matrices and half matrices, edge lists and node lists, of one mode or two."""

import itertools
import re
from array import array
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from llna.checks import shown
from llna.networks.files.choosing import chosen_network
from llna.networks.files.draft import BOTH_WAYS, Draft, Source, draft_of_entries, note_repeated_labels, numbered_labels
from llna.networks.files.formats.dl_header import MATRIX_LAYOUTS, DlHeader, dl_words, read_dl_header
from llna.networks.files.text.cells import ONE, OTHER_NUMBER, ZERO, count_or_none, entry_kind, is_missing
from llna.networks.files.text.lines import filled_lines
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import Assumed, broken, counted

_MISSING_VALUE = re.compile(r"[0-9.]++[eE]\+?0*+3[78]")  # UCINET writes it as 1E38
_NEXT_MATRIX = (["!"], ["|"])

Rows = Iterator[tuple[int, list[str]]]


class _Names:
    """The words that stand for nodes in a list, each with the line of its first use."""

    def __init__(self) -> None:
        self.slots: dict[str, int] = {}
        self.lines = array("q")

    def slot(self, word: str, number: int) -> int:
        slot = self.slots.get(word)
        if slot is None:
            slot = self.slots[word] = len(self.slots)
            self.lines.append(number)
        return slot

    def resolve(self, size: int, labels: list[str], embedded: bool) -> tuple[NDArray[np.int64], list[str]]:
        """Return each slot's node, and the labels, which may be fewer than the nodes."""
        numbers = [count_or_none(word) for word in self.slots]
        if not embedded and (None not in numbers or (not labels and any(numbers))):
            for word, number, line in zip(self.slots, numbers, self.lines, strict=True):
                if not 1 <= (number or 0) <= size:
                    raise broken(line, f"{shown(word)} is not a node number from 1 to {size:,}.")
            return np.array(numbers, np.int64) - 1, labels
        # UCINET ignores case, but other programs' files may need it to reach their size.
        key = str if len(set(labels) or self.slots) == size == len({*labels, *self.slots}) else str.casefold
        labels, nodes = list(labels), []
        known = {key(label): node for node, label in enumerate(labels)}
        for word, line in zip(self.slots, self.lines, strict=True):
            if key(word) not in known:
                if len(labels) == size:
                    raise broken(line, f"the DL file declares {counted(size, 'node')}, and {shown(word)} is one more.")
                known[key(word)] = len(labels)
                labels.append(word)
            nodes.append(known[key(word)])
        return np.array(nodes, np.int64), labels


class _DlReader:
    def __init__(self, source: Source, header: DlHeader) -> None:
        self.source, self.header = source, header
        self.n_rows, self.n_columns = header.sizes["row"], header.sizes["col"]
        self.labels = {side: header.labels.get(side, []) for side in ("row", "col")}
        self.wanted = chosen_network(source, header.labels.get("mat", [""] * header.sizes["mat"]), "matrices")
        self.ends, self.weights = array("q"), array("d")
        self.zeros = self.missing = 0

    def read(self) -> Draft:
        header, changes = self.header, self.source.changes
        lines = filled_lines(self.source.text[header.data_start :])
        split_lines = ((header.data_line + number - 1, dl_words(line)) for number, line in lines)
        rows = ((number, words) for number, words in split_lines if words)
        entries = self._read_matrices(rows) if header.layout in MATRIX_LAYOUTS else self._read_lists(rows)
        if self.zeros:
            changes.append(f"Read {counted(self.zeros, 'row')} with the value 0 as no edge.")
        if self.missing:
            changes.append(Assumed(f"Read {counted(self.missing, 'missing value')} as no edge."))
        draft = self._two_modes(entries) if self._has_two_modes() else self._one_mode(entries)
        note_repeated_labels(draft.labels, changes)
        return draft

    def _read_matrices(self, rows: Rows) -> NDArray[np.int64]:
        header = self.header
        words = ((number, word) for number, row in rows if row not in _NEXT_MATRIX for word in row)

        def take(count: int) -> Iterator[tuple[int, str]]:
            for _ in range(count):
                pair = next(words, None)
                if pair is None:
                    raise broken(header.data_line, f"the data end before {self._size()}. Is the file cut short?")
                yield pair

        for matrix in range(header.sizes["mat"]):
            found: dict[str, list[str]] = {"row": [], "col": []}
            if "col" in header.embedded:
                found["col"] = [word for _, word in take(self.n_columns)]
            for row in range(self.n_rows):
                if "row" in header.embedded:
                    found["row"] += [word for _, word in take(1)]
                for columns in self._columns_of(row):
                    for column, (number, word) in enumerate(take(len(columns)), columns.start):
                        if word != "0" and matrix == self.wanted:
                            self._add(row, column, self._kind(word, number), word)
            if matrix == self.wanted:
                self.labels |= {side: labels for side, labels in found.items() if labels}
        for number, word in words:
            raise broken(number, f"the data go on with {shown(word)} after {self._size()}.")
        return np.asarray(self.ends).reshape(-1, 2)

    def _columns_of(self, row: int) -> list[range]:
        layout = self.header.layout
        gap = not self.header.has_diagonal and self.n_rows == self.n_columns
        before, after = range(row + (not gap)), range(row + gap, self.n_columns)
        if layout == "fullmatrix":
            return [before, after] if gap else [range(self.n_columns)]
        return [before if layout == "lowerhalf" else after]

    def _size(self) -> str:
        matrices = counted(self.header.sizes["mat"], "matrix", "matrices")
        return f"the {matrices} of {self.n_rows:,} × {self.n_columns:,} that the DL header declares"

    def _read_lists(self, rows: Rows) -> NDArray[np.int64]:
        header, limits = self.header, self.source.limits
        apart = header.layout.endswith("2")
        row_names = _Names()
        column_names = _Names() if apart else row_names
        matrix = ordinal = 0
        for number, words in rows:
            if words in _NEXT_MATRIX:
                matrix, ordinal = matrix + 1, 0
                continue
            if matrix >= header.sizes["mat"]:
                raise broken(number, f"the data go on after {self._size()}.")
            ordinal += 1
            first, others, value = self._split_list_row(words, ordinal, number)
            kind = self._kind(value, number) if value else ONE
            row = row_names.slot(first, number)
            for word in others:
                column = column_names.slot(word, number)
                if matrix == self.wanted:
                    self._add(row, column, kind, value)
            self.zeros += kind == ZERO and matrix == self.wanted
            limits.check_nodes(len(row_names.slots) + apart * len(column_names.slots))
        if matrix + 1 < header.sizes["mat"]:
            raise broken(header.data_line, f"the data end before {self._size()}. A line with ! must part them.")
        embedded = header.embedded
        if not apart:
            labels = self.labels["row"] or self.labels["col"]
            row_nodes, labels = row_names.resolve(self.n_rows, labels, bool(embedded - {"mat"}))
            column_nodes, self.labels = row_nodes, {"row": labels, "col": labels}
        else:
            row_nodes, self.labels["row"] = row_names.resolve(self.n_rows, self.labels["row"], "row" in embedded)
            column_nodes, self.labels["col"] = column_names.resolve(
                self.n_columns, self.labels["col"], "col" in embedded
            )
        slots = np.asarray(self.ends)
        return np.column_stack([row_nodes[slots[::2]], column_nodes[slots[1::2]]])

    def _split_list_row(self, words: list[str], ordinal: int, number: int) -> tuple[str, list[str], str]:
        """Return a row's node, the nodes that it is tied to, and the tie's value, if any."""
        if self.header.layout == "nodelist1b":
            if count_or_none(words[0]) != len(words) - 1:
                raise broken(number, "a row of nodelist1b must start with the number of nodes that follow.")
            return str(ordinal), words[1:], ""
        if self.header.layout.startswith("nodelist"):
            return words[0], words[1:], ""
        if len(words) > 3:
            raise broken(number, f"an edge is two nodes and perhaps a value, not {shown(' '.join(words[:20]))}.")
        return words[0], words[1:2], (words[2] or "-") if len(words) == 3 else ""

    def _kind(self, word: str, number: int) -> int | None:
        """Return what a value is, or None if it is missing."""
        kind = ONE if word == "1" else entry_kind(word)
        if kind is None and not is_missing(word):
            raise broken(number, f"the value {shown(word)} in the DL data is not a number.")
        return None if kind == OTHER_NUMBER and _MISSING_VALUE.fullmatch(word) else kind

    def _add(self, row: int, column: int, kind: int | None, value: str) -> None:
        self.missing += kind is None and (row != column or self.header.sized_apart)
        if kind:
            self.ends.extend((row, column))
            self.weights.append(weight_of(value))
            self.source.limits.check_edges(len(self.weights))

    def _has_two_modes(self) -> bool:
        rows, columns, layout = self.labels["row"], self.labels["col"], self.header.layout
        if layout.endswith("2") or self.n_rows != self.n_columns:
            return True
        if layout != "fullmatrix" or not self.header.sized_apart or (rows and sorted(rows) == sorted(columns)):
            return False
        if not (rows and columns):
            self.source.changes.append(Assumed("Took rows and columns for different nodes, as NR and NC are given."))
        return True

    def _two_modes(self, entries: NDArray[np.int64]) -> Draft:
        self.source.limits.check_nodes(self.n_rows + self.n_columns, "declares")
        labels = self._filled(self.labels["row"], self.n_rows, "row ")
        labels += self._filled(self.labels["col"], self.n_columns, "column ")
        self.source.changes.append(f"Read two modes: {self.n_rows:,} rows and {self.n_columns:,} columns.")
        return Draft(labels, entries + np.array([0, self.n_rows]), BOTH_WAYS, np.asarray(self.weights))

    def _one_mode(self, entries: NDArray[np.int64]) -> Draft:
        rows, columns = self.labels["row"], self.labels["col"]
        if rows and columns and rows != columns:
            nodes = {label.casefold(): node for node, label in enumerate(rows)}
            if len(nodes) == len(rows) and nodes.keys() == set(map(str.casefold, columns)):
                entries[:, 1] = np.array([nodes[label.casefold()] for label in columns])[entries[:, 1]]
            else:
                sentence = "Matched columns to rows by position, although their labels differ."
                self.source.changes.append(Assumed(sentence))
        labels = self._filled(rows or columns, self.n_rows, "")
        if self.header.layout.endswith("half"):
            return Draft(labels, entries, BOTH_WAYS, np.asarray(self.weights), is_matrix=True)
        return draft_of_entries(labels, entries, np.asarray(self.weights))

    def _filled(self, labels: list[str], size: int, prefix: str) -> list[str]:
        if 0 < len(labels) < size:
            unnamed = counted(size - len(labels), "node")
            self.source.changes.append(Assumed(f"Added {unnamed} that the header counts and the data never name."))
        numbers = numbered_labels(size)
        return [label or prefix + number for label, number in itertools.zip_longest(labels, numbers)]


def read_dl(source: Source) -> Draft:
    """Read one matrix of a DL file. A value of 0 is no edge."""
    return _DlReader(source, read_dl_header(source)).read()
