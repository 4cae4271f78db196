"""METIS, UCINET DL, node-link JSON and Pajek projects."""

import json
import random
import tracemalloc
import warnings

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from llna.networks.files import AmbiguousFileError, ReadLimits, ReadWarning, read_network
from llna.networks.files.formats.metis import is_metis
from tests.networks.files.support import SAMPLES, edges, named_edges, read, refusal
from tests.networks.files.test_fuzz import check

graphs = st.builds(nx.gnm_random_graph, st.integers(2, 14), st.integers(1, 30), st.integers(0, 10**6))
PROJECT = "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 3\n*Arcs\n1 3\n"


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def metis(graph, fmt="", ncon=1):
    size, node_weights, edge_weights = map(int, fmt.zfill(3))
    header = [len(graph), graph.number_of_edges(), fmt, ncon if ncon > 1 else ""]
    rows = [
        [3] * (size + node_weights * ncon)
        + [each for other in graph[node] for each in [other + 1, 2][: 1 + edge_weights]]
        for node in graph
    ]
    return lines([header, *rows])


def dl(graph, layout, diagonal, embedded):
    size = len(graph)
    word = "n{}".format if embedded else lambda node: node + 1
    if layout == "edgelist1":
        rows = [[word(a), word(b), int(graph.has_edge(a, b))] for b in graph for a in range(b)]
    elif layout == "nodelist1":
        rows = [[word(node)] for node in graph] + [[word(node), *map(word, graph[node])] for node in graph]
    else:
        is_given = {"fullmatrix": lambda a, b: a != b, "upperhalf": int.__lt__, "lowerhalf": int.__gt__}[layout]
        rows = [[int(graph.has_edge(a, b)) for b in graph if is_given(a, b) or (diagonal and a == b)] for a in graph]
        rows = [list(map(word, graph)), *([word(node), *rows[node]] for node in graph)] if embedded else rows
    header = f"dl n={size} format={layout} diagonal={'present' if diagonal else 'absent'}\n"
    return header + "labels embedded\n" * embedded + "data:\n" + lines(rows)


def assert_is(graph, content, **options):
    network = read(content, **options).network
    assert (network.n_nodes, sorted(network.edges.tolist())) == (len(graph), sorted(map(sorted, graph.edges)))


@given(graphs, st.sampled_from([("", 1), ("0", 1), ("1", 1), ("10", 1), ("011", 2), ("111", 3)]))
def test_metis_round_trip(graph, fields):
    try:
        assert_is(graph, metis(graph, *fields))
    except AmbiguousFileError as question:
        assert_is(graph, metis(graph, *fields), **question.offers[0].options)


@pytest.mark.parametrize("graph", [nx.random_regular_graph(3, 20_000, 1), nx.cycle_graph(20_000)], ids=["3", "2"])
def test_long_metis_file_with_equal_rows(graph):
    ordered = nx.empty_graph(len(graph))
    ordered.add_edges_from(graph.edges)
    assert_is(ordered, metis(ordered))


def test_tiny_table_that_is_also_metis_is_a_question():
    question = refusal("4 4\n2 4\n1 3\n2 4\n1 3\n")
    assert [offer.n_edges for offer in question.offers] == [4, 2]
    for offer in question.offers:
        assert read("4 4\n2 4\n1 3\n2 4\n1 3\n", **offer.options).network.n_edges == offer.n_edges


def test_edge_lists_and_adjacency_lists_are_not_metis():
    chance = random.Random(1)
    for _ in range(400):
        graph = nx.gnm_random_graph(chance.randint(4, 12), chance.randint(4, 40), chance.randrange(10**6))
        graph = nx.relabel_nodes(graph, lambda node: node + 1)
        pairs = [chance.sample(edge, 2) for edge in chance.sample(list(graph.edges), graph.number_of_edges())]
        lists = [[node, *graph[node]] for node in graph]
        for rows in pairs, [[*pair, chance.randint(1, 3)] for pair in pairs], lists, chance.sample(lists, len(lists)):
            for first in [], [[len(graph), len(pairs)]]:
                assert not is_metis(lines(first + rows), ReadLimits()), lines(first + rows)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda rows: [rows[0], *rows[24:28], rows[33]], "cut short"),
        (lambda rows: rows[:20], "cut short"),
        (lambda rows: ["34 79", *rows[1:]], "declares 79 edges, and has 78"),
        (lambda rows: [*rows, "1 2"], "a row too many"),
        (lambda rows: [*rows[:12], "2", *rows[13:]], "does not list it back"),
        (lambda rows: [*rows[:12], "35", *rows[13:]], "'35' is none"),
        (lambda rows: rows[:3] + rows[4:], "cut short"),
    ],
)
def test_damaged_metis_file_is_refused_as_such(damage, reason):
    message = str(refusal("\n".join(damage(metis(nx.karate_club_graph()).splitlines()))))
    assert message.startswith("Line ")
    assert "METIS" in message
    assert reason in message


