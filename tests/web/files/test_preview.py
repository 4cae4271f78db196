"""The route that shows a file before it is kept."""

import gzip

import numpy as np
import pytest
from flask import Flask

from llna import Network
from llna.web.files.preview import LONGEST_CELL, MOST_COLUMNS
from llna.web.files.routes import files
from llna.web.files.sketch import MOST_EDGES, MOST_NODES, SIDE, sketch
from llna.web.files.weights import MOST_STOPS, slider_stops
from llna.web.storage import uploads

TWO_TIES = b"from,to,friend,advice\na,b,1,0\na,c,0,1\na,d,1,0\nb,c,1,0\nb,d,0,1\nc,d,0,0\n"


@pytest.fixture
def client(configure):
    app = Flask(__name__)
    app.register_blueprint(files)
    return app.test_client()


def post(client, route, content, **options):
    return client.post(route, data=content, query_string=options, headers={"X-Requested-With": "llna"}).json


def test_a_preview_has_rows_counts_and_notes_and_stores_nothing(client, tmp_path):
    shown = post(client, "/preview", "Source,Target\nZoë,Bo\nBo,Cy\nCy,Cy\n".encode("windows-1252"))
    table, network = shown["table"], shown["network"]
    assert (table["header"], table["rows"][0], table["ends"]) == (["Source", "Target"], ["Zoë", "Bo"], [0, 1])
    assert (network["nodes"], network["edges"], shown["problem"]) == (3, 2, None)
    assert ["1252" in sentence for sentence in network["assumptions"]] == [True]
    assert "Dropped 1 self-loop." in network["changes"]
    assert not set(network["assumptions"]) & set(network["changes"])
    assert network["sketch"]["edges"] == [[0, 1], [1, 2]]
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_each_offer_uploads_the_network_that_it_describes(client):
    shown = post(client, "/preview", TWO_TIES)
    assert shown["problem"]["isQuestion"]
    assert shown["network"] is None
    assert len(shown["offers"]) >= 2
    for offer in shown["offers"]:
        network = uploads.load(post(client, "/upload", TWO_TIES, **offer["options"])["token"]).network
        assert (network.n_nodes, network.n_edges) == (offer["nodes"], offer["edges"])


def test_a_wide_table_is_cut_but_keeps_its_ends(client):
    rows = [["x" * 500] * 98 + ends for ends in (["a", "b"], ["b", "c"], ["c", "a"])]
    content = "\n".join(map(",".join, rows)).encode()
    table = post(client, "/preview", content, columns="99,100", header="no")["table"]
    assert (table["width"], table["columns"]) == (100, [*range(MOST_COLUMNS), 98, 99])
    assert (len(table["rows"][0][0]), table["rows"][0][-2:]) == (LONGEST_CELL, ["a", "b"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"1 2\n" * 1_100_000), "unpacks to more than"),
        (b"*Vertices 101\n*Edges\n1 2\n", "more than 100 nodes"),
        (b"a b\na c\na d\na e\n", "degrees up to 3"),
    ],
    ids=["packed", "nodes", "degree"],
)
def test_a_preview_refuses_what_an_upload_would(client, configure, content, message):
    configure(max_upload_mb=1, max_nodes=100, max_degree=3)
    refusal = post(client, "/upload", content)["message"]
    assert message in refusal
    assert post(client, "/preview", content)["problem"]["message"] == refusal


def test_a_preview_has_the_guards_of_an_upload(client, configure):
    configure(max_upload_mb=1)
    assert client.post("/preview", data=b"1 2").status_code == 403
    assert "larger than the limit" in post(client, "/preview", b"1 2\n" * 250_001)["message"]
    assert post(client, "/preview", b"1 2", encoding="zlib")["field"] == "encoding"


