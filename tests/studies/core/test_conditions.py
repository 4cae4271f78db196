"""Conditions in every study: what they change, what they refuse, and how they are stored."""

import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import llna
from llna import Conditions, InputError, Network, Rule, Topology
from llna.conditions import Pins, read_pins, spell_pins
from llna.engine import reference
from llna.networks.centrality import pagerank
from llna.studies.core.ensemble import Ensemble
from tests.strategies import networks

LIFE, WATTS = Rule.parse("life"), Rule.parse("watts-contrarian")
ON = Topology("small-world", n=36)
PEOPLE = Network.from_edges(4, [(0, 1), (1, 2), (2, 3)], labels=["Ada", "Bo", "7", "Di"])
FEW = {"networks": 3, "starts": 5, "steps": 12}
NOISY = Conditions(noise=0.004, seeding="hubs")
ALL = Conditions(noise=0.05, synchrony=0.8, pinned={1: "alive"}, seeding="patch")
STUDIES = {
    "simulate": lambda **more: llna.simulate(WATTS, ON, **FEW, **more),
    "sweep": lambda **more: llna.sweep(LIFE, ON, values=[0.3, 0.6], **FEW, **more),
    "phase_diagram": lambda **more: llna.phase_diagram(LIFE, ON, ps=[0.1], densities=[0.3], **FEW, **more),
    "census": lambda **more: llna.census(2, ON, ties="coin", pooling="all", **FEW, **more),
    "influence": lambda **more: llna.influence(LIFE, ON, perturb="hold-alive", starts=2, steps=5, **more),
    "complexity": lambda **more: llna.complexity(WATTS, ON, transient=2, **FEW, **more),
    "curves": lambda **more: llna.curves(WATTS, ON, **more),
    "success_rate": lambda **more: llna.success_rate(WATTS, ON, networks=3, **more),
    "success_sweep": lambda **more: llna.success_sweep(WATTS, ON, over="p", values=[0.5], networks=3, **more),
    "race": lambda **more: llna.race([WATTS, Rule(2, 1, 1)], ON, networks=3, **more),
    "search": lambda **more: llna.search(4, ON, ties="coin", finalists=2, networks=3, **more),
}


def same(first, second):
    return all(np.array_equal(first.arrays()[name], array, equal_nan=True) for name, array in second.arrays().items())


@pytest.mark.parametrize("study", STUDIES)
def test_every_study_follows_conditions_and_keeps_them_in_its_exports(study, tmp_path):
    run, conditions = STUDIES[study], NOISY if study.startswith(("succ", "race", "search")) else ALL
    result = run(conditions=conditions)
    assert not same(result, usual := run())
    assert same(usual, run(conditions=Conditions()))
    assert "conditions" not in usual.request.to_python()
    (tmp_path / "result.json").write_text(llna.to_json(result))
    (read,) = llna.read_results(tmp_path / "result.json")
    assert read.request == result.request == pickle.loads(pickle.dumps(result.request))
    assert same(read, result)
    assert "noise" in llna.to_csv(result).partition("\r")[0].split(",")
    llna.set_threads(3)
    try:
        assert same(eval(result.request.to_python()), result)
    finally:
        llna.set_threads(None)


@pytest.mark.parametrize(("over", "values"), [("noise", [0, 0.1]), ("synchrony", [0.2, 1]), ("density", [0.2, 0.7])])
def test_each_point_of_a_sweep_is_a_simulation(over, values):
    swept = llna.sweep(LIFE, ON, over=over, values=values, conditions=ALL, **FEW)
    for value, quartiles in zip(values, swept.state_quartiles.T, strict=True):
        point = (
            {"density": value, "conditions": ALL}
            if over == "density"
            else {"conditions": replace(ALL, **{over: value})}
        )
        np.testing.assert_allclose(quartiles, llna.simulate(LIFE, ON, **point, **FEW).final_state)


def test_a_census_can_pool_all_steps():
    census = llna.census(3, ON, pooling="all", **FEW)
    states = llna.simulate(Rule(3, census.beta[20], census.sigma[20]), ON, **FEW).state
    np.testing.assert_allclose(census.state_quartiles[:, 20], np.quantile(states, [0.25, 0.5, 0.75]))


