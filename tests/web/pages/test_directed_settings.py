"""The switch for directed topologies, and directed uploads, on the pages."""

import json
import shutil
from pathlib import Path

import pytest
from flask import Flask

import llna
from llna import Network
from llna.networks.files import Reading, write_graphml
from llna.studies.core.exports import graphml_name
from llna.web.server.settings import settings
from llna.web.storage import uploads
from llna.web.ui.form import Form
from llna.web.ui.handler import file_stem
from llna.web.ui.links import link_to
from llna.web.ui.network_panel import describe
from pages import simulate
from pages.synchronise import page as synchronise
from pages.watch import page as watch
from pages.watch.routes import player
from pages.watch.run import Run, form_of
from pages.watch.scene import scene

STORED = Path(__file__).parents[2] / "stored"
STORED_TOKEN = "0da3c8541956a850cb7f4302c81806c6"
CYCLE = [(0, 1), (1, 2), (2, 0)]

pytestmark = pytest.mark.usefixtures("configure")


@pytest.fixture
def post():
    app = Flask(__name__)
    app.register_blueprint(player)
    return lambda route, **request: app.test_client().post(f"/watch/{route}", **request).json


def uploaded(n_nodes, edges):
    network = Network.from_edges(n_nodes, edges, directed=True)
    return {"kind": "file", "network": uploads.save(Reading(network, "test", ()))}


@pytest.mark.parametrize(
    ("kind", "directed"),
    [("small-world", True), ("ring", True), ("random", True), ("lattice", False), ("karate", False)],
)
def test_the_switch_counts_only_where_it_is_shown(kind, directed):
    query = {"kind": kind, "directed": "1", "compare": "random,scale-free"}
    form = Form(simulate.page.fields, query)
    assert form.on.directed == form.alike("random").directed == directed
    assert not form.alike("scale-free").directed
    assert ("-directed-" in file_stem(form, [])) == directed
    assert ("directed" in scene(_watched(query))["settings"]) == directed
    assert scene(_watched(query))["formatVersion"] == (2 if directed else 1)
    assert "directed=1" in link_to("watch", form)


def _watched(query):
    return Form(watch.page.fields, query)


def test_an_example_turns_the_switch_off():
    for example in simulate.page.examples:
        button = example.button(simulate.page.fields).to_plotly_json()["props"]
        assert json.loads(button["data-set"])["directed"] is None


def test_the_limit_on_edges_counts_each_direction(configure):
    configure(max_edges=5000)
    assert form_of({}).on.n_edges == 3600
    with pytest.raises(llna.InputError, match="7,200 edges"):
        _ = form_of({"directed": "1"}).on


@pytest.mark.parametrize(
    ("n_nodes", "edges", "words", "offers_largest"),
    [
        (3, CYCLE, "Every node listens to another", False),
        (4, [*CYCLE, (3, 0)], "1 node listens to nobody", False),
        (5, CYCLE, "2 nodes listen to nobody", True),
    ],
)
def test_nodes_that_listen_to_nobody_are_counted(n_nodes, edges, words, offers_largest):
    form = Form(synchronise.page.fields, uploaded(n_nodes, edges) | {"mode": "search"})
    assert words in str(describe(form.reading))
    assert f"{len(edges)} directed edges" in str(describe(form.reading))
    notice = str(synchronise.preview(form))
    assert (words in notice) == ("nobody" in words)
    assert ("largest component" in notice) == offers_largest


@pytest.mark.parametrize("is_upload", [False, True])
def test_watchs_script_follows_the_arrows(post, tmp_path, monkeypatch, is_upload):
    query = {"kind": "random", "n": 30, "degree": 3, "directed": 1}
    if is_upload:
        query = uploaded(30, form_of(query).network.edges)
    query |= {"rule": "fredkin", "pinned": "3"}
    run = Run.read(form_of(query))
    monkeypatch.chdir(tmp_path)
    Path(graphml_name(run.network)).write_bytes(write_graphml(run.network))
    names = {}
    exec(post("python", json={"settings": query, "steps": 9})["script"], names)
    assert names["network"].directed
    assert names["state"] == run.frames(0, run.first_states(), 9)[:, 0].mean(axis=1).tolist()


@pytest.mark.parametrize("name", ["on_a_directed_upload", "on_a_directed_ring", "with_a_mixture"])
def test_a_stored_run_of_format_2_opens_on_a_new_server(post, name):
    """Never regenerate the stored files: people hold files like them."""
    content = (STORED / f"watch/{name}.json").read_bytes()
    document = json.loads(content)
    reopened = post("reopen", data=content, headers={"X-Requested-With": "llna"})["settings"]
    run = Run.read(form_of(reopened))
    frames = run.frames(0, run.first_states(), len(document["state"]) - 1)
    assert (document["format_version"], run.network.directed) == (2, "directed" in name)
    assert frames[:, 0].mean(axis=1).tolist() == document["state"]
    assert (frames[:, 0] != frames[:, 1]).mean(axis=1).tolist() == document["defect"]
    assert post("carried", json={"settings": reopened}) == document["networks"]


def test_an_upload_of_format_2_opens_whole_under_its_token():
    """Never regenerate the stored file: servers hold files like it, and links to them are in people's notes."""
    shutil.copytree(STORED / "uploads", settings().data_dir / "uploads")
    reading = uploads.load(STORED_TOKEN)
    network = reading.network
    assert (network.name, network.directed, network.labels) == ("advice.csv", True, ("Ada", "Bö", "Cy", "Di", "Ed"))
    assert sorted(network.edges.tolist()) == [[0, 1], [0, 3], [1, 0], [2, 0], [2, 1], [3, 4]]
    assert uploads.save(reading) == STORED_TOKEN
