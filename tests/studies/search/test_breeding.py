"""Searches on several networks, and the pool that evolves."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import llna
from llna import Conditions, InputError, Network, Rule, Topology
from llna.engine import Rules, reference
from llna.randomness import Purpose, derive
from llna.studies.running.execution import Execution
from llna.studies.search import search as searching
from llna.studies.search.mutation import offspring, stretched
from llna.studies.tasks.judging import can_succeed
from tests.strategies import rules

RINGS = [Topology("ring", n=61, p=p) for p in (0.04, 1)]
FEW = {"pool": "evolve", "generations": 4, "networks": 4, "starts": 6}


@given(rules(), st.integers(1, 31), st.sampled_from(["sync", "majority"]), st.integers(0, 2**60))
def test_children_are_new_and_fit_for_the_task(rule, r, task, seed):
    parent = stretched(rule, r, task)
    children = offspring([parent], 20, r, task, range(r), seed)
    assert len({parent, *children}) == len(children) + 1
    assert can_succeed(Rules.of(*(Rule(r, *codes) for codes in (parent, *children))), task).all()


def test_stretching_threefold_keeps_a_rule():
    rule = Rule.parse("paper-sync")
    assert all((Rule(27, *stretched(rule, 27, "sync")).table(k) == rule.table(k)).all() for k in range(30))


@pytest.mark.parametrize("pool", [FEW, {"pool": "all", "networks": 4, "starts": 6}], ids=["evolve", "all"])
def test_the_worst_network_counts_and_each_ones_runs_are_kept(pool, tmp_path):
    found = llna.search(5, [*RINGS, Network.from_networkx(nx.karate_club_graph())], **pool)
    fresh = {"seed": derive(0, Purpose.VALIDATION), "steps": 122}
    for column, on in zip(found.rates_by_network.T, found.request.ons, strict=True):
        size = {"networks": 4, "starts": 6} if isinstance(on, Topology) else {"starts": 24}
        np.testing.assert_allclose(column, llna.race(found.rules, on, **size, **fresh).rates)
    np.testing.assert_allclose(found.rates, found.rates_by_network.min(axis=1))
    assert list(found.rates) == sorted(found.rates, reverse=True)
    assert set(found.table()["on"]) == set(found.request.kinds)
    (tmp_path / "found.json").write_text(llna.to_json(found))
    assert llna.to_csv(*llna.read_results(tmp_path / "found.json")) == llna.to_csv(found)


def test_a_fixed_networks_rows_name_the_density_that_each_run_had():
    ons = [RINGS[0], RINGS[1].build()]
    table = llna.search(1, ons, task="majority", density=0, networks=2, starts=4).table()  # the identity
    assert set(table["outcome"]) == {"right"}
    found = llna.search(
        2, ons, task="majority", density=0.3, pool="evolve", founders=[(2, 2, 3)], generations=0, networks=2, starts=4
    )
    table = found.table()
    own = table["source"] == "search"  # a rule that fills the network is right from the denser side alone
    assert not ((table["outcome"] == "right") & (table["density"] < 0.5))[
        own & (table["on"] == found.request.kinds[1])
    ].any()


@pytest.mark.parametrize(
    "more",
    [{}, {"task": "majority", "density": "coin"}, {"ties": "coin", "conditions": Conditions(noise=1e-4)}],
    ids=str,
)
def test_the_seed_fixes_an_evolution_whatever_the_threads(more):
    boards = []
    first = llna.search(12, RINGS, leaderboard=boards.append, **FEW, **more)
    llna.set_threads(3)
    try:
        assert llna.to_json(eval(first.request.to_python())) == llna.to_json(first)
    finally:
        llna.set_threads(None)
    assert llna.search(12, RINGS, seed=1, **FEW, **more).rules != first.rules
    assert [board.finished_rounds for board in boards] == [1, 2, 3, 4]
    np.testing.assert_array_equal(boards[-1].history, first.history)


def test_an_evolution_resumes_without_running_a_finished_chunk_again(tmp_path, monkeypatch):
    request, chunks, run_block = searching.SearchRequest(r=11, on=RINGS, **FEW), [], searching.run_block
    monkeypatch.setattr(searching, "run_block", lambda *arguments: chunks.append(1) or run_block(*arguments))
    whole, all_chunks = request.run(Execution()), len(chunks)

    def interrupt(board):
        if board.finished_rounds == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        request.run(Execution(checkpoints=tmp_path, preview=interrupt))
    assert llna.to_json(request.run(Execution(checkpoints=tmp_path))) == llna.to_json(whole)
    assert len(chunks) == 2 * all_chunks


def test_a_network_that_falls_apart_says_so():
    two = nx.disjoint_union(nx.karate_club_graph(), nx.florentine_families_graph())
    for result in llna.search(3, two), llna.success_rate("paper-sync", two):
        assert "2 components. Each decides alone" in result.remarks()[-1]
        assert "34 of the 49 nodes" in result.remarks()[-1]


@pytest.mark.parametrize(
    ("arguments", "field"),
    [({"on": []}, "on"), ({"generations": 5}, "generations"), ({"pool": "evolve", "founders": []}, "founders")],
)
def test_bad_arguments_are_named(arguments, field):
    with pytest.raises(InputError) as refusal:
        llna.search(**{"r": 5, "on": RINGS} | arguments)
    assert refusal.value.field == field


@pytest.mark.slow
@pytest.mark.timeout(600)
def test_the_default_effort_reaches_85_percent_on_the_worst_of_four_rings():
    found = llna.search(23, [Topology("ring", p=p) for p in (0.04, 0.1, 0.3, 1)], pool="evolve")
    assert found.rates[0] >= 0.85
    assert found.rules[0] == Rule.parse("found-sync-robust")  # as docs/search.md says


@pytest.mark.slow
@pytest.mark.parametrize("p", [0.04, 0.063, 0.1, 0.2, 0.3, 0.55, 1])
def test_the_robust_synchroniser_holds_between_the_rings_it_was_bred_on(p):
    by_network = (
        llna.success_rate("found-sync-robust", Topology("ring", p=p), networks=200, seed=2).outcomes[0] == 1
    ).mean(1)
    assert by_network.mean() >= 0.93 - 2 * by_network.std(ddof=1) / math.sqrt(200)


@pytest.mark.slow
def test_the_plain_simulator_agrees_on_the_robust_synchroniser():
    rule, network = Rule.parse("found-sync-robust"), Topology("ring", p=0.04).build()
    starts = np.random.default_rng(0).permuted(np.tile(np.arange(900) < 450, (100, 1)), axis=1)
    theirs = np.isin(reference.evolve(rule, network, starts, 1800)[:, -1].mean(axis=1), (0, 1)).mean()
    ours = llna.success_rate(rule, network, starts=3000).rate
    assert theirs == pytest.approx(ours, abs=3 * math.sqrt(ours * (1 - ours) / 100))


@pytest.mark.slow
@pytest.mark.parametrize("p", [0.01, 0.015, 0.02, 0.04, 0.1, 0.3, 1])
def test_the_synchroniser_with_chance_holds_from_near_rings_on(p):
    assert llna.success_rate("found-sync-chance", Topology("ring", p=p), networks=100, seed=3).rate >= 0.99


@pytest.mark.slow
@pytest.mark.parametrize(("p", "least_lead"), [(0.04, 0.6), (0.1, 0.6), (0.2, 0.03)])
def test_the_classifier_with_chance_beats_watts_on_small_worlds(p, least_lead):
    ours, watts = (
        llna.success_rate(rule, Topology("ring", p=p), task="majority", density="coin", networks=100, seed=3).rate
        for rule in ("found-majority-chance", "watts-majority")
    )
    assert ours - watts >= least_lead


@pytest.mark.slow
@pytest.mark.parametrize(("task", "p", "density"), [("sync", 0.002, 0.5), ("majority", 0.1, 0.49)])
def test_the_plain_simulator_agrees_on_the_rules_with_chance(task, p, density):
    rule, network = Rule.parse(f"found-{task}-chance"), Topology("ring", p=p).build()
    starts = np.random.default_rng(0).permuted(np.tile(np.arange(900) < round(900 * density), (200, 1)), axis=1)
    ends = reference.evolve(rule, network, starts, 300)[:, -1].mean(axis=1)
    theirs = np.isin(ends, (0, 1) if task == "sync" else 0).mean()
    ours = llna.success_rate(rule, network, task=task, density=density, starts=4000, steps=300).rate
    assert theirs == pytest.approx(ours, abs=3 * math.sqrt(ours * (1 - ours) / 200))


def test_a_majority_is_not_bred_by_always_filling_the_network():
    filling, near_rings = Rule(9, 510, 511), [Topology("ring", n=201, p=p) for p in (0.04, 1)]
    found = llna.search(
        9, near_rings, task="majority", pool="evolve", generations=1, founders=[filling, "found-majority"], finalists=1
    )
    assert found.wrong_rates[0] < 0.25  # filling is wrong from every other start