def test_a_race_takes_any_ties_and_gives_each_rule_its_own_runs():
    rules = [Rule(2, 1, 1), WATTS, Rule(2, 1, 1, ties="other")]
    times = [llna.success_rate(rule, ON, networks=2, starts=3, conditions=NOISY).times[0] for rule in rules]
    np.testing.assert_array_equal(llna.race(rules, ON, networks=2, starts=3, conditions=NOISY).times, times)


@pytest.mark.parametrize("perturb", ["flip", "hold-dead", "hold-alive"])
def test_influence_is_the_damage_of_each_nodes_own_twin(perturb):
    network, conditions = Topology("random", n=45).build(), Conditions(noise=0.02, pinned={3: True})
    found = llna.influence(LIFE, network, perturb=perturb, starts=2, steps=9, conditions=conditions)
    damage = np.zeros(45)
    for number, start in enumerate(Ensemble(network, 0).starts(0, range(2), 22, twins=False).unpack()):
        run = llna.evolve(LIFE, network, start, 9, conditions=conditions, start_number=number)
        for node in range(45):
            held = {} if perturb == "flip" else {node: perturb == "hold-alive"}
            twin_start, pins = start ^ (np.arange(45) == node) * (not held), {**conditions.pinned, **held}
            twin = llna.evolve(
                LIFE, network, twin_start, 9, conditions=replace(conditions, pinned=pins), start_number=number
            )
            damage[node] += (run ^ twin).mean() / 2
    np.testing.assert_allclose(found.damage, damage)


@given(networks(), st.sampled_from(["hubs", "periphery", "pagerank"]), st.floats(0, 1))
def test_seeding_takes_the_first_by_its_measure(network, seeding, density):
    ensemble = Ensemble(network, 0, Conditions(seeding=seeding))
    states = ensemble.starts(0, range(4), ensemble.live_count(density), twins=True).unpack()
    ranks = np.array(list(nx.pagerank(network.reversed().to_networkx(), tol=1e-13, max_iter=1000).values()))
    np.testing.assert_allclose(pagerank(network.offsets, network.neighbours), ranks, atol=1e-11)
    measure = {"hubs": network.out_degrees, "periphery": -network.out_degrees, "pagerank": ranks}[seeding]
    for start, twin in zip(states[0::2], states[1::2], strict=True):
        assert (start.sum(), (start ^ twin).sum()) == (round(density * network.n_nodes), 1)
        assert measure[start].min(initial=10**9) >= measure[~start].max(initial=-(10**9)) - 1e-10


@given(networks(), st.floats(0, 1))
def test_a_patch_is_whole_components_and_a_ball(network, density):
    ensemble, graph = Ensemble(network, 0, Conditions(seeding="patch")), network.to_networkx().to_undirected()
    for start in ensemble.starts(0, range(3), ensemble.live_count(density), twins=False).unpack():
        live = set(np.flatnonzero(start).tolist())
        assert len(live) == round(density * network.n_nodes)
        cut = [part for part in nx.connected_components(graph) if part & live and part - live]
        assert len(cut) <= 1
        for part in cut:
            distances = (nx.single_source_shortest_path_length(graph, root) for root in part & live)
            assert any(max(map(far.get, part & live)) <= min(map(far.get, part - live)) for far in distances)


@pytest.mark.parametrize("seeding", ["hubs", "periphery", "pagerank", "patch"])
def test_ties_in_seeding_fall_at_random(seeding):
    ensemble = Ensemble(Topology("ring", n=12, degree=2, p=0), 0, Conditions(seeding=seeding))
    shares = ensemble.starts(0, range(6000), 4, twins=False).unpack().mean(axis=0)
    np.testing.assert_allclose(shares, 1 / 3, atol=4 * np.sqrt(2 / 9 / 6000))


@pytest.mark.parametrize("n", [9, 10])
def test_fair_coin_starts_are_binomial_and_never_tied(n):
    counts = Ensemble(Topology("ring", n=n, degree=2), 0).coin_counts(range(4), np.arange(5000)).ravel()
    expected = stats.binom.pmf(range(n + 1), n, 0.5) * (2 * np.arange(n + 1) != n)
    observed, possible = np.bincount(counts, minlength=n + 1), expected > 0
    assert observed[possible].sum() == len(counts)
    assert stats.chisquare(observed[possible], len(counts) * expected[possible] / expected.sum()).pvalue > 1e-3


