"""Pajek networks (.net), and one network of a Pajek project (.paj)."""

import itertools
import math
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.choosing import chosen_network
from llna.networks.files.draft import (
    ARROW,
    BOTH_WAYS,
    Draft,
    Source,
    draft_of_entries,
    note_repeated_labels,
    numbered_labels,
)
from llna.networks.files.formats.gml import unescaped
from llna.networks.files.limits import count_past
from llna.networks.files.text.cells import count_or_none, entry_kind, is_number
from llna.networks.files.text.lines import filled_lines
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import Assumed, broken, counted

_SECTION = re.compile(r"\*\s*+([a-zA-Z]*+)(.*)")
_HEADING = re.compile(r"^[^\S\n]*+\*[^\S\n]*+([a-zA-Z]*+)(.*)", re.MULTILINE)
_EDGE_SECTION = re.compile(r"\* ?(?:(?:arcs|edges)(?P<list>list)?|(?P<matrix>matrix)).*", re.IGNORECASE)
_WORD = re.compile(r'"([^"]*+)"|(\S++)')
# Pajek has no escapes, so a name ends at the quote before the coordinates, or else at the first that ends a word.
_QUOTED_NAMES = (re.compile(r'"(.*?)"(?=$|\s++[-+.\d\[])'), re.compile(r'"(.*?)"(?=\s)'))
_STYLE_WORDS = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "ic", "bc", "lc", "x_fact", "y_fact"}
_NOT_NETWORKS = {"partition", "vector", "permutation", "cluster", "hierarchy"}
_NO_NETWORK = -1  # owns the *Vertices of a partition or a vector
_MOST_SECTIONS = 1_000_000


