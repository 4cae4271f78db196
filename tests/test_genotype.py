import itertools
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import llna
from llna import InputError, Rule, Topology, genotype
from tests.strategies import rules

HIGHLIFE = Rule(9, 72, 12)
small_degrees = st.integers(0, 12)
fractions = st.floats(0, 1)


def chance(k, q, p):
    return math.comb(k, q) * p**q * (1 - p) ** (k - q)


def sixfold_sum(rule, k, delta, rho):
    phi, total = rule.table(k), 0.0
    for s, q, c, d in itertools.product((0, 1), range(k + 1), (0, 1), range(k + 1)):
        weight = chance(1, s, rho) * chance(k, q, rho) * chance(1, c, delta) * chance(k, d, delta)
        for tau in range(max(0, d + q - k), min(d, q) + 1):
            killers = math.comb(q, tau) * math.comb(k - q, d - tau) / math.comb(k, d)
            total += weight * killers * (phi[s, q] != phi[s ^ c, q - 2 * tau + d])
    return total


@pytest.mark.parametrize(
    ("k", "weight", "sensitivity"), [(4, 0.25, 2.5), (8, 0.328125, 4.15625), (12, 0.367919921875, 4.103515625)]
)
def test_highlife_by_degree(k, weight, sensitivity):
    assert (llna.hamming_weight(HIGHLIFE, k), llna.boolean_sensitivity(HIGHLIFE, k)) == (weight, sensitivity)


def test_highlife_curves_and_network():
    assert llna.mean_field(HIGHLIFE, 12, 0.25) == pytest.approx(0.3616105914, abs=1e-10)
    assert llna.derrida(HIGHLIFE, 12, 0.4, rho=0.25) == pytest.approx(0.5043710443, abs=1e-10)
    degrees = np.concatenate([Topology("random").build(seed).degrees for seed in range(30)])
    assert 0.30 <= llna.hamming_weight(HIGHLIFE, degrees) <= 0.31
    spread = np.std([llna.boolean_sensitivity(HIGHLIFE, one) for one in degrees.reshape(30, -1)], ddof=1)
    assert llna.boolean_sensitivity(HIGHLIFE, degrees) == pytest.approx(3.82, abs=0.005 + 3 * spread)


def test_the_authors_genotypes(reference_dir):
    for row in pd.read_csv(reference_dir / "reference/r5_genotype_k8.csv").itertuples():
        rule = Rule(5, row.beta, row.sigma)
        assert llna.hamming_weight(rule, 8) == pytest.approx(row.hamming_weight, abs=1e-9)
        assert llna.boolean_sensitivity(rule, 8) == pytest.approx(row.boolean_sensitivity, abs=1e-9)


@given(rules(), small_degrees, fractions, fractions)
def test_derrida_equals_the_papers_sixfold_sum(rule, k, delta, rho):
    assert llna.derrida(rule, k, delta, rho) == pytest.approx(sixfold_sum(rule, k, delta, rho), abs=1e-12)


@given(rules(), st.integers(0, 6))
def test_weight_and_sensitivity_equal_a_count_over_all_inputs(rule, k):
    def output(bits):
        return rule.table(k)[bits & 1, (bits >> 1).bit_count()]

    inputs = range(2 ** (k + 1))
    flips = [np.mean([output(bits) != output(bits ^ 1 << i) for bits in inputs]) for i in range(k + 1)]
    assert llna.hamming_weight(rule, k) == pytest.approx(np.mean([output(bits) for bits in inputs]))
    assert llna.sensitivity_parts(rule, k) == pytest.approx((flips[0], sum(flips[1:])))


@given(rules(), st.lists(st.integers(0, 300), min_size=1, max_size=4))
def test_the_curves_contain_weight_and_sensitivity(rule, degrees):
    sensitivity = llna.boolean_sensitivity(rule, degrees)
    assert llna.mean_field(rule, degrees, 0.5) == pytest.approx(llna.hamming_weight(rule, degrees), abs=1e-12)
    assert llna.derrida(rule, degrees, 1e-10) / 1e-10 == pytest.approx(sensitivity, rel=1e-6, abs=1e-6)
    assert 2 ** llna.derrida_coefficient(rule, degrees) == pytest.approx(sensitivity, abs=1e-9)


@given(rules(), small_degrees)
def test_symmetries_of_the_papers_table(rule, k):
    weight, sensitivity = llna.hamming_weight(rule, k + 1), llna.boolean_sensitivity(rule, k + 1)
    for image, expected in ((rule.swapped(), weight), (rule.mirrored(), weight), (rule.complemented(), 1 - weight)):
        assert llna.hamming_weight(image, k + 1) == expected
        assert llna.boolean_sensitivity(image, k + 1) == sensitivity