def test_majority_from_fair_coins_is_as_in_the_reference():
    network, rule = Topology("random", n=49).build(), Rule.parse("vote")
    ours = llna.success_rate(rule, network, task="majority", density="coin", starts=3000, steps=20).rate
    starts = np.random.default_rng(0).random((3000, 49)) < 0.5
    theirs = (
        (reference.evolve(rule, network, starts, 20)[:, -1] == (starts.sum(axis=1) > 24)[:, None]).all(axis=1).mean()
    )
    assert ours == pytest.approx(theirs, abs=4 * np.sqrt(2 * theirs * (1 - theirs) / 3000))


@pytest.mark.filterwarnings("ignore:Numbers are labels in this network")
@pytest.mark.parametrize(
    ("pins", "alive"), [({"Bo": 1}, [1]), ({7: 1}, [2]), ({0: 1, "Di": 1}, [0, 3]), ({"7": 1}, [2])]
)
def test_a_pin_is_a_label_or_else_a_number(pins, alive):
    states = llna.evolve(Rule(1, 0, 0), PEOPLE, [0, 0, 0, 0], 1, conditions=Conditions(pinned=pins))
    assert [np.flatnonzero(state).tolist() for state in states] == [alive, alive]


@given(
    st.dictionaries(
        st.text(min_size=1).filter(lambda name: name == name.strip() and not name.isdigit()) | st.integers(0, 99),
        st.booleans(),
    )
)
def test_pins_read_back_from_their_text(pins):
    assert read_pins(spell_pins(Pins(pins.items()))) == pins


@pytest.mark.parametrize(
    ("call", "field", "phrase"),
    [
        (lambda: Conditions(noise=1.5), "noise", "from 0 to 1"),
        (lambda: Conditions(synchrony="half"), "synchrony", "from 0 to 1"),
        (lambda: Conditions(seeding="rich"), "seeding", "hubs"),
        (lambda: Conditions(pinned=[1, 2]), "pinned", "map nodes"),
        (lambda: Conditions(pinned={1: 0.5}), "pinned", "dead or alive"),
        (lambda: read_pins("3=dead, 3"), "pinned", "both dead and alive"),
        (lambda: llna.simulate(LIFE, ON, conditions={"noise": 0.1}), "conditions", "must be a Conditions"),
        (lambda: llna.simulate(LIFE, ON, conditions=Conditions(pinned={36: 1})), "pinned", "from 0 to 35"),
        (lambda: llna.simulate(LIFE, ON, conditions=Conditions(pinned={-1: 1})), "pinned", "no such node"),
        (lambda: llna.simulate(LIFE, PEOPLE, conditions=Conditions(pinned={"Cy": 1})), "pinned", "such as 'Ada'"),
        (lambda: llna.simulate(LIFE, PEOPLE, conditions=Conditions(pinned={0: 1, "Ada": 0})), "pinned", "both"),
        (lambda: llna.success_rate(WATTS, ON, conditions=Conditions(synchrony=0.9)), "synchrony", "every step"),
        (lambda: llna.success_sweep(WATTS, ON, over="synchrony"), "over", "every step"),
        (lambda: llna.search(3, ON, task="majority", conditions=Conditions(pinned={0: 1})), "pinned", "none can be"),
        (lambda: llna.success_rate(WATTS, ON, density="coin"), "density", "majority"),
        (lambda: llna.race([WATTS], ON, task="majority", density="coin", conditions=NOISY), "seeding", "random"),
        (lambda: llna.influence(LIFE, ON, perturb="hold"), "perturb", "hold-dead"),
    ],
)
def test_what_means_nothing_is_refused(call, field, phrase):
    with pytest.raises(InputError, match=phrase) as caught:
        call()
    assert caught.value.field == field


def test_a_task_says_when_noise_leaves_no_chance():
    notes = [
        llna.success_rate(WATTS, ON, networks=1, conditions=Conditions(noise=each)).remarks() for each in (0.1, 1e-4)
    ]
    assert "about 3.6 nodes flip" in notes[0][0]
    assert notes[1] == []
