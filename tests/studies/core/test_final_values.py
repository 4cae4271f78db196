import numpy as np
import pandas as pd
import pytest

import llna
from llna import InputError, Network, Rule, Topology
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.quartiles import as_counts, quartiles, quartiles_of_counts, quartiles_of_shares

MORLEY = Rule(9, 328, 52)
SMALL = {"networks": 3, "starts": 7, "steps": 25, "seed": 3}


def assert_finals_equal_simulate(result, point, rule, on, **arguments):
    expected = llna.simulate(rule, on, **SMALL | arguments)
    np.testing.assert_allclose(result.state_quartiles[:, *point], expected.final_state)
    np.testing.assert_allclose(result.defect_quartiles[:, *point], expected.final_defect)


def test_each_point_of_a_sweep_is_a_simulation():
    on = Topology("ring", n=80)
    by_density = llna.sweep(MORLEY, on, **SMALL)
    assert len(by_density.values) == 51
    for point in (0, 13, 30, 50):
        assert_finals_equal_simulate(by_density, [point], MORLEY, on, density=by_density.values[point])
    by_p = llna.sweep(MORLEY, on, over="p", values=[0.1, 0.6], density=0.3, **SMALL)
    assert_finals_equal_simulate(by_p, [1], MORLEY, Topology("ring", n=80, p=0.6), density=0.3)
    diagram = llna.phase_diagram(MORLEY, on, ps=[0, 0.3], densities=np.linspace(0, 1, 41), **SMALL)
    assert_finals_equal_simulate(diagram, [1, 20], MORLEY, Topology("ring", n=80, p=0.3), density=0.5)


def test_morleys_phase_transition():
    before, after = llna.sweep(MORLEY, Topology("small-world"), over="p", values=[0.2, 0.3], density=0.75).state
    assert max(before, after) > 0.1
    assert min(before, after) < 0.01


def test_a_sweep_over_p_needs_a_p():
    with pytest.raises(InputError, match="no p to vary"):
        llna.sweep(MORLEY, Topology("random"), over="p")


@pytest.mark.parametrize("starts", [3, 40, 300])
def test_each_rule_of_a_census_is_a_simulation(starts):
    on = Topology("random", n=60, degree=5)
    census = llna.census(5, on, **SMALL | {"starts": starts})
    for point in (1, 200, 333, 527):
        rule = Rule(5, census.beta[point], census.sigma[point])
        assert_finals_equal_simulate(census, [point], rule, on, starts=starts)
        assert census.hamming_weight[point] == llna.hamming_weight(rule, 5)
        assert census.boolean_sensitivity[point] == llna.boolean_sensitivity(rule, 5)


@pytest.mark.parametrize("kind", ["lattice", "small-world"])
def test_the_census_agrees_with_the_authors(reference_dir, kind):
    theirs = pd.read_csv(reference_dir / "reference/r5_phenotype.csv").query("topology == @kind")
    census = llna.census(5, Topology(kind))
    assert (census.beta.tolist(), census.sigma.tolist()) == (theirs.beta.tolist(), theirs.sigma.tolist())
    assert np.mean(np.abs(census.state - theirs.state_median) <= 0.03) >= 0.9


def test_influence_equals_flipping_each_node_by_hand():
    network = Topology("scale-free", n=70, degree=6).build()
    result = llna.influence(MORLEY, network, starts=3, steps=14, seed=2)
    expected = np.zeros(70)
    for start in Ensemble(network, 2).starts(0, range(3), 35, twins=False).unpack():
        base = llna.evolve(MORLEY, network, start, 14)
        for node in range(70):
            expected[node] += (llna.evolve(MORLEY, network, start ^ (np.arange(70) == node), 14) ^ base)[
                -10:
            ].mean() / 3
    np.testing.assert_allclose(result.damage, expected)
    ranks = pd.DataFrame(result.table())[["damage", "degree", "pagerank"]].corr("spearman")
    assert result.correlations == pytest.approx(ranks.damage[1:].tolist())


def test_pagerank_of_a_star_and_undefined_correlations_on_a_lattice():
    star = llna.influence(MORLEY, Network.from_edges(5, [(0, leaf) for leaf in range(1, 5)]), starts=1)
    assert star.pagerank[0] == pytest.approx((0.15 / 5 + 0.85) / 1.85)
    assert np.isnan(llna.influence(MORLEY, Topology("lattice", n=49), starts=2).correlations).all()


@pytest.mark.parametrize("size", [1, 2, 9, 10, 41, 200])
def test_tallied_quartiles_are_the_sorted_ones_bit_for_bit(size):
    counts = np.random.default_rng(size).integers(8, size=(2, 5, size)).astype(np.int32)
    np.testing.assert_array_equal(quartiles_of_counts(counts, 7), np.quantile(counts, [0.25, 0.5, 0.75], axis=-1))
    for shares in counts / 7, counts / 7.5:
        np.testing.assert_array_equal(quartiles_of_shares(shares, 7), quartiles(shares))


@pytest.mark.parametrize("n", [1, 7, 900, 199_809])
def test_shares_become_counts_only_if_those_give_them_back(n):
    counts = np.random.default_rng(n).integers(n + 1, size=(5, 37))
    np.testing.assert_array_equal(as_counts((counts / n).T, n), counts.T)
    for odd in np.nan, np.inf, -1 / n, 1 + 1 / n, 0.5 / n, np.nextafter(1, 0):
        shares = counts / n
        shares[3, 20] = odd
        assert as_counts(shares, n) is None
