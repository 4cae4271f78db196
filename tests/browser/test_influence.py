import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule
from tests.browser.test_watch import assert_canvas

LIFE = Rule.parse("life")
HOSTILE = '<a href="/x">%{x}</a><img src=x onerror=alert(1)>&amp;'


@pytest.mark.slow
def test_the_karate_club_and_a_lattice(visitor):
    page = visitor.open("influence?kind=karate").page
    network = llna.read_network(visitor.export("graphml").path())
    expected = llna.influence(LIFE, network, steps=5)
    edges, nodes = visitor.traces("damage-map")
    assert edges["x"].count(None) == network.n_edges
    np.testing.assert_allclose(nodes["marker"]["color"], np.sort(expected.damage))
    for measure in ("degree", "pagerank"):
        points = visitor.trace(f"damage-by-{measure}", "nodes")
        wanted = sorted(zip(getattr(expected, measure), expected.damage, strict=True))
        np.testing.assert_allclose(sorted(zip(points["x"], points["y"], strict=True)), wanted)
    leaders = expected.summary()["label"][:10]
    expect(page.locator("#influential td:nth-child(2)")).to_have_text(leaders)
    facts = [f"{expected.damage.mean():.3g}", leaders[0], *(f"{each:.2f}" for each in expected.correlations)]
    expect(page.locator("#influence-facts dd:not(.detail)")).to_have_text(facts)

    visitor.choose("kind", "Lattice (torus)").enter("n", "100").click("#run")
    expect(page.locator("#influence-facts")).to_contain_text("all nodes have the same degree")
    expect(page.locator("#influence-facts")).to_contain_text("all nodes have the same PageRank")


def test_labels_stay_text(visitor):
    quoted = HOSTILE.replace('"', '""')
    star = "Source,Target\n" + "".join(f'"{quoted}",leaf {number}\n' for number in range(6))
    page = visitor.open("influence?rule=B12345678/S&density=0&n=100&horizon=1").page
    visitor.upload("star.csv", star.encode())
    expect(page.locator("#influential tbody tr")).to_have_count(7)
    expect(page.locator("#influential td").nth(1)).to_have_text(HOSTILE)
    expect(page.locator("#influence-facts")).to_contain_text(HOSTILE)
    visitor.traces("damage-map")
    page.locator("#damage-map .point").last.hover(force=True)
    expect(page.locator("#damage-map .hovertext")).to_contain_text(HOSTILE)
    expect(page.locator("#results :is(a, img)")).to_have_count(0)


def test_a_network_too_large_to_draw(visitor):
    page = visitor.open("influence?kind=ring&degree=2&p=0&n=40001&starts=1&horizon=1").page
    assert len(visitor.trace("damage-by-degree", "nodes")["x"]) < 100  # those that cover each other are drawn once
    expect(page.locator(".card.map")).to_contain_text("40,001 nodes, and at most 40,000 can be drawn")
    expect(page.locator("#influence-facts")).to_contain_text("all do the same damage")
    expect(page.locator("#influential")).to_have_count(0)


def test_from_a_rule_that_cannot_spread_to_the_cascade_in_watch(visitor):
    page = visitor.open("influence?kind=les-miserables&rule=B/S23&effort=0.1").page
    visitor.changing(page.get_by_text("Who tips the network?").click)
    expect(page.locator("#perturb")).to_be_hidden()
    visitor.click("#cannot-spread button")
    expected = llna.tipping("threshold:0.5", "les-miserables", effort=0.1)
    expect(page.locator("#influence-words")).to_have_text(expected.answer())
    expect(page.locator("#tipping-answer")).to_contain_text(expected.remarks()[1])
    expect(page.locator("#cannot-spread")).to_have_count(0)
    expect(page.locator("#chosen-map .annotation-text")).to_have_text(expected.nodes)
    for name, curve in ("search", "search"), ("by PageRank", "pagerank"):
        line = visitor.trace("reach", name)
        assert dict(zip(line["x"], line["y"], strict=True)) == pytest.approx(expected.curves[curve], abs=1e-6)
    expect(page.locator("#tipping-table td:nth-child(2)")).to_have_text(list(map(str, expected.needed.values())))

    visitor.click("#play-in-watch")
    states = llna.evolve("threshold:0.5", "les-miserables", set(expected.nodes), 30)
    for step in 0, 30:
        page.locator("#watch-scrubber").fill(str(step))
        assert_canvas(visitor, step, states[step], expected.request.on)
    assert states[30].all()


@pytest.mark.slow
def test_held_nodes_of_an_upload_with_pins_reach_watch_and_an_export(visitor):
    quoted = HOSTILE.replace('"', '""')
    edges = "".join(f'"{quoted}",leaf {number}\n' for number in range(6))
    page = visitor.open("influence?ask=tipping&rule=vote&how=hold&target=0.8&n=100&effort=0.01&rankings=core").page
    visitor.upload("star.csv", f"Source,Target\n{edges}".encode()).click("#run")
    page.click("#conditions summary")
    visitor.enter("pinned", "leaf 0=dead").click("#run")
    answer = f"holding 1 of the 7 nodes ({HOSTILE}) alive brings 86% of the network to life."
    expect(page.locator("#influence-words")).to_contain_text(answer)
    expect(page.locator("#results img")).to_have_count(0)
    exported = visitor.export("json").path().read_bytes()
    visitor.click("#play-in-watch")
    page.locator("#watch-scrubber").fill("3")
    assert_canvas(visitor, 3, np.arange(7) != 1, llna.Network.from_edges(7, [(0, leaf) for leaf in range(1, 7)]))

    visitor.open()
    with page.expect_file_chooser() as chooser:
        page.click("#upload")
    chooser.value.set_files({"name": "tipping.json", "mimeType": "application/json", "buffer": exported})
    expect(page.locator("#influence-words")).to_contain_text(answer)


def test_dissent_needs_a_consensus(visitor):
    page = visitor.open("influence?kind=karate&rule=fredkin&perturb=dissent").page
    visitor.click("#no-consensus button")
    expected = llna.influence((9, 464, 488), "karate", perturb="dissent", starts=300)
    expect(page.locator("#consensus")).to_have_text(expected.notes()[0])
    np.testing.assert_allclose(visitor.trace("damage-map", "nodes")["marker"]["color"], np.sort(expected.damage))
