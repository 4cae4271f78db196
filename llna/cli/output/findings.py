"""What a command found, as a readable table, CSV or JSON, on stdout or in a file."""

import json
import math
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from llna.cli.commands.command import Option
from llna.cli.output.files import check_writable, write_file
from llna.cli.output.terminal import write_data, write_text
from llna.printing import printable
from llna.studies.core.exports import tables_as_csv
from llna.studies.core.result import Table
from llna.studies.core.text_table import MOST_ROWS, row_count, table_lines
from llna.version import __version__

TABLE_FORMAT, TABLE_FORMAT_VERSION = "llna-table", 1

_output = partial(Option, group="output")
OUTPUT_OPTIONS = (
    _output(
        "--format",
        "a readable summary, or all of the data (default: table, unless --output ends in .csv or .json)",
        choices=("table", "csv", "json"),
        field="output_format",
    ),
    _output("--output", "write to this file instead of stdout", metavar="FILE"),
    _output("--all-rows", f"do not cut a readable table after {MOST_ROWS} rows", switch=True),
)


class Findings(Protocol):
    """Anything that can be written in the three formats."""

    def lines(self, most_rows: int | None) -> list[str]:
        """Return the readable form."""

    def csv(self) -> Iterable[str]:
        """Return the CSV, in pieces."""

    def json(self) -> str:
        """Return the JSON."""


@dataclass(frozen=True)
class Listing:
    """The findings of a command that has no Result: facts that hold for all rows, and a table."""

    command: str
    heading: Sequence[str]
    facts: dict[str, Any]
    table: Table
    summary: Table | None = None
    notes: Sequence[str] = ()

    def lines(self, most_rows: int | None) -> list[str]:
        """Return the readable form."""
        return readable(self.heading, self.summary or self.table, self.notes, most_rows)

    def csv(self) -> Iterable[str]:
        """Return the CSV, with a column for each fact."""
        facts = {name: " ".join(fact) if isinstance(fact, tuple) else fact for name, fact in self.facts.items()}
        return tables_as_csv([(facts, self.table)])

    def json(self) -> str:
        """Return the JSON, with null for a number that is not finite."""
        versions = {"format": TABLE_FORMAT, "format_version": TABLE_FORMAT_VERSION, "llna_version": __version__}
        columns = {name: list(map(_plain, column)) for name, column in self.table.items()}
        return json.dumps(versions | {"command": self.command, "facts": self.facts, "table": columns}, allow_nan=False)


def readable(heading: Sequence[str], table: Table, notes: Sequence[str], most_rows: int | None) -> list[str]:
    """Return a heading, a table and its notes."""
    rows, total = table_lines(table, most_rows), row_count(table)
    if most_rows is not None and total > most_rows:
        rows.append(f"... {total - most_rows:,} more rows. For all of them, add --all-rows or --format csv.")
    return [*map(printable, heading), "", *rows, *([""] if notes else []), *map(printable, notes)]


def check_output(given: Namespace) -> None:
    """Refuse an output file that could not be written once the work is done."""
    if _has_file(given):
        check_writable(given.output, "output", spare=[getattr(given, "path", None), *getattr(given, "paths", ())])


def write_output(given: Namespace, findings: Findings) -> None:
    """Write the findings where and how the options say."""
    suffix = Path(given.output or "").suffix.lower()
    chosen = given.output_format or {".csv": "csv", ".json": "json"}.get(suffix, "table")
    if chosen == "table":
        most_rows = None if given.all_rows or _has_file(given) else MOST_ROWS
        pieces: Iterable[str] = ["\n".join(findings.lines(most_rows)), "\n"]
    else:
        pieces = findings.csv() if chosen == "csv" else [findings.json(), "\n"]
    if _has_file(given):
        write_file(given.output, "output", (piece.encode() for piece in pieces))
    elif chosen == "table":
        write_text("".join(pieces))
    else:
        write_data(pieces)


def _has_file(given: Namespace) -> bool:
    return given.output not in (None, "-")


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
