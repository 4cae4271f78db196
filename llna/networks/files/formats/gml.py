"""GML, as Newman's collection, igraph, Gephi, yEd and NetworkX write it."""

import html
import re

from llna.checks import InputError, shown
from llna.networks.files.draft import ARROW, AS_LISTED, BOTH_WAYS, Draft, Source
from llna.networks.files.formats.declared import DeclaredNetwork, check_counts_early
from llna.networks.files.wording import broken, line_at

_GAP = r"\s*+(?:\#[^\n]*+\s*+)*+"
# Gephi escapes quotes with a backslash. To others a backslash means nothing, so it may also end a string.
_STRING = r'"(?:[^"\\]++|\\"(?![ \t]*+[\n\]])|\\)*+"'
_ITEM = re.compile(
    rf"""{_GAP}(?:
        (?P<key>[^\W\d][\w.:-]*+){_GAP}(?:(?P<opening>\[)|(?P<value>{_STRING}|[^\s\[\]"]++))
        | (?P<closing>\]) | (?P<stray>\S[^\n]{{0,40}}) | \Z
    )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z][a-zA-Z0-9]{1,30});")
_KEPT_KEYS = {"id", "label", "name", "source", "target", "weight", "value", "directed"}
_SINGLE_KEYS = {"id", "source", "target"}
_WAYS = {"1": ARROW, "0": BOTH_WAYS}


class _GmlNetwork(DeclaredNetwork):
    def line_of(self, place: int) -> int:
        return line_at(self.source.text, place)

    def add_record(self, kind: str, record: dict[str, str], place: int) -> None:
        if kind == "node":
            label = record.get("label") or record.get("name")
            self.add_node(record.get("id", label), label, place)
        else:
            way, weight = _WAYS.get(record.get("directed", ""), AS_LISTED), record.get("weight", record.get("value"))
            self.add_edge(record.get("source"), record.get("target"), place, way, weight)


def read_gml(source: Source) -> Draft:
    """Read the first graph of a GML file. Nodes are told apart by id, and named by label, name or id."""
    check_counts_early(source, r"{}\s*+\[")
    network = _GmlNetwork(source)
    unclosed: list[tuple[str, int]] = []
    record: dict[str, str] = {}
    graphs, in_first_graph, all_directed = 0, False, False
    for item in _ITEM.finditer(source.text):
        key, opening, value, closing, stray = item.groups()
        if value:
            key = key.lower()
            if in_first_graph and key in _KEPT_KEYS:
                if len(unclosed) == 2:
                    if key in _SINGLE_KEYS and key in record and unclosed[1][0] in ("node", "edge"):
                        raise broken(network.line_of(item.start("key")), f"one {unclosed[1][0]} has a second {key}.")
                    record[key] = _unquoted(value) if value[0] == '"' else value
                elif len(unclosed) == 1 and key == "directed":
                    all_directed = value.strip('"').lower() in ("1", "true")
            elif in_first_graph and len(unclosed) == 1 and key in ("node", "edge"):
                raise broken(network.line_of(item.start("key")), f"{key} must be followed by [.")
        elif opening:
            key = key.lower()
            if not unclosed:
                if key in ("node", "edge"):
                    raise broken(network.line_of(item.start("key")), f"this {key} stands outside graph [ ... ].")
                graphs += key == "graph"
                in_first_graph = key == "graph" and graphs == 1
            elif len(unclosed) == 1:
                record = {}
            elif key in ("node", "edge") and len(unclosed) == 2 and unclosed[1][0] in ("node", "edge"):
                raise broken(network.line_of(unclosed[1][1]), f"this {unclosed[1][0]} has no closing ].")
            unclosed.append((key, item.start("key")))
            source.limits.check_nesting(len(unclosed))
        elif closing:
            if not unclosed:
                raise broken(network.line_of(item.start("closing")), "this ] closes nothing.")
            kind, place = unclosed.pop()
            if in_first_graph and len(unclosed) == 1 and kind in ("node", "edge"):
                network.add_record(kind, record, place)
        elif stray:
            reason = f"GML needs a key and a value here, not {shown(stray)}. Is a value or a quote missing?"
            raise broken(network.line_of(item.start("stray")), reason)
    if unclosed:
        kind, place = unclosed[-1]
        raise broken(network.line_of(place), f"{shown(kind)} has no closing ]. Is the file cut short?")
    if not graphs:
        raise InputError("The file is not GML: it has no graph [ ... ]. Check the format option.", "format")
    return network.draft(graphs, ARROW if all_directed else BOTH_WAYS)


def unescaped(text: str) -> str:
    """Return text with &#233; and &eacute; spelled out. R&D and &copy, without a semicolon, stay as they are."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def _unquoted(value: str) -> str:
    return unescaped(value[1:-1].replace('\\"', '"'))
