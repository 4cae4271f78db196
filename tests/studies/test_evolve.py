import networkx as nx
import numpy as np
import pandas as pd
import pytest

import llna
from llna import InputError, Network, Rule

LIFE = Rule.parse("life")


def path_of(labels):
    return Network.from_edges(3, [(0, 1), (1, 2)], labels=labels)


def first_state(network, start):
    return llna.evolve(LIFE, network, start, 0)[0].astype(int).tolist()


@pytest.mark.parametrize(
    ("labels", "index"),
    [
        ("abc", list("cab")),
        (None, [2, 0, 1]),
        (None, list("201")),
        (["7", "8", "9"], [9, 7, 8]),
        (["7", "8", "9"], [9.0, 7.0, 8.0]),
        (["7", "b", "9"], [9, 7, "b"]),
        ([1, "1", 2], [2, 1, "1"]),
        (np.array([7, 8, 9]), list("978")),
        ("abc", pd.CategoricalIndex(list("cab"))),
        ([1, 2, 0], None),
        ("120", None),
        ("123", pd.RangeIndex(1, 4)[[2, 0, 1]]),
    ],
)
def test_a_series_is_matched_by_label(labels, index):
    assert first_state(path_of(labels), pd.Series([1, 0, 0], index)) == [0, 0, 1]


@pytest.mark.parametrize("labels", [None, "cab", "123", "312", [5, 0, 1], "aab"])
@pytest.mark.parametrize("index", [None, [0, 1, 2]])
def test_row_numbers_that_are_not_the_labels_go_by_position(labels, index):
    assert first_state(path_of(labels), pd.Series([True, False, False], index)) == [1, 0, 0]


def test_repeated_labels_can_be_given_in_their_own_order():
    assert first_state(path_of("aab"), pd.Series([0, 1, 0], list("aab"))) == [0, 1, 0]


def test_a_multi_index_names_the_nodes_of_a_grid():
    grid = nx.grid_2d_graph(2, 2)
    start = pd.Series({node: node == (0, 1) for node in reversed(list(grid))})
    assert first_state(Network.from_networkx(grid), start) == [0, 1, 0, 0]


@pytest.mark.parametrize(
    ("labels", "index", "cause"),
    [
        ("abc", ["a", "c"], "no value for node 'b'"),
        (None, [0, 1], "no value for node 2"),
        ("abc", [0, 1], "each of 3 nodes"),
        ("abc", ["a", "b", "z"], "value for 'z', but no node"),
        ("abc", ["a", "b", "c", "d"], "value for 'd', but no node"),
        ("abc", [2, 0, 1], "value for 2, but no node"),
        (None, [1, 2, 3], "value for 3, but no node"),
        ("abc", ["a", "b", "a"], "more than one value for node 'a'"),
        ("123", [1, "1", 2], "more than one value for node '1'"),
        ("aab", ["b", "a", "a"], "several nodes have the label 'a'"),
    ],
)
def test_an_index_that_does_not_match_is_refused_by_name(labels, index, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        first_state(path_of(labels), pd.Series(0, index))
    assert refusal.value.field == "start"