def test_metis_file_may_have_lost_its_last_blank_lines():
    reading = read("4 2\n2\n1 3\n2")
    assert (reading.network.n_nodes, len(reading.assumptions)) == (4, 1)


@given(
    graphs, st.sampled_from(["fullmatrix", "upperhalf", "lowerhalf", "edgelist1", "nodelist1"]), *[st.booleans()] * 2
)
def test_dl_round_trip(graph, layout, diagonal, embedded):
    assert_is(graph, dl(graph, layout, diagonal, embedded))


@pytest.mark.parametrize(
    ("text", "nodes", "expected"),
    [
        ("dl n 3 format el1\nlabels:\nlabels embedded\ndata:\n'a b' c\nC d", 3, "a b~c|c~d"),
        ("dl n=3 format=edgelist1 labels embedded data:\na A\nA b", 3, "a~A|A~b"),
        ("dl n=3 format=edgelist1 labels embedded data:\n30 10", 3, "30~10"),
        ("dl n=2 format=edgelist1\nlabels:\nAnn Lee\nBo Ray\ndata:\n1,2", 2, "Ann Lee~Bo Ray"),
        ("dl n=3 format=nodelist1b\ndata:\n1 3\n0\n1 2", 3, "1~3|2~3"),
        ("dl n=3\nrow labels: a b c\ncol labels: c a b\ndata:\n1 0 0\n0 0 0\n0 1 0", 3, "a~c"),
        ("dl n=3\ndata:\n0 1 NA\n1 0 1E38\n0 0 0", 3, "1~2"),
        ("dl nr=2 nc=2\nrow labels: a b\ncol labels: a b\ndata:\n0 1\n1 0", 2, "a~b"),
        ("dl nr=2 nc=2\nrow labels: a b\ncol labels: x y\ndata:\n1 0\n0 1", 4, "a~x|b~y"),
        ("dl nr=1 nc=2 labels embedded\ndata:\nx y\na 0 3", 3, "a~y"),
        ("dl nr=2 nc=1 format=edgelist2\ndata:\n1 1\n2 1 0", 3, "row 1~column 1"),
        ("dl nr=2 nc=2 format=edgelist2 labels embedded\ndata:\na x\nb y", 4, "a~x|b~y"),
    ],
)
def test_dl_dialects(text, nodes, expected):
    network = read(text).network
    assert (network.n_nodes, named_edges(network)) == (nodes, edges(expected))


@pytest.mark.parametrize(
    "text",
    [
        "dl n=3 nm=2\nlevel labels: a b\ndata:\n0 1 0 1 0 0 0 0 0\n0 0 1 0 0 0 1 0 0",
        "dl n=3 nm=2 format=edgelist1\nmatrix labels: a b\ndata:\n1 2\n!\n1 3",
        PROJECT,
    ],
)
def test_first_of_several_networks_is_an_assumption_and_part_chooses(text):
    first = read(text)
    assert named_edges(first.network) == edges("1~2")
    assert "first of 2" in first.assumptions[0]
    for part in "b", 2:
        second = read(text, part=part, directed=False)
        assert (named_edges(second.network), second.assumptions) == (edges("1~3"), ())
    assert refusal(text, part=3).field == "part"


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("dl n=2\ndata:\n0 1\n1", 2, "cut short"),
        ("dl n=2\ndata:\n0 1\n1 0\n1 1", 5, "go on"),
        ("dl n=2\ndata:\n0 1\nyes 0", 4, "not a number"),
        ("dl n=2\nformat=blockmatrix\ndata:\n", 2, "blockmatrix"),
        ("dl n=2\ncolour=red\ndata:\n", 2, "not a phrase"),
        ("dl n=3\nlabels: a b\ndata:\n", 2, "2 labels"),
        ("dl format=edgelist1\ndata:\n1 2", 1, "its size"),
        ("dl n=2 format=edgelist1\ndata:\n1 2\n0 1", 4, "from 1 to 2"),
        ("dl n=2 format=edgelist1 labels embedded\ndata:\na b\nb c", 4, "'c' is one more"),
        ('{"nodes": [1],\n"links": [', 2, "cut short"),
        ("*Partition p\n*Vertices 2\n1\n1\n*Vertices 2\n*Edges\n1 -3\n", 7, "from 1 to 2"),
    ],
)
def test_broken_file_gets_the_line_and_the_reason(text, line, reason):
    message = str(refusal(text))
    assert message.startswith(f"Line {line}:")
    assert reason in message