class _PajekReader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.n_nodes = self.first_mode = 0
        self.names: dict[int, str] = {}
        self.nodes_by_name: dict[str, int] | None = None
        self.ends, self.ways, self.weights = array("q"), array("b"), array("d")
        self.has_matrix = False
        self.titles = self.signed = 0
        self.section, self.section_line = "", 0
        self.entries, self.entry_weights, self.cells_read = array("q"), array("d"), 0

    def read(self) -> Draft:
        read_line: Callable[[str, int], None] = self._skip_title
        for number, line in _lines_of_one_network(self.source):
            heading = _SECTION.match(line) if line[0] == "*" else None
            if not heading:
                read_line(line, number)
                continue
            self._finish_matrix()
            self.section, self.section_line = heading[1].lower(), number
            read_line = self._start_section(heading[2].split(None, 3), number)
        self._finish_matrix()
        if not self.n_nodes:
            raise InputError("The file has no nodes: a Pajek network starts with *Vertices and their number.", "file")
        if self.titles:
            self.source.changes.append(f"Skipped {counted(self.titles, 'title line')} above *Vertices.")
        if self.signed:
            signed = counted(self.signed, "vertex number")
            self.source.changes.append(Assumed(f"Ignored the minus sign of {signed}, and kept those ties as edges."))
        labels = numbered_labels(self.n_nodes)
        for node, name in self.names.items():
            labels[node] = name or labels[node]
        if self.names:
            note_repeated_labels(labels, self.source.changes)
        edges = np.asarray(self.ends).reshape(-1, 2)
        return Draft(labels, edges, np.asarray(self.ways), np.asarray(self.weights), self.has_matrix)

    def _start_section(self, words: list[str], number: int) -> Callable[[str, int], None]:
        if self.section in ("network", "description") and not self.n_nodes:
            return self._skip_title
        if self.section == "vertices":
            self._declare_vertices(words, number)
            return self._read_vertex
        if self.section not in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            raise broken(number, f"{shown('*' + self.section)} is not a section of a Pajek network.")
        if not self.n_nodes:
            raise broken(number, f"*{self.section.title()} comes before *Vertices and the number of nodes.")
        if self.section == "matrix":
            return self._read_matrix_row
        return self._read_list if self.section.endswith("list") else self._read_edge

    def _declare_vertices(self, words: list[str], number: int) -> None:
        if self.n_nodes:
            raise broken(number, "there is a second *Vertices section. Keep one network a file.")
        count = count_or_none(words[0]) if words else None
        if not count:
            raise broken(number, "*Vertices must be followed by the number of nodes, at least 1.")
        self.source.limits.check_nodes(count, "declares")
        first_mode = (count_or_none(words[1]) or 0) if len(words) > 1 else 0
        self.n_nodes, self.first_mode = count, first_mode if first_mode < count else 0

    def _skip_title(self, _line: str, _number: int) -> None:
        self.titles += 1

    def _read_vertex(self, line: str, number: int) -> None:
        word, *rest = line.split(None, 1)
        vertex = count_or_none(word) or 0
        if not 1 <= vertex <= self.n_nodes:
            raise self._no_such_vertex(word, number)
        if vertex - 1 in self.names:
            raise broken(number, f"vertex {vertex:,} is listed a second time. Is *Edges or *Arcs missing above?")
        self.names[vertex - 1] = unescaped(_vertex_name(rest[0], number)) if rest else ""

    def _read_edge(self, line: str, number: int) -> None:
        words = _words(line)
        if len(words) < 2:
            raise broken(number, f"an edge needs two vertices, and {shown(line)} has fewer.")
        self.ends.extend((self._node(words[0], number), self._node(words[1], number)))
        self.ways.append(ARROW if self.section == "arcs" else BOTH_WAYS)
        self.weights.append(weight_of(words[2]) if len(words) > 2 else math.nan)
        self.source.limits.check_edges(len(self.ends) // 2)

    def _read_list(self, line: str, number: int) -> None:
        words = _words(line)
        self.source.limits.check_edges(len(self.ends) // 2 + len(words) - 1)
        nodes = [self._node(word, number) for word in words]
        for neighbour in nodes[1:]:
            self.ends.extend((nodes[0], neighbour))
            self.ways.append(ARROW if self.section == "arcslist" else BOTH_WAYS)
            self.weights.append(math.nan)

    def _read_matrix_row(self, line: str, number: int) -> None:
        for cell in line.split():
            if cell != "0":
                kind = entry_kind(cell)
                if kind is None:
                    raise broken(number, f"{shown(cell)} in the *Matrix is not a number.")
                if kind:
                    row, column = divmod(self.cells_read, self.n_nodes - self.first_mode)
                    self.entries.extend((row, self.first_mode + column))
                    self.entry_weights.append(weight_of(cell))
            self.cells_read += 1
        self.source.limits.check_edges(len(self.ends) // 2 + len(self.entry_weights))

    def _finish_matrix(self) -> None:
        if self.section != "matrix":
            return
        rows, columns = self.first_mode or self.n_nodes, self.n_nodes - self.first_mode
        if self.cells_read != rows * columns:
            reason = f"this *Matrix needs {rows:,} × {columns:,} entries, and has {self.cells_read:,}."
            raise broken(self.section_line, reason)
        entries = np.asarray(self.entries).reshape(-1, 2)
        matrix = draft_of_entries([], entries, np.asarray(self.entry_weights))
        self.ends.frombytes(matrix.edges.tobytes())
        self.ways.frombytes(
            np.full(len(matrix.edges), BOTH_WAYS if self.first_mode else matrix.ways, np.int8).tobytes()
        )
        self.weights.frombytes(np.asarray(matrix.weights).tobytes())
        self.has_matrix = True
        self.section = ""
        self.entries, self.entry_weights = array("q"), array("d")
        self.cells_read = 0

    def _node(self, word: str, number: int) -> int:
        vertex = count_or_none(word)
        if vertex is not None:
            if 1 <= vertex <= self.n_nodes:
                return vertex - 1
            raise self._no_such_vertex(word, number)
        if self.nodes_by_name is None:
            uses = Counter(self.names.values())
            self.nodes_by_name = {name: node for node, name in self.names.items() if uses[name] == 1}
        if word in self.nodes_by_name:
            return self.nodes_by_name[word]
        unsigned = count_or_none(word[1:]) if word.startswith("-") else None
        if unsigned and unsigned <= self.n_nodes:
            self.signed += 1  # a list has no room for values, so a negative tie has its sign here
            return unsigned - 1
        raise self._no_such_vertex(word, number)

    def _no_such_vertex(self, word: str, number: int) -> InputError:
        return broken(number, f"{shown(word)} is not a vertex number from 1 to {self.n_nodes:,}.")


def read_pajek(source: Source) -> Draft:
    """Read a Pajek network. All its sections of arcs and edges add up, and vertex lines are optional."""
    source.limits.check_lines(source.text, nodes_have_lines=True)
    _check_sections_early(source)
    return _PajekReader(source).read()


def _lines_of_one_network(source: Source) -> Iterator[tuple[int, str]]:
    """Yield the chosen network's lines, without comments and a project's partitions, vectors and the like."""
    names, owners = _networks_and_owners(source.text)
    wanted = chosen_network(source, names or [""], "networks")
    if skipped := owners.count(None):
        source.changes.append(f"Skipped {counted(skipped, 'section')} with partitions, vectors or the like.")
    owner_of_next, is_wanted = iter(owners), wanted == 0
    for number, line in filled_lines(source.text):
        if line[0] == "*":
            is_wanted = next(owner_of_next) == wanted
        if is_wanted and line[0] not in "%#":
            yield number, line


def _networks_and_owners(text: str) -> tuple[list[str], list[int | None]]:
    """Return the networks' names, and for each heading the network that it belongs to, if any."""
    names: list[str] = []
    owners: list[int | None] = []
    previous, has_vertices = "", False
    for heading in _HEADING.finditer(text):
        if len(owners) == _MOST_SECTIONS:
            raise InputError(f"The file has more than {_MOST_SECTIONS:,} sections, which is the limit.", "file")
        section = heading[1].lower()
        if section in _NOT_NETWORKS or (section == "vertices" and previous in _NOT_NETWORKS):
            owners.append(None if section in _NOT_NETWORKS else _NO_NETWORK)
        else:
            if not names or (section == "network" and has_vertices):
                names.append("")
                has_vertices = False
            if section == "network":
                names[-1] = heading[2].strip()
            has_vertices |= section == "vertices"
            owners.append(len(names) - 1)
        previous = section
    return names, owners


def _check_sections_early(source: Source) -> None:
    text, limits = source.text, source.limits
    for heading in itertools.islice(_EDGE_SECTION.finditer(text), 100):
        end = text.find("*", heading.end())
        an_edge = r"[ \t]\d" if heading["list"] else r"\s[0.]*+[1-9]" if heading["matrix"] else r"\n *+\d"
        limits.check_edges(count_past(limits.edges, an_edge, text, heading.end(), len(text) if end < 0 else end))


def _words(line: str) -> list[str]:
    words = [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()
    return words[1:] if words[0].endswith(":") else words  # "2: 5 7" puts an edge in relation 2


def _vertex_name(text: str, number: int) -> str:
    if text.startswith('"'):
        if text.count('"') == 2:
            return text[1 : text.rindex('"')]
        quoted = _QUOTED_NAMES[0].match(text) or _QUOTED_NAMES[1].match(text)
        if not quoted:
            raise broken(number, "the quote that opens the vertex's name is not closed.")
        return quoted[1].replace('\\"', '"')
    words = text.split(None, 50)
    styled = (index for index, word in enumerate(words) if index and (is_number(word) or word in _STYLE_WORDS))
    return " ".join(words[: next(styled, len(words))])
