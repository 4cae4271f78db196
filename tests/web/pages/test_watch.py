import base64
import csv
import re

import numpy as np
import pytest
from flask import Flask

import llna
from llna import Rule, Topology
from llna.networks.patterns import MAX_RLE_BYTES, read_rle
from llna.studies.core.ensemble import Ensemble
from pages.watch.limits import CHUNK_STEPS, LAST_STEP, MAX_FLIPS
from pages.watch.routes import player
from pages.watch.run import Run, form_of

MORLEY, TOPOLOGY = Rule.parse("morley"), Topology("small-world")


@pytest.fixture
def post(configure):
    app = Flask(__name__)
    app.register_blueprint(player)
    return lambda route, **request: app.test_client().post(f"/watch/{route}", **request)


def fetch(post, settings, first, steps, before=None):
    """Return the counts, and the frames [step, run or twin, node]."""
    states = None if before is None else base64.b64encode(np.packbits(before, axis=1, bitorder="little")).decode()
    reply = post("frames", json={"settings": settings, "first": first, "steps": steps, "states": states}).data
    counts = np.frombuffer(reply, "<i4", 2 * (steps + 1)).reshape(-1, 2)
    packed = np.frombuffer(reply, np.uint8, offset=counts.nbytes).reshape(steps + 1, 2, -1)
    return counts, np.unpackbits(packed, axis=2, count=900, bitorder="little").astype(bool)


def test_the_default_run_is_the_first_sample_of_a_simulation(post):
    counts, _ = fetch(post, {"rule": "morley", "seed": 5, "density": 0.3}, 0, 40)
    simulated = llna.simulate(MORLEY, TOPOLOGY, density=0.3, networks=1, starts=1, steps=40, seed=5)
    np.testing.assert_allclose(counts.T / 900, [simulated.state[0], simulated.defect[0]], atol=1e-6)


@pytest.mark.parametrize("since", [0, 7, 10, 11])
def test_each_flip_happens_once_wherever_the_chunks_are_cut(post, since):
    settings = {"rule": "morley", "start": 2, "flips": "0_1.2,7_3,10_4.899,15_5", "defect": 4, "since": since}
    _, early = fetch(post, settings, 0, 10)
    _, late = fetch(post, settings, 10, 10, early[-1])
    network, flips = TOPOLOGY.build(), {0: [1, 2], 7: [3], 10: [4, 899], 15: [5]}
    states = Ensemble(TOPOLOGY, 0).starts(0, [2, 2], 450, twins=False).unpack()
    for step, frame in enumerate([*early, *late[1:]]):
        states[:, flips.get(step, [])] ^= True
        states[1, 4] ^= step == since
        np.testing.assert_array_equal(frame, states)
        states = np.array([llna.evolve(MORLEY, network, state, 1)[1] for state in states])


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ({"steps": CHUNK_STEPS + 1}, "from 1 to 128"),
        ({"steps": "5"}, "whole number"),
        ({"first": LAST_STEP}, "99,999"),
        ({"first": 5}, "base 64"),
        ({"first": 5, "states": "AAAA"}, "900 nodes"),
        ({"first": 5, "states": ["é"]}, "base 64"),
        ({"settings": {"n": 40_401}}, "at most 40,000 nodes"),
        ({"settings": {"n": "448x448", "kind": "lattice"}}, "at most 200,000 nodes"),
        ({"settings": {"n": "400x400", "kind": "lattice"}, "steps": 33}, "from 1 to 32"),
        ({"settings": {"n": "100x2"}}, "at least 3 wide and high"),
        ({"settings": {"n": "0x9"}}, "from 3 to 200,000"),
        ({"settings": {"n": 40_000, "degree": 24}}, "at most 400,000 edges"),
        ({"settings": {"flips": "0_900"}}, "nodes end at 899"),
        ({"settings": {"flips": "0_1,0_2"}}, "damaged"),
        ({"settings": {"flips": {"a": 1}}}, "damaged"),
        ({"settings": {"flips": "0_1" + ".1" * MAX_FLIPS}}, "at most 20,000"),
        ({"settings": {"defect": 900}}, "0 to 899"),
        ({"settings": {"pattern": "gun"}}, "does not fit"),
        ({"settings": {"pattern": "glider", "kind": "ring"}}, "needs a torus"),
        ({"settings": {"pattern": "puffer"}}, "one of"),
        ({"settings": {"pattern": "rle"}}, "missing or damaged"),
        ({"settings": {"pattern": "rle", "rle": "bo$2bo"}}, "damaged. The RLE is malformed"),
    ],
)
def test_frames_are_refused_with_the_cause(post, sent, cause):
    reply = post("frames", json={"first": 0, "steps": 5} | sent)
    assert reply.status_code == 400
    assert cause in reply.json["message"]