def json_layouts(graph):
    pairs, named = list(graph.edges), "n{}".format
    links = [{"source": named(a), "target": named(b)} for a, b in pairs]
    nodes = [{"id": named(node)} for node in graph]
    return [
        nx.node_link_data(graph, edges="links"),
        nx.node_link_data(nx.relabel_nodes(graph, lambda node: (node, "a")), edges="edges"),
        nx.node_link_data(nx.relabel_nodes(graph, lambda node: len(graph) - 1 - node), edges="edges"),
        nx.cytoscape_data(graph),
        {"nodes": nodes, "links": [{"source": a, "target": b} for a, b in pairs]},
        {"nodes": nodes, "links": [{"source": nodes[a], "target": nodes[b]} for a, b in pairs]},
        {"nodes": [{"name": named(node)} for node in graph], "links": links},
        {
            "nodes": [{"id": node + 100} for node in graph],
            "edges": [{"from": a + 100, "to": b + 100} for a, b in pairs],
        },
        {"nodes": [{"key": named(node), "attributes": {"label": "same"}} for node in graph], "edges": links},
        {"graphs": [{"nodes": {named(node): {} for node in graph}, "edges": links}]},
        {"graph": {"nodes": nodes, "edges": links}},
        {"elements": [{"data": each} for each in nodes + links]},
        {"nodes": list(graph), "edges": pairs},
    ]


@given(graphs)
def test_json_round_trip(graph):
    for document in json_layouts(graph):
        assert_is(graph, json.dumps(document))


def test_ends_that_fit_as_ids_and_as_positions_are_a_question():
    document = {"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}]}
    offers = refusal(json.dumps(document)).offers
    found = [named_edges(read(json.dumps(document), **offer.options).network) for offer in offers]
    assert found == [edges("1~2"), edges("2~3")]
    from_networkx = read(json.dumps(document | {"multigraph": False}))
    assert (named_edges(from_networkx.network), len(from_networkx.assumptions)) == (edges("1~2"), 1)


@pytest.mark.parametrize(
    ("nodes", "links", "reason"),
    [
        (["a", "b"], [["a", "b"], ["a", "c"]], "Link 2 in the JSON ends at 'c'"),
        (["a", "b"], [[0, 1], [0, 5]], "Link 2 in the JSON ends at 5"),
        (["a", "b"], [{"source": "a"}], "no 'target'"),
        (["a", "a"], [["a", "a"]], "Two nodes"),
        (["\ud800"], [], "surrogate"),
    ],
)
def test_faulty_json_graph(nodes, links, reason):
    assert reason in str(refusal(json.dumps({"nodes": nodes, "links": links})))


@given(
    st.recursive(
        st.sampled_from([None, True, 0, 1, -1, 0.5, float("inf"), "", "a", "1"]),
        lambda inner: (
            st.lists(inner, max_size=3)
            | st.dictionaries(st.sampled_from(["id", "name", "source", "target", "data", "graphs", "edges"]), inner)
        ),
    ),
    st.sampled_from(['{"nodes": X, "links": X}', '{"nodes": [X, 1], "edges": [[X, 1]]}', '{"graphs": [X]}', "[[], X]"]),
)
def test_any_json(value, frame):
    check(frame.replace("X", json.dumps(value)).encode(), {})


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (lambda: "4000000000 2\n2\n1 3\n2\n", {}),
        (lambda: "2 4000000000\n2\n1\n", {"format": "metis"}),
        (lambda: "dl n=4000000000\ndata:\n", {}),
        (lambda: "dl n=2 nm=4000000000\ndata:\n", {}),
        (lambda: "[" * 100_000, {}),
        (lambda: '{"nodes": [], "links": [], "a": ' + "[" * 200 + "]" * 200 + "}", {}),
        (lambda: "[" + "{}," * 2_000_000 + "{}]", {}),
    ],
)
def test_refusal_past_a_limit_takes_little_memory(text, options):
    content = text().encode()
    tracemalloc.start()
    try:
        assert "limit" in str(refusal(content, limits=ReadLimits(nodes=10**5, edges=10**5), **options))
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


def test_edges_after_a_partition_belong_to_the_network():
    assert read("*Vertices 2\n*Partition p\n*Vertices 2\n1\n2\n*Edges\n1 2\n").network.n_edges == 1


def test_only_guesses_are_warned_of(tmp_path):
    with warnings.catch_warnings(action="error"):
        for name in "triangles.graph", "by-position.json":
            read_network(SAMPLES / name)
        for name in "lower-half.dl", "two-mode-matrix.paj":
            read_network(SAMPLES / name, min_weight=0)
    with pytest.warns(ReadWarning, match="minus sign"):
        read_network(SAMPLES / "vector-first.paj")
    (tmp_path / "two.gml").write_text("graph [ node [ id 1 ] ]\ngraph [ node [ id 1 ] ]")
    with pytest.warns(ReadWarning, match="first of 2 graphs"):
        read_network(tmp_path / "two.gml")
