"""Each kind of table gives its network or a question that offers it, and never another network."""

import csv
import pickle
import warnings
from pathlib import Path

import networkx as nx
import pytest

import llna
from llna import InputError
from llna.networks.files import AmbiguousFileError, read_file
from tests.networks.files.random_tables import WRITERS, random_table
from tests.networks.files.support import SAMPLES, edges, named_edges, read, refusal
from tests.networks.files.test_samples import SAVED

TABLES = Path(__file__).parent / "tables"
EXPECTED = {
    "contacts.dat": ("Edge list", 5, "31~32|31~33|32~33|33~34|34~35|33~35"),
    "contacts-with-wards.tsv": ("Edge list", 4, "p4~p1|p1~p2|p2~p3|p3~p1"),
    "periods.csv": ("Edge list", 4, "Kim~Lou|Lou~Max|Max~Kim|Max~Noa"),
    "every-pair.csv": ("Edge list", 4, "Kim~Lou|Lou~Max"),
    "write-table.txt": ("Edge list", 4, "7~8|8~9|9~7|9~5"),
    "neighbours.adjlist": ("Adjacency list", 5, "Kim~Lou|Kim~Max|Lou~Max|Max~Noa"),
    "nominations.csv": ("Adjacency list", 5, "1~2|1~3|2~3|3~4|4~5"),
    "genes.sif": ("SIF", 6, "lacI~lacZ|lacI~lacY|crp~lacZ|lacY~lacA"),
    "clubs.csv": ("Two-mode matrix", 7, "Kim~chess|Kim~rowing|Lou~choir|Max~choir|Max~rowing"),
    "missing-answers.csv": ("Adjacency matrix", 4, "Kim~Lou|Lou~Max|Max~Noa"),
    "two-rows.txt": ("Two rows of ends", 5, "0~1|0~2|1~2|2~3|2~4|3~4"),
}


def size(network):
    return network.n_nodes, network.n_edges


def read_or_offered(content):
    """Return the network, or else those that the question offers, whose counts must be true."""
    try:
        return [read(content).network]
    except AmbiguousFileError as question:
        offers = question.offers
    networks = [read(content, **offer.options).network for offer in offers]
    assert list(map(size, networks)) == list(map(size, offers))
    return networks


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_reads_the_same_however_it_is_saved(name):
    kind, n_nodes, spelled = EXPECTED[name]
    for way, save in SAVED.items():
        reading = read(save((TABLES / name).read_text()))
        found = reading.format, reading.network.n_nodes, named_edges(reading.network)
        assert found == (kind, n_nodes, edges(spelled)), way


def test_several_ties_are_a_question_that_survives_pickling():
    question = pickle.loads(pickle.dumps(refusal((TABLES / "two-ties.csv").read_text())))
    assert question.field == "tie"
    assert [(offer.options, size(offer)) for offer in question.offers] == [
        ({"tie": "3"}, (4, 3)),
        ({"tie": "4"}, (4, 2)),
    ]
    assert "'trusts' has a tie (4 nodes, 2 edges), set the tie option to 4" in str(question)


@pytest.mark.parametrize("first_line", [0, 1])
def test_a_table_of_nodes_is_refused_as_one_without_advice(first_line):
    message = str(refusal("".join((TABLES / "nodes.csv").read_text().splitlines(True)[first_line:])))
    assert "table of nodes" in message
    assert "option" not in message


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Id,Label", "n{0},n{0}"),
        ("Id,Label,indegree,outdegree", "{0},n{0},{1},{2}"),
        ("SUID,name,degree", "7{0},n{0},{1}"),
        ("Id,Label,birthdate,deathdate", "n{0},n{0},16{1}{2},16{2}{1}"),
    ],
)
def test_the_nodes_that_other_tools_export_get_no_offers(header, row):
    error = refusal("\n".join([header, *(row.format(node, node % 7, node * node % 5) for node in range(40))]))
    assert "table of nodes" in str(error)
    assert not isinstance(error, AmbiguousFileError)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("mentor,pupil\nann,bo\n", "whether this row is a header"),
        ("a,x,y\na,y,z\nb,v,w\nb,u,t\n", "which columns hold the ends of the edges"),
        ("0 1 1\n1 2 1\n2 0 1\n", "what kind of table this is"),
        ((TABLES / "two-ties.csv").read_text(), "which column, if any, says that a row is an edge"),
    ],
)
def test_a_question_says_what_is_in_doubt(text, doubt):
    assert doubt in refusal(text).doubt


