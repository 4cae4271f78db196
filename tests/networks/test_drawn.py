import base64
import zlib

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from llna import InputError, Network
from llna.networks.drawn import MOST_NODES, Drawing
from llna.web.ui.fields import LONGEST_DRAWING


def random_drawing(n, chance, seed, directed=False, labels=None):
    graph = nx.gnp_random_graph(n, chance, seed, directed=directed)
    network = Network.from_edges(n, list(graph.edges), labels=labels, directed=directed)
    return Drawing.of(network, np.random.default_rng(seed).random((n, 2)))


def packed(content):
    return "1" + base64.urlsafe_b64encode(zlib.compress(content)).decode()


@given(st.lists(st.text(max_size=8), min_size=1, max_size=30), st.floats(0, 1), st.integers(0, 99), st.booleans())
def test_a_link_holds_the_edges_the_labels_and_the_places(labels, chance, seed, directed):
    drawing = random_drawing(len(labels), chance, seed, directed, labels)
    text = drawing.spell()
    assert text.replace("-", "").replace("_", "").isalnum()
    assert Drawing.read(text).network.fingerprint == drawing.network.fingerprint
    assert np.abs(Drawing.read(text).places - drawing.places).max() <= 0.5 / 255


def test_the_format_is_the_documented_one():
    path = Drawing.read(packed(bytes([3, 0, 0, 0, 255, 0, 51, 255, 0b10100000]) + b'["a","b","c"]'))
    assert sorted(path.network.to_networkx().edges) == [("a", "b"), ("b", "c")]
    assert path.places.tolist() == [[0, 0], [1, 0], [0.2, 1]]
    arrow = Drawing.read(packed(bytes([2, 1, 0, 0, 9, 9, 0b01000000])))
    assert arrow.network.edges.tolist() == [[1, 0]]


def test_the_least_compressible_undirected_network_fits_a_link():
    assert len(random_drawing(MOST_NODES, 0.5, 0).spell()) < 4000 < LONGEST_DRAWING


@pytest.mark.parametrize("directed", [False, True])
def test_edits_do_what_they_do_to_a_networkx_graph(directed):
    random, drawing = np.random.default_rng(0), random_drawing(6, 0.4, 0, directed)
    graph = drawing.network.to_networkx()
    for _ in range(300):
        one, other = random.choice(len(drawing.labels), 2, replace=False).tolist()
        ends, edit = (drawing.labels[one], drawing.labels[other]), random.random()
        if edit < 0.2 or len(graph) < 4:
            drawing = drawing.with_node((0.5, 0.5))
            assert drawing.labels[-1] not in graph
            graph.add_node(drawing.labels[-1])
        elif edit < 0.35:
            drawing = drawing.without_node(one)
            graph.remove_node(ends[0])
        else:
            drawing = drawing.with_edge(one, other, not graph.has_edge(*ends))
            (graph.remove_edge if graph.has_edge(*ends) else graph.add_edge)(*ends)
        drawing = Drawing.read(drawing.spell())
        assert nx.to_dict_of_dicts(drawing.network.to_networkx()) == nx.to_dict_of_dicts(graph)


def test_a_link_cut_anywhere_is_refused():
    text = random_drawing(12, 0.3, 1).spell()
    for length in range(1, len(text)):
        with pytest.raises(InputError, match="cut off or damaged"):
            Drawing.read(text[:length])


@pytest.mark.parametrize(
    "content",
    [b"", b"\0\0", b"\2\0\1", b"\1\2\0\0", b"\1\0\0\0[1]", b'\1\0\0\0["a","b"]', b"\1\0\0\0\xff", bytes(10**7)],
    ids=len,
)
def test_other_bytes_are_refused(content):
    with pytest.raises(InputError, match="damaged"):
        Drawing.read(packed(content))


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(InputError, match="upgrade"):
        Drawing.read("2abc")
