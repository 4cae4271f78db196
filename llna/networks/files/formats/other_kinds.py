"""Text files that are not read, and that would pass for a table if they were not named."""

import re

from llna.checks import InputError
from llna.networks.files.text.cells import is_number, is_whole

_MOST_NODE_CHARACTERS = 10_000_000

_LIFE_MARK = re.compile(r"\s*+(?:#Life 1\.0[56]\b|\[M2\] )", re.I)
_LIFE_CELLS = re.compile(r"\s*+(?:x *+= *+\d++ *+, *+y *+= *+\d|(?:!.*+\s++)*+(?=[\sO*]*+\.)[.O*\s]++\Z)")
_RESULT_COLUMNS = (
    "topology,n,mean_degree",  # any study
    "r,beta,sigma,topology,n,mean_degree",
    "r,beta,sigma,density,seed",  # the command line's listings
    "r,degree,task,rule,beta",
    "name,format,nodes,edges,components",
    "name,format,nodes,edges,directed,components",
    "step,live_nodes,state,defect_nodes",  # the Watch page
)
_RESULTS = re.compile(r'\s*+(?:sep=.\n)?"?(?:' + "|".join(_RESULT_COLUMNS).replace(",", r'"?[,;\t]"?') + r")\b")
_RDF_TERM = r"(?:<[^<>\s]++>|_:\w++)"
_SIGNATURES = (
    (
        "Graphviz DOT",
        r"""(?i)(?://.*+|/\*(?s:.*?)\*/|\s)*+(?:strict\s++)?(?:di)?graph\s*+(?:[\w.]++|"[^"]*+")?\s*+\{""",
    ),
    ("GUESS GDF", r"(?i)\s*+nodedef>"),
    ("LEDA", r"\s*+LEDA\.GRAPH"),
    ("Tulip", r"\s*+\(tlp\s"),
    ("Netdraw VNA", r"(?i)\s*+\*(?:node|tie) data"),
    ("DIMACS", r"(?:c(?: .*+)?\n|\n)*+p [a-z]++ \d++ \d++\s"),
    ("a Git LFS pointer to the real file", r"version https://git-lfs"),
    ("RDF (Turtle)", r"(?i)\s*+@?(?:prefix\s++[\w.-]*+:|base)\s*+<\w++:"),
    ("RDF (N-Triples)", rf"(?m)\s*+{_RDF_TERM}[ \t]++<\w++:[^<>\s]++>[ \t]++\S.*\.[ \t]*+$"),
    ("a Newick tree", r"(?m)\s*+(?=\((?:\s*+\(|[^;()]*,\s*+\(|[^;(),]*:\d))[^;]*\)[^;(),]*+;[ \t]*+$"),
    ("a Mermaid diagram", r"\s*+(?:graph|flowchart) (?:TD|TB|BT|LR|RL);?\s*\n.*--"),
    (
        "NetworkX's multi-line adjacency list",
        r"""(?m)\s*+(?:[^\s,;|]++[ ,;\t]\d++ *+\n\s*+)++[^\s,;|]++[ ,;\t]\{(?:\} *+$|['"])""",
    ),
)
_GRAPH6 = re.compile(r"(?P<mark>>>(?:(?:di)?graph|sparse)6<<)?(?P<kind>[:&]?)(?P<body>[?-~]{2,})")
_PIPED_NAMES = re.compile(r"[:&]?\w++(?:\|\w++)++")
_LGL_HEAD = re.compile(r"# (\S++)")
_TGF_DIVIDER = re.compile(r"\n#[ \t]*+\n")
_GRAPH6_ZERO, _GRAPH6_BITS = 63, 6  # graph6 writes six bits as the character of that value plus 63
_LONG_GRAPH6 = 300  # characters: one that starts with ~ has 63 nodes or more, and is longer than this
_TGF_SAMPLE_CHARACTERS, _TGF_SAMPLE_LINES = 10_000, 100


