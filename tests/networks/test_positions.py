import networkx
import numpy as np
import pytest
from scipy.spatial import KDTree

from llna import Network, Topology
from llna.networks.positions import MAX_DRAWN_NODES, positions


def placed(on):
    return positions(on, on if isinstance(on, Network) else on.build())


def test_a_torus_is_a_centred_grid_of_square_cells():
    places = placed(Topology("small-world", n=15)).reshape(3, 5, 2)
    np.testing.assert_allclose(places[0, :, 0], [0.1, 0.3, 0.5, 0.7, 0.9])
    np.testing.assert_allclose(places[:, 0, 1], [0.3, 0.5, 0.7])


def test_a_ring_runs_clockwise_from_the_top():
    offsets = placed(Topology("ring", n=12, degree=2)) - 0.5
    np.testing.assert_allclose(offsets[::3] / np.hypot(*offsets[0]), [(0, -1), (1, 0), (0, 1), (-1, 0)], atol=1e-12)


@pytest.mark.parametrize(
    "graph",
    [
        networkx.empty_graph(2),
        networkx.empty_graph(200),
        networkx.path_graph(2),
        networkx.star_graph(200),
        networkx.complete_graph(20),
        networkx.gnm_random_graph(300, 200, seed=0),
        networkx.disjoint_union(networkx.karate_club_graph(), networkx.empty_graph(5)),
    ],
)
def test_nodes_stay_inside_the_square_and_apart(graph):
    places = placed(Network.from_networkx(graph))
    assert places.shape == (len(graph), 2)
    assert ((places > 0) & (places < 1)).all()
    assert KDTree(places).query(places, k=[2])[0].min() > 0.1 / np.sqrt(len(graph))


def test_a_single_node_is_in_the_middle():
    assert placed(Network.from_edges(1, [])).tolist() == [[0.5, 0.5]]


def test_the_layout_is_repeatable_and_shows_communities():
    graph = networkx.planted_partition_graph(4, 100, 0.07, 0.003, seed=0)
    first, second = Network.from_networkx(graph), Network.from_networkx(graph)
    places = placed(first)
    np.testing.assert_array_equal(placed(second), places)
    community = np.array(first.labels) // 100
    nearest = KDTree(places).query(places, k=2)[1][:, 1]
    assert (community[nearest] == community).mean() > 0.9


def test_too_many_nodes_are_refused():
    with pytest.raises(ValueError, match="40,000"):
        placed(Network.from_edges(MAX_DRAWN_NODES + 1, []))
