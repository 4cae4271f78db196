import csv
import gzip
import io
from pathlib import Path

import pytest

import llna
from llna.cli.entry import main
from llna.networks.files import ReadLimits
from llna.networks.files.collection import read_collection
from tests.networks.files.packing import zipped
from tests.networks.files.support import edges, named_edges, read, refusal

# A triangle, a lone node, and a path beside an isolated node.
TU = {
    "T_A.txt": "5, 7\n7, 5\n1, 2\n2, 1\n2, 3\n3, 2\n3, 1\n1, 3\n7, 8\n8, 7\n",
    "T_graph_indicator.txt": "1\n1\n1\n2\n3\n3\n3\n3\n",
    "T_graph_labels.txt": "1\r\n-1\r\n1\r\n",
    "T_node_attributes.txt": "1,2\n2,3\n3,1\n1,2\n2,4\n4,1\n1,3\n2,3\n",
}
OGB = {"edge.csv": "0,1\n1,2\n0,1\n1,2\n2,0\n", "num-node-list.csv": "3\n3\n", "num-edge-list.csv": "2\n3\n"}


def opened(**changed):
    members = TU | {f"T_{name}.txt": content for name, content in changed.items()}
    return io.BytesIO(zipped({f"T/{name}": content for name, content in members.items() if content is not None}))


def test_each_graph_comes_in_order_with_its_class_and_its_isolated_nodes():
    graphs = llna.read_networks(opened())
    assert [each.labels for each in graphs] == [("1", "2", "3"), ("4",), ("5", "6", "7", "8")]
    assert list(map(named_edges, graphs)) == [edges("1~2|2~3|3~1"), set(), edges("5~7|7~8")]
    assert (graphs.classes, graphs[1:].classes, graphs[-1].name) == ((1, -1, 1), (-1, 1), "network#3")
    assert repr(graphs) == "<Collection of 3 networks in 2 classes>"
    assert llna.read_networks(opened(graph_labels=None)).classes is None


@pytest.mark.parametrize("place", ["", "raw"])
def test_a_folder_is_read_too(tmp_path, place):
    with pytest.raises(llna.InputError, match="TU format"):
        llna.read_networks(tmp_path)
    (tmp_path / place).mkdir(exist_ok=True)
    for name, content in TU.items():
        (tmp_path / place / name).write_bytes(content.encode())
    assert [each.n_edges for each in llna.read_networks(tmp_path)] == [3, 0, 2]


def test_directions_are_kept_on_request_and_else_warned_of_once():
    arcs = "1, 2\n2, 1\n2, 3\n5, 6\n6, 5\n7, 6\n"
    assert [each.degrees.tolist() for each in llna.read_networks(opened(A=arcs), directed=True)] == [
        [1, 1, 1],
        [0],
        [1, 2, 0, 0],
    ]
    assert [each.n_edges for each in llna.read_networks(opened(A=arcs), directed=False)] == [2, 0, 2]
    with pytest.warns(llna.ReadWarning, match="2 of 4 edges") as caught:
        llna.read_networks(opened(A=arcs))
    assert len(caught) == 1


def test_any_other_file_is_a_collection_of_one():
    graphs = llna.read_networks(io.StringIO("Source,Target\nZoë,b\nb,c\n"), directed=True)
    assert ([each.labels for each in graphs], graphs.classes) == ([("Zoë", "b", "c")], None)
    assert graphs[0].directed


@pytest.mark.parametrize("options", [{}, {"part": "T_A.txt"}])
def test_the_union_says_what_it_is(options):
    with pytest.warns(llna.ReadWarning, match="collection of 3 graphs.*read_networks"):
        union = llna.read_network(opened(), **options)
    assert (union.n_nodes, union.n_edges) == (8, 5)


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        ({"A": "1, 2\n2, 9\n"}, "node '9'"),
        ({"A": "0, 1\n"}, "node '0'"),
        ({"A": "1, 2\n3, 4\n"}, "3 and 4 share an edge"),
        ({"graph_indicator": "1\none\n"}, "Line 2: 'one'"),
        ({"graph_indicator": ""}, "graph_indicator"),
        ({"graph_labels": "1\n2\n"}, "2 classes for 3 graphs"),
    ],
)
def test_a_broken_collection_is_refused(changed, reason):
    with pytest.raises(llna.InputError, match=reason):
        llna.read_networks(opened(**changed))


@pytest.mark.parametrize("limit", [{"nodes": 7}, {"edges": 9}, {"file_bytes": 99}, {"unpacked_bytes": 99}])
def test_the_limits_bound_the_whole_collection(limit):
    with pytest.raises(llna.InputError, match="limit"):
        read_collection(opened(), limits=ReadLimits(**limit))


@pytest.mark.parametrize("options", [{}, {"part": 1}])
def test_ogb_is_refused_by_name(options):
    as_published = {f"mol/raw/{name}.gz": gzip.compress(content.encode()) for name, content in OGB.items()}
    for members in OGB, as_published:
        assert "2 graphs from the Open Graph Benchmark" in str(refusal(zipped(members), **options))


def test_a_single_graph_of_ogb_is_read():
    members = {"edge.csv": "0,1\n1,2\n2,0\n", "num-node-list.csv": "3\n", "num-edge-list.csv": "3\n"}
    assert read(zipped(members)).network.n_edges == 3


def test_descriptors_have_a_row_and_the_class_for_each_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("T.zip").write_bytes(opened().getvalue())
    Path("one.txt").write_text("1 2\n2 3\n")
    found = llna.descriptors("life", llna.read_networks("T.zip"))
    assert (found.values.shape, found.table()["class"]) == ((3, 140), [1, -1, 1])
    assert "class" not in llna.descriptors("life", llna.read_networks("one.txt")).table()
    assert not main(["descriptors", "T.zip", "one.txt", "--rule", "life", "--output", "table.csv"])
    rows = list(csv.DictReader(Path("table.csv").read_text().splitlines()))
    named = [(row["network"], row["class"]) for row in rows]
    assert named == [("T.zip#1", "1"), ("T.zip#2", "-1"), ("T.zip#3", "1"), ("one.txt", "")]
    assert [[float(row[name]) for name in found.names] for row in rows[:3]] == found.values.tolist()


def test_mutag(reference_dir):
    graphs = llna.read_networks(reference_dir / "networks" / "meaning" / "MUTAG.zip")
    assert (len(graphs), graphs.classes.count(1), graphs.classes.count(-1)) == (188, 125, 63)
    assert (sum(each.n_nodes for each in graphs), sum(each.n_edges for each in graphs)) == (3371, 3721)
