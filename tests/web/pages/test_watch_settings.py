"""Watch where features meet: labels, pins, patterns and uploads."""

import json
from pathlib import Path

import numpy as np
import pytest
from flask import Flask

import llna
from llna import Network, Topology
from llna.networks.files import Reading
from llna.networks.patterns import FAMOUS, read_rle
from llna.studies.core.ensemble import Ensemble
from llna.web.storage import uploads
from pages.watch.caption import caption
from pages.watch.placing import famous_settings, pasted_settings
from pages.watch.routes import player
from pages.watch.run import Run, form_of

STORED = Path(__file__).parents[2] / "stored/watch/on_an_upload.json"
FROM_ONE = [str(number) for number in range(1, 22)]
ODD = ["Bo", "Bo", "", " a", "a,b=c\\", "@0", "0", "007", "1.0", "1", "x" * 300, "line\nbreak", "²", "<b>", "-3"]


@pytest.fixture
def post(configure):
    app = Flask(__name__)
    app.register_blueprint(player)
    return lambda route, **request: app.test_client().post(f"/watch/{route}", **request)


def uploaded(labels):
    edges = [(node, node + 1) for node in range(len(labels) - 1)]
    network = Network.from_edges(len(labels), edges, labels=labels)
    return {"kind": "file", "network": uploads.save(Reading(network, "test", ()))}


@pytest.mark.parametrize(
    ("labels", "defect", "by", "node", "remark"),
    [
        (FROM_ONE, "7", "label", 6, ""),
        (FROM_ONE, "@7", "label", 7, ""),
        (FROM_ONE, "0", "label", 0, "0 is node '1'"),
        (FROM_ONE, "7", "", 7, "7 is node '8'"),
        (FROM_ONE, "7.0", "", 7, "7 is node '8'"),
        (FROM_ONE, "@7", "", 7, ""),
        (["Ada", "Bo", "Bo"], "2", "", 2, ""),
        (["Ada", "Bo", "Bo"], "Bo", "", 1, "the first, at @1"),
        (ODD, "1.0", "", 8, ""),
        (ODD, "007", "", 7, "7 is node '007'"),
    ],
)
def test_a_typed_defect_is_a_label_and_that_of_a_released_link_a_position(configure, labels, defect, by, node, remark):
    form = form_of(uploaded(labels) | {"defect": defect, "defect_by": by})
    assert Run.read(form).defect == node
    assert remark in form.remarks["defect"] if remark else not form.remarks


@pytest.mark.parametrize(("defect", "cause"), [("Bo", "Write @0 or @1"), ("99", "no such node"), ("@99", "no such")])
def test_a_typed_defect_that_names_no_one_node_is_refused(configure, defect, cause):
    with pytest.raises(llna.InputError, match=cause) as refusal:
        Run.read(form_of(uploaded(ODD) | {"defect": defect, "defect_by": "label"}))
    assert refusal.value.field == "defect"


@pytest.mark.parametrize("labels", [FROM_ONE, ODD], ids=["numbers", "odd"])
def test_a_click_can_name_every_node(post, labels):
    settings = uploaded(labels) | {"defect_by": "label"}
    for node in range(len(labels)):
        for key, route, answer in ("defect", "mention", "mention"), ("pinned", "pin", "pinned"):
            settings[key] = post(route, json={"settings": settings, "node": node}).json[answer]
        run = Run.read(form_of(settings))
        assert (run.defect, run.ensemble.pinned.doubt) == (node, "")
        assert run.ensemble.pinned.by_position() == dict.fromkeys(range(node + 1), True)


def test_the_random_defect_is_free_and_is_that_of_a_simulation(configure):
    settings = {"rule": "fredkin", "kind": "lattice", "n": 100, "pinned": ",".join(map(str, range(60)))}
    form = form_of(settings)
    simulated = llna.simulate(form.rule, form.on, networks=1, starts=12, steps=5, conditions=form.conditions)
    for number in range(12):
        run = Run.read(form_of(settings | {"start": number}))
        frames = run.frames(0, run.first_states(), 5)
        assert run.defect >= 60
        np.testing.assert_allclose((frames[:, 0] != frames[:, 1]).mean(axis=1), simulated.defect[number], atol=1e-6)
    start, twin = Ensemble(Topology("lattice", n=100), 0).starts(0, [0], 50, twins=True).unpack()
    assert Run.read(form_of(settings | {"pinned": ""})).defect == np.argmax(start != twin)


