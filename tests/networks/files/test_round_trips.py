"""What other libraries write is read right, and what is written here reads back."""

import csv
import io

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from llna import InputError, Network
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.files import write_graphml
from tests.networks.files.support import named_edges, read


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "write",
    [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek],
)
def test_networkx_files(write):
    graph = nx.les_miserables_graph()
    network = read(written(lambda stream: write(graph, stream))).network
    assert named_edges(network) == set(map(frozenset, graph.edges))
    assert set(network.labels) == set(graph)


@pytest.mark.parametrize("write", ["sparse", "dense", "savetxt"])
@pytest.mark.parametrize("mirror", [0, 1, -1, 1j])
def test_scipy_and_numpy_matrices(write, mirror):
    rng = np.random.default_rng(0)
    upper = np.triu(rng.random((9, 9)) * (rng.random((9, 9)) < 0.3), 1)
    matrix = upper + mirror * upper.T
    writers = {
        "sparse": lambda stream: scipy.io.mmwrite(stream, scipy.sparse.coo_array(matrix)),
        "dense": lambda stream: scipy.io.mmwrite(stream, matrix),
        "savetxt": lambda stream: np.savetxt(stream, matrix.real),
    }
    network = read(written(writers[write])).network
    assert network.n_nodes == 9
    assert sorted(network.edges.tolist()) == np.argwhere(upper).tolist()


NAMES = st.text("ab1 ,;|\"'#%(){é", min_size=1, max_size=5).map(str.strip).filter(bool)


@given(st.lists(st.tuples(NAMES, NAMES), min_size=1, max_size=8), st.sampled_from(",;\t"))
def test_fully_quoted_csv_keeps_every_name(pairs, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows([("Source", "Target"), *pairs])
    network = read(text.getvalue()).network
    assert list(network.labels) == list(dict.fromkeys(name for pair in pairs for name in pair))
    assert named_edges(network) == {frozenset(pair) for pair in pairs if pair[0] != pair[1]}


AWKWARD = st.sampled_from(
    ["", " a ", "a", "n1", "<b>&amp;</b>", "\"'", "]]>", "a\r\n\tb", "\0", "\ufffe", "a\n\ufeffb"]
)


@given(st.lists(AWKWARD | st.text(max_size=5), min_size=3, max_size=8))
def test_graphml_reads_back_whole(labels):
    network = Network.from_edges(len(labels), [(2, 0), (1, 2)], labels=labels, name="<\0>")
    data = write_graphml(network)
    assert read(data).network.fingerprint == network.fingerprint
    graph = nx.read_graphml(io.BytesIO(data))
    assert Network.from_networkx(graph).edges.tolist() == network.edges.tolist()
    for label, (_, attributes) in zip(labels, graph.nodes(data=True), strict=True):
        assert attributes["label"] == label or not label.isprintable()


def test_graphml_ids_are_the_labels_where_those_can_serve():
    data = write_graphml(Network.from_edges(3, [(0, 1)], labels=["Zoë <1>", 7, (0, 1)]))
    assert list(nx.read_graphml(io.BytesIO(data))) == ["Zoë <1>", "7", "(0, 1)"]


def test_half_a_surrogate_pair_is_spelled_out():
    assert read(write_graphml(Network.from_edges(1, [], labels=["\ud800"]))).network.labels == ("\\ud800",)


def test_examples():
    networks = {key: load_example(key) for key in EXAMPLES}
    assert [(network.n_nodes, network.n_edges) for network in networks.values()] == [
        (34, 78),
        (77, 254),
        (15, 20),
        (32, 89),
    ]
    for key, network in networks.items():
        assert network is load_example(key)
        assert network.name == EXAMPLES[key].title
        assert all(isinstance(label, str) for label in network.labels)
    with pytest.raises(InputError, match="karate"):
        load_example("unknown")
