"""Tipping sets against a plain simulator and a plain enumeration."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import llna
from benchmarks.tipping import RECORDS
from llna import Conditions, InputError, Mixture, Network, Rule, Topology
from llna.engine import reference
from llna.networks.centrality import seconds_to_rank
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.request import UPDATES_PER_SECOND
from llna.studies.tipping.enumeration import numbered_sets
from llna.studies.tipping.front import Widths, scan, smallest_enough
from llna.studies.tipping.reach import Experiment
from llna.studies.tipping.tipping import TippingRequest
from tests.studies.crossings import stored_otherwise

HALF = Rule.threshold(0.5)
KARATE = Network.from_graph(nx.Graph(nx.karate_club_graph().edges))
SMALL_WORLD = Topology("small-world", n=100).build()


def plain_reaches(rule, network, sets, steps=None, how="seed", pinned=None):
    """Return the reach of each set of positions. Held nodes are set again after every step."""
    rule, pinned = llna.Rule.parse(rule) if isinstance(rule, str) else rule, pinned or {}
    chosen = np.array([np.isin(np.arange(network.n_nodes), each) for each in sets])
    states = [reference.evolve(rule, network, chosen, 0, Conditions(pinned=pinned))[:, 0]]
    for _ in range(2 * network.n_nodes if steps is None else steps):
        following = reference.evolve(rule, network, states[-1], 1, Conditions(pinned=pinned))[:, 1]
        states.append(following | chosen if how == "hold" else following)
    return np.mean(states[-10:], axis=(0, 2))


def cascade(network, seeds):
    """Return the nodes that end up alive, if each needs half of its neighbours."""
    adjacency, alive = network.to_scipy().T, np.isin(np.arange(network.n_nodes), seeds)
    while (born := ~alive & (2 * (adjacency @ alive) >= network.degrees) & (network.degrees > 0)).any():
        alive |= born
    return alive


@pytest.mark.parametrize("case", range(24))
def test_small_cases_equal_a_plain_enumeration(case):
    random = np.random.default_rng(case)
    network = Network.from_edges(10, random.integers(10, size=(18, 2)), directed=bool(case % 2))
    rule = HALF if case % 4 == 0 else Rule(5, int(random.integers(32)) & 30, int(random.integers(32)) | 16)
    how, pinned = ("seed", "hold")[case // 2 % 2], {0: True, 7: False} if case % 3 == 0 else {}
    target, budget = random.choice([0.5, 0.7, 1]), int(random.integers(5)) if case >= 16 else None
    free = [node for node in range(10) if node not in pinned]
    sets = [each for size in range(11 if budget is None else budget + 1) for each in itertools.combinations(free, size)]
    reaches = plain_reaches(rule, network, sets, how=how, pinned=pinned).round(9)
    is_enough = (reaches >= target) & (budget is None)
    best = is_enough.argmax() if is_enough.any() else reaches.argmax()

    found = llna.tipping(rule, network, how=how, target=target, budget=budget, conditions=Conditions(pinned=pinned))
    assert len(found.nodes) == len(sets[best])
    assert found.reach == pytest.approx(reaches[sets.index(tuple(found.nodes))])
    assert found.reach == pytest.approx(
        max(each for each, nodes in zip(reaches, sets, strict=True) if len(nodes) == len(sets[best]))
    )
    assert found.is_optimal == (is_enough.any() or budget is not None)
    assert found.notes()[0].startswith("There is no set") == (not found.is_optimal)


def test_sets_are_numbered_once_each():
    ensemble = Ensemble(KARATE, 0, Conditions(pinned={"@3": 1}))
    sets = numbered_sets(Experiment(HALF, KARATE, ensemble, False, 0, 1), 3, np.arange(math.comb(33, 3)))
    expected = itertools.combinations([node for node in range(34) if node != 3], 3)
    assert sorted(tuple(np.flatnonzero(each)) for each in sets) == list(expected)


@pytest.mark.parametrize("turning_point", [0, 1, 2, 17, 333, 999, 1000, 1001])
@pytest.mark.parametrize("widths", [Widths(6, 2), Widths(12, 4), Widths(2000, 2000)])
def test_a_scan_finds_the_first_size_that_is_enough(turning_point, widths):
    curve = scan(np.arange(1000), 1000, lambda sets: 1.0 * (sets.sum(axis=1) >= turning_point), 1, widths)
    assert smallest_enough(curve, 1) == (turning_point if turning_point <= 1000 else None)


def test_the_karate_club_takes_three():
    found = llna.tipping(HALF, KARATE)
    assert (len(found.nodes), found.reach, found.is_optimal, found.needed["search"]) == (3, 1, True, 3)
    assert cascade(KARATE, found.positions).all()
    assert found.notes()[0].startswith("Seeding 3 nodes brings the whole network to life: ")
    assert found.notes()[1] == "No smaller set reaches the target."
    pair = llna.tipping(HALF, KARATE, budget=2)
    assert pair.reach == max(cascade(KARATE, each).mean() for each in itertools.combinations(range(34), 2))
    assert (pair.is_optimal, pair.needed["search"]) == (True, None)


@pytest.mark.parametrize("how", ["seed", "hold"])
@pytest.mark.parametrize("rule", ["threshold:0.5", "vote", "life", "day-and-night", "fredkin"])
def test_every_reported_reach_is_that_of_a_plain_simulator(rule, how):
    scores = np.random.default_rng(1).permutation(100)
    found = llna.tipping(rule, SMALL_WORLD, how=how, target=0.8, steps=40, rankings=[scores], effort=0.05)
    assert found.reach == pytest.approx(plain_reaches(rule, SMALL_WORLD, [found.positions], 40, how)[0])
    expected = plain_reaches(rule, SMALL_WORLD, [np.argsort(-scores)[:size] for size in range(101)], 40, how)
    assert found.curves["own"] == pytest.approx(dict(enumerate(expected)))
    assert found.needed["own"] == (int(np.argmax(expected > 0.8 - 1e-9)) if expected.max() > 0.8 - 1e-9 else None)
    assert found.needed["own"] is None or found.needed["search"] <= found.needed["own"]
    assert not found.is_optimal


def test_more_seeds_may_reach_less():
    """Under this rule a node dies of too many live neighbours, so a full start dies out."""
    found = llna.tipping("B123/S0123456", Topology("lattice", n=144), target=0.6, effort=0.05)
    assert (len(found.nodes), found.is_optimal, found.curves["degree"][144]) == (1, True, 0)


@pytest.mark.parametrize("directed", [False, True])
def test_annealing_beats_the_rankings_with_pins_thresholds_by_node_and_loose_parts(directed):
    edges = Topology("random", n=140, degree=5, directed=directed).build().edges
    network = Network.from_edges(150, [*edges, (141, 142), (142, 143)], directed=directed)
    rule, pinned = Mixture({HALF: 0.7, Rule.threshold(0.75): 0.2, Rule.threshold(0): 0.1}), {3: True, 9: True}
    found = llna.tipping(rule, network, effort=0.1, conditions=Conditions(pinned=pinned))
    rules = rule.rules_on(network)
    assert plain_reaches(rules, network, [found.positions], pinned=pinned) == 1
    without_one = [np.delete(found.positions, place) for place in range(len(found.positions))]
    assert plain_reaches(rules, network, without_one, pinned=pinned).max() < 1
    assert set(range(144, 150)) <= set(found.nodes)
    assert not pinned.keys() & set(found.nodes)
    assert 2 * found.needed["search"] < found.needed["degree"]


@pytest.mark.parametrize(
    ("rule", "options"),
    [("watts-majority", {}), ("vote", {"density": 0.3, "how": "hold"}), ("BS0:0.5:1", {"density": 0.45, "budget": 9})],
)
def test_under_chance_the_reach_is_that_of_the_first_starts(rule, options):
    found = llna.tipping(rule, SMALL_WORLD, target=0.9, starts=40, steps=30, effort=0.02, seed=3, **options)
    ensemble = Ensemble(SMALL_WORLD, 3)
    starts = ensemble.starts(0, range(40), ensemble.live_count(options.get("density", 0)), twins=False).unpack()
    conditions = Conditions(pinned=dict.fromkeys(found.nodes, 1) if "how" in options else None)
    runs = llna.evolve(rule, SMALL_WORLD, starts | (found.chosen == 1), 30, seed=3, conditions=conditions)
    assert found.reach == pytest.approx(runs[:, -10:].mean())
    assert 0 < len(found.nodes) <= options.get("budget", 60)
    assert not found.is_optimal
    assert "took no part in the search" in found.notes()[1]


@pytest.mark.parametrize("steps", [0, 5, 80, 800])
@pytest.mark.parametrize(
    "conditions", [Conditions(), Conditions(synchrony=0.9), Conditions(pinned={39: True})], ids=str
)
@pytest.mark.parametrize(
    "rule", ["watts-majority", "BS0:0.5:1", "BS0.001:0.5:1", "BS0:0.5:0.999", "BS1:0.5:0", "BS1:0.5:1", "BS0:0.5:0"]
)
def test_stopping_at_a_consensus_changes_no_reach(rule, conditions, steps):
    network, sets = Topology("random", n=40).build(), np.arange(40) < np.array([[0], [5], [20], [35], [40]])
    experiment = Experiment(Rule.parse(rule), network, Ensemble(network, 0, conditions), False, 0, steps)
    runs = (llna.evolve(rule, network, np.tile(each, (32, 1)), steps, conditions=conditions) for each in sets)
    expected = [states[:, -10:].mean(axis=(1, 2)) for states in runs]
    np.testing.assert_allclose(experiment.reaches((sets, range(32))), expected)


@pytest.mark.parametrize("holds", [False, True])
@pytest.mark.parametrize("rule", ["found-sync-chance", "BS1:0.5:0", "BS0:0.5:1"])
def test_sets_that_reach_no_early_consensus_are_run_on_without_the_others(rule, holds):
    network, numbers = Topology("ring", n=40, degree=4).build(), np.arange(8)
    sets = np.random.default_rng(0).random((20, 40)) < np.linspace(0, 1, 20)[:, None]
    experiment = Experiment(Rule.parse(rule), network, Ensemble(network, 0), holds, 3, 100)
    is_open = np.isnan(experiment._shares_after_consensus(sets, numbers)).any(axis=1)
    assert is_open.any()
    assert holds or not is_open.all()
    np.testing.assert_array_equal(experiment.reaches((sets, range(8))), experiment._final_shares(sets, numbers))


def test_the_search_never_sees_the_reported_starts(monkeypatch):
    seen, measure = [], Experiment.reaches
    monkeypatch.setattr(Experiment, "reaches", lambda self, chunk: seen.append(chunk[1]) or measure(self, chunk))
    llna.tipping("watts-majority", KARATE, starts=100, effort=0.02)
    searched, confirming, reported = dict.fromkeys(seen)
    assert reported == range(100)
    assert reported.stop <= searched.start < searched.stop <= confirming.start
    assert set(seen[seen.index(reported) :]) == {reported}


def test_a_target_out_of_reach_gives_the_best_found():
    found = llna.tipping("life", SMALL_WORLD, effort=0.05)
    assert set(found.needed.values()) == {None}
    assert found.reach == max(max(curve.values()) for curve in found.curves.values()) < 1
    assert found.notes()[0].startswith("No set was found that brings the whole network to life. The best: seeding")
    assert "cannot spread" in llna.tipping("B/S2345678", KARATE, effort=0.01).remarks()[-1]


@pytest.mark.parametrize("options", [{"target": 0}, {"budget": 0}, {"density": 1}, {"rankings": [], "budget": 0}])
def test_nobody_may_be_the_answer(options):
    found = llna.tipping(HALF, KARATE, **options)
    assert (found.nodes, found.is_optimal) == ([], True)
    assert found.plot().data
    assert found.plot("reach").data
    assert "Without any chosen node" in found._repr_html_()


def test_seed_and_effort_fix_the_result():
    def search(network, seed=0):
        return llna.to_csv(llna.tipping(HALF, network, effort=0.05, seed=seed))

    try:
        llna.set_threads(1)
        alone = search(stored_otherwise(SMALL_WORLD))
        llna.set_threads(3)
        assert search(SMALL_WORLD) == alone != search(SMALL_WORLD, seed=1)
    finally:
        llna.set_threads(None)


def test_progress_rises_to_one_and_can_end_the_search():
    seen = []
    llna.tipping(HALF, SMALL_WORLD, effort=0.05, progress=seen.append)
    assert (seen[-1], np.diff(seen).min() > -1e-12, len(set(seen)) > 10) == (1, True, True)
    with pytest.raises(ZeroDivisionError):
        llna.tipping(HALF, SMALL_WORLD, effort=1000, progress=lambda done: done < 1e-4 or 1 / 0)


@pytest.mark.parametrize(
    "bad",
    [{"how": "push"}, {"target": 1.5}, {"budget": -1}, {"budget": 1.5}, {"effort": 0}, {"effort": math.nan},
     {"density": 2}, {"rankings": ["hubs"]}, {"rankings": [[1, 2]]}, {"rankings": {"nobody": 1}}, {"steps": -1}],
    ids=str,
)  # fmt: skip
def test_bad_input_names_its_argument(bad):
    with pytest.raises(InputError) as refusal:
        llna.tipping(HALF, KARATE, **bad)
    assert [refusal.value.field] == list(bad)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::llna.ReadWarning")
@pytest.mark.parametrize("name", RECORDS)
def test_the_published_records_are_matched(reference_dir, name):
    network = llna.read_network(reference_dir / "networks" / name)
    found = llna.tipping(HALF, network, effort=10)
    assert cascade(network, found.positions).all()
    assert len(found.nodes) <= RECORDS[name]


def test_a_ranking_adds_its_whole_time_to_the_estimate_even_where_runs_end_early():
    on = llna.Topology("small-world", n=2500)
    costs = [
        TippingRequest(rule=llna.Rule.parse("life"), on=on, rankings=(ranking,)).cost().updates
        for ranking in ("degree", "betweenness")
    ]
    longer = seconds_to_rank("betweenness", on) - seconds_to_rank("degree", on)
    assert longer > 0
    assert (costs[1] - costs[0]) / UPDATES_PER_SECOND == pytest.approx(longer)
