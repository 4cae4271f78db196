"""An even r, with its three kinds of tie."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import llna
from llna import Conditions, InputError, Rule, Topology
from llna.figures.theme import rule_label


@st.composite
def even_rules(draw):
    r = draw(st.sampled_from([2, 4, 6, 10, 30]))
    codes = st.integers(0, 2**r - 1)
    return Rule(r, draw(codes), draw(codes), ties=draw(st.sampled_from(["own", "other", "coin"])))


def output(rule, own, live, degree, coin):
    interval = live * rule.r // degree if 2 * live < degree else rule.r - 1 - (degree - live) * rule.r // degree
    if 2 * live == degree:
        interval = rule.r // 2 - 1 + {"own": own, "other": 1 - own, "coin": coin}[rule.ties]
    return (rule.sigma if own else rule.beta) >> interval & 1


def test_what_a_node_does_at_one_half():
    at_the_tie = {ties: Rule(2, 2, 2, ties=ties).table(2)[:, 1].tolist() for ties in ("own", "other", "coin")}
    assert at_the_tie == {"own": [0, 1], "other": [1, 0], "coin": [0.5, 0.5]}
    assert Rule.parse("watts-majority") == Rule(2, 2, 2, ties="coin") == Rule.parse("watts-contrarian").complemented()


def test_an_odd_r_has_no_ties():
    assert {Rule(9, 8, 12, ties=ties) for ties in ("own", "other", "coin")} == {Rule(9, 8, 12)}
    assert repr(Rule.parse("9,8,12,coin")) == "Rule(r=9, beta=8, sigma=12)"
    with pytest.raises(InputError, match="own, other, coin"):
        Rule(9, 8, 12, ties="dice")


@given(even_rules())
def test_every_notation_reads_back(rule):
    assert Rule.parse(str(rule)) == Rule.parse(rule_label(rule).upper().replace("Φ", "φ")) == eval(repr(rule)) == rule


@given(even_rules(), st.integers(1, 6))
def test_the_genotype_counts_every_input(rule, degree):
    weights, changes = [], []
    for coin, *inputs in itertools.product((0, 1), repeat=degree + 2):
        variants = [inputs, *([bit ^ (at == flip) for at, bit in enumerate(inputs)] for flip in range(degree + 1))]
        first, *flipped = (output(rule, own, sum(around), degree, coin) for own, *around in variants)
        weights.append(first)
        changes.append(sum(each != first for each in flipped))
    assert llna.hamming_weight(rule, degree) == pytest.approx(np.mean(weights))
    assert llna.mean_field(rule, degree, 0.5) == pytest.approx(np.mean(weights))
    assert llna.boolean_sensitivity(rule, degree) == pytest.approx(np.mean(changes))
    assert 2 ** llna.derrida_coefficient(rule, degree) == pytest.approx(np.mean(changes))


@given(even_rules(), st.integers(1, 12))
def test_the_symmetries_keep_what_they_promise(rule, degree):
    np.testing.assert_array_equal(rule.equivalent().table(degree), 1 - rule.table(degree)[::-1, ::-1])
    np.testing.assert_array_equal(rule.swapped().table(degree), rule.table(degree)[::-1])
    np.testing.assert_array_equal(rule.mirrored().table(degree), rule.table(degree)[:, ::-1])
    np.testing.assert_array_equal(rule.complemented().table(degree), 1 - rule.table(degree))


@given(even_rules(), st.floats(0, 1), st.floats(0, 1), st.floats(0, 1))
def test_the_curves_follow_noise_and_synchrony(rule, noise, synchrony, x):
    degrees, conditions = [0, 2, 3, 8], Conditions(noise=noise, synchrony=synchrony)
    lagging = (1 - synchrony) * x + synchrony * llna.mean_field(rule, degrees, x)
    assert llna.mean_field(rule, degrees, x, conditions=conditions) == pytest.approx(noise + (1 - 2 * noise) * lagging)
    damage = (1 - synchrony) * x + synchrony * llna.derrida(rule, degrees, x)
    assert llna.derrida(rule, degrees, x, conditions=conditions) == pytest.approx(damage)
    for point in llna.fixed_points(rule, degrees, conditions=conditions):
        assert llna.mean_field(rule, degrees, point.rho, conditions=conditions) == pytest.approx(point.rho, abs=1e-6)


@pytest.mark.parametrize("ties", ["own", "other", "coin"])
def test_candidates_and_census_of_an_even_r(ties):
    grid, everyone = np.linspace(0.01, 0.49, 49), (Rule(4, *codes, ties=ties) for codes in np.ndindex(16, 16))
    expected = [
        each for each in everyone if each == each.equivalent() and (llna.mean_field(each, 8, grid) > 1 - grid).all()
    ]
    assert list(llna.candidates(4, 8, ties=ties)) == expected != []
    census = llna.census(2, Topology("lattice", n=25), ties=ties, networks=1, starts=2, steps=3)
    rules = [Rule(2, *codes, ties=ties) for codes in zip(census.beta, census.sigma, strict=True)]
    assert census.boolean_sensitivity.tolist() == [llna.boolean_sensitivity(rule, 8) for rule in rules]