def test_a_defect_on_a_pinned_node_gets_a_remark(configure):
    Run.read(form := form_of({"kind": "les-miserables", "defect": "Valjean", "pinned": "Valjean"}))
    assert form.remarks["defect"] == "Node 'Valjean' is pinned, so flipping it has no effect."


@pytest.mark.parametrize("key", FAMOUS)
def test_a_pattern_sets_all_that_it_depends_on(configure, key):
    before = {"pinned": "1,2", "noise": 0.1, "synchrony": 0.5, "seeding": "hubs", "ties": "coin", "degree": 4}
    for settings in famous_settings(key), pasted_settings(FAMOUS[key].pattern)[0]:
        form = form_of(before | settings)
        assert form.conditions == llna.Conditions()
        assert caption(form, Run.read(form)).startswith(f"{FAMOUS[key].pattern.name}, ")
        form = form_of(settings | {"rule": "morley"})
        assert caption(form, Run.read(form)).endswith("under other settings")


def test_a_pasted_pattern_brings_its_ties(configure):
    rule = llna.Rule(4, 6, 7, ties="coin")
    form = form_of({"ties": "other"} | pasted_settings(read_rle(f"x = 3, y = 1, rule = {rule}\n3o!"))[0])
    assert (form.rule, caption(form, Run.read(form))) == (rule, "Your pattern, 3 × 1 cells")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        *(
            (change, "Glider's cells under other settings")
            for change in (
                {"rule": "morley"},
                {"pinned": "3"},
                {"noise": 0.1},
                {"synchrony": 0.5},
                {"degree": 4},
                {"kind": "small-world"},
            )
        ),
        ({"n": 900, "seed": 3, "seeding": "hubs", "kind": "small-world", "p": 0}, "Glider, found by Richard Guy"),
        ({"pattern": "rle", "rle": "#N Bar\n3o!", "rule": "highlife"}, "Bar, 3 × 1 cells"),
        ({"flips": "0_3"}, "Glider's cells, edited"),
        ({"pattern": "rle", "rle": "x = 1, y = 1, rule = B2/S34H\no!"}, "Your pattern's cells under other settings"),
    ],
)
def test_the_caption_stays_true(configure, change, expected):
    form = form_of(famous_settings("glider") | change)
    assert caption(form, Run.read(form)) == expected


def reopen(post, document):
    return post("reopen", data=json.dumps(document), headers={"X-Requested-With": "llna"})


def test_the_stored_run_opens_on_a_server_without_its_upload(post):
    """Never regenerate the stored file: people hold files like it."""
    document = json.loads(STORED.read_bytes())
    settings = reopen(post, document).json["settings"]
    run = Run.read(form_of(settings))
    frames = run.frames(0, run.first_states(), len(document["state"]) - 1)
    assert frames[:, 0].mean(axis=1).tolist() == document["state"]
    assert (frames[:, 0] != frames[:, 1]).mean(axis=1).tolist() == document["defect"]
    assert post("carried", json={"settings": settings}).json == document["networks"]


def test_a_server_that_has_the_upload_stores_no_copy(post):
    settings = uploaded(ODD)
    networks = post("carried", json={"settings": settings}).json
    document = {"format": "llna-watch", "format_version": 1, "settings": settings, "networks": networks}
    assert (reopen(post, document).json["settings"], len(uploads.stored())) == (settings, 1)


def test_a_changed_or_damaged_file_is_refused_and_nothing_is_stored(post):
    document = json.loads(STORED.read_bytes())
    ((fingerprint, network),) = document["networks"].items()
    for change, cause in (
        ({"networks": {fingerprint: network | {"edges": network["edges"][1:]}}}, "have been changed"),
        ({"networks": {}}, "exactly one network"),
        ({"networks": {fingerprint: 3}}, "not a JSON export"),
        ({"settings": []}, "not a JSON export"),
        ({"format_version": 3}, "upgrade"),
    ):
        assert cause in reopen(post, document | change).json["message"]
    assert post("reopen", data=json.dumps(document)).status_code == 403
    assert uploads.stored() == []
