"""Refusing what a spreadsheet shows for a failed formula, such as #N/A, where a node should be."""

from collections.abc import Sequence

from llna.checks import shown
from llna.networks.files.tables.sample import Sample
from llna.networks.files.text.cells import is_error_cell
from llna.networks.files.wording import broken


def refuse_error_cells(names: list[str], sample: Sample, first_line: int, columns: Sequence[int] = ()) -> None:
    """Refuse nodes that are errors, at the first cell that has one: in any column, unless some are given."""
    marked = {name for name in names if name.startswith(("#", "Err:"))}
    errors = set(filter(is_error_cell, marked))
    if errors != marked:
        errors.discard("#NV")  # German for #N/A, but among hashtags it is one of them
    if not errors:
        return
    for line, row in sample.table.rows(first_line):
        for at, cell in enumerate(row):
            if cell in errors and (not columns or at in columns):
                found = f"{shown(cell)} in column {at + 1:,} is a spreadsheet's error, and no node."
                raise broken(line, f"{found} Mend the formula or look-up that failed, or remove the row.")
