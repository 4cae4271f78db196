"""Noise, asynchrony, coins and pins in the engine: exact where that is possible, and else within sampling error."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import llna
from llna import Conditions, Network, Rule, Topology, engine
from llna.engine import Rules, reference
from llna.engine.draws import odds_of
from llna.studies.core.ensemble import Ensemble
from tests.strategies import networks, rules

STAY, TOGGLE = Rule(1, 0, 1), Rule(1, 1, 0)
SMALL = Topology("small-world", n=64)
CHANCY = Conditions(noise=0.03, synchrony=0.7, pinned={5: True, 9: False})


@given(st.floats(0, 1) | st.sampled_from([1e-6, 1e-12, 0.5, 1 - 1e-9]))
def test_no_chance_is_rounded(chance):
    digits, numerator, gap = odds_of(chance)
    coarse, rare = numerator / 2**digits, -np.expm1(-1 / gap) if gap else 0
    assert coarse + (1 - coarse) * rare == pytest.approx(chance, rel=1e-10, abs=1e-299)


@pytest.mark.parametrize("noise", [1e-6, 0.001, 0.01, 0.1, 1 / 3, 0.5, 0.9, 1])
def test_nodes_flip_as_often_as_the_noise_says_and_twins_with_them(noise):
    ring = Topology("ring", n=20_000 if noise < 1e-4 else 2000, degree=2, p=0)
    found = llna.simulate(STAY, ring, density=0, networks=40, starts=64, steps=1, conditions=Conditions(noise=noise))
    flips = np.rint(found.state[:, 1] * ring.n).astype(int)
    assert stats.binomtest(flips.sum(), flips.size * ring.n, noise).pvalue > 1e-4
    if 0.001 <= noise < 1:  # independent nodes give the binomial's variance
        assert flips.var() == pytest.approx(ring.n * noise * (1 - noise), rel=4 * np.sqrt(2.3 / flips.size))
    assert (found.defect == 1 / ring.n).all()


@pytest.mark.parametrize("conditions", [Conditions(noise=0.3), Conditions(synchrony=0.3), Conditions(noise=0.004)])
def test_draws_of_other_nodes_steps_starts_and_seeds_are_uncorrelated(conditions):
    ring, rule = Topology("ring", n=2000, degree=2, p=0).build(), STAY if conditions.noise else TOGGLE

    def changes(**which):
        return np.diff(llna.evolve(rule, ring, np.zeros(2000), 200, conditions=conditions, **which), axis=0)

    base = changes()
    others = [np.roll(base, shift, axis) for axis in (0, 1) for shift in (1, 2, 8, 32)]
    others += [changes(seed=1), *(changes(start_number=number) for number in (1, 16, 32))]
    assert max(abs(np.corrcoef(base.ravel(), other.ravel())[0, 1]) for other in others) < 4.5 / np.sqrt(base.size)


@given(rules(), networks(), st.sampled_from([0, 1]), st.sampled_from([0, 1]), st.data())
def test_pins_and_certain_chances_equal_the_reference(rule, network, noise, synchrony, data):
    pins = data.draw(st.dictionaries(st.integers(0, network.n_nodes - 1), st.booleans(), max_size=4))
    conditions = Conditions(noise=noise, synchrony=synchrony, pinned=pins)
    starts = Ensemble(network, 0, conditions).starts(0, range(20), network.n_nodes // 2, twins=True)
    expected = reference.evolve(rule, network, starts.unpack(), 20, conditions)
    np.testing.assert_array_equal(llna.evolve(rule, network, expected[0, 0], 20, conditions=conditions), expected[0])
    for copies in 1, 5:
        live, defects = engine.twin_counts(Rules.of(*[rule] * copies), network, starts, 20)
        np.testing.assert_array_equal(live[-1], expected[0::2].sum(axis=2).T)
        np.testing.assert_array_equal(defects[-1], (expected[0::2] ^ expected[1::2]).sum(axis=2).T)


@pytest.mark.parametrize("numbers", [[3], [30, 31, 32, 33], range(70), [0, 1, 2] * 15])
@pytest.mark.parametrize("n_rules", [1, 9])
def test_a_run_has_its_own_draws_however_it_is_packed(numbers, n_rules):
    network = Topology("scale-free", n=80, degree=8).build()  # with hubs
    chosen = [Rule(4, 6 + index, 13 - index, ties="coin") for index in range(n_rules)]
    ensemble = Ensemble(network, 7, CHANCY)
    starts = ensemble.starts(0, numbers, 40, twins=True)
    live, defects = engine.twin_counts(Rules.of(*chosen), network, starts, 12)
    for at in {0, len(numbers) // 2, len(numbers) - 1}:
        run, twin = (
            llna.evolve(chosen[-1], network, state, 12, conditions=CHANCY, seed=7, start_number=numbers[at])
            for state in starts.unpack()[2 * at : 2 * at + 2]
        )
        assert (live[-1, :, at].tolist(), defects[-1, :, at].tolist()) == (
            run.sum(axis=1).tolist(),
            (run ^ twin).sum(axis=1).tolist(),
        )
    if len(numbers) <= 32:
        threaded = engine.threaded_counts(chosen[-1], network, starts, 12, 3, lambda _: None)
        np.testing.assert_array_equal(threaded[:, 0::2], live[-1])


def test_a_task_sees_the_run_that_evolve_gives():
    network, conditions = Topology("random", n=30).build(), Conditions(noise=0.002, synchrony=0.5)
    rule = Rule.parse("watts-majority")
    found = llna.success_rate(rule, network, task="majority", density=0.4, starts=70, conditions=conditions)
    for number, state in enumerate(Ensemble(network, 0).starts(0, range(70), 12, twins=False).unpack()):
        agrees = llna.evolve(rule, network, state, 60, conditions=conditions, start_number=number).sum(axis=1) % 30 == 0
        assert found.times[0, 0, number] == (agrees.argmax() if agrees.any() else -1)


def test_a_run_can_go_on_from_a_later_step():
    network, rule = SMALL.build(), Rule.parse("watts-contrarian")
    whole = llna.evolve(rule, network, np.arange(64) % 3 == 0, 20, conditions=CHANCY, seed=3)
    np.testing.assert_array_equal(
        llna.evolve(rule, network, whole[7], 13, conditions=CHANCY, seed=3, first_step=7), whole[7:]
    )


def test_a_state_that_repeats_under_chance_ends_no_run():
    lone = Network.from_edges(2, [(0, 1)])
    found = llna.simulate(STAY, lone, density=0, starts=1, steps=3000, conditions=Conditions(noise=0.01))
    assert np.diff(found.state[0, 2000:]).any()


@pytest.mark.parametrize("rule", [Rule.parse("morley"), Rule(6, 12, 22, ties="coin"), Rule(4, 6, 9, ties="other")])
def test_one_step_meets_the_mean_field_and_the_derrida_curve(rule):
    network, conditions = Topology("random", n=200_000).build(), Conditions(noise=0.05, synchrony=0.6)
    random = np.random.default_rng(0)
    start = random.random(network.n_nodes) < 0.3
    run, twin = (
        llna.evolve(rule, network, state, 1, conditions=conditions)[1]
        for state in (start, start ^ (random.random(network.n_nodes) < 0.2))
    )
    error = 4 * 0.5 * np.sqrt(2 / network.n_nodes)  # neighbours overlap, which at most doubles the variance here
    assert run.mean() == pytest.approx(llna.mean_field(rule, network, 0.3, conditions=conditions), abs=error)
    assert (run ^ twin).mean() == pytest.approx(llna.derrida(rule, network, 0.2, 0.3, conditions=conditions), abs=error)


@pytest.mark.parametrize("rule", [Rule.parse("life"), Rule.parse("watts-contrarian"), Rule.parse("watts-majority")])
def test_many_steps_are_distributed_as_in_the_reference(rule):
    network = SMALL.build()
    ours = llna.simulate(rule, network, starts=1500, steps=15, conditions=CHANCY).state
    starts = np.random.default_rng(1).permuted(np.tile(np.arange(64) < 32, (1500, 1)), axis=1)
    theirs = reference.evolve(rule, network, starts, 15, CHANCY, np.random.default_rng(2)).mean(axis=2)
    assert min(stats.ks_2samp(ours[:, step], theirs[:, step]).pvalue for step in (1, 5, 15)) > 1e-3
