import inspect

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import llna
from llna import InputError, Rule, Topology
from llna.engine import reference
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.quartiles import quartiles
from tests.strategies import networks, rules

MORLEY = Rule(9, 328, 52)


@given(rules(), networks(), st.integers(0, 2**32))
def test_complementing_start_and_rule_complements_the_trajectory(rule, network, seed):
    start = np.random.default_rng(seed).random(network.n_nodes) < 0.4
    np.testing.assert_array_equal(
        llna.evolve(rule.equivalent(), network, ~start, 8), ~llna.evolve(rule, network, start, 8)
    )


def test_a_glider_glides():
    grid = np.zeros((10, 10), bool)
    grid[[0, 1, 2, 2, 2], [1, 2, 0, 1, 2]] = True
    states = llna.evolve(Rule.parse("life"), Topology("lattice", n=100).build(), grid.ravel(), 40)
    for period in range(11):
        np.testing.assert_array_equal(states[4 * period].reshape(10, 10), np.roll(grid, (period, period), (0, 1)))


def test_rule_150():
    start = np.random.default_rng(0).random(101) < 0.5
    states = llna.evolve(Rule(3, 2, 5), Topology("ring", n=101, degree=2, p=0).build(), start, 30)
    neighbourhood = 4 * np.roll(states, 1, axis=1) + 2 * states + np.roll(states, -1, axis=1)
    np.testing.assert_array_equal(states[1:], 150 >> neighbourhood[:-1] & 1)


@pytest.mark.parametrize("kind", ["lattice", "random", "scale-free"])
@pytest.mark.parametrize("rule", [MORLEY, Rule(5, 11, 19)])
def test_one_step_matches_the_mean_field(rule, kind):
    network = Topology(kind, n=40_000).build()
    after = llna.simulate(rule, network, density=0.3, starts=30, steps=1).state[:, 1]
    standard_error = after.std(ddof=1) / np.sqrt(len(after))
    assert after.mean() == pytest.approx(llna.mean_field(rule, network, 0.3), abs=4 * standard_error)


@pytest.mark.parametrize("starts", [1, 30, 300])
def test_samples_equal_the_reference_on_the_named_networks_and_starts(starts):
    topology = Topology("small-world", n=64)
    result = llna.simulate(MORLEY, topology, density=0.3, networks=2, starts=starts, steps=12, seed=5)
    assert (result.state[:, 0] == 19 / 64).all()
    assert (result.defect[:, 0] == 1 / 64).all()
    for index in range(2):
        states = Ensemble(topology, 5).starts(index, range(starts), 19, twins=True).unpack()
        history = reference.evolve(MORLEY, topology.build(5, index=index), states, 12)
        samples = slice(index * starts, (index + 1) * starts)
        np.testing.assert_array_equal(result.state[samples], history[0::2].mean(axis=2))
        np.testing.assert_array_equal(result.defect[samples], (history[0::2] ^ history[1::2]).mean(axis=2))
    np.testing.assert_allclose(result.final_state, np.quantile(result.state[:, -10:], [0.25, 0.5, 0.75]))


@pytest.mark.parametrize("starts", [2, 40])
def test_sharing_a_network_among_threads_changes_nothing(monkeypatch, starts):
    arguments = {"on": Topology("scale-free", n=3000), "networks": 2, "starts": starts, "steps": 20}
    expected = llna.simulate(MORLEY, **arguments)
    monkeypatch.setattr(inspect.getmodule(llna.simulate), "_SHARED_NETWORK_NODES", 1)
    monkeypatch.setenv("LLNA_THREADS", "3")
    np.testing.assert_array_equal(llna.simulate(MORLEY, **arguments).defect, expected.defect)


@given(st.lists(st.integers(0, 900), min_size=1, max_size=40))
def test_quartiles_are_numpys(values):
    np.testing.assert_allclose(quartiles(np.array(values)), np.quantile(values, [0.25, 0.5, 0.75]))


def test_morley_series_agree_with_the_authors(reference_dir):
    theirs = pd.read_csv(reference_dir / "reference/morley_state_series.csv")
    gaps = [
        llna.simulate(MORLEY, Topology("small-world", p=p), density=density).state_quartiles[1] - rows["median"]
        for (p, density), rows in theirs.groupby(["p", "density"])
    ]
    assert len(gaps) == 9
    assert np.abs(gaps).mean() < 0.01


def test_progress_rises_to_one():
    seen = []
    llna.simulate(MORLEY, Topology("random", n=40_000), networks=8, steps=2, progress=seen.append)
    assert seen == sorted(seen)
    assert {0.25, 1.0} <= set(seen)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"density": 1.5}, "density"), ({"starts": 0}, "starts"), ({"steps": -1}, "steps"), ({"steps": "x"}, "steps"),
     ({"seed": -1}, "seed"), ({"progress": "yes"}, "function"),
     ({"networks": 2.5}, "networks"), ({"starts": 10**6, "steps": 10**6}, "memory")],
)  # fmt: skip
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        llna.simulate(MORLEY, Topology("lattice"), **arguments)


@pytest.mark.parametrize("start", [[0, 1], [2] * 9, ["1"] * 9, np.zeros((3, 4))])
def test_bad_starts(start):
    with pytest.raises(InputError, match="start"):
        llna.evolve(MORLEY, Topology("lattice", n=9).build(), start, 1)