@pytest.mark.parametrize("body", ["", "[]", "{", "[" * 100_000, '{"settings": {"n": 160000}}'], ids=len)
def test_a_bad_request_for_a_picture_is_refused(post, body):
    assert post("network", data=body, content_type="application/json").status_code == 400


def test_only_the_shortcuts_of_a_torus_are_drawn(post):
    def drawn(**settings):
        edges = post("network", json={"settings": settings}).json["edges"]
        return set(map(tuple, np.frombuffer(base64.b64decode(edges), "<u2").reshape(-1, 2).tolist()))

    rewired, regular = (set(map(tuple, each.build().edges.tolist())) for each in (TOPOLOGY, Topology("lattice")))
    assert drawn() == rewired - regular
    assert drawn(kind="lattice") == set()


@pytest.mark.parametrize(
    ("rule", "body", "shape", "note"),
    [
        ("23/36", "3o!", (50, 50), ""),
        ("B36/S23", "190o!", (290, 290), ""),
        ("B36/S23", "440o!", (447, 447), ""),
        ("B36/S23", "1000o!", (41, 1040), ""),
        ("B36/S23:T48,48", "48o!", (48, 48), ""),
        ("B36/S23:T26,22", "25o!", (22, 26), ""),
        ("B36/S23:T22,26", "o24$o!", (26, 22), ""),
        ("B36/S23:T100,10", "3o!", (10, 100), ""),
        ("B36/S23:T1000,1000", "3o!", (50, 50), "may behave differently"),
        ("B36/S23:T0,10", "3o!", (50, 50), "may behave differently"),
        ("B36/S23:K20*,20", "3o!", (50, 50), "may behave differently"),
        ("B36/S23", "$".join(["ob" * 30] * 40) + "!", (100, 100), "cut links"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_pasted_pattern_gets_its_rule_and_a_torus(post, rule, body, shape, note):
    reply = post("pattern", data=f"x = 0, y = 0, rule = {rule}\n{body}").json
    form = form_of(reply["settings"])
    assert (form.rule, form.on.shape) == (Rule.parse("highlife"), shape)
    assert Run.read(form).start.sum() == read_rle(body).cells.sum()
    assert [note in each for each in reply["notes"]] == [True] * bool(note)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("500o499$o!", "does not fit: this server's largest torus has 200,000"),
        ("x = 1, y = 1, rule = B2-a/S12\no!", "not Life-like"),
        ("x = 1, y = 1, rule = B2/S34H\no!", "not Life-like"),
        pytest.param("b" * (MAX_RLE_BYTES + 5), "limit", id="long"),
    ],
)
def test_a_pattern_that_cannot_run_is_told_why(post, content, cause):
    assert cause in post("pattern", data=content).json["problem"]


def grids_of(settings, steps):
    form = form_of(settings)
    run = Run.read(form)
    return llna.evolve(run.rule, run.network, run.start, steps).reshape(-1, *form.on.shape)


def test_awkward_files_behave_as_their_manifest_says(post, reference_dir):
    folder = reference_dir / "patterns" / "awkward"
    entries = list(csv.DictReader((folder / "manifest.csv").read_text().splitlines()))
    assert {entry["file"] for entry in entries} == {path.name for path in folder.iterdir()} - {"manifest.csv"}
    for entry in entries:
        reply, behaviour = post("pattern", data=(folder / entry["file"]).read_bytes()).json, entry["behaviour"]
        notes, is_inverted = " ".join(reply["notes"]), "dead cells gliding" in behaviour
        grids = grids_of(reply["settings"], 4) ^ is_inverted
        period, shift = (4, 1) if "glid" in behaviour else (int(re.search(r"period (\d+)", behaviour)[1]), 0)
        returns = [(grid == np.roll(grids[0], (shift, shift), (0, 1))).all() for grid in grids[1 : period + 1]]
        assert returns == [False] * (period - 1) + [True]
        assert set(grids.sum(axis=(1, 2))) == {int(entry["cells"])}
        assert (form_of(reply["settings"]).rule == Rule.parse("life")) != is_inverted
        assert ("inverts" in notes, "end with !" in notes) == (is_inverted, "no closing mark" in behaviour)


@pytest.mark.parametrize(
    ("rule", "generation", "emulation", "inverted_steps", "note"),
    [  # the emulations are the examples in Golly's help
        ("B0123478/S01234678", 0, ["B3/S23", "B3/S23"], [True, True], "inverts the cells"),
        ("B0123478/S01234678", 7, ["B3/S23", "B3/S23"], [True, True], "inverts the cells"),
        ("B03/S23", 12, ["B1245678/S0145678", "B56/S58"], [False, True], "negative"),
        ("B03/S23", 21, ["B56/S58", "B1245678/S0145678"], [True, False], "saved at one"),
    ],
)
def test_b0_patterns_run_as_golly_emulates_them(post, rule, generation, emulation, inverted_steps, note):
    body = "b4o$5o$2ob2o$4o!"
    reply = post("pattern", data=f"#CXRLE Pos=1,1 Gen={generation}\nx = 5, y = 4, rule = {rule}\n{body}").json
    in_golly, torus = read_rle(body).centred(50, 50), Topology("lattice", n=2500).build()
    for step, grid in enumerate(grids_of(reply["settings"], 8)):
        np.testing.assert_array_equal(grid.ravel() ^ inverted_steps[step % 2], in_golly)
        in_golly = llna.evolve(Rule.parse(emulation[step % 2]), torus, in_golly, 1)[1]
    assert [note in each for each in reply["notes"]] == [True]


@pytest.mark.parametrize("header", ["", "x = 3, y = 1, rule = B0123478/S01234678\n"])
def test_only_a_link_that_says_so_is_inverted(header):
    link = {"rule": "B0123478/S01234678", "kind": "lattice", "n": 400, "rle": f"{header}3o!"}
    assert [grids_of(link | {"pattern": key}, 0).sum() for key in ("rle", "rle-inverted")] == [3, 397]


CHANCY = {"rule": "4,6,7,coin", "start": 2, "noise": 0.01, "synchrony": 0.8, "pinned": "3,7=dead", "seeding": "hubs"}


def test_under_conditions_the_run_is_a_sample_of_a_simulation_wherever_the_chunks_are_cut(post):
    early_counts, early = fetch(post, CHANCY, 0, 11)
    counts = np.vstack((early_counts, fetch(post, CHANCY, 11, 9, early[-1])[0][1:]))
    form = form_of(CHANCY)
    simulated = llna.simulate(form.rule, TOPOLOGY, networks=1, starts=3, steps=20, conditions=form.conditions)
    np.testing.assert_allclose(counts.T / 900, [simulated.state[2], simulated.defect[2]])


def test_the_script_follows_conditions_and_a_pin_outweighs_a_flip(post):
    settings = CHANCY | {"flips": "0_3,4_7.8"}
    counts, frames = fetch(post, settings, 0, 9)
    assert frames[:, :, [3, 7]].reshape(-1, 2).tolist() == [[True, False]] * 20
    exec(post("python", json={"settings": settings, "steps": 9}).json["script"], found := {})
    np.testing.assert_allclose(counts.T / 900, [found["state"], found["defect"]])


def test_the_pin_tool_names_a_node_by_its_label(post):
    settings = {"kind": "les-miserables", "pinned": "0=dead"}
    first, clicked = (form_of(settings).network.labels[node] for node in (0, 10))
    assert post("pin", json={"settings": settings, "node": 10}).json["pinned"] == f"{first}=dead,{clicked}=alive"
    assert post("pin", json={"settings": settings, "node": 77}).status_code == 400


def test_the_defects_node_may_be_named(configure):
    form = form_of({"kind": "les-miserables", "defect": "Valjean"})
    assert form.network.labels[Run.read(form).defect] == "Valjean"
    with pytest.raises(llna.InputError, match="Cannot find 'Nobody'"):
        Run.read(form_of({"kind": "les-miserables", "defect": "Nobody"}))
