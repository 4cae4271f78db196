import io
import json

import networkx as nx
import numpy as np
import pytest
import scipy.io

from llna.networks.files import read_file
from tests.networks.files.packing import zipped
from tests.networks.files.support import arcs, edges, glimpse_of, named_arcs, named_edges, read, refusal


def lines(generate, **options):
    return lambda graph: "\n".join(generate(graph, **options))


def table(graph):
    rows = (f"{weight},{second},{first}" for first, second, weight in graph.edges(data="weight"))
    return "\n".join(["weight,target,source", *rows])


def matrix(graph):
    return "\n".join(" ".join(map(str, row)) for row in nx.to_numpy_array(graph).tolist())


def matrix_market(graph):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(graph))
    return stream.getvalue()


WRITERS = {
    "graphml": lines(nx.generate_graphml),
    "gml": lines(nx.generate_gml),
    "gexf": lines(nx.generate_gexf),
    "pajek": lines(nx.generate_pajek),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "matrix-market": matrix_market,
    "matrix": matrix,
    "dl": lambda graph: f"dl n={len(graph)}\ndata:\n{matrix(graph)}",
    "pajek matrix": lambda graph: f"*Vertices {len(graph)}\n*Matrix\n{matrix(graph)}",
}
LIST_WRITERS = {  # which do not say whether a graph is directed
    "dictionaries": lines(nx.generate_edgelist),
    "third column": lines(nx.generate_edgelist, data=["weight"]),
    "table": table,
    "zip": lambda graph: zipped({"edges.csv": table(graph), "README.md": "Hello."}),
}


def random_graph(seed, is_directed):
    random = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(12, 30, seed=seed, directed=is_directed)
    for _, _, values in graph.edges(data=True):
        values["weight"] = float(random.choice([-1.5, 0.25, 0.5, 1.0, 2.5]))
    return nx.relabel_nodes(graph, lambda node: str(node + 1))


@pytest.mark.parametrize("is_directed", [True, False])
@pytest.mark.parametrize("name", [*WRITERS, *LIST_WRITERS])
def test_random_graphs_come_back_as_networkx_has_them(name, is_directed):
    for seed in range(4):
        graph = random_graph(seed, is_directed)
        content = (WRITERS | LIST_WRITERS)[name](graph)
        listed = graph if name in LIST_WRITERS else graph.to_directed()
        for least in None, -1, 0.5, 3:
            heavy = {(a, b) for a, b, weight in listed.edges(data="weight") if least is None or weight >= least}
            directed, undirected = (read(content, directed=each, min_weight=least) for each in (True, False))
            assert named_arcs(directed.network) == heavy
            assert named_edges(undirected.network) == set(map(frozenset, heavy))
            assert directed.network.labels == read(content).network.labels
            assert any("signs" in each for each in directed.assumptions) == (least is None)


@pytest.mark.parametrize(
    "text",
    [
        "% asym posweighted\n1 2 3 1200000000\n2 3 1 1200000007\n",
        "source;target;weight\n1;2;2,5\n2;3;1,5\n",
        "source,target,weight\n1,2,\n2,3,1\n",
        "source,target,combined_score\n1,2,900\n2,3,1\n",
        "source,target,weight\n1,3,0\n1,2,3\n2,3,1\n",
        "1 2 {'weight': np.float64(2.0), 'kind': 'a'}\n2 3 {'kind': 'b', 'weight': 1}\n",
        "1 2 {'old_weight': 1}\n2 3 {'weight': 1}\n",
        "3 2 1\n2 5\n1 5 3 1\n2 1\n",
        "dl n=3 format=edgelist1\ndata:\n1 2 2\n2 3 1\n",
        "dl n=3 format=lowerhalf\ndata:\n0\n2 0\n0 1 0\n",
        "*Vertices 3\n*Edges\n1 2\n2 3 1\n",
        "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 -2\n3 2 1\n",
        "%%MatrixMarket matrix coordinate complex general\n3 3 2\n2 1 0 2\n3 2 1 0\n",
        '{"links": [{"source": "1", "target": "2", "value": 2}, {"source": "2", "target": "3", "value": 1}]}',
        '<graphml><key id="w" for="edge" attr.name="weight"><default>1</default></key><graph>'
        '<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"><data key="w">2</data></edge>'
        '<edge source="2" target="3"/></graph></graphml>',
    ],
)
def test_min_weight_keeps_heavy_and_unknown_edges_and_all_nodes(text):
    network = read(text, min_weight=2).network
    assert (named_edges(network), network.n_nodes) == (edges("1~2"), 3)


def test_the_tie_option_names_the_weights():
    text = "source,target,calls,texts\na,b,1,5\nb,c,5,1\n"
    assert "tie option" in str(refusal(text, min_weight=2))
    reading = read(text, min_weight=2, tie="texts")
    assert named_edges(reading.network) == edges("a~b")
    assert {"Took the weights from column 'texts'.", "Left out 1 edge of weight below 2."} <= set(reading.changes)


def test_signs_are_weights():
    text = "source,target,type\na,b,+\nb,c,-\nc,a,+\n"
    assert "signs" in read(text).assumptions[0]
    assert named_arcs(read(text, directed=True, min_weight=0).network) == arcs("a>b|c>a")
    beside_weights = "source,target,type,weight\na,b,+,1\nb,c,-,1\n"
    assert read(beside_weights).assumptions == ("Dropped the signs in column 'type'.",)
    relations = "a\t2\tb\nd\nb\t-1\tc\td\na\t+\tc\n"
    assert named_edges(read(relations, format="sif", min_weight=0).network) == edges("a~b|a~c")


@pytest.mark.parametrize(
    "text", ["a b 2\nb c 2\n", "9 1 0\n1 9 1\n0 1 9\n", "a b 1200000000\nb c 1200000020\nc a 1200000040\n"]
)
def test_equal_weights_diagonals_and_times_are_no_loss(text):
    assert not any("weights" in each for each in read(text).assumptions)


def test_a_matrix_of_correlations_is_almost_complete():
    text = "\n".join(",".join(map(str, row)) for row in np.corrcoef(np.random.default_rng(0).random((12, 30))).tolist())
    assert "almost complete" in read(text).changes[0]
    assert len(read(text).changes) == 3  # also the weights and the diagonal, but nothing of rounding
    assert read(text, min_weight=0.2).assumptions == ()


@pytest.mark.parametrize("text", ["1 2\n2 3\n", "*Vertices 2\n*Edges\n1 2\n", "3 2\n2\n1 3\n2\n"])
def test_min_weight_needs_weights(text):
    assert refusal(text, min_weight=1).field == "min_weight"
    assert glimpse_of(text).weights is None


def test_min_weight_must_be_a_number():
    assert refusal("1 2 3\n", min_weight="2").field == "min_weight"


def test_a_glimpse_has_the_known_weights_whatever_the_option():
    for least in None, 2:
        glimpse = glimpse_of("source,target,weight\na,b,1\nb,c,3\nc,a,\nc,c,9\n", min_weight=least)
        assert glimpse.weights.tolist() == [1, 3]


def test_real_files_by_weight(reference_dir):
    folder = reference_dir / "networks" / "meaning"
    for least, n_edges in (0.3, 1124), (0.5, 315):
        assert read_file(folder / "funcMatrix_ctx.csv", min_weight=least).network.n_edges == n_edges
    assert read_file(folder / "out.moreno_oz_oz", directed=True, min_weight=4).network.n_edges == 900
