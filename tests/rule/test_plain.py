from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from llna import InputError, Rule
from llna.rule import PRESETS, count_non_equivalent, intervals, non_equivalent_codes, self_equivalent_codes
from tests.strategies import rules


def interval_by_definition(r, density):
    for i in range(r):
        low, high = Fraction(i, r), Fraction(i + 1, r)
        above = density >= low if i <= r // 2 else density > low
        under = density <= high if i >= r // 2 else density < high
        if above and under:
            return i
    raise AssertionError("the intervals cover [0, 1]")


@pytest.mark.parametrize("r", [1, 3, 5, 9, 15, 31])
def test_intervals_follow_the_papers_open_and_closed_ends(r):
    for k in range(1, 40):
        assert intervals(r, k).tolist() == [interval_by_definition(r, Fraction(q, k)) for q in range(k + 1)]


@pytest.mark.parametrize(
    "text",
    ["9,8,12", " ( 9, 8 , 12 ) ", "9 8 12", "φ(9, 8, 12)", "R9B8S12", "r9 b8 s12", "B3/S23", "b3s32", "B 3 / S 2 3",
     "S23/B3", "23/3", "LIFE", "Game of Life"],
)  # fmt: skip
def test_notations(text):
    assert Rule.parse(text) == Rule(9, 8, 12)


def test_presets_parse_by_key_and_title():
    for key, preset in PRESETS.items():
        assert Rule.parse(key) == Rule.parse(preset.title) == preset.rule
    assert Rule.parse("morley") == Rule.parse("B368/S245") == Rule(9, 328, 52)
    assert Rule.parse("High Life") == Rule(9, 72, 12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0,0,0", "1 to 31"), ("9,512,0", "0 to 511"), ("9,0,-1", "σ"), ("33,0,0", "1 to 31"), ("", "not a rule"),
     ("B9/S23", "0 to 8"), ("9,8", "not a rule"), ("B3/S23/3", "not a rule"), ("٩,٨,١", "not a rule")],
)  # fmt: skip
def test_bad_rules_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Rule.parse(text)


@given(st.text() | st.text("RBSrbs0123456789/,;() -", max_size=300))
def test_any_text_is_a_rule_or_a_clear_error(text):
    try:
        rule = Rule.parse(text)
    except InputError:
        return
    assert Rule.parse(str(rule)) == rule


def test_equivalence_follows_the_papers_equation():
    assert Rule(5, 11, 19).equivalent() == Rule(5, 6, 5)
    assert Rule(5, 6, 19).equivalent() == Rule(5, 6, 19)


@given(rules())
def test_the_three_operations_compose_to_the_equivalent(rule):
    assert rule.swapped().mirrored().complemented() == rule.equivalent()
    assert rule.equivalent().equivalent() == rule


def test_rule_counts():
    assert len(non_equivalent_codes(5)[0]) == count_non_equivalent(5) == 528
    assert len(non_equivalent_codes(9)[0]) == count_non_equivalent(9) == 131_328
    own = [Rule(9, beta, sigma) for beta, sigma in zip(*self_equivalent_codes(9), strict=True)]
    assert len(set(own)) == 512
    assert all(rule.equivalent() == rule for rule in own)