def test_a_hub_of_five_thousand():
    rule, k, delta, rho = Rule(9, 0b010101010, 0b000110011), 5000, 0.02, 0.44
    table, live = rule.table(k), np.arange(k + 1)
    by_count = binom.pmf(live, k, rho)
    assert llna.mean_field(rule, k, rho) == pytest.approx(by_count @ ((1 - rho) * table[0] + rho * table[1]), abs=1e-12)
    expected = 0.0
    for q in np.flatnonzero(by_count > 1e-14):
        after = np.convolve(binom.pmf(live[: q + 1], q, 1 - delta), binom.pmf(live[:200], k - q, delta))
        for s, c in itertools.product((0, 1), repeat=2):
            differs = table[s ^ c, : len(after)] != table[s, q]
            expected += by_count[q] * chance(1, s, rho) * chance(1, c, delta) * (after @ differs)
    assert llna.derrida(rule, k, delta, rho) == pytest.approx(expected, abs=1e-10)


@given(rules(), st.lists(small_degrees, min_size=1, max_size=3))
def test_fixed_points_are_every_crossing_of_the_diagonal(rule, degrees):
    points = llna.fixed_points(rule, degrees)
    for point in points:
        assert llna.mean_field(rule, degrees, point.rho) == pytest.approx(point.rho, abs=1e-10)
        low, high = max(point.rho - 1e-7, 0), min(point.rho + 1e-7, 1)
        rise = np.diff(llna.mean_field(rule, degrees, [low, high]))[0]
        assert point.slope == pytest.approx(rise / (high - low), abs=1e-4)
    grid = np.linspace(0.0005, 0.9995, 1000)
    excess = llna.mean_field(rule, degrees, grid) - grid
    for index in np.flatnonzero(excess[:-1] * excess[1:] < -1e-24):
        assert any(grid[index] <= point.rho <= grid[index + 1] for point in points)


def test_lifes_known_fixed_points():
    points = llna.fixed_points(Rule.parse("life"), 8)
    assert [(round(point.rho, 3), point.stable) for point in points] == [(0, True), (0.192, False), (0.370, True)]
    assert llna.fixed_points(Rule(3, 0, 7), 8) == ()


def test_arrays_broadcast():
    assert llna.derrida(HIGHLIFE, 8, [[0.1], [0.2]], [0.3, 0.4, 0.5])[1, 0] == llna.derrida(HIGHLIFE, 8, 0.2, 0.3)


@pytest.mark.parametrize(
    ("degrees", "rho", "field"),
    [
        (-1, 0.5, "degrees"),
        ([], 0.5, "degrees"),
        (2.5, 0.5, "degrees"),
        ([[1], [1, 2]], 0.5, "degrees"),
        (np.inf, 0.5, "degrees"),
        (8, 1.5, "rho"),
    ],
)
def test_bad_input(degrees, rho, field):
    with pytest.raises(InputError, match=field):
        llna.mean_field(HIGHLIFE, degrees, rho)


@pytest.mark.parametrize(
    ("rule", "k", "expected"),
    [(Rule(9, 0, 510), 100, [0, 1]), (Rule(9, 0, 510), 5000, [0, 1]), (Rule(3, 4, 6), 1000, [0, 0.5, 1]),
     (Rule(3, 4, 6), 2000, [0, 0.5, 1]), (Rule(3, 4, 6), 8, [0, 0.5, 1])],
)  # fmt: skip
def test_rounding_invents_no_fixed_points_where_the_curve_hugs_the_diagonal(rule, k, expected):
    assert [point.rho for point in llna.fixed_points(rule, k)] == expected


def test_degrees_come_in_any_collection_and_a_graph_is_not_taken_for_its_nodes():
    graph = nx.karate_club_graph()
    expected = llna.boolean_sensitivity(HIGHLIFE, llna.Network.from_networkx(graph))
    for degrees in (
        dict(graph.degree).values(),
        (k for _, k in graph.degree),
        nx.to_numpy_array(graph, weight=None).sum(1),
    ):
        assert llna.boolean_sensitivity(HIGHLIFE, degrees) == expected
    assert llna.boolean_sensitivity(HIGHLIFE, graph) == expected


@pytest.mark.parametrize("degrees", [[0, 1, 8], list(range(3, 30)), [8, 2000]], ids=["few", "many", "hub"])
def test_a_curve_on_a_grid_has_the_bits_of_its_single_points(degrees):
    grid = np.arange(201) / 200
    for rule in "highlife", "B0:0.3:0.9/S0.2:1:1":
        for curve in genotype.mean_field, genotype.derrida:
            assert curve(rule, degrees, grid).tolist() == [curve(rule, degrees, point) for point in grid]


@pytest.mark.parametrize(
    "rule", ["highlife", "4,5,9,coin", "R9B8S12-uniform", "B0:0.3:0.9/S0.2:1:1", "0.7*vote+0.3*seeds"]
)
def test_all_degrees_at_once_are_each_degree_by_itself(rule):
    degrees = [0, 1, 2, 7, 8, 70, 300]
    singly = [(genotype.hamming_weight(rule, k), *genotype.sensitivity_parts(rule, k)) for k in degrees]
    np.testing.assert_allclose(genotype.by_degree(rule, degrees).T, singly, rtol=1e-14)
