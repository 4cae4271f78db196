"""Rules of chance, mixtures, thresholds and the uniform cut as values: tables, notation, genotype and refusals."""

import itertools
import math
import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import llna
from llna import ChanceRule, InputError, Mixture, Network, Rule, Topology
from llna.rule.notation import as_python
from tests.strategies import any_rules, node_rules

ALL_TIES = ("own", "other", "coin")
labels = st.integers(-5, 99) | st.text(min_size=0, max_size=6) | st.sampled_from(["*", "a=b|c", "ties", "50%", " x"])


@given(
    any_rules(ALL_TIES)
    | st.builds(Mixture.by_node, st.dictionaries(labels.map(str), node_rules(), min_size=1), st.none() | node_rules())
)
def test_text_python_and_pickles_give_the_same_rule(rule):
    assert Rule.parse(str(rule)) == rule
    assert not set(str(rule)) & set(",; ")  # so that lists of rules can be split
    assert eval(as_python(rule), {"llna": llna}) == rule
    assert eval(repr(rule), {"Rule": Rule, "ChanceRule": ChanceRule, "Mixture": Mixture}) == rule
    assert pickle.loads(pickle.dumps(rule)) == rule


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("9,8,12,uniform", Rule(9, 8, 12, cut="uniform")),
        ("φ(9, 8, 12, cut=uniform)", Rule(9, 8, 12, cut="uniform")),
        ("2,1,1, ties=coin", Rule(2, 1, 1, ties="coin")),
        ("B0:.3:1/S0:80%:1", ChanceRule((0, 0.3, 1), (0, 0.8, 1))),
        ("b 0, 1/4 s 0.5, 1 coin", ChanceRule((0, 0.25), (0.5, 1), ties="coin")),
        ("BS0.5", ChanceRule([0.5], [0.5])),
        ("B0/S1", Rule(9, 1, 2)),
        ("threshold 0.18", Rule(11, 2044, 2047)),
        ("Threshold=1/3", Rule(3, 6, 7)),
        ("90% life + 10% B2/S", Mixture({"life": 0.9, "seeds": 0.1})),
        ("0.9*life 0.1*34 life", Mixture({"life": 0.9, "34-life": 0.1})),  # as a link leaves a plus
        ("1/4*threshold:25%+3/4*2x2", Mixture({Rule.threshold(0.25): 0.25, "2x2": 0.75})),
        ("Ada Byron = seeds | * = 2,1,1,coin", Mixture.by_node({"Ada Byron": "seeds"}, "watts-contrarian")),
    ],
)
def test_notations(text, rule):
    assert Rule.parse(text) == rule


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ChanceRule((0, 1.2), (0, 1)), "Each chance in born must be a number from 0 to 1, not 1.2"),
        (lambda: ChanceRule((0, 1), (0, math.nan)), "Each chance in survive"),
        (lambda: ChanceRule((0, 1), (0,)), "born has 2 chances and survive has 1"),
        (lambda: ChanceRule([0] * 32, [0] * 32), "1 to 31 chances"),
        (lambda: ChanceRule("01", "01"), "sequence"),
        (lambda: Rule(2, 1, 1, cut="even"), "cut must be one of"),
        (lambda: Rule(2, 1, 1, cut="uniform", ties="coin"), "no ties"),
        (lambda: Rule(3, 1, 1, cut="uniform").equivalent(), "does not treat dead and alive alike"),
        (lambda: Rule.threshold(1.5), "A threshold must be"),
        (lambda: Mixture({"life": 0.5, "seeds": 0.4}), "add up to 1, not 0.9"),
        (lambda: Mixture({"life": 90, "seeds": 10}), "Each share"),
        (lambda: Mixture(["life"]), "must map each rule to its share"),
        (lambda: Mixture.by_node({1: "0.5*life+0.5*seeds"}), "A node follows one rule"),
        (lambda: Mixture({"1=life|*=seeds": 1}), "cannot be mixed"),
        (lambda: Rule.parse("1=life|1=seeds"), "two different rules"),
        (lambda: Rule.parse("1=life|seeds"), "does not give a node its rule"),
        (lambda: Rule.parse("0.5*life+0.5*lief"), "'lief' is not a rule"),
        (lambda: llna.simulate(Mixture.by_node({"Bo": "life"}, "seeds"), "ring"), "Cannot find 'Bo'"),
        (lambda: llna.simulate(Mixture.by_node({0: "life"}), "ring"), "no rule for node 1"),
        (lambda: llna.hamming_weight(Mixture.by_node({0: "life"}, "seeds"), 8), "Give a network"),
        (lambda: llna.sweep("life", "ring", over="share"), "Only a mixture"),
        (lambda: llna.sweep("life", Topology("ring").build(), over="n"), "no number of nodes to vary"),
        (lambda: llna.sweep("life", "ring", over="degree", values=[2.5]), "whole number"),
        (lambda: llna.sweep("800=life|*=seeds", "ring", over="n"), "Cannot find 800"),
        (lambda: llna.search(9, "ring", chances=True), "Only the pool"),
        (lambda: llna.search(3, "ring", pool="evolve", founders=["BS1:.5:0"]), "evolution of chances"),
    ],
)
def test_refusals_name_their_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@given(st.text("0123456789.:%*+=|/-,bsrethold ", max_size=25))
def test_any_text_is_a_rule_or_a_clear_error(text):
    try:
        rule = Rule.parse(text)
    except InputError:
        return
    assert Rule.parse(str(rule)) == rule


