import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from llna import Conditions, Network, Rule, Topology, engine
from llna.engine import Rules, Starts, reference, stepper, tally
from llna.networks.stack import Stack
from llna.rule import non_equivalent_codes
from llna.studies.core.ensemble import Ensemble
from tests.strategies import networks, rules

seeds = st.integers(0, 2**32)


def random_states(seed, runs, n):
    rng = np.random.default_rng(seed)
    return rng.random((runs, n)) < rng.random((runs, 1))


def some_rules(seed, r, count):
    return [Rule(r, *codes) for codes in np.random.default_rng(seed).integers(2**r, size=(count, 2))]


def expected_counts(rule, network, states, steps):
    history = reference.evolve(rule, network, states, steps)
    return history[0::2].sum(axis=2).T, (history[0::2] ^ history[1::2]).sum(axis=2).T


def assert_counts_equal_reference(chosen, network, states, steps, first):
    live, defects = engine.twin_counts(Rules.of(*chosen), network, Starts.pack(states), steps, first)
    for index, rule in enumerate(chosen):
        expected_live, expected_defects = expected_counts(rule, network, states, steps)
        np.testing.assert_array_equal(live[index], expected_live[first:])
        np.testing.assert_array_equal(defects[index], expected_defects[first:])


@given(rules(), networks(), st.integers(1, 8), seeds)
def test_trajectories_equal_the_reference(rule, network, runs, seed):
    states = random_states(seed, runs, network.n_nodes)
    expected = reference.evolve(rule, network, states, 6)
    np.testing.assert_array_equal(engine.trajectory(rule, network, states, 6), expected)


@given(rules(), networks(), st.sampled_from([1, 2, 5, 16, 17, 32, 33, 150]), st.integers(1, 9), st.data())
def test_counts_equal_the_reference_for_any_packing(rule, network, pairs, n_rules, data):
    seed, steps = data.draw(seeds), data.draw(st.integers(0, 40))
    states = random_states(seed, 2 * pairs, network.n_nodes)
    chosen = some_rules(seed, rule.r, n_rules if pairs < 100 else 2)
    assert_counts_equal_reference(chosen, network, states, steps, data.draw(st.integers(0, steps)))


@pytest.mark.parametrize("first", [0, 141])
def test_stopping_at_cycles_is_exact_for_every_rule_of_a_resolution(first):
    network = Topology("ring", n=14, degree=3, p=0.2).build()
    chosen = [Rule(5, *codes) for codes in zip(*non_equivalent_codes(5), strict=True)][::4]
    assert_counts_equal_reference(chosen, network, random_states(0, 34, 14), 150, first)


@given(rules(max_r=9), networks(), st.sampled_from([1, 3, 30, 70]), seeds)
def test_first_uniform_steps_equal_the_reference(rule, network, runs, seed):
    states, chosen = random_states(seed, runs, network.n_nodes), some_rules(seed, rule.r, 7)
    times, alive = engine.first_uniform(Rules.of(*chosen), network, Starts.pack(states), 30)
    for index, each in enumerate(chosen):
        live = reference.evolve(each, network, states, 30).sum(axis=2)
        uniform = live % network.n_nodes == 0
        expected = np.where(uniform.any(axis=1), uniform.argmax(axis=1), engine.NEVER)
        np.testing.assert_array_equal(times[index], expected)
        np.testing.assert_array_equal(alive[index], (expected >= 0) & (live[np.arange(runs), expected] > 0))


@given(rules(), networks(), st.sampled_from([1, 4, 5, 32]), st.integers(1, 5), seeds)
def test_threads_over_nodes_equal_the_reference(rule, network, pairs, threads, seed):
    states = random_states(seed, 2 * pairs, network.n_nodes)
    counts = engine.threaded_counts(rule, network, Starts.pack(states), 30, threads, lambda _: None)
    live, defects = expected_counts(rule, network, states, 30)
    np.testing.assert_array_equal(counts[:, 0::2], live)
    np.testing.assert_array_equal(counts[:, 1::2], defects)


