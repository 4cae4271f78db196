import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, reject
from hypothesis import strategies as st

import llna
from llna import InputError, Network, Topology
from llna.networks.components import component_roots, spanning_forest
from llna.networks.topology import KINDS
from tests.strategies import networks


def edge_set(network):
    return set(map(tuple, network.edges.tolist()))


@given(st.sampled_from(KINDS), st.integers(3, 150), st.integers(2, 14), st.floats(0, 1), st.integers(0, 99))
def test_generated_networks_are_simple_connected_and_keep_the_edge_count(kind, n, degree, p, seed):
    try:
        topology = Topology(kind, n=n, degree=degree, p=p)
    except InputError:
        reject()
    network = topology.build(seed)
    graph = network.to_networkx()
    assert nx.is_connected(graph)
    assert graph.number_of_edges() == network.n_edges == n * degree // 2
    assert network.degrees.tolist() == [degree for _, degree in graph.degree]


@pytest.mark.parametrize("kind", ["ring", "random", "scale-free"])
@pytest.mark.parametrize("n", [3, 8, 9])
def test_complete_networks_can_be_drawn(kind, n):
    assert len(edge_set(Topology(kind, n=n, degree=n - 1, p=1).build())) == n * (n - 1) // 2


@given(st.sampled_from(["ring", "lattice"]), st.integers(1, 32), st.integers(3, 32), st.integers(2, 120))
@example("ring", 30, 30, 3)
@example("ring", 30, 30, 7)
@example("ring", 30, 30, 11)
@example("lattice", 30, 30, 9)
@example("lattice", 30, 30, 11)
@example("lattice", 30, 30, 13)
@example("lattice", 4, 5, 5)
def test_rings_and_lattices_are_regular_wherever_the_size_allows(kind, rows, columns, degree):
    n = rows * columns
    try:
        network = Topology(kind, n=n, degree=degree - degree * n % 2, p=0).build()
    except InputError:
        reject()
    assert set(network.degrees.tolist()) == {degree - degree * n % 2}
    assert len(edge_set(network)) == network.n_edges


@pytest.mark.parametrize(
    ("kind", "n", "degree", "p", "fingerprint"),
    [("ring", 900, 5, 0, "8e4e15c0246d"), ("ring", 900, 9, 0.2, "6029f1d8edc2"), ("ring", 900, 8, 0.2, "0174c4e4553e"),
     ("ring", 901, 7, 0, "85d7d3d82dac"), ("lattice", 900, 5, 0, "d1762faef6a9"),
     ("lattice", 900, 8, 0, "68a48b02b098"), ("lattice", 225, 9, 0, "4e40c1826106"),
     ("small-world", 900, 7, 0.2, "c59d2f1fb038"), ("random", 900, 3, 0, "3d45ed4d064f")],
)  # fmt: skip
def test_a_seed_gives_the_network_that_it_always_gave(kind, n, degree, p, fingerprint):
    assert Topology(kind, n=n, degree=degree, p=p).build(1).fingerprint.startswith(fingerprint)


def test_sparse_draws_are_repaired():
    network = Topology("random", n=20_000, degree=2).build()
    assert not network.components().any()
    assert len(edge_set(network)) == 20_000


def test_lattices_are_the_classic_neighbourhoods():
    def around_zero(degree):
        return sorted(Topology("lattice", n=25, degree=degree).build().to_networkx()[0])

    assert around_zero(4) == [1, 4, 5, 20]
    assert around_zero(8) == [1, 4, 5, 6, 9, 20, 21, 24]
    assert Topology("lattice", n=1000).shape == (25, 40)


@pytest.mark.parametrize(("kind", "kept"), [("small-world", 0.8), ("ring", 0.8**2)])
def test_a_small_world_moves_one_end_and_a_ring_both(kind, kept):
    before, after = (edge_set(Topology(kind, n=10_000, p=p).build()) for p in (0, 0.2))
    assert len(before & after) / 40_000 == pytest.approx(kept, abs=4 * np.sqrt(kept * (1 - kept) / 40_000))