@given(st.integers(1, 31), st.integers(1, 70), st.randoms())
def test_the_uniform_cut(r, degree, random):
    rule = Rule(r, random.getrandbits(r), random.getrandbits(r), cut="uniform")
    expected = [
        [code >> min(q * r // degree, r - 1) & 1 for q in range(degree + 1)] for code in (rule.beta, rule.sigma)
    ]
    assert rule.table(degree).tolist() == expected


def exact_up_to(rule, share, limit):
    for degree in range(1, limit + 1):
        born, survive = rule.table(degree)
        if not survive.all() or born.tolist() != [Fraction(q, degree) >= share for q in range(degree + 1)]:
            return degree - 1
    return limit


@given(st.fractions(0, 1, max_denominator=400))
def test_a_threshold_is_exact_to_degree_31_and_for_simple_fractions_always(share):
    is_simple = share.denominator <= 31 and share < 1
    assert exact_up_to(Rule.threshold(float(share)), share, 100) >= (100 if is_simple else 31)


def test_watts_threshold():
    assert Rule.threshold(0.18) == Rule(11, 2044, 2047)
    assert exact_up_to(Rule.threshold(0.18), Fraction(18, 100), 100) == 49


@pytest.mark.parametrize("wrap", [lambda rule: rule, lambda rule: Mixture({rule: 0.5, "life": 0.5})])
def test_a_network_on_which_a_threshold_is_not_exact_gets_a_warning(wrap, recwarn):
    def star(leaves):
        return Network.from_edges(leaves + 1, [(0, leaf) for leaf in range(1, leaves + 1)])

    rule = wrap(Rule.parse("threshold:0.18"))
    llna.evolve(rule, star(49), {1}, 1), llna.simulate(rule, star(51), steps=1)
    assert not recwarn
    for call in (lambda: llna.evolve(rule, star(50), {1}, 1), lambda: llna.simulate(rule, star(50), steps=1)):
        with pytest.warns(
            UserWarning, match="1 node has a degree.*At degree 50, a node needs 10 live neighbours, not 9"
        ):
            call()


@pytest.mark.parametrize(
    ("shares", "n", "counts"),
    [
        ((0.9, 0.1), 34, (31, 3)),
        ((1 / 3, 1 / 3, 1 / 3), 10, (4, 3, 3)),
        ((0.57, 0.43), 100, (57, 43)),
        ((1, 0), 9, (9, 0)),
    ],
)
def test_shares_are_rounded_by_largest_remainder(shares, n, counts):
    rules = [Rule(3, beta, 0) for beta in range(len(shares))]
    found = Counter(Mixture(dict(zip(rules, shares, strict=True))).rules_on(Topology("ring", n=n, degree=2)))
    assert tuple(found[rule] for rule in rules) == counts


def test_followers_are_drawn_evenly_for_each_network_and_stay_as_their_share_grows():
    def followers(share, **which):
        return np.array(
            Mixture({"life": 1 - share, "seeds": share}).rules_on(Topology("ring", n=20), **which)
        ) == Rule.parse("seeds")

    drawn = np.array([followers(0.25, index=index) for index in range(800)])
    assert np.abs(drawn.mean(axis=0) - 0.25).max() < 4.5 * np.sqrt(0.25 * 0.75 / 800)
    assert (followers(0.25, seed=1) != drawn[0]).any()
    assert (followers(0.5) >= drawn[0]).all()


def enumerated(rule, degree, rho, delta):
    """The mean field and the Derrida map of one node, over every state and every set of flips."""
    sides = [rule.table(degree).astype(float)]
    if rule.ties == "coin":  # a run and its twin see one side of it
        own, other = (ChanceRule(*rule.chances, ties=ties).table(degree) for ties in ("own", "other"))
        sides = [np.array([own[0], other[1]]), np.array([other[0], own[1]])]
    alive = differing = 0.0
    for table, (state, flips) in itertools.product(
        sides, itertools.product(itertools.product((0, 1), repeat=degree + 1), repeat=2)
    ):
        weight = math.prod(rho if bit else 1 - rho for bit in state) * math.prod(
            delta if bit else 1 - delta for bit in flips
        )
        twin = [bit ^ flip for bit, flip in zip(state, flips, strict=True)]
        chance = table[state[0], sum(state[1:])]
        alive += weight * chance / len(sides)
        differing += weight * abs(chance - table[twin[0], sum(twin[1:])]) / len(sides)
    return alive, differing


@settings(max_examples=30)
@given(any_rules(ALL_TIES), st.integers(0, 4))
def test_the_genotype_equals_an_enumeration(rule, degree):
    shares = rule.shares if isinstance(rule, Mixture) else [(rule, 1)]
    expected = sum(share * np.array(enumerated(part, degree, 0.3, 0.2)) for part, share in shares)
    assert (llna.mean_field(rule, degree, 0.3), llna.derrida(rule, degree, 0.2, 0.3)) == pytest.approx(tuple(expected))
    assert llna.hamming_weight(rule, degree) == pytest.approx(llna.mean_field(rule, degree, 0.5))
    assert llna.boolean_sensitivity(rule, degree) == pytest.approx(2 ** llna.derrida_coefficient(rule, degree))


def test_the_genotype_of_named_nodes_is_the_mean_over_the_nodes():
    network = Topology("scale-free", n=40, degree=4).build()
    rule = Mixture.by_node({0: "BS0:.4:1", 1: "seeds", 30: "seeds"}, rest="life")
    nodes = list(zip(rule.rules_on(network), network.degrees.tolist(), strict=True))
    for quantity in (llna.hamming_weight, llna.boolean_sensitivity, lambda *given: llna.derrida(*given, 0.1)):
        assert quantity(rule, network) == pytest.approx(np.mean([quantity(*node) for node in nodes]))
    curves = llna.curves(rule, network)
    assert curves.hamming_weight @ curves.nodes / 40 == pytest.approx(llna.hamming_weight(rule, network))
    assert all(curves.plot(what).data for what in ("mean-field", "derrida", "by-degree"))


@settings(max_examples=30)
@given(any_rules(ALL_TIES).filter(lambda rule: all(part.cut == "symmetric" for part in rule.parts)), st.integers(1, 8))
def test_the_symmetries(rule, degree):
    table = rule.table(degree).astype(float)
    assert rule.equivalent().table(degree) == pytest.approx(1 - table[::-1, ::-1])
    assert rule.swapped().table(degree) == pytest.approx(table[::-1])
    assert rule.mirrored().table(degree) == pytest.approx(table[:, ::-1])
    assert rule.complemented().table(degree) == pytest.approx(1 - table)


def test_the_diagram_fills_each_interval_as_high_as_its_chance():
    cells, fill = ChanceRule((0, 0.25, 1), (0, 0, 0)).plot().data[:2]
    assert np.divide(fill.y, cells.y).tolist() == pytest.approx([0, 0.25, 0])
    assert "with chance 0.25" in cells.hovertext[1]
    assert "25.0% of the nodes: Seeds" in [
        trace.hovertext for trace in Mixture({"life": 0.75, "seeds": 0.25}).plot().data
    ]


@pytest.mark.parametrize("node", ["ties", "TIES", "cut", "haircut", "threshold", "parties"])
@pytest.mark.parametrize("rule", ["life", "2,1,1,ties=coin", "9,8,12,cut=uniform", "threshold=0.2", "B0:0.5/S1:0"])
def test_a_node_may_be_named_like_a_setting(node, rule):
    mixture = Mixture.by_node({node: rule})
    assert Rule.parse(str(mixture)) == Rule.parse(f"{node}={rule}") == mixture