@pytest.fixture(scope="class")
def tallying():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stepper, "_TALLIED_NODES", 0)
        patch.setattr(stepper, "_TRIAL", (True, True, True, False) * 8)  # so that no clock decides what is tested
        yield


def assert_tallies_equal_reference(rule, network, threads, seed):
    states = random_states(seed, 2, network.n_nodes)
    counts = engine.threaded_counts(rule, network, Starts.pack(states), 30, threads, lambda _: None)
    assert Stack.of(network) in tally._blocks
    np.testing.assert_array_equal(counts, np.hstack(expected_counts(rule, network, states, 30)))


@pytest.mark.usefixtures("tallying")
class TestTallying:
    @given(rules(), networks(), st.integers(1, 3), seeds)
    def test_it_equals_the_reference(self, rule, network, threads, seed):
        assert_tallies_equal_reference(rule, network, threads, seed)

    def test_it_equals_the_reference_over_many_blocks_and_stretches(self):
        assert_tallies_equal_reference(Rule.parse("morley"), Topology("scale-free", n=70_000, degree=6).build(), 3, 5)

    @pytest.mark.parametrize(("cost", "n_tallied"), [(0.5, 29), (2.0, 1)])
    def test_the_faster_way_is_kept_after_the_trial(self, monkeypatch, cost, n_tallied):
        tallied, spread_lanes, readings = [], tally.spread_lanes, itertools.count()
        monkeypatch.setattr(tally, "spread_lanes", lambda *arrays: tallied.append(spread_lanes(*arrays)))
        monkeypatch.setattr(stepper, "perf_counter", lambda: next(readings) + (cost - 1) * len(tallied))
        monkeypatch.setattr(stepper, "_TRIAL", (False, True))
        assert_tallies_equal_reference(Rule.parse("morley"), Topology("random", n=300).build(), 2, 5)
        assert len(tallied) == n_tallied

    def test_it_meets_chance_and_pins_as_gathering_does(self):
        conditions = Conditions(noise=0.01, synchrony=0.9, pinned={3: 1})
        ensemble, rule = Ensemble(Topology("random", n=300).build(), 0, conditions), Rule.parse("watts-contrarian")
        starts = ensemble.starts(0, [0], 150, twins=True)
        counts = engine.threaded_counts(rule, ensemble.on, starts, 30, 2, lambda _: None)
        np.testing.assert_array_equal(counts, engine.lane_counts(Rules.of(rule), ensemble.on, starts, 30)[0])


@pytest.mark.parametrize("n_rules", [1, 9])
def test_hubs_of_thousands(n_rules):
    spokes = [(hub, leaf) for hub, degree in enumerate((4096, 4095, 2500, 255)) for leaf in range(4, 4 + degree)]
    network, chosen = Network.from_edges(4200, spokes), some_rules(1, 31, n_rules)
    states = random_states(2, 40, 4200)
    states[0] = True
    assert_counts_equal_reference(chosen, network, states, 4, 0)
    expected = reference.evolve(chosen[0], network, states[:8], 4)
    np.testing.assert_array_equal(engine.trajectory(chosen[0], network, states[:8], 4), expected)


def test_starts_have_exact_counts_and_twins_one_flip():
    counts = np.arange(101)
    states = engine.draw_starts(100, counts, counts, 7, twins=True).unpack()
    assert states[0::2].sum(axis=1).tolist() == counts.tolist()
    assert ((states[0::2] ^ states[1::2]).sum(axis=1) == 1).all()
    np.testing.assert_array_equal(engine.draw_starts(100, [70], 70, 7, twins=False).unpack()[0], states[140])


def test_every_node_is_equally_likely_to_be_alive_and_to_be_flipped():
    states = engine.draw_starts(10, np.arange(20_000), 3, 0, twins=True).unpack()
    for observed, p in ((states[0::2], 0.3), (states[0::2] ^ states[1::2], 0.1)):
        np.testing.assert_allclose(observed.mean(axis=0), p, atol=4 * np.sqrt(p * (1 - p) / 20_000))
