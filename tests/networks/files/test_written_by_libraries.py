"""Files as pandas and NetworkX write them: the right network, or a message, and never another network."""

import networkx as nx
import pandas as pd
import pytest

from llna import InputError
from llna.networks.files import read_bytes

GRAPHS = [nx.karate_club_graph(), nx.les_miserables_graph()]


def counts(text, **options):
    network = read_bytes(text.encode(), name="", **options).network
    return network.n_nodes, network.n_edges


@pytest.mark.parametrize("graph", GRAPHS, ids=["numbers", "names"])
def test_tables_from_pandas(graph):
    edges, expected = nx.to_pandas_edgelist(graph), (len(graph), graph.number_of_edges())
    assert counts(edges.to_csv(sep=" ")) == counts(edges.to_string()) == expected
    assert counts(nx.to_pandas_adjacency(graph, dtype=int).to_csv(index=False)) == expected
    for unnamed in (edges.to_csv(header=False), edges[["source", "target"]].to_csv(header=False)):
        assert counts(unnamed) == counts(unnamed, columns=(2, 3)) == expected


def test_row_numbers_are_not_taken_for_sources_but_a_weighted_path_is_a_path():
    assert counts(" source target\n0 10 11\n1 11 12\n2 12 13\n3 10 12\n") == (4, 4)
    assert counts("".join(f"{node} {node + 1} {node % 3 + 1}\n" for node in range(9))) == (10, 9)


def test_the_default_header_of_pandas_is_no_edge_between_nodes_of_its_own():
    text = pd.DataFrame([(10, 11), (11, 12), (12, 13), (10, 12)]).to_csv(index=False)
    with pytest.raises(InputError, match="header option"):
        counts(text)
    assert counts(text, header=True) == (4, 4)
    assert counts("0,1\n2,3\n") == (4, 2)


@pytest.mark.parametrize("graph", [*GRAPHS, nx.cycle_graph(5)], ids=["numbers", "names", "bare"])
def test_multi_line_adjacency_lists_are_refused(graph):
    with pytest.raises(InputError, match="adjacency list"):
        counts("\n".join(nx.generate_multiline_adjlist(graph)))
