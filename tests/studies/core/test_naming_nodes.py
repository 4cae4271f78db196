"""One way to name a node, in starts and pins; and the grid that a start may be written in."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import llna
from llna import Conditions, InputError, Network, Topology
from llna.cli.entry import main
from llna.conditions import read_pins, spell_pins
from llna.networks.node_values import find_pins, pins_by_name

KEEP, DIE = (1, 0, 1), (1, 0, 0)

pytestmark = pytest.mark.filterwarnings("error")


def path(labels):
    return Network.from_edges(len(labels), [(node, node + 1) for node in range(len(labels) - 1)], labels=labels)


def pinned_labels(network, pins):
    last = llna.evolve(DIE, network, set(), 1, conditions=Conditions(pinned=pins))[-1]
    return [network.labels[node] for node in np.flatnonzero(last)]


GAPPY = path([1, 2, 4, 5, 6, 7])


def test_numbers_that_count_as_positions_say_which_nodes_they_took():
    pins = {1: 1, 3: 1, 4: 1}
    with pytest.warns(UserWarning, match="1 is node '2', 3 is node '5', 4 is node '6'.* write @1"):
        assert pinned_labels(GAPPY, pins) == [2, 5, 6]
    with pytest.warns(UserWarning, match="3 is node '5'") as caught:
        llna.simulate("life", GAPPY, conditions=Conditions(pinned=pins))
    assert [each.filename for each in caught] == [__file__]


def test_the_command_warns_of_them_too(tmp_path, capsys):
    (tmp_path / "edges.txt").write_text("1 2\n2 4\n4 5\n")
    assert main(["simulate", "life", "--network", str(tmp_path / "edges.txt"), "--pinned", "3"]) == 0
    assert "3 is node '5'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("labels", "pins", "expected"),
    [
        (GAPPY.labels, {1: 1, 4: 1}, [1, 4]),
        (GAPPY.labels, {"@1": 1, 4: 1}, [2, 4]),
        ([1.0, 2.0, 3.0], {1: "alive"}, [1.0]),
        (["1.0", "2.0", "3.0"], {1: "alive"}, ["1.0"]),
        (["1", "2", "3"], {2.0: "alive"}, ["2"]),
        (["1", "1.0", "x"], {1.0: "alive"}, ["1.0"]),
        (["Ada", "Bo", "Cy"], {2: 1, "Ada": 1}, ["Ada", "Cy"]),
        (["x", "y", "@0"], {"@0": 1}, ["@0"]),
        (["x", "y", "@0"], {"@@0": 1}, ["x"]),
    ],
)
def test_labels_come_first_in_pins(labels, pins, expected):
    assert pinned_labels(path(labels), pins) == expected


def test_the_floats_that_dropna_leaves_are_labels():
    network = Network.from_pandas(pd.DataFrame({"a": [1, 2, None], "b": [2, 3, None]}).dropna())
    assert pinned_labels(network, {1: "alive"}) == [1.0]


@pytest.mark.parametrize("mention", [4, 4.0, "4", "@2"])
def test_a_start_and_a_pin_mean_the_same_node(mention):
    assert np.flatnonzero(llna.evolve(KEEP, GAPPY, {mention}, 0)[0]).tolist() == [2]
    assert pinned_labels(GAPPY, {mention: True}) == [4]


def test_a_shared_label_is_refused_with_the_positions_to_choose_from():
    with pytest.raises(InputError, match=r"several nodes have the label 'a'\. Write @0 or @2"):
        pinned_labels(path(["a", "b", "a"]), {"a": 1})


AWKWARD = st.sampled_from(["0", "1", "2", "1.0", "01", "@0", "@1", "@@1", "", " a", "a,b", "x=dead", "\\", "a\n"])


@given(st.lists(AWKWARD | st.integers(0, 5) | st.text(max_size=3), min_size=1, max_size=7), st.data())
def test_what_a_page_writes_reads_back_beyond_doubt(labels, data):
    states = data.draw(st.dictionaries(st.integers(0, len(labels) - 1), st.booleans()))
    found = find_pins(read_pins(spell_pins(pins_by_name(states, labels))), labels)
    assert (found.by_position(), found.doubt) == (states, "")


GRID = np.random.default_rng(0).random((8, 6)) < 0.4
TALL = Topology("lattice", n=48, width=6)


@pytest.mark.parametrize(
    "network",
    [
        TALL,
        TALL.build(),
        Topology("small-world", n=48, width=6, p=1).build(),
        Network.from_edges(48, TALL.build().edges),
        nx.grid_2d_graph(8, 6),
    ],
)
def test_a_grid_start_has_the_shape_of_its_own_torus(network):
    np.testing.assert_array_equal(llna.evolve("life", network, GRID, 3), llna.evolve("life", network, GRID.ravel(), 3))
    with pytest.raises(InputError, match="8 rows and 6 columns"):
        llna.evolve("life", network, GRID.T, 3)


def test_a_network_without_a_grid_takes_the_squarest():
    network = Topology("random", n=48).build()

    assert llna.evolve(KEEP, network, GRID.T, 0)[0].tolist() == GRID.T.ravel().tolist()
