"""A rule's sentence is read back as a student would read it, and must give the rule's table."""

import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from llna import ChanceRule, InputError, Mixture, Rule
from tests.strategies import any_rules, node_rules

COMPARISONS = {
    "at least": Fraction.__ge__,
    "at most": Fraction.__le__,
    "more than": Fraction.__gt__,
    "less than": Fraction.__lt__,
    "exactly": Fraction.__eq__,
}
CHANCE = r"(?:about |almost )?([\d.e-]+)%"


def number(text):
    return Fraction({"half": "1/2", "none": "0"}.get(text, text))


def holds(condition, amount):
    if " but " in condition:
        return all(holds(part, amount) for part in condition.split(" but "))
    words, _, bound = condition.rpartition(" ")
    if words in COMPARISONS:
        return COMPARISONS[words](amount, number(bound))
    first, _, last = condition.partition(" to ")
    return number(first) <= amount <= number(last or first)


def chance_in(clause, amount):
    for part in clause.split(", and "):
        stated = re.search(CHANCE, part)
        conditions = re.search(r"if (.*?)(?: of them| of its neighbours)? (?:is|are)", part)
        if not conditions or any(holds(each, amount) for each in re.split(", or | or |, ", conditions[1])):
            return float(stated[1]) / 100 if stated else float("never" not in part)
    return 0.0


def check_clause(clause, amounts, row):
    if brief := re.search(rf"from {CHANCE} to {CHANCE}", clause):
        low, high = (float(brief[end]) / 100 for end in ((2, 1) if "falls" in clause else (1, 2)))
        assert (low, high) == pytest.approx((row.min(), row.max()), abs=1e-3)
        assert ("rises" in clause, "falls" in clause) == ((np.diff(row) >= 0).all(), (np.diff(row) <= 0).all())
        if peaks := re.search(r"highest with (.*?) of (?:them|its)", clause):
            conditions = re.split(", or | or |, ", peaks[1])
            assert [any(holds(each, amount) for each in conditions) for amount in amounts] == list(row == row.max())
    elif brief := re.search(r"at (\d+) of the (\d+) possible", clause):
        assert (row.sum(), len(row)) == (int(brief[1]), int(brief[2]))
    elif brief := re.search(r"in (\d+) separate", clause):
        assert np.count_nonzero(np.diff(row, prepend=0) > 0) == int(brief[1])
    else:
        assert [chance_in(clause, amount) for amount in amounts] == pytest.approx(row, abs=1e-3)


def clauses_of(sentence):
    both = re.search(r"dead node (.*?)(?:;|, and) a live one (.*)\.", sentence)
    return both.groups() if both else [re.search(r"dead or alive, (.*)\.", sentence)[1]] * 2


few_intervals = st.integers(1, 6).flatmap(
    lambda r: st.builds(
        ChanceRule,
        *[st.lists(st.sampled_from([0, 0, 0.25, 0.6, 1, 1]), min_size=r, max_size=r)] * 2,
        ties=st.sampled_from(["own", "other", "coin"]),
    )
)
rules = few_intervals | node_rules(("own", "other", "coin")) | st.floats(0, 1).map(Rule.threshold)


@settings(max_examples=300)
@given(rules, st.integers(1, 40))
def test_the_counts_are_those_of_the_table(rule, degree):
    for clause, row in zip(clauses_of(rule.in_words(degree)), rule.table(degree).astype(float), strict=True):
        check_clause(clause, list(map(Fraction, range(degree + 1))), row)


@settings(max_examples=200)
@given(rules)
def test_the_shares_are_those_of_the_table(rule):
    degree = 4 * rule.r  # which has counts on every boundary and inside every interval
    for clause, row in zip(clauses_of(rule.in_words()), rule.table(degree).astype(float), strict=True):
        check_clause(clause, [Fraction(live, degree) for live in range(degree + 1)], row)


@given(any_rules(), st.none() | st.integers(0, 2**31))
def test_any_rule_takes_at_most_two_sentences(rule, degree):
    words = rule.in_words(degree)
    assert words.count(". ") <= 1
    assert len(words) < 1000


@pytest.mark.parametrize(
    ("rule", "degree", "words"),
    [
        (
            "B2/S",
            8,
            "With 8 neighbours, a dead node comes alive if 2 of them are alive, and a live one never survives.",
        ),
        (
            "B0:0:0.6:1:0:0:0.3:0:0/S0:0:1:1:0:0:0:0:0",
            8,
            "With 8 neighbours, a dead node comes alive with a chance from 0% to 100% (highest with 3 of them alive), "
            "and a live one survives if 2 or 3 of them are alive.",
        ),
        (
            "BS1:0.8:0.5:0.2:0",
            None,
            "A node, dead or alive, is alive next with a chance that falls from 100% to 0% with more live neighbours.",
        ),
        ("life", 0, "A node without neighbours keeps its state."),
        ("1,1,1", None, "A node, dead or alive, is always alive next."),
        (
            "threshold:0.5",
            None,
            "A dead node comes alive if at least half of its neighbours are alive, and a live one always survives.",
        ),
    ],
)
def test_known_rules(rule, degree, words):
    assert Rule.parse(rule).in_words(degree) == words


def test_a_mixture_says_who_follows_what():
    always, never = (Rule(1, code, code) for code in (1, 0))
    assert Mixture({never: 0.1, always: 0.9}).in_words() == (
        "For 90% of the nodes, a node, dead or alive, is always alive next. "
        "For 10% of the nodes, a node, dead or alive, is never alive next."
    )
    assert "For 2 of the named nodes, a node, dead or alive, is never" in (
        Mixture.by_node({"Ada": never, "Bo": never}, rest=always).in_words()
    )


def test_a_degree_is_checked():
    with pytest.raises(InputError, match="degree"):
        Rule.parse("life").in_words(-1)