def test_no_offer_leads_back_to_the_same_question():
    assert not isinstance(refusal("item,2", format="matrix"), AmbiguousFileError)


def test_a_long_adjacency_list_that_starts_with_its_hubs_is_clear():
    graph = nx.barabasi_albert_graph(20_000, 3, seed=1)
    text = "".join(" ".join(map(str, [node, *graph[node]])) + "\n" for node in graph)
    assert size(read(text).network) == (len(graph), graph.number_of_edges())


@pytest.mark.parametrize("writer", WRITERS)
def test_random_graphs_come_back_or_are_offered(writer):
    for seed in range(30):
        text, graph = random_table(writer, seed)
        found = [(set(each.labels), named_edges(each)) for each in read_or_offered(text)]
        assert (set(graph), set(map(frozenset, graph.edges))) in found, seed


def test_a_long_sorted_list_is_judged_by_all_of_it():
    rows = [
        (node, (node * 7919 + step) % 20_000, (node * step) % 1000 + 1) for node in range(20_000) for step in (1, 3)
    ]
    assert read("".join(f"{a} {b} {weight}\n" for a, b, weight in rows)).network.n_nodes == 20_000


def test_a_rare_zero_far_down_a_column_of_weights_is_no_edge():
    text = "Source,Target,Weight\n" + "".join(f"{node},{node + 1},{int(node != 9001)}\n" for node in range(10_000))
    assert size(read(text).network) == (10_001, 9999)


@pytest.mark.parametrize(
    ("content", "assumed"),
    [
        ((TABLES / "contacts.dat").read_bytes(), "columns 2 and 3"),
        ((TABLES / "every-pair.csv").read_bytes(), "4 rows as no edge, by column 'plays_with'"),
        ((TABLES / "clubs.csv").read_bytes(), "two-mode"),
        ("Zoë,a\na,b\n".encode("cp1252"), "Windows-1252"),
    ],
    ids=["columns", "tie", "format", "encoding"],
)
def test_read_network_warns_of_what_it_assumed(content, assumed, tmp_path):
    (tmp_path / "mine").write_bytes(content)
    with pytest.warns(llna.ReadWarning, match=assumed) as caught:
        llna.read_network(tmp_path / "mine")
    assert [warning.filename for warning in caught] == [__file__]


def test_read_network_is_quiet_on_plain_files_and_on_what_it_was_told():
    with warnings.catch_warnings(action="error"):
        assert llna.read_network(SAMPLES / "header-over-numbers.tsv").n_edges == 2
        for name in "gephi.csv", "labelled-matrix.csv", "spaces-and-quotes.txt":
            assert llna.read_network(SAMPLES / name, directed=False, min_weight=0).n_edges == 2
        assert llna.read_network(TABLES / "contacts.dat", columns=(2, 3)).n_edges == 6
        assert llna.read_network(TABLES / "two-ties.csv", columns="ego,alter", tie="lends").n_edges == 3


def test_real_plain_files_need_no_assumptions(reference_dir):
    files = [path for path in (reference_dir / "networks").iterdir() if path.is_file() and path.stem != "manifest"]
    assert len(files) > 10
    assert {(path.name, each.split(",")[0]) for path in files for each in read_file(path).assumptions} == {
        ("class555_matrix.csv", "Dropped the directions"),
        ("lesmiserables.gexf", "Dropped the weights"),
        ("netscience.gml", "Dropped the weights"),
    }


def test_awkward_files_do_what_their_manifest_says(reference_dir):
    folder = reference_dir / "networks" / "awkward"
    rows = {row["file"]: row for row in csv.DictReader((folder / "manifest.csv").read_text().splitlines())}
    # Five rows of source, colour and target, as Cytoscape reads them. The manifest counts the colours as nodes.
    rows["disease.net.default.xlsx"] |= {"nodes": "4", "edges": "5"}
    for name, row in rows.items():
        content, must = (folder / name).read_bytes(), row["must"]
        try:
            assert size(read(content).network) == (int(row["nodes"]), int(row["edges"])), name
            assert must.startswith("read"), name
        except AmbiguousFileError:
            assert must.endswith("ask"), name
            assert (int(row["nodes"]), int(row["edges"])) in map(size, read_or_offered(content)), name
        except InputError:
            assert must in ("refuse", "read or name"), name
            assert row["what"] in str(refusal(content))
