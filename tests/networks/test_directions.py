"""Directed networks and topologies, and what conversions say of the directions and weights that they drop."""

import io
import warnings
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats
from hypothesis import given

import llna
from llna import InputError, Network, ReadWarning, Topology
from llna.networks.centrality import pagerank
from llna.networks.topology import build_stack
from tests.strategies import networks

pytestmark = pytest.mark.filterwarnings("error::llna.ReadWarning")

WEIGHTED = [(0, 1, 0.5), (1, 0, 2.0), (1, 2, -1.0), (3, 2, 3.0), (0, 3, 1.0)]
ARCS = {(first, second) for first, second, _ in WEIGHTED}
EDGES = {tuple(sorted(arc)) for arc in ARCS}


def forms(weighted):
    graph = nx.DiGraph()
    graph.add_nodes_from(range(4))
    graph.add_weighted_edges_from((first, second, weight if weighted else 1) for first, second, weight in WEIGHTED)
    frame = nx.to_pandas_adjacency(graph)
    graphs = {
        "networkx": graph,
        "multigraph": nx.MultiDiGraph(graph),
        "igraph": igraph.Graph.from_networkx(graph),
        "array": nx.to_numpy_array(graph),
        "sparse": nx.to_scipy_sparse_array(graph),
        "frame": frame,
        "nullable frame": frame.convert_dtypes(),
        "frame from a file": pd.read_csv(io.StringIO(frame.to_csv()), index_col=0),
    }
    found = {name: lambda each=each, **more: Network.from_graph(each, **more) for name, each in graphs.items()}
    return found | {"table": lambda **more: Network.from_pandas(nx.to_pandas_edgelist(graph), **more)}


def pairs(network):
    return {(network.labels[first], network.labels[second]) for first, second in network.edges.tolist()}


def both_ways(edges):
    return {pair for first, second in edges for pair in ((first, second), (second, first))}


@pytest.mark.parametrize("form", forms(False))
def test_directions_are_kept_dropped_or_warned_of(form):
    convert = forms(False)[form]
    assert pairs(convert(directed=True)) == ARCS
    assert both_ways(pairs(convert(directed=False))) == both_ways(EDGES)
    with pytest.warns(ReadWarning, match="3 of 4 edges go one way only") as caught:
        assert convert().fingerprint == convert(directed=False).fingerprint
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize("form", forms(True))
def test_weights_choose_the_edges(form):
    convert = forms(True)[form]
    heavy = convert(directed=True, min_weight=1)
    assert (pairs(heavy), heavy.n_nodes) == ({(1, 0), (3, 2), (0, 3)}, 4)
    assert convert(directed=False, min_weight=2).n_edges == 2
    assert convert(directed=True, min_weight=4).n_edges == 0
    with pytest.warns(ReadWarning, match="from -1 to 3.*1 of them is negative"):
        assert pairs(convert(directed=True)) == ARCS


def test_an_edge_of_weight_zero_stays_with_a_warning_and_one_of_unknown_weight_without():
    table = pd.DataFrame({"source": [*"abc"], "target": [*"bcd"], "Weight": [0, None, 2]}).convert_dtypes()
    with pytest.warns(ReadWarning, match="Kept 1 edge of weight 0"):
        assert Network.from_pandas(table).n_edges == 3
    assert pairs(Network.from_pandas(table, min_weight=1)) == {("b", "c"), ("c", "d")}


def test_a_table_may_have_its_target_first():
    table = pd.DataFrame({"Target": ["b"], "Source": ["a"]})
    assert pairs(Network.from_pandas(table, directed=True)) == {("a", "b")}
    assert pairs(Network.from_pandas(table, "Target", "Source", directed=True)) == {("b", "a")}


def test_correlations_give_a_warning_of_an_almost_complete_graph():
    correlations = np.corrcoef(np.random.default_rng(0).normal(size=(12, 30)))
    with pytest.warns(ReadWarning, match="almost complete graph: 66 of 66"):
        llna.simulate("life", correlations, starts=1, steps=1)
    assert Network.from_graph(correlations, min_weight=0.2).n_edges == np.triu(correlations >= 0.2, 1).sum()


def test_nothing_is_said_where_nothing_is_lost():
    assert Network.from_graph(nx.path_graph(3).to_directed()).n_edges == 2
    assert Network.from_edges(3, [(0, 1), (2, 1), (2, 1)]).n_edges == 2
    assert Network.from_graph(scipy.sparse.coo_array(([0, 1, 1], ([0, 1, 2], [1, 2, 1])), (3, 3))).n_edges == 1
    with pytest.warns(ReadWarning, match="1 of 2 edges"):
        Network.from_edges(3, [(0, 1), (1, 0), (1, 2)])


