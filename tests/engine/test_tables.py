"""Rules of chance, mixtures and the uniform cut in the kernels."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import llna
from llna import ChanceRule, Conditions, Mixture, Network, Rule, Topology, engine
from llna.engine import Tables, reference
from llna.randomness import Purpose, derive
from llna.studies.core.ensemble import Ensemble
from tests.strategies import any_rules, node_rules

GOLDEN = np.uint64(0x9E3779B97F4A7C15)
SOFT = ChanceRule((1, 0.91, 0.79, 0.65, 0.5, 0.35, 0.21, 0.09, 0), (0.97, 0.8, 0.7, 0.6, 0.45, 0.3, 0.2, 0.01, 0))


def stream_words(state, numbers):
    """SplitMix64's words of these numbers, counted from 0."""
    with np.errstate(over="ignore"):
        word = np.uint64(state) + (np.asarray(numbers, np.uint64) + np.uint64(1)) * GOLDEN
        word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)


def draws_of(seed, numbers, steps, n):
    """The draws [run, step, node] as docs/engine.md defines them, each in the middle of its 1/65,536."""
    draws = np.empty((len(numbers), steps, n))
    for run, number in enumerate(numbers):
        block = stream_words(derive(seed, Purpose.CHANCE, 0), number // 32)
        for step in range(steps):
            words = stream_words(stream_words(block, 2**62 + step), np.arange(8 * n)).reshape(n, 8)
            fair = (words >> np.uint64(2 * (number % 32)) & np.uint64(3)).astype(int) @ 4 ** np.arange(8)
            draws[run, step] = (65535.5 - fair) / 65536
    return draws


def rounded(rule):
    if isinstance(rule, Rule):
        return rule
    born, survive = (
        [chance if chance in (0, 1) else min(max(round(chance * 65536), 1), 65535) / 65536 for chance in row]
        for row in (rule.born, rule.survive)
    )
    return ChanceRule(born, survive, ties=rule.ties, cut=rule.cut)


def plain_run(rule, network, states, steps, seed, numbers):
    rules = rule.rules_on(network, seed=seed) if isinstance(rule, Mixture) else [rule] * network.n_nodes
    by_rule = {each: rounded(each) for each in rule.parts}
    draws = draws_of(seed, numbers, steps, network.n_nodes)
    return reference.evolve([by_rule[each] for each in rules], network, states, steps, draws=draws)


def network_with_hubs(seed, directed):
    """Isolated nodes, low degrees, and several hubs of one degree."""
    rng, n = np.random.default_rng(seed), 60
    edges = [(source, hub) for hub in range(11) for source in rng.choice(np.arange(11, 55), 17 + hub // 9 * 15, False)]
    edges += rng.integers(11, 55, (90, 2)).tolist()
    return Network.from_edges(n, [edge for edge in edges if edge[0] != edge[1]], directed=directed)


@settings(max_examples=40)
@given(any_rules(), st.integers(0, 99), st.booleans(), st.integers(0, 70))
def test_trajectories_equal_the_reference_bit_for_bit(rule, seed, directed, first):
    network = network_with_hubs(seed, directed)
    states = np.random.default_rng(seed).random((3, network.n_nodes)) < 0.5
    found = llna.evolve(rule, network, states, 6, seed=seed, start_number=first)
    assert (found == plain_run(rule, network, states, 6, seed, range(first, first + 3))).all()


@settings(max_examples=25)
@given(any_rules(), st.integers(0, 99), st.sampled_from([1, 5, 32, 70, 200]), st.booleans())
def test_counts_equal_the_reference_and_a_twin_shares_its_draws(rule, seed, starts, on_threads):
    network, numbers = (
        network_with_hubs(seed, directed=False),
        np.arange(7, 7 + (min(starts, 32) if on_threads else starts)),
    )
    ensemble = Ensemble(network, seed)
    twins = ensemble.starts(0, numbers, 30, twins=True)
    if on_threads:
        found = engine.threaded_counts(ensemble.tables(rule), network, twins, 5, 3, lambda _: None)
    else:
        found = engine.lane_counts(ensemble.tables(rule), network, twins, 5)[0]
    runs = plain_run(rule, network, twins.unpack(), 5, seed, np.repeat(numbers, 2))
    assert (found[:, 0::2] == runs[0::2].sum(axis=2).T).all()
    assert (found[:, 1::2] == (runs[0::2] != runs[1::2]).sum(axis=2).T).all()


@pytest.mark.parametrize("starts", [2, 4, 40, 100])
def test_rules_that_share_a_word_run_as_each_does_alone(starts):
    rng, network = np.random.default_rng(starts), network_with_hubs(0, directed=True)
    rules = [ChanceRule(*rng.random((2, 6)), ties="coin") for _ in range(19)]
    ensemble = Ensemble(network, 3, Conditions(noise=0.01, synchrony=0.9))
    begun = ensemble.starts(0, range(20, 20 + starts), 30, twins=False)
    together = engine.lane_counts(Tables.side_by_side(rules), network, begun, 8)[..., 0::2]
    for rule, counts in zip(rules, together, strict=True):
        alone = llna.evolve(rule, network, begun.unpack(), 8, conditions=ensemble.conditions, seed=3, start_number=20)
        assert (counts == alone[0::2].sum(axis=2).T).all()


@settings(max_examples=15)
@given(node_rules(ties=("own", "other", "coin")).filter(lambda rule: isinstance(rule, Rule)))
def test_chances_of_0_and_1_give_the_bits_of_the_plain_rule(rule):
    same = ChanceRule(*rule.chances, ties=rule.ties, cut=rule.cut)
    arguments = {"networks": 2, "starts": 3, "steps": 9, "conditions": Conditions(noise=0.05)}
    plain, other = (llna.simulate(each, Topology("scale-free", n=80), **arguments) for each in (rule, same))
    assert (plain.state == other.state).all()
    assert (plain.defect == other.defect).all()


@pytest.mark.parametrize(
    "rule",
    [SOFT, ChanceRule((0.1, 0.6), (0.3, 1), ties="coin"), Mixture({SOFT: 0.5, "watts-majority": 0.3, "life": 0.2})],
)
def test_each_nodes_frequency_of_life_matches_its_table(rule):
    network, runs = network_with_hubs(1, directed=False), 4000
    state = np.random.default_rng(1).random(network.n_nodes) < 0.5
    frequencies = llna.evolve(rule, network, np.tile(state, (runs, 1)), 1)[:, 1].mean(axis=0)
    rules = rule.rules_on(network) if isinstance(rule, Mixture) else [rule] * network.n_nodes
    for node, own in enumerate(rules):
        around = network.neighbours[network.offsets[node] : network.offsets[node + 1]]
        chance = float(own.table(len(around))[int(state[node]), state[around].sum()])
        assert abs(frequencies[node] - chance) <= 4.5 * np.sqrt(chance * (1 - chance) / runs)


def test_draws_are_independent_between_nodes_steps_and_starts():
    fair = llna.evolve(ChanceRule([0.5], [0.5]), Topology("ring", n=200), np.zeros((64, 200)), 100)[:, 1:] * 2.0 - 1
    for axis in range(3):
        for distance in (1, 2, 8, 32):
            products = fair.take(range(distance, 64), axis) * fair.take(range(64 - distance), axis)
            assert abs(products.mean()) < 4.5 / np.sqrt(products.size)


def test_a_run_can_go_on_from_any_step():
    rule, on = Mixture({SOFT: 0.5, "life": 0.5}), Topology("random", n=50)
    whole = llna.evolve(rule, on, {1, 2, 3}, 20, seed=4)
    assert (llna.evolve(rule, on, whole[8], 12, seed=4, first_step=8) == whole[8:]).all()


_DIGEST = """
import hashlib, llna
soft = llna.ChanceRule((1, .9, .5, .2, 0), (1, .7, .5, .1, 0))
rule, on = llna.Mixture({soft: .7, "paper-sync": .3}), llna.Topology("scale-free", n=300)
arrays = llna.simulate(rule, on, networks=5, starts=40, steps=20).defect, llna.success_rate(rule, on, networks=3).times
print(hashlib.sha256(b"".join(each.tobytes() for each in arrays)).hexdigest())
"""


@pytest.mark.slow
def test_a_seed_fixes_the_result_on_any_thread_count_and_vector_width():
    digests = set()
    for bits, threads in (("128", "1"), ("256", "3"), ("512", "2")):
        environment = os.environ | {"LLNA_VECTOR_BITS": bits, "LLNA_THREADS": threads}
        digests.add(
            subprocess.run([sys.executable, "-c", _DIGEST], env=environment, capture_output=True, check=True).stdout
        )
    assert len(digests) == 1
