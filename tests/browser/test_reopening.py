import json
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import llna
from tests.harness.dash_client import Client

SMALL = {"n": 36, "networks": 2, "starts": 3, "steps": 9, "seed": 4, "rule": "morley"}


def reopen(client, content):
    return json.loads(client.send("POST", "reopen?name=old.json", content, {"X-Requested-With": "llna"})[1])


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("explore", {"rho": 0.3, "kept": "life"}),
        (
            "simulate",
            {"kind": "lattice", "compare": "ring,random", "p": 0.4, "densities": "0.2,0.7", "pinned": "3=dead"},
        ),
        ("sweeps", {"over": "noise", "points": 3, "synchrony": 0.5, "density": 0.3}),
        ("simulate", {"kind": "ring", "directed": 1, "compare": "lattice,random"}),
        ("sweeps", {"over": "both", "grid": 2}),
        ("sweeps", {"over": "share", "mix": "seeds", "points": 3, "largest_share": 0.3}),
        ("sweeps", {"over": "degree", "rule": "threshold:0.3", "sweep_degrees": "4,6"}),
        ("sweeps", {"over": "n", "rule": "BS0:0.4:1", "sweep_sizes": "36,49"}),
        ("explore", {"kind": "florentine", "rule": "Medici=seeds|*=vote", "kept": "R9B8S12-uniform"}),
        ("simulate", {"mix": "BS0.5", "kept": "life,0.5*life+0.5*vote", "pinned": "3"}),
        ("influence", {"rule": "BS0:0.4:1", "mix": "vote"}),
        ("complexity", {"rule": "BS0:0.4:1", "mix": "vote", "runs": 2, "measured_steps": 40, "cloud_networks": 2}),
        ("synchronise", {"mode": "rule", "rule": "BS1:0.5:0", "success_points": 2}),
        ("synchronise", {"mode": "search", "pool": "evolve", "generations": 1, "chances": 1}),
        ("sweeps", {"over": "p", "points": 2, "directed": 1, "compare": "ring"}),
        ("complexity", {"kind": "random", "directed": 1, "runs": 2, "measured_steps": 40, "cloud_networks": 2}),
        ("influence", {"kind": "random", "directed": 1}),
        ("influence", {"ask": "tipping", "threshold": 0.5, "effort": 0.01, "rankings": "", "kept": "life"}),
        (
            "influence",
            {"ask": "tipping", "rule": "vote", "budget": 3, "background": 0.4, "effort": 0.01, "seeding": "core"},
        ),
        ("influence", {"perturb": "dissent"}),
        ("atlas", {"atlas_r": 2, "directed": 1}),
        ("synchronise", {"mode": "rule", "kind": "ring", "directed": 1, "success_points": 2, "other_degrees": 1}),
        ("synchronise", {"mode": "search", "resolution": 3, "directed": 1, "also_ps": 1, "also_kinds": "lattice,ring"}),
        ("atlas", {"atlas_r": 2, "pool_ties": "coin", "pooling": "all", "colour": "dfa"}),
        ("atlas", {"atlas_r": 2, "rule_set": "all", "seeding": "hubs"}),
        ("influence", {"kind": "florentine", "perturb": "hold-dead"}),
        ("complexity", {"runs": 2, "measured_steps": 40, "cloud_networks": 2}),
        ("synchronise", {"resolution": 5, "task": "majority", "coin": 1}),
        ("synchronise", {"mode": "rule", "success_points": 2, "density": 0.4}),
        ("synchronise", {"mode": "search", "pool": "evolve", "generations": 1, "also_ps": 1, "also_kinds": "random"}),
    ],
)
def test_a_pages_export_leads_back_to_the_same_job(server, page, query):
    client = Client(server.url)
    shown = client.run(page, SMALL | query)["shown"]
    found = reopen(client, exported := client.get(f"export/{page}.json?{urlencode(shown['query'])}"))
    assert found.get("page") == page, found
    again = client.run(page, found["settings"])["shown"]
    assert json.loads(client.get(f"export/{page}.json?{urlencode(again['query'])}")) == json.loads(exported)


def test_a_result_that_no_page_offers_is_refused_with_the_way_to_open_it(server):
    own_points = llna.to_json(llna.sweep("life", "lattice", values=[0.3, 0.31], networks=1))
    assert "llna.read_results" in reopen(Client(server.url), own_points.encode())["message"]
    assert "not a JSON export" in reopen(Client(server.url), b'{"format": "llna-results"}')["message"]


@pytest.mark.parametrize(
    ("address", "title", "kept"),
    [("simulate?n=36&networks=2&seed=9", "Simulate", "seed=9"), ("watch?n=36#flips=0_3", "Watch", "flips=0_3")],
)
def test_a_chosen_export_opens_as_its_result(visitor, address, title, kept):
    page = visitor.open(address).page
    expect(page.locator("#watch-player[aria-busy=false], #state")).to_be_visible()
    exported = visitor.export("json").path()
    with visitor.open().page.expect_file_chooser() as chooser:
        page.click("#upload")
    chooser.value.set_files(exported)
    expect(page.locator("h1")).to_have_text(title)
    assert kept in visitor.settle().page.url


@pytest.mark.parametrize("on", ["karate", "lattice"])
def test_reopening_leaves_behind_nothing_that_the_result_does_not_need(server, on):
    found = reopen(Client(server.url), llna.to_json(llna.simulate("morley", on, starts=2)).encode())["settings"]
    assert ("p" in found, found.get("networks", "30")) == (False, "30")


@pytest.mark.filterwarnings("ignore:Numbers are labels in this network")
@pytest.mark.parametrize(("pins", "written"), [({3: 1}, "5=alive"), ({"4": 0}, "4=dead")])
def test_reopening_names_the_pinned_nodes_beyond_doubt(server, pins, written):
    network = llna.Network.from_edges(4, [(0, 1), (1, 2), (2, 3)], labels=[1, 2, 4, 5])
    exported = llna.to_json(llna.simulate("life", network, conditions=llna.Conditions(pinned=pins)))
    assert reopen(Client(server.url), exported.encode())["settings"]["pinned"] == written
