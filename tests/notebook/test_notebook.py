"""Results, rules and runs show themselves."""

import io
import json
import sys
from urllib.parse import parse_qsl, urlsplit

import nbclient
import nbformat
import networkx as nx
import numpy as np
import plotly.graph_objects as go
import pytest
from PIL import Image, ImageSequence

import llna
from llna import InputError, Network, Topology, results
from llna.figures import plots, theme
from llna.figures.series import series_figure
from llna.networks.files import read_bytes
from llna.networks.positions import positions
from tests.harness.dash_client import Client, state_medians
from tests.harness.servers import ROOT
from tests.studies.core.test_exports import CALLS, RING

GRAPH = nx.les_miserables_graph()
MARKUP = Network.from_edges(4, [(0, 1), (1, 2), (1, 3)], labels=["<b>a", "<img src=x>", "$c$", "&d"], name="<i>net")
EXAMPLE = ROOT / "examples/your-graph.ipynb"


@pytest.mark.parametrize("study", CALLS)
def test_every_result_has_titled_figures_and_a_summary(study):
    result = CALLS[study](RING)
    assert type(result).__name__ in results.__all__
    for what in None, *plots.plots_of(result):
        figure = result.plot(what)
        assert isinstance(figure, go.Figure)
        assert (
            "on ring, 16 nodes" if study == "phase_diagram" else "on ring, p = 0.3, 16 nodes"
        ) in figure.layout.title.text
        assert figure.data
    assert 2 <= result._repr_html_().count("<tr>") <= 13


def test_a_plot_is_the_pages_figure_and_offers_only_what_the_result_has():
    result = llna.simulate("morley", RING)
    assert list(result.plot("defect").data[1].y) == series_figure([result], "defect")["data"][1]["y"]
    one_run = llna.complexity("fredkin", GRAPH, starts=1)
    assert all(one_run.plot(what).data for what in ("by-degree", "spectrum", "fluctuation"))
    with pytest.raises(InputError, match="one of entropies, fluctuation;"):
        llna.complexity("fredkin", RING).plot("spectrum")


def test_a_rule_and_a_network_draw_themselves():
    assert "Game of Life" in llna.Rule.parse("life").plot().layout.title.text
    network = Network.from_networkx(GRAPH)
    assert list(network.plot().data[-1].marker.color) == network.degrees.tolist()
    assert network.plot({"Valjean"}).data[-1].marker.color.count(theme.STATE) == 1
    centrality = nx.closeness_centrality(GRAPH)
    assert network.plot(centrality).data[-1].marker.color == pytest.approx(list(centrality.values()), abs=1e-6)


def test_labels_stay_text():
    result = llna.influence("morley", MARKUP)
    shown = [result._repr_html_(), llna.animate("life", MARKUP, set(), 1)._repr_html_()]
    shown += [json.dumps(json.loads(each.plot().to_json())) for each in (result, MARKUP)]
    assert not [markup for markup in ("<b>a", "<img src=x", "<i>") for text in shown if markup in text]
    assert "&lt;img src=x&gt;" in shown[0]
    assert "np.int64" not in str(result.summary())


@pytest.mark.parametrize("on", [Topology("lattice", n=48), Network.from_networkx(GRAPH)], ids=["torus", "graph"])
def test_each_frame_of_a_saved_animation_shows_its_state(on, tmp_path):
    start = np.random.default_rng(0).random(on.n_nodes) < 0.5
    llna.animate("fredkin", on, start, 4).save(tmp_path / "run.gif")
    frames = [
        np.array(each.convert("RGB"))
        for each in ImageSequence.Iterator(Image.open(io.BytesIO((tmp_path / "run.gif").read_bytes())))
    ]
    height, width, _ = frames[0].shape
    x, y = (
        (positions(on, on if isinstance(on, Network) else on.build()) * width - [0, (width - height) / 2]).astype(int).T
    )
    alive = [(frame[y, x] == list(bytes.fromhex(theme.STATE[1:]))).all(axis=1) for frame in frames]
    np.testing.assert_array_equal(alive, llna.evolve("fredkin", on, start, 4))


def delays_of(animation):
    return [frame.info["duration"] for frame in ImageSequence.Iterator(Image.open(io.BytesIO(animation.gif)))]


@pytest.mark.parametrize("fps", [1, 7, 30, 40, 49, 50])
def test_an_animation_keeps_its_rate_at_every_frame(fps):
    delays = delays_of(llna.animate("B012345678/S", Topology("lattice", n=9), set(), 39, fps=fps))
    np.testing.assert_allclose(np.cumsum(delays), np.arange(1, 41) * 1000 / fps, atol=5.001)
    assert min(delays) >= 20  # browsers slow a shorter one down


def test_a_still_picture_lasts_for_its_steps_or_as_long_as_a_gif_allows():
    torus = Topology("lattice", n=9)
    assert delays_of(llna.animate("life", torus, {0}, 39, fps=40)) == [20, 980]
    assert delays_of(llna.animate("life", torus, set(), 39, fps=40)) == [1000]
    assert delays_of(llna.animate("life", torus, set(), 999, fps=1)) == [655_350]


def test_an_animation_of_a_rewired_torus_shows_each_shortcut():
    rewired, regular = Topology("small-world", n=400, p=0.01), Topology("lattice", n=400)
    pictures = [Image.open(io.BytesIO(llna.animate("life", on, set(), 0).gif)) for on in (rewired, regular)]
    differs = (np.array(pictures[0].convert("RGB")) != np.array(pictures[1].convert("RGB"))).any(axis=2)
    shortcuts = set(map(tuple, rewired.build().edges.tolist())) - set(map(tuple, regular.build().edges.tolist()))
    middles = positions(rewired, rewired.build())[np.array(list(shortcuts))].mean(axis=1) * len(differs)
    assert all(differs[y - 1 : y + 2, x - 1 : x + 2].any() for x, y in middles.round().astype(int))
    assert differs.sum() < len(shortcuts) * len(differs)


def test_show_serves_the_graph_on_loopback_until_it_is_stopped(monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    with llna.show("morley", GRAPH, page="simulate") as dashboard:
        address = urlsplit(dashboard.url)
        assert (opened, address.hostname, address.path) == ([dashboard.url], "127.0.0.1", "/simulate")
        answer = Client(root := f"http://{address.netloc}/").run("simulate", dict(parse_qsl(address.query)))
        assert state_medians(answer) == pytest.approx(llna.simulate("morley", GRAPH).state_quartiles[1], abs=1e-6)
    with pytest.raises(ConnectionError):
        Client(root)
    assert not dashboard._folder.exists()


@pytest.mark.slow
def test_the_example_has_no_outputs_and_runs_in_a_kernel(monkeypatch, tmp_path):
    notebook = nbformat.read(EXAMPLE, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("JUPYTER_PATH", f"{sys.prefix}/share/jupyter")
    nbclient.NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert all(part in shown for part in ("plotly", "<table>", "data:image/gif", "<iframe"))
    assert '"stderr"' not in shown


@pytest.mark.parametrize("is_built", [False, True], ids=["topology", "network"])
def test_show_keeps_directions(is_built):
    topology = Topology("random", n=40, degree=3, directed=True)
    on = topology.build() if is_built else topology
    with llna.show("morley", on, open=False) as dashboard:
        address = urlsplit(dashboard.url)
        graphml = Client(f"http://{address.netloc}/").get(f"export/explore.graphml?{address.query}")
    assert read_bytes(graphml, name="shown", directed=True).network.fingerprint == topology.build().fingerprint