def test_a_study_warns_at_its_callers_line():
    with pytest.warns(ReadWarning, match="directed option") as caught:
        llna.simulate("life", nx.DiGraph([(0, 1)]), starts=1, steps=1)
    assert {each.filename for each in caught} == {__file__}


def test_an_undirected_source_goes_both_ways():
    for source in nx.path_graph(3), Network.from_edges(3, [(0, 1), (1, 2)]):
        assert pairs(Network.from_graph(source, directed=True)) == both_ways([(0, 1), (1, 2)])


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: Network.from_edges(2, [(0, 1)], directed="yes"), "directed"),
        (lambda: Network.from_graph(nx.path_graph(3), min_weight=1), "min_weight"),
        (lambda: Network.from_graph(np.eye(2), min_weight=float("nan")), "min_weight"),
        (lambda: Network.from_graph(np.eye(2), min_weight="1"), "min_weight"),
        (lambda: Network.from_graph(pd.DataFrame([[0, None], [1, 0]]).convert_dtypes()), "graph"),
        (lambda: Network.from_graph("friends.csv"), "graph"),
        (lambda: Topology("scale-free", directed=True), "directed"),
        (lambda: Topology("lattice", directed=True), "directed"),
        (lambda: Topology("communities", directed=True), "directed"),
    ],
)
def test_bad_options_are_named(call, field):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.field == field


@given(networks(directed=[True]))
def test_a_directed_network_agrees_with_networkx(network):
    graph, nodes = network.to_networkx(), range(network.n_nodes)
    assert (graph.is_directed(), graph.number_of_edges()) == (True, network.n_edges)
    assert network.degrees.tolist() == [graph.in_degree(node) for node in nodes]
    assert network.out_degrees.tolist() == [graph.out_degree(node) for node in nodes]
    assert np.array_equal(network.to_scipy().toarray(), nx.to_numpy_array(graph))
    assert pairs(network.reversed()) == set(graph.reverse().edges)
    assert len(set(network.components())) == nx.number_weakly_connected_components(graph)
    largest = network.largest_component()
    assert pairs(largest) == set(graph.subgraph(largest.labels).edges)
    expected = nx.pagerank(graph.reverse(), tol=1e-12, max_iter=1000)
    assert pagerank(network.offsets, network.neighbours) == pytest.approx([expected[node] for node in nodes], abs=1e-9)
    for form in graph, network.to_scipy(), network.reversed().reversed():
        assert Network.from_graph(form, directed=True).fingerprint == network.fingerprint
    assert Network.from_graph(network, directed=False).fingerprint != network.fingerprint


@pytest.mark.parametrize("kind", ["random", "ring", "small-world"])
@pytest.mark.parametrize(("n", "degree"), [(25, 4), (25, 7), (36, 5), (9, 8), (25, 23)])
@pytest.mark.parametrize("p", [0, 0.3, 1])
def test_each_node_of_a_topology_listens_to_so_many_others(kind, n, degree, p):
    topology = Topology(kind, n=n, degree=degree, p=p, directed=True)
    network = topology.build(3, index=1)
    assert network.degrees.tolist() == [degree] * n
    assert Network.from_edges(n, network.edges, directed=True).n_edges == topology.n_edges == n * degree
    assert np.array_equal(build_stack(topology, 3, range(3)).neighbours[1], network.neighbours)


@pytest.mark.parametrize("kind", ["ring", "small-world"])
def test_a_share_p_of_the_neighbours_is_replaced(kind):
    regular = both_ways(pairs(Topology(kind, n=2500, p=0).build()))
    assert pairs(Topology(kind, n=2500, p=0, directed=True).build()) == regular
    replaced = len(pairs(Topology(kind, n=2500, p=0.3, directed=True).build()) - regular)
    assert scipy.stats.binomtest(replaced, len(regular), 0.3).pvalue > 1e-3


def test_kauffmans_wiring_makes_every_set_of_others_equally_likely():
    wiring = build_stack(Topology("random", n=6, degree=3, directed=True), 0, range(2000)).neighbours.reshape(-1, 6, 3)
    counts = Counter((node, frozenset(heard)) for network in wiring.tolist() for node, heard in enumerate(network))
    assert len(counts) == 6 * 10
    assert scipy.stats.chisquare(list(counts.values())).pvalue > 1e-3


def test_the_examples_load_without_a_word():
    from llna.networks.examples import EXAMPLES, _build

    with warnings.catch_warnings(record=True) as caught:
        assert all(_build.__wrapped__(example).n_edges for example in EXAMPLES.values())
    assert not caught
