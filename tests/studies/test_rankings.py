"""Rankings against NetworkX, and in everything that takes one. Also the dissent that `influence` scores."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import llna
from llna import Conditions, InputError, Network, Rule, Scores, Topology
from llna.engine import reference
from llna.networks.centrality import scores_of
from llna.rankings import RANKINGS, name_of, valid_rankings
from llna.studies.core.ensemble import Ensemble

KARATE = Network.from_graph(nx.karate_club_graph(), min_weight=0)
NAMED = Network.from_edges(4, [(0, 1), (1, 2), (1, 3)], labels=["Ada", "Bo", "7", "=Cy"])
THESIS_RULE = Rule(9, 464, 488)
NETWORKX = {
    "degree": lambda graph: dict(graph.in_degree if graph.is_directed() else graph.degree),
    "pagerank": lambda graph: nx.pagerank(graph, tol=1e-12, max_iter=1000),
    "betweenness": nx.betweenness_centrality,
    "closeness": nx.closeness_centrality,
    "eigenvector": lambda graph: nx.eigenvector_centrality(graph, max_iter=5000, tol=1e-12),
    "core": nx.core_number,
    "random": lambda graph: dict.fromkeys(graph, 0),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", RANKINGS)
def test_scores_are_those_of_networkx_along_being_listened_to(name, directed):
    network = Network.from_edges(44, np.random.default_rng(0).integers(40, size=(110, 2)), directed=directed)
    expected = NETWORKX[name](network.reversed().to_networkx())
    scores = scores_of(name, network)
    np.testing.assert_allclose(scores, [expected[node] for node in range(44)], atol=1e-8)
    np.testing.assert_allclose(network.plot(name).data[-1].marker.color, scores, atol=1e-6)
    (start,) = Ensemble(network, 0, Conditions(seeding=name)).starts(0, [0], 9, twins=False).unpack()
    assert (start.sum(), scores[start].min() >= scores[~start].max()) == (9, True)


@pytest.mark.parametrize("name", RANKINGS)
def test_equal_nodes_tie(name):
    assert np.ptp(scores_of(name, Topology("lattice", n=49).build())) == 0


@pytest.mark.parametrize(
    "own",
    [[1, np.nan, 5, 3], np.array([1, np.nan, 5, 3]), {7: 5, "Ada": 1, "=Cy": 3}, pd.Series([1, None, 5, 3]),
     pd.Series({"=Cy": 3, "7": 5, "Ada": 1}), Scores({"@0": 1, "@2": 5, "@3": 3}, name="age")],
    ids=lambda own: type(own).__name__,
)  # fmt: skip
def test_own_scores_go_everywhere_and_survive_an_export(own, tmp_path):
    keeping = Rule(1, 0, 1)
    seeded = llna.simulate(keeping, NAMED, conditions=Conditions(seeding=own), starts=2, steps=1)
    flips, found = llna.influence("vote", NAMED, rankings=[own]), llna.tipping(keeping, NAMED, rankings=own)
    assert seeded.request.ensemble().starts(0, [0], 2, twins=False).unpack().tolist() == [[False, False, True, True]]
    np.testing.assert_array_equal(flips.scores, [[1, np.nan, 5, 3]])
    name = name_of(found.request.rankings[0])
    assert list(found.needed) == ["search", name]
    assert len(flips.plot(name).data[0].x) == 3
    (tmp_path / "export.json").write_text(llna.to_json(seeded, flips, found))
    for result, back in zip((seeded, flips, found), llna.read_results(tmp_path / "export.json"), strict=True):
        again = eval(back.request.to_python(), {"llna": llna, "network": NAMED})
        assert llna.to_csv(result) == llna.to_csv(back) == llna.to_csv(again)
        assert '"format_version":2' in llna.to_json(result)


def test_rankings_are_named():
    def names(given):
        return list(map(name_of, valid_rankings(given)))

    assert names("core") == ["core"]
    assert names(["core", [1, 2], "core", [2, 1]]) == ["core", "own", "own 3"]
    assert names({"age": {"Ada": 1}, "height": [1, 2]}) == ["age", "height"]
    assert Conditions(seeding="degree") == Conditions(seeding="hubs")


@pytest.mark.parametrize(
    "bad", ["fame", 3, [1, 2], [1, 2, 3, np.inf], {"Di": 1}, {"Ada": "high"}, [[1, 2, 3, 4]]], ids=str
)
def test_bad_scores_are_refused(bad):
    with pytest.raises(InputError) as refusal:
        llna.simulate("life", NAMED, conditions=Conditions(seeding=bad))
    assert refusal.value.field == "seeding"


def test_dissent_is_that_of_a_plain_simulator():
    starts = np.random.default_rng(0).random((40, 34)) < 0.5
    runs = reference.evolve(THESIS_RULE, KARATE, starts, 25)
    counting = [run for run in runs if run[-1].all() or not run[-1].any()]
    assert {run[-1, 0] for run in counting} == {False, True}

    def pull(run, node):
        twin = reference.evolve(THESIS_RULE, KARATE, run[:1], 25, Conditions(pinned={node: not run[-1, 0]}))[0]
        return (twin != run)[-10:].mean()

    found = llna.influence(THESIS_RULE, KARATE, perturb="dissent", start=starts, steps=25)
    np.testing.assert_allclose(found.damage, [np.mean([pull(run, node) for run in counting]) for node in range(34)])
    assert f"({len(counting)} of 40)" in found.notes()[0]


@pytest.mark.slow
def test_the_thesis_scores_on_the_karate_club():
    found = llna.influence(THESIS_RULE, KARATE, perturb="dissent", starts=20_000)
    assert found.counted[0] / 20_000 == pytest.approx(0.24, abs=0.015)
    np.testing.assert_allclose(found.damage[[0, 33, 2, 11]], [0.63, 0.59, 0.44, 0.13], atol=0.015)


def test_without_consensus_there_is_no_dissent(tmp_path):
    found = llna.influence(Rule(1, 0, 1), KARATE, perturb="dissent", starts=3)
    assert np.isnan(found.damage).all()
    assert found.remarks() == [
        "No run was all dead or all alive at step 100, so there is no consensus to dissent from."
    ]
    assert "no run ends in a consensus" in found.answer()
    (tmp_path / "export.json").write_text(llna.to_json(found))
    assert llna.read_results(tmp_path / "export.json")[0].notes() == found.notes()
    with pytest.raises(InputError, match="nothing to draw"):
        found.plot()


def test_influence_from_one_start():
    found = llna.influence("threshold:0.5", NAMED, start={"Ada"}, steps=20)
    assert (found.request.starts, found.damage.tolist()) == (1, [0.25, 0.75, 0.75, 0.75])
    assert llna.influence("BS0:0.5:1", NAMED, start={"Ada"}, starts=7).request.starts == 7
