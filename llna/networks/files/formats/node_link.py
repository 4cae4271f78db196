"""Node-link JSON, as NetworkX, D3, Cytoscape.js, vis.js, graphology and the JSON Graph Format write it."""

import json
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.choosing import chosen_network, offer_of
from llna.networks.files.draft import ARROW, AS_LISTED, BOTH_WAYS, WAYS_BY_NAME, Draft, Source, note_repeated_labels
from llna.networks.files.formats.graphml import SURROGATE
from llna.networks.files.limits import ReadLimits
from llna.networks.files.questions import AmbiguousFileError
from llna.networks.files.text.cells import count_or_none
from llna.networks.files.text.weights import weight_of
from llna.networks.files.wording import Assumed, broken, counted

_EDGE_LISTS = ("links", "edges")
_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"))
_ID_KEYS = ("id", "key", "Id", "ID")
_LABEL_KEYS = ("label", "name", "Label", "Name")
_WRAPPERS = ("attributes", "data")
_VALUES_AN_ITEM, _BRACKETS_AN_ITEM, _SPARE = 20, 4, 10_000
_LAYOUT = 'It needs "nodes", and "links" or "edges" that each have a "source" and a "target".'

Record = dict[str, Any]


def read_node_link(source: Source) -> Draft:
    """Read a graph of nodes and links. A link gives its ends by id or by position in the list of nodes."""
    graph = _find_graph(_parse(source.text, source.limits), source)
    links = _records(next((graph[key] for key in _EDGE_LISTS if graph.get(key)), []), "link")
    source.limits.check_edges(len(links))
    ends = _ends(links)
    if not graph.get("nodes"):
        ends = list(map(_text, ends))
    nodes = _records(graph.get("nodes") or list(dict.fromkeys(ends)), "node")
    source.limits.check_nodes(len(nodes))
    labels = _labels(nodes)
    usual_way = _way(graph, WAYS_BY_NAME.get(str(_record_at(graph, "options").get("type")), AS_LISTED))
    ways = np.array([_way(link, usual_way) for link in links], np.int8)
    weights = np.array([weight_of(link.get("weight", link.get("value"))) for link in links], np.float64)
    drafts = {
        way: Draft(labels, np.array(found, np.int64).reshape(-1, 2), ways, weights)
        for way, found in _readings(nodes, ends, source).items()
    }
    note_repeated_labels(labels, source.changes)
    return _choose(drafts, graph, source)


def _way(record: Record, usual: int) -> int:
    """Return what a graph or a link says of its direction."""
    if record.get("directed") is True:
        return ARROW
    return BOTH_WAYS if record.get("directed") is False or record.get("undirected") is True else usual


def _parse(text: str, limits: ReadLimits) -> Any:
    # Parsing takes many times the text's size, so far too much is refused by counting.
    items = limits.nodes + limits.edges + _SPARE
    if text.count(",") > _VALUES_AN_ITEM * items or text.count("{") + text.count("[") > _BRACKETS_AN_ITEM * items:
        limit = f"{limits.nodes:,} nodes and {limits.edges:,} edges"
        raise InputError(f"The JSON holds more values than a network at the limit of {limit} needs.", "file")
    try:
        document = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        rest = text[error.pos : error.pos + 100].strip()
        cause = "Is the file cut short?" if not rest else "Is it a Python literal?" if rest[0] in "'(" else ""
        reason = f"the JSON is broken at column {error.colno:,}: {error.msg.lower().removesuffix(' at')}. {cause}"
        raise broken(error.lineno, reason.rstrip()) from None
    except RecursionError:
        raise InputError("The JSON has more levels of nesting than the limit.", "file") from None
    except ValueError:
        raise InputError("The JSON holds a number that is too long to read.", "file") from None
    level, depth = [document], 0
    while level := [each for each in level if type(each) in (dict, list)]:
        depth += 1
        limits.check_nesting(depth)
        level = [value for each in level for value in (each.values() if type(each) is dict else each)]
    return document


def _find_graph(document: Any, source: Source) -> Record:
    if isinstance(document, dict):
        if str(document.get("format")).startswith("llna-"):
            raise InputError("The file is JSON with llna's own results, not a network.", "file")
        graphs = document.get("graphs")
        if isinstance(graphs, list) and graphs:
            document = graphs[chosen_network(source, [""] * len(graphs), "graphs")]
    for key in "graph", "data", "elements":
        if isinstance(document, dict) and not _has_links(document) and isinstance(document.get(key), dict | list):
            inner = document[key]
            if key != "data" or "elements" not in document:
                document = {"directed": document.get("directed")} | inner if isinstance(inner, dict) else inner
    if isinstance(document, list) and all(isinstance(each, dict) for each in document):
        records = _records(document, "element")
        links = [record for record in records if _end_keys(record)]
        nodes = [record for record in records if not _end_keys(record)]
        document = {"nodes": nodes, "edges": links} if links else {}
    if not isinstance(document, dict) or not _has_links(document):
        raise InputError(f"The file is JSON, but not a node-link graph. {_LAYOUT}", "file")
    return document


def _has_links(graph: Record) -> bool:
    return any(isinstance(graph.get(key), list | dict) for key in _EDGE_LISTS)


def _record_at(record: Record, key: str) -> Record:
    return record[key] if isinstance(record.get(key), dict) else {}


