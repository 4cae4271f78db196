"""Reading a matrix, in which every entry that is not zero is an edge."""

import functools
import re
from array import array

import numpy as np

from llna.checks import shown
from llna.networks.files.draft import BOTH_WAYS, Draft, Source, draft_of_entries, note_repeated_labels, numbered_labels
from llna.networks.files.limits import count_past
from llna.networks.files.tables.column_names import TOTAL
from llna.networks.files.tables.error_cells import refuse_error_cells
from llna.networks.files.tables.layout import Layout
from llna.networks.files.tables.names import tidied
from llna.networks.files.tables.sample import Sample
from llna.networks.files.text.cells import OTHER_NUMBER, entry_kind, is_missing
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import Assumed, broken, counted


def read_matrix(source: Source, sample: Sample, layout: Layout) -> Draft:
    """Read a square matrix, or a two-mode one, whose rows and columns are different nodes."""
    limits, size, header = source.limits, len(layout.columns), layout.header
    if not size:
        raise broken(sample.line, "the table has no columns of numbers, so it is not a matrix.", "format")
    limits.check_nodes(size)
    most = limits.edges + 4 * size  # labels may start with a digit too
    if size**2 > most:
        an_entry = re.escape(sample.table.delimiter) + r"[0.]*+[1-9]"
        limits.check_edges(count_past(most, an_entry, source.text, 0, len(source.text)))
    lines, down, entries, weights = _read_rows(source, sample, layout)
    across = [header[at] for at in layout.columns] if header else []
    limits.check_labels(across + down)
    refuse_error_cells(across + down, sample, sample.line)
    across, down = tidied(across), tidied(down)
    for axis, (names, line) in enumerate([(down, lines[-1]), (across, sample.line)]):
        is_last, other = entries[:, axis] == len(names) - 1, entries[:, 1 - axis]
        if names and TOTAL.fullmatch(names[-1]) and set(other[is_last]) == set(other[~is_last]):  # as sums would
            raise broken(line, f"{shown(names[-1])} adds up the matrix, and is no node. Remove the totals.")
    if others := {at for at, name in enumerate(header or ()) if name} - {layout.label, *layout.columns}:
        source.changes.append(f"Ignored {counted(len(others), 'column')} without numbers.")
    if layout.format == "two-mode":
        down, across = down or numbered_labels(len(lines)), across or numbered_labels(size)
        if not set(down).isdisjoint(across):
            down, across = [f"row {name}" for name in down], [f"column {name}" for name in across]
        draft = Draft(down + across, entries + np.array([0, len(down)]), BOTH_WAYS, weights)
    elif len(lines) != size:
        shape = f"{counted(len(lines), 'row')} and {counted(size, 'column')} of numbers"
        raise broken(lines[: size + 1][-1], f"an adjacency matrix must be square, and this has {shape}.", "format")
    else:
        labels, node_of_column = _match_labels(source, across, down, lines)
        entries[:, 1] = np.array(node_of_column)[entries[:, 1]]
        draft = draft_of_entries(labels, entries, weights)
    note_repeated_labels(draft.labels, source.changes)
    return draft


def _read_rows(source: Source, sample: Sample, layout: Layout) -> tuple[list[int], list[str], np.ndarray, np.ndarray]:
    """Return each row's line and label, and each edge's row and column and its weight."""
    kind_of = functools.lru_cache(maxsize=1024)(entry_kind)
    last = max(*layout.columns, layout.label or 0)
    are_crosses_edges = not any(kind_of(row[at]) for row in sample.below for at in layout.columns if at < len(row))
    lines: list[int] = []
    labels, entries, weights, blanks, missing = [], array("q"), array("d"), 0, 0
    for line, row in sample.table.rows(sample.lines[layout.start]):
        if len(row) <= last or any(row[sample.width :]):
            raise broken(line, f"this matrix row has {counted(len(row), 'cell')}, and most have {sample.width:,}.")
        for column, cell in [(column, row[at]) for column, at in enumerate(layout.columns) if row[at] != "0"]:
            is_diagonal = layout.format == "matrix" and column == len(lines)
            kind = kind_of(cell)
            if kind or (cell in ("x", "X") and are_crosses_edges and not is_diagonal):
                entries.extend((len(lines), column))
                weights.append(weight_of(cell) if kind == OTHER_NUMBER else 1)
            elif kind is None:
                if not is_missing(cell) or (cell in ("x", "X") and not is_diagonal):
                    place = f"{shown(cell)} in column {layout.columns[column] + 1:,}"
                    raise broken(line, f"{place} is not a number. Write 0 for no edge and 1 for an edge.")
                blanks, missing = blanks + 1, missing + (bool(cell) and not is_diagonal)
        lines.append(line)
        labels += [] if layout.label is None else [row[layout.label]]
        source.limits.check_edges(len(weights))
        source.limits.check_nodes(len(lines))
    if blanks:
        sentence = f"Read {counted(blanks, 'cell')} without a value as no edge."
        source.changes.append(Assumed(sentence) if missing else sentence)
    return lines, labels, np.asarray(entries).reshape(-1, 2), np.asarray(weights)


def _match_labels(source: Source, across: list[str], down: list[str], lines: list[int]) -> tuple[list[str], list[int]]:
    """Return the nodes' labels, and the node that each column stands for."""
    in_order = list(range(len(lines)))
    if not across or not down or across == down:
        return [name or str(node + 1) for node, name in enumerate(across or down or [""] * len(lines))], in_order
    for spell in str, label_key:
        nodes = {spell(label): node for node, label in enumerate(down)}
        if len(nodes) == len(lines) and nodes.keys() == set(map(spell, across)):
            node_of_column = [nodes[spell(label)] for label in across]
            if node_of_column != in_order:
                source.changes.append("Matched the columns to the rows by name, as their order differs.")
            return down, node_of_column
    if only_counts(down):
        return across, in_order
    if source.options.format == "matrix" or only_counts(across):
        source.changes.append("Matched the columns to the rows by position, as their names differ.")
        return down, in_order
    node = next(node for node in in_order if across[node] != down[node])
    raise broken(
        lines[node],
        f"the row is named {shown(down[node])} but its column {shown(across[node])}. An adjacency matrix has the "
        "same nodes across and down. To match them by position, set the format option to matrix.",
        "format",
    )


def label_key(label: str) -> str:
    """Return a key under which `Ann Lee` meets R's column name `Ann.Lee`, and 7 meets X7 and V7."""
    return re.sub(r"^[XV](?=\d)|[\W_]", "", label).casefold()


def only_counts(labels: list[str]) -> bool:
    """Return whether labels just count up from 0 or 1."""
    return any(all(label == str(number) for number, label in enumerate(labels, first)) for first in (0, 1))