@pytest.mark.parametrize(
    ("n_nodes", "edges"),
    [(1, []), (1000, []), (5000, [(0, leaf) for leaf in range(5000)]), (100, np.argwhere(np.ones((100, 100))))],
    ids=["one node", "no edges", "star", "complete"],
)
def test_a_sketch_is_bounded(n_nodes, edges):
    drawn = sketch(Network.from_edges(n_nodes, edges))
    assert len(drawn["places"]) == min(n_nodes, MOST_NODES)
    assert len(drawn["edges"]) <= MOST_EDGES
    assert bool(drawn["edges"]) == bool(len(edges))
    assert 0 <= np.min(drawn["places"]) <= np.max(drawn["places"]) <= SIDE


ADVICE = b"from,to,weight\nAda,Bo,1\nBo,Ada,2\nAda,Cy,3\nBo,Cy,4\nDi,Ada,5\n"


@pytest.mark.parametrize(
    ("direction", "edges", "sources"),
    [
        ("", [[0, 1], [0, 2], [0, 3], [1, 2]], ""),
        ("both", [[0, 1], [0, 2], [0, 3], [1, 2]], ""),
        ("along", [[0, 1], [0, 2], [1, 0], [1, 2], [3, 0]], "1 node listens to nobody, so it never changes."),
        ("against", [[0, 1], [0, 3], [1, 0], [2, 0], [2, 1]], "1 node listens to nobody, so it never changes."),
    ],
)
def test_each_direction_uploads_the_network_that_is_drawn(client, direction, edges, sources):
    shown = post(client, "/preview", ADVICE, direction=direction)
    reading = uploads.load(post(client, "/upload", ADVICE, direction=direction)["token"])
    assert shown["directions"] == {"oneWay": 3, "arrow": ["Ada", "Cy"]}
    assert sorted(shown["network"]["sketch"]["edges"]) == sorted(reading.network.edges.tolist()) == edges
    assert (shown["network"]["sources"], reading.network.directed) == (sources, bool(sources))
    assert shown["network"]["assumptions"] == []  # the controls ask about directions and weights
    assert ("Reversed" in str(reading.changes)) == (direction == "against")
    assert "nobody" not in str(reading.changes)  # it would be the count before reversing


def test_a_file_that_calls_itself_undirected_is_asked_nothing(client):
    shown = post(client, "/preview", b"*Vertices 3\n*Edges\n1 2\n2 3\n")
    assert (shown["directions"], shown["weights"]) == (None, [])


def test_the_least_weight_chooses_edges_and_leaves_the_slider_as_it_is(client):
    shown = post(client, "/preview", ADVICE, direction="along", min_weight="3,5")
    assert (shown["weights"], shown["network"]["edges"]) == ([1, 2, 3, 4, 5], 2)
    assert uploads.load(post(client, "/upload", ADVICE, min_weight="3")["token"]).network.n_edges == 3


@pytest.mark.parametrize("option", ["direction", "min_weight"])
@pytest.mark.parametrize("route", ["/preview", "/upload"])
def test_a_bad_direction_or_weight_is_refused(client, route, option):
    assert post(client, route, ADVICE, **{option: "nan"})["field"] == option


@pytest.mark.parametrize("weights", [np.linspace(-1, 1, 999) ** 3, 1e9 + np.arange(999), 1.5 ** np.arange(999.0)])
def test_many_weights_give_few_stops_from_end_to_end(weights):
    stops = slider_stops(np.append(weights, np.inf))
    assert (stops[0], stops[-1]) == (weights.min(), weights.max())
    assert MOST_STOPS / 2 <= len(stops) <= MOST_STOPS
    assert stops == sorted(set(stops))


def test_a_part_of_a_directed_network_is_drawn_with_the_counts_of_the_whole():
    drawn = sketch(Network.from_edges(5000, [(0, leaf) for leaf in range(5000)], directed=True))
    assert drawn["nodes"][:2] == [
        {"label": "0", "heard": 0, "listeners": 4999},
        {"label": "1", "heard": 1, "listeners": 0},
    ]
    assert {tail for tail, _ in drawn["edges"]} == {0}
