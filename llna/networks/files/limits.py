"""How large a file may be."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields

from llna.checks import InputError, shown, whole
from llna.networks.network import MAX_EDGES, MAX_NODES

# Splitting a line or an XML tag costs many times its size, so these are bounded apart from the file.
LONGEST_LINE = 10_000_000
MOST_COLUMNS = 50_000  # a matrix that wide would take 5 GB
_SPARE_LINES = 10_000  # for comments


@dataclass(frozen=True, kw_only=True)
class ReadLimits:
    """The most that a file may hold. `nodes` and `edges` bound declared and actual counts, before any merging."""

    file_bytes: int = 500_000_000
    unpacked_bytes: int = 500_000_000
    nodes: int = 5_000_000
    edges: int = 20_000_000
    nesting: int = 100
    label_length: int = 1_000

    def __post_init__(self) -> None:
        for field in fields(self):
            highest = {"nodes": MAX_NODES, "edges": MAX_EDGES}.get(field.name, 2**40)
            object.__setattr__(self, field.name, whole(getattr(self, field.name), field.name, 1, highest))

    def check_file_bytes(self, count: int) -> None:
        """Refuse a file that is too large as it stands."""
        _check(count, self.file_bytes, "has", "bytes")

    def check_unpacked_bytes(self, count: int) -> None:
        """Refuse a file that is too large once unpacked."""
        _check(count, self.unpacked_bytes, "unpacks to", "bytes")

    def check_nodes(self, count: int, verb: str = "has") -> None:
        """Refuse too many nodes."""
        _check(count, self.nodes, verb, "nodes")

    def check_edges(self, count: int, verb: str = "has") -> None:
        """Refuse too many edges."""
        _check(count, self.edges, verb, "edges")

    def check_nesting(self, depth: int) -> None:
        """Refuse brackets or elements that are nested too deeply."""
        _check(depth, self.nesting, "has", "levels of nesting")

    def check_lines(self, text: str, *, nodes_have_lines: bool = False) -> None:
        """Refuse, without parsing them, more lines than the largest network needs."""
        needed = self.edges + (self.nodes if nodes_have_lines else 0) + _SPARE_LINES
        lines = text.count("\n")
        if lines > needed and (lines > 2 * needed or lines - text.count("\n\n") > needed):
            raise InputError(f"The file has {lines:,} lines, and the limit is {self.edges:,} edges.", "file")

    def check_labels(self, labels: Sequence[str]) -> None:
        """Refuse names that are too long."""
        longest = max(labels, key=len, default="")
        if len(longest) > self.label_length:
            raise InputError(
                f"The name {shown(longest[:100])} is longer than the limit of {self.label_length:,} characters.", "file"
            )


def count_past(limit: int, pattern: str, text: str, start: int, end: int) -> int:
    """Return `limit` + 1 if a pattern occurs more often than that in text[start:end], else 0.

    Counting takes a fraction of the time of parsing, so it refuses a file that is far too large early.
    """
    if end - start <= 2 * limit:
        return 0
    beyond = itertools.islice(re.compile(pattern).finditer(text, start, end), limit, None)
    return limit + 1 if next(beyond, None) else 0


def _check(count: int, limit: int, verb: str, unit: str) -> None:
    if count > limit:
        raise InputError(f"The file {verb} more than {limit:,} {unit}, which is the limit.", "file")