def _records(items: Any, noun: str) -> list[Record]:
    """Return nodes or links as flat records, whether they come in a list or under their ids."""
    if isinstance(items, dict):
        items = [(each if isinstance(each, dict) else {}) | {"id": key} for key, each in items.items()]
    if not isinstance(items, list):
        raise InputError(f"The JSON's {noun}s are not a list. {_LAYOUT}", "file")
    records = []
    for item in items:
        if not isinstance(item, dict):
            is_pair = noun == "link" and isinstance(item, list) and len(item) == 2
            item = {"source": item[0], "target": item[1]} if is_pair else {"id": item}
        for key in _WRAPPERS:
            if key in item:
                item = _record_at(item, key) | item
        records.append(item)
    return records


def _end_keys(link: Record) -> tuple[str, str] | None:
    return next((keys for keys in _END_KEYS if keys[0] in link and keys[1] in link), None)


def _ends(links: list[Record]) -> list[Any]:
    first, second = (links and _end_keys(links[0])) or _END_KEYS[0]
    ends = [end for link in links for end in (link.get(first), link.get(second))]
    if None in ends:
        at = ends.index(None)
        raise InputError(f"Link {at // 2 + 1:,} in the JSON has no {shown(second if at % 2 else first)}.", "file")
    return [_id_of(end) for end in ends] if dict in set(map(type, ends)) else ends


def _id_of(end: Any) -> Any:
    """Return what stands for an end. D3 puts the whole node there once a layout has run."""
    if not isinstance(end, dict):
        return end
    return next((end[key] for key in (*_ID_KEYS, "index", *_LABEL_KEYS) if key in end), str(end))


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):  # NetworkX's tuples
        return str(tuple(value))
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _column(nodes: list[Record], key: str) -> list[str] | None:
    """Return an attribute as text, if every node has it."""
    return None if any(node.get(key) in (None, "") for node in nodes) else [_text(node[key]) for node in nodes]


def _labels(nodes: list[Record]) -> list[str]:
    def first_of(*keys: str) -> list[str]:
        values = (next((node[key] for key in keys if node.get(key) not in (None, "")), at) for at, node in numbered)
        return [_text(value).strip() for value in values]

    numbered = list(enumerate(nodes))
    present = [key for key in (*_LABEL_KEYS, *_ID_KEYS) if any(key in node for node in nodes)]
    choices = (first_of(*present[at:]) for at in range(len(present)))
    distinct = (labels for labels in choices if len(set(labels)) == len(nodes))  # a label may be a node's class
    labels = next(distinct, None) or first_of(*present)
    if SURROGATE.search("".join(labels)):
        raise InputError("A node's name in the JSON has half of a surrogate pair, which is not text.", "file")
    return labels


def _readings(nodes: list[Record], ends: list[Any], source: Source) -> dict[str, list[int]]:
    """Return the ends as nodes, in each way that fits all of them and gives other nodes."""
    words = list(map(_text, ends))
    used = dict.fromkeys(words)
    candidates = (_column(nodes, key) for key in (*_ID_KEYS, *_LABEL_KEYS))
    columns = [column for column in candidates if column]
    readings = {}
    fitting = next((column for column in columns if used.keys() <= set(column)), None)
    if fitting and words:
        by_id = {name: node for node, name in enumerate(fitting)}
        if len(by_id) < len(nodes):
            twice = next(name for node, name in enumerate(fitting) if by_id[name] != node)
            raise InputError(f"Two nodes in the JSON have the id {shown(twice)}.", "file")
        readings["ids"] = [by_id[word] for word in words]
    counts = ((word, count_or_none(word)) for word in used)
    numbers = {word: count for word, count in counts if count is not None}
    if len(numbers) == len(used) and not (readings and str in set(map(type, ends))):  # a position is no string
        highest = max(numbers.values(), default=-1)
        partly_ids = not readings and any(not used.keys().isdisjoint(column) for column in columns)
        from_one = highest == len(nodes) and "0" not in used and not readings and not partly_ids
        if highest < len(nodes) or from_one:
            first_number = 1 if from_one else 0
            positions = [numbers[word] - first_number for word in words]
            if positions != readings.get("ids"):
                readings["positions"] = positions
            if from_one or partly_ids:
                sentence = f"Read the links' ends as positions in the list of nodes, counted from {first_number}."
                source.changes.append(Assumed(sentence))
    if not readings:
        known = set(max(columns, key=lambda column: len(used.keys() & column), default=[]))
        if known.isdisjoint(used):
            known = {word for word, number in numbers.items() if number < len(nodes)}
        at = next((at for at, word in enumerate(words) if word not in known), 0)
        reason = f"which is no id or position of its {counted(len(nodes), 'node')}."
        raise InputError(f"Link {at // 2 + 1:,} in the JSON ends at {shown(ends[at])}, {reason}", "file")
    return readings


def _choose(drafts: dict[str, Draft], graph: Record, source: Source) -> Draft:
    if len(drafts) == 1:
        return next(iter(drafts.values()))
    if source.options.part in drafts:
        return drafts[source.options.part]
    if "multigraph" in graph and "links" not in graph:  # a recent NetworkX
        return drafts["ids"]
    offers = [offer_of(f"ends that are {way}", {"part": way}, draft) for way, draft in drafts.items()]
    if "links" in graph and "multigraph" not in graph:
        raise AmbiguousFileError("The links' ends could be the nodes' ids, or their positions in the list.", offers)
    source.changes.append(Assumed("Read the links' ends as the nodes' ids, though they would fit as positions too."))
    source.glimpse.find_offers = lambda: offers
    return drafts["ids"]