@pytest.mark.parametrize("degree", [3, 12])
def test_p_is_the_share_of_edges_between_communities(degree):
    community = Topology("communities", n=400, degree=degree, p=0.1).build().edges // 100
    assert np.mean(community[:, 0] != community[:, 1]) == 0.1


def test_scale_free_networks_have_the_barabasi_albert_degrees():
    share = np.bincount(Topology("scale-free", n=50_000).build().degrees) / 50_000
    for k in (4, 5, 8):
        assert share[k] == pytest.approx(2 * 4 * 5 / (k * (k + 1) * (k + 2)), abs=4 * np.sqrt(0.25 / 50_000))


def test_seeds_name_networks():
    topology = Topology("random", n=100)
    assert edge_set(topology.build(1)) == edge_set(topology.build(1))
    assert len({topology.build(seed, index=index).fingerprint for seed in range(4) for index in range(4)}) == 16


@pytest.mark.parametrize(
    ("arguments", "field", "cause"),
    [({"n": 907}, "n", "n = 910"), ({"p": 2}, "p", "0 to 1"), ({"p": float("nan")}, "p", "0 to 1"),
     ({"degree": 900}, "degree", "4 to 899"), ({"n": 9.5}, "n", "whole number"), ({"n": None}, "n", "whole number")],
)  # fmt: skip
def test_bad_topologies_name_the_field_and_cause(arguments, field, cause):
    with pytest.raises(InputError, match=cause) as caught:
        Topology("small-world", **arguments)
    assert caught.value.field == field


def test_networkx_graphs_keep_their_order_and_become_simple():
    graph = nx.MultiDiGraph([("b", "a"), ("a", "b"), ("c", "c"), ("a", "d")])
    network = Network.from_networkx(graph, directed=False)
    assert network.labels == ("b", "a", "c", "d")
    assert network.degrees.tolist() == [1, 2, 0, 1]
    assert list(network.to_networkx()) == ["b", "a", "c", "d"]
    assert network.largest_component().labels == ("b", "a", "d")
    assert network.largest_component().edges.tolist() == [[0, 1], [1, 2]]


def test_the_fingerprint_ignores_edge_order_and_sees_labels():
    one, other = Network.from_edges(3, [(0, 1), (1, 2)]), Network.from_edges(3, [(2, 1), (1, 0)], name="other")
    assert one.fingerprint == other.fingerprint
    assert one.fingerprint != Network.from_edges(3, [(0, 1), (1, 2)], labels="abc").fingerprint


@pytest.mark.parametrize(("rows", "columns"), [(3, 20), (20, 3), (10, 6), (6, 10)])
def test_life_on_a_torus_of_any_width_is_life_on_that_grid(rows, columns):
    on = Topology("lattice", n=rows * columns, width=columns)
    grid = np.random.default_rng(0).random((rows, columns)) < 0.4
    around = sum(np.roll(grid, (down, right), (0, 1)) for down in (-1, 0, 1) for right in (-1, 0, 1)) - grid
    assert on.shape == (rows, columns)
    assert (llna.evolve("life", on, grid, 1)[1] == ((around == 3) | grid & (around == 2)).ravel()).all()
    assert eval(repr(on)) == on


def test_a_width_that_changes_nothing_is_none_and_a_bad_one_is_refused():
    assert Topology("lattice", width=30) == Topology("lattice")
    assert repr(Topology("random", width=10)) == "Topology(kind='random', n=900, degree=8, p=0.0)"
    for width, cause in (7, "must divide n"), (450, "at least 3"), (0, "from 1 to 900"):
        with pytest.raises(InputError, match=cause):
            Topology("lattice", width=width)


@given(networks())
def test_both_ways_to_find_components_agree_with_networkx(network):
    expected = np.empty(network.n_nodes, int)
    for part in nx.connected_components(network.to_networkx().to_undirected()):
        expected[list(part)] = min(part)
    edges = np.random.default_rng(0).permuted(np.random.default_rng(0).permutation(network.edges), axis=1)
    np.testing.assert_array_equal(component_roots(network.n_nodes, edges), expected)
    np.testing.assert_array_equal(spanning_forest(network.n_nodes, edges)[0], expected)