def refuse_marked_kind(start: str, uncommented: str) -> None:
    """Refuse a file whose first characters, with or without the comments among them, show what it is."""
    if _LIFE_MARK.match(start) or _LIFE_CELLS.match(uncommented):
        raise InputError("The file is a Life pattern, not a network. The Watch page opens those.", "file")
    if _RESULTS.match(uncommented):
        raise InputError("The file is a CSV of llna's own results, not a network.", "file")
    if start.startswith("#NEXUS"):
        raise _unreadable("a NEXUS tree")
    for name, signature in _SIGNATURES:
        if re.match(signature, uncommented):
            raise _unreadable(name)


def refuse_lookalike(text: str, start: str) -> None:
    """Refuse a file in one of the formats that only their shape tells from a table."""
    lines = [line for line in map(str.strip, start.split("\n", 2_000)[:2_000]) if line]
    if len(start) < len(text) and len(lines) > 1:
        lines.pop()  # it may be cut
    if lines and all(map(_is_graph6, lines)) and not all(map(_PIPED_NAMES.fullmatch, lines)):
        raise _unreadable("graph6, sparse6 or digraph6")
    if _is_lgl(lines):
        raise _unreadable("LGL")
    if _is_tgf(text):
        raise _unreadable("the Trivial Graph Format (TGF)")


def _unreadable(name: str) -> InputError:
    advice = "Save the network as GraphML or an edge list."
    return InputError(f"The file looks like {name}, which cannot be read. {advice}", "format")


def _is_graph6(line: str) -> bool:
    found = _GRAPH6.fullmatch(line)
    if not found:
        return False
    if found["mark"] or found["kind"] == ":" or (found["body"][0] == "~" and len(line) > _LONG_GRAPH6):
        return True
    n_nodes = ord(found["body"][0]) - _GRAPH6_ZERO
    bits = n_nodes**2 if found["kind"] else n_nodes * (n_nodes - 1) // 2
    return len(found["body"]) == 1 + -(-bits // _GRAPH6_BITS)


def _is_lgl(lines: list[str]) -> bool:
    """Return whether each `# name` heads a list of that node's neighbours, rather than being a comment on edges."""
    blocks: dict[str, set[str]] = {}
    weights, name = [], ""
    for line in lines:
        head = _LGL_HEAD.fullmatch(line)
        if head and head[1] not in blocks:
            name = head[1]
            blocks[name] = set()
            continue
        neighbour, *rest = line.split(None, 2)
        is_row = len(rest) <= 1 and all(map(is_number, rest)) and not re.search(r"[#,;|]", neighbour)
        if not name or not is_row or neighbour == name or neighbour in blocks[name]:
            return False
        blocks[name].add(neighbour)
        weights += rest
    neighbours = set().union(*blocks.values())
    if not weights:
        return bool(neighbours) and all(re.fullmatch(r"[\w.]++", each) for each in neighbours)
    shared = len(neighbours & blocks.keys())
    if all(map(is_whole, [*neighbours, *weights])):  # these could be edges, in blocks by time
        return len(blocks) > 2 and (2 * shared >= len(blocks) or len(set(weights)) == 1) and shared > 0
    return len(blocks) > 1 and (shared > 0 or not all(map(is_whole, weights)))


def _is_tgf(text: str) -> bool:
    """Return whether a lone # parts a list of nodes from the edges between them."""
    divider = _TGF_DIVIDER.search(text, 0, _MOST_NODE_CHARACTERS)
    if not divider or text.find("#") <= divider.start():
        return False
    below = text[divider.end() : divider.end() + _TGF_SAMPLE_CHARACTERS].split("\n")[:_TGF_SAMPLE_LINES]
    edges = [line.split()[:2] for line in below[:-1] or below if line.strip()]
    ids: set[str] = set()
    labels = set()
    for node in re.finditer(r"(\S++)[ \t]*+(.*+)", text[: divider.start()]):
        if node[1] in ids:
            return False
        ids.add(node[1])
        labels.add("" if node[1] == node[2].strip() else next(iter(node[2].split()), ""))
    return bool(edges) and ids.isdisjoint(labels) and all(len(edge) == 2 and ids.issuperset(edge) for edge in edges)
