"""Broken files, and files past the limits."""

import gzip
import tracemalloc

import pytest

from llna import InputError
from llna.networks.files import ReadLimits, read_file
from tests.networks.files.support import SAMPLES, read, refusal

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("1 2\r\n\r\n3\r\n", 3, "lacks one"),
        ("Source,Target,Weight\na,b,1\nTotal,,1\n", 3, "lacks one"),
        ("Source,Target\na,b\nSmith, J,b\n", 3, "3 cells"),
        ('Source,Target\na,b\n"c,d\ne,f\n', 3, "not closed"),
        ('Source,Target\n"a,b\nc",d\n', 2, "takes in the rows below"),
        ('Source,Target,Note\na,b,"x\nc,d,y\n', 2, "not closed"),
        ("Source,Target\n", 1, "no edges"),
        ("Target,Weight\na,1\nb,2\n", 1, "source and a target"),
        ("| from | to |\n|---|---|\n| a | b |\n", 2, "underlines"),
        ("Id,Label\n1,a\n2,b\n", 1, "table of nodes"),
        ("a,b\nb,c\0\n", 2, "NUL"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", 3, "must be square"),
        ("a,b,c\n-,-,-\n0,1,0\n1,0,1\n0,1,0\n", 2, "not a number"),
        ("0 1 0\n1 0\n0 1 0\n", 2, "2 cells"),
        (",a,b,c\na,0,1,#REF!\nb,1,0,1\nc,0,1,0\n", 2, "'#REF!' in column 4"),
        (",e1,e2,e3,e4\na,1,0,l,0\nb,0,1,0,0\nc,0,1,1,0\nd,1,0,0,1\ne,0,0,1,1\n", 2, "'l' in column 4"),
        (",e1,e2,e3\na,1,0,1\nb,0,1,0\nc,0,1,1\nTotal,1,2,2\n", 5, "'Total' adds up"),
        (",a,b,c,Sum\na,0,1,1,2\nb,1,0,0,1\nc,1,0,0,1\nSum,2,1,1,4\n", 5, "'Sum' adds up"),
        (",e1,e2,e3,Total\na,1,0,1,2\nb,0,1,0,1\nc,0,1,1,2\nd,1,0,0,1\ne,0,0,1,1\n", 1, "'Total' adds up"),
        ("id,friend1,friend2\n1,2,3\n2,3,\n3,1,4\n4,2,1\nTotal,8,8\n", 6, "'Total' adds up"),
        ("when,ego,alter\n", 1, "no edges"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "no node has that id"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "second node"),
        ("graph [\nnode [ id 1\nnode [ id 2 ]\n]", 2, "no closing ]"),
        ("graph [\nnode [ id 1 ]\n", 1, "cut short"),
        ("graph [\nnode [ id 1 ] ]\nnode [ id 2 ]\n", 3, "outside graph"),
        ('graph [\nnode [ id 1 label "a ]\n]', 2, "quote missing"),
        ("<graphml><graph>\n<node id='a'/>\n<edge source='a'/></graph></graphml>", 3, "no target"),
        ("\n<?xml version='1.0'?>\n<graphml><graph>\n<node id='R&D'/></graph></graphml>", 4, "&amp;"),
        ("<graphml><graph>\n<node id='a'/>", 2, "cut short"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "hyperedge"),
        ("<gexf><graph><nodes>\n<node label='a'/></nodes></graph></gexf>", 2, "no id"),
        ("*Vertices 2\n*Edges\n0 1\n", 3, "from 1 to 2"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", 4, "*Edges or *Arcs missing"),
        ("*Vertices 2\n*Egdes\n1 2\n", 2, "not a section"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", 2, "2 × 2"),
        (BANNER + "3 3 2\n1 2\n", 2, "cut short"),
        (BANNER + "3 3 1\n1 2\n2 3\n", 2, "more follow"),
        (BANNER + "3 3 1\n1 4\n", 3, "from 1 to 3"),
        (BANNER + "3 4 1\n1 2\n", 2, "must be square"),
    ],
)
def test_broken_file_gets_the_line_and_the_reason(text, line, reason):
    message = str(refusal(text))
    assert message.startswith(f"Line {line}:")
    assert reason in message


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_entities_are_never_expanded(root, tmp_path):
    (tmp_path / "outside.txt").write_text("a")
    body = f"<{root}><graph><node id='&name;'/></graph></{root}>"
    address = (tmp_path / "outside.txt").as_uri()
    for definition in '"a"', f'SYSTEM "{address}"':
        assert "never expanded" in str(refusal(f"<!DOCTYPE {root} [<!ENTITY name {definition}>]>{body}"))
    assert "undefined entity" in str(refusal(f'<!DOCTYPE {root} SYSTEM "{address}">{body}'))


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_limits_hold_in_every_format(path):
    network = read_file(path).network
    longest = max(map(len, network.labels))
    exact = ReadLimits(file_bytes=path.stat().st_size, nodes=network.n_nodes, label_length=longest)
    assert read_file(path, limits=exact).network.fingerprint == network.fingerprint
    for field, count in (
        ("file_bytes", exact.file_bytes),
        ("nodes", exact.nodes),
        ("edges", network.n_edges),
        ("label_length", longest),
    ):
        if count > 1:
            with pytest.raises(InputError, match="limit"):
                read_file(path, limits=ReadLimits(**{field: count - 1}))


@pytest.mark.parametrize(
    ("make", "unit"),
    [
        (lambda: gzip.compress(bytes(10**6)) * 2000, "bytes"),
        (lambda: "*Vertices 4000000000\n", "nodes"),
        (lambda: "*Vertices " + "9" * 5000, "nodes"),
        (lambda: BANNER + "4000000000 4000000000 1\n1 2\n", "nodes"),
        (lambda: BANNER + "9 9 4000000000\n1 2\n", "edges"),
        (lambda: "graph [ " + "a [ " * 10**6, "nesting"),
        (lambda: "<graphml>" + "<a>" * 10**6, "nesting"),
        (lambda: "1 2\n" * 10**6, "edges"),
        (lambda: "<graphml><graph>" + "<edge source='a' target='b'/>" * 101_000, "edges"),
        (lambda: "*Vertices 2\n*Edgeslist\n1" + " 2" * 10**6, "edges"),
        (lambda: "1," * 10**6, "columns"),
        (lambda: "," * 11_000_000, "characters"),
        (lambda: "<graphml><graph a='" + "x" * 12_000_000, "bytes"),
    ],
)
def test_refusal_past_a_limit_takes_little_memory(make, unit):
    content = make()
    content = content.encode() if isinstance(content, str) else content
    tracemalloc.start()
    try:
        message = str(refusal(content, limits=ReadLimits(unpacked_bytes=60_000_000, edges=100_000)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "limit" in message
    assert unit in message
    assert peak < 50_000_000


def test_a_dense_size_is_not_allocated():
    assert "cut short" in str(refusal("%%MatrixMarket matrix array real general\n1000000 1000000\n1\n"))


def test_limits_and_data_are_checked():
    with pytest.raises(InputError, match="nodes"):
        ReadLimits(nodes=0)
    assert refusal(None).field == "data"
    assert read(bytearray(b"1 2")).network.n_edges == 1
