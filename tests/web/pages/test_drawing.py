"""Editing a network in Watch, and using a drawn one everywhere."""

import json
from pathlib import Path

import numpy as np
import pytest

import llna
from llna.networks.drawn import Drawing
from llna.studies.running.execution import Execution
from llna.web.server.page_modules import import_pages
from llna.web.ui.form import Form
from llna.web.ui.handler import Results
from llna.web.ui.page import PAGES
from pages.watch.beside import paired_scene
from pages.watch.drawing import edited_settings
from pages.watch.export import reopened_settings
from pages.watch.run import Run, form_of
from pages.watch.shortcuts import shortcut_slider

pytestmark = pytest.mark.usefixtures("configure")

STORED = Path(__file__).parents[2] / "stored/watch/on_a_drawn_network.json"
FLORENCE = {"kind": "florentine", "pinned": "Medici, Pazzi=dead, @14", "flips": "0_2.3,5_1"}

import_pages()


def edited(settings, edit, *nodes, place=None):
    return settings | edited_settings({"settings": settings, "edit": edit, "nodes": list(nodes), "place": place})


def by_label(settings):
    run = Run.read(form_of(settings))
    labels, pins = run.network.labels, run.ensemble.pinned.by_position()
    return {labels[node] for node in np.flatnonzero(run.first_states()[0])}, {labels[n]: s for n, s in pins.items()}


@pytest.mark.parametrize("node", range(15))
def test_the_start_and_the_pins_stay_with_their_nodes_when_one_goes(node):
    gone, (alive, pins) = form_of(FLORENCE).network.labels[node], by_label(FLORENCE)
    pins.pop(gone, None)
    assert by_label(edited(FLORENCE, "remove", node)) == (alive - {gone}, pins)


@pytest.mark.parametrize(
    "settings", [{"n": 196, "rule": "morley"}, {"kind": "ring", "n": 200, "directed": 1}, {"kind": "les-miserables"}]
)
def test_moving_a_node_leaves_the_run_as_it_was(settings):
    before, after = (Run.read(form_of(each)) for each in (settings, edited(settings, "move", 0, place=[0.5, 0.5])))
    frames = [run.frames(0, run.first_states(), 30)[:, 0] for run in (before, after)]
    np.testing.assert_array_equal(*frames)


@pytest.mark.parametrize(
    ("settings", "edit", "cause"),
    [
        ({}, {"edit": "add", "place": [0, 0]}, "up to 200 nodes, not 900"),
        ({"kind": "ring", "n": 200}, {"edit": "add", "place": [0, 0]}, "not 201"),
        ({"kind": "drawn"}, {"edit": "remove", "nodes": [0]}, "the last one stays"),
        (FLORENCE, {"edit": "link", "nodes": [0, 1]}, "already between Acciaiuoli and Medici"),
        (FLORENCE, {"edit": "cut", "nodes": [0, 2]}, "no edge"),
        (FLORENCE, {"edit": "link", "nodes": [3, 3]}, "two different"),
        (FLORENCE, {"edit": "link", "nodes": [3]}, "list of 2"),
        (FLORENCE, {"edit": "remove", "nodes": [15]}, "0 to 14"),
        (FLORENCE | {"rule": "Medici=seeds|*=vote"}, {"edit": "remove", "nodes": [1]}, "names this node"),
        ({"kind": "random", "n": 200, "degree": 100, "directed": 1}, {"edit": "remove", "nodes": [0]}, "has room for"),
    ],
)
def test_an_edit_that_cannot_be_made_says_why(settings, edit, cause):
    with pytest.raises(llna.InputError, match=cause):
        edited_settings({"settings": settings} | edit)


def tabs_of_every_page():
    for name, page in PAGES.items():
        for mode in page.modes.options if page.modes else [None]:
            yield pytest.param(name, {page.modes.key: mode} if mode else {}, id=f"{name}-{mode}")


@pytest.mark.parametrize(("name", "tab"), list(tabs_of_every_page()))
@pytest.mark.parametrize("size", ["one node", "a few"])
def test_every_page_draws_a_drawn_network_or_says_why_not(name, tab, size):
    page, drawn = PAGES[name], edited(FLORENCE, "branch", 0)["drawing"] if size == "a few" else ""
    small = {"starts": 2, "networks": 1, "points": 3, "atlas_r": 2, "resolution": 5, "compare": "", "runs": 2}
    query = {"kind": "drawn", "drawing": drawn, "mix": "seeds"} | small | tab
    answer = page.answer({"query": query})[f"{name}-answer"]
    if errors := answer["errors"]:
        assert size == "one node" or tab.get("over") in ("p", "both", "degree", "n"), errors
        assert "Its log" not in str(errors)
    elif page.in_background:
        form = Form(page.fields, query)
        computed = ([each.run(Execution()) for each in listed(form)] for listed in (page.requests, page.backdrop))
        results = Results(*computed)
        assert results[0].request.on.fingerprint == Drawing.read(drawn).network.fingerprint
        assert page.draw(form, results)
        assert all(page.words(form, results))


def test_a_stored_run_on_a_drawn_network_opens_with_its_numbers():
    run = Run.read(form_of(reopened_settings(STORED.read_bytes(), STORED.name)))
    stored = json.loads(STORED.read_text())["state"]
    assert 0 < stored[0] < stored[-1]
    assert run.frames(0, run.first_states(), len(stored) - 1)[:, 0].mean(axis=1).tolist() == stored


def test_a_kept_rule_plays_from_the_same_start_with_nothing_mixed_in():
    query = {"rule": "life", "mix": "seeds", "kept": "morley", "beside": "morley", "pinned": "3", "flips": "0_1"}
    scene = paired_scene(Form(PAGES["watch"].fields, query))
    own, other = (Run.read(form_of(each["settings"])) for each in (scene, scene["beside"]))
    assert other.rule == llna.Rule.parse("morley") != own.rule
    np.testing.assert_array_equal(own.first_states(), other.first_states())
    assert "beside" not in paired_scene(Form(PAGES["watch"].fields, query | {"kept": "vote"}))


def test_the_slider_counts_the_edges_that_the_lattice_lacks():
    form = form_of({"n": 400, "p": 0.01, "pattern": "glider"})
    rewired, lattice = form.network.to_networkx(), llna.Topology("lattice", n=400).build().to_networkx()
    count = sum(not lattice.has_edge(*edge) for edge in rewired.edges)
    assert json.loads(shortcut_slider(form))["reading"] == f"{count} shortcuts"
    assert shortcut_slider(form_of({"n": 400})) == ""
