"""What a rule does, in plain words.

A *stretch* is a range of counts, or of shares, of live neighbours over which a node's chance to be alive next is the
same. A sentence lists the stretches, unless there are too many to read.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from llna.rule.base import AnyRule, IntervalRule, by_segment, cut_of
from llna.rule.cuts import UNIFORM, Cut, lower_bounds
from llna.rule.mixture import Mixture

# What still reads as one sentence. Five stretches of counts cover every Life-like rule on 8 neighbours.
_MOST_COUNT_STRETCHES, _MOST_SHARE_STRETCHES, _MOST_CHANCES = 5, 3, 2
_MOST_PEAKS = 2
_LONGEST_SPELLED_OUT = 2  # "2 or 3", but "2 to 4"


class _Stretch(NamedTuple):
    """The counts, or the segments, from `first` to `last`, and the chance in them."""

    first: int
    last: int
    chance: float


def rule_in_words(rule: AnyRule, degree: int | None) -> str:
    """Return one or two sentences: in counts for this degree, or else in shares, for a node that has neighbours."""
    if degree == 0:
        return "A node without neighbours keeps its state."
    if isinstance(rule, Mixture) and len(rule.parts) > 1:
        return _of_mixture(rule, degree)
    return _sentence("", rule.parts[0], degree)


def listed(items: Sequence[str], last_joint: str = "and") -> str:
    """Return "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} {last_joint} {last}" if others else last


def _of_mixture(mixture: Mixture, degree: int | None) -> str:
    if mixture.shares:
        by_size = sorted(mixture.shares, key=lambda pair: -pair[1])
        groups = [(part, f"for {_percent(share)} of the nodes") for part, share in by_size]
    else:
        named = [part for _, part in mixture.named if part != mixture.rest]
        groups = [] if mixture.rest is None else [(mixture.rest, "for the nodes that are not named")]
        for part in dict.fromkeys(named):
            groups.append((part, f"for {named.count(part):,} of the named nodes"))
    sentences = [_sentence(whom, part, degree) for part, whom in groups[:2]]
    if len(groups) > 2:
        return f"The nodes follow {len(groups):,} different rules. {sentences[0]}"
    return " ".join(sentences)


def _sentence(whom: str, rule: IntervalRule, degree: int | None) -> str:
    born, survive = _stretches(rule, degree)
    if born == survive:
        does = f"a node, dead or alive, {_clause(born, 'is alive next', rule, degree, is_first=True)}"
    else:
        dead = _clause(born, "comes alive", rule, degree, is_first=True)
        live = _clause(survive, "survives", rule, degree, is_first=" if " not in dead)
        joint = ";" if "," in dead + live else ", and"
        does = f"a dead node {dead}{joint} a live one {live}"
    neighbours = "" if degree is None else f"with {degree:,} neighbour{'' if degree == 1 else 's'}"
    text = ", ".join(filter(None, [whom, neighbours, does]))
    return f"{text[0].upper()}{text[1:]}."


def _stretches(rule: IntervalRule, degree: int | None) -> list[list[_Stretch]]:
    """Return those of a dead node and those of a live one. They come from the segments, so any degree is cheap."""
    bounds = lower_bounds(cut_of(rule)).tolist()
    if degree is None:
        starts = list(range(len(bounds) + 1))
    else:
        starts = [(slope * degree + offset) // divisor for slope, offset, divisor in bounds] + [degree + 1]
    occupied = [segment for segment in range(len(bounds)) if starts[segment] < starts[segment + 1]]
    by_state = []
    for chances in by_segment(rule).mean(axis=0).tolist():
        runs = [(chance, list(segments)) for chance, segments in groupby(occupied, key=chances.__getitem__)]
        by_state.append([_Stretch(starts[run[0]], starts[run[-1] + 1] - 1, chance) for chance, run in runs])
    return by_state


def _clause(stretches: list[_Stretch], verb: str, rule: IntervalRule, degree: int | None, *, is_first: bool) -> str:
    """Return when a node does what the verb says. Only a sentence's first condition says in full what is counted."""
    if len(stretches) == 1:
        return _regardless(verb, stretches[0].chance)
    possible = [each for each in stretches if each.chance > 0]
    chances = sorted({each.chance for each in possible}, reverse=True)
    most_stretches = _MOST_SHARE_STRETCHES if degree is None else _MOST_COUNT_STRETCHES
    if len(chances) > _MOST_CHANCES or len(possible) > most_stretches:
        return _in_brief(stretches, verb, cut_of(rule), degree)
    conditions: list[str] = []
    for chance in chances:
        own = [each for each in possible if each.chance == chance]
        amount = _shares(own, cut_of(rule)) if degree is None else _counts(own, degree)
        are = "is" if amount in ("1", "at most 1", "at least 1") else "are"
        if is_first and not conditions:
            condition = f"if {amount} of {'its neighbours' if degree is None else 'them'} {are} alive"
        else:
            condition = f"if {amount} {are}"
        conditions.append(condition if chance == 1 else f"with a chance of {_percent(chance)} {condition}")
    return f"{verb} {', and '.join(conditions)}"


def _regardless(verb: str, chance: float) -> str:
    if 0 < chance < 1:
        return f"{verb} with a chance of {_percent(chance)}"
    adverb = "always" if chance else "never"
    return verb.replace("is ", f"is {adverb} ") if verb.startswith("is ") else f"{adverb} {verb}"


def _in_brief(stretches: list[_Stretch], verb: str, cut: Cut, degree: int | None) -> str:
    if {each.chance for each in stretches} != {0, 1}:
        return f"{verb} with a chance {_course(stretches, cut, degree)}"
    certain = [each for each in stretches if each.chance == 1]
    if degree is None:
        return f"{verb} in {len(certain)} separate ranges of the share of live neighbours"
    counts = sum(each.last - each.first + 1 for each in certain)
    return f"{verb} at {counts:,} of the {degree + 1:,} possible counts of live neighbours"


def _course(stretches: list[_Stretch], cut: Cut, degree: int | None) -> str:
    """Return how a chance with many values goes: up, down, or else where it is highest."""
    chances = [each.chance for each in stretches]
    low, high = _percent(min(chances)), _percent(max(chances))
    if chances == sorted(chances):
        return f"that rises from {low} to {high} with more live neighbours"
    if chances == sorted(chances, reverse=True):
        return f"that falls from {high} to {low} with more live neighbours"
    peaks = [each for each in stretches if each.chance == max(chances)]
    if len(peaks) > _MOST_PEAKS:
        return f"from {low} to {high} that depends on its neighbours"
    if degree is None:
        return f"from {low} to {high} (highest with {_shares(peaks, cut)} of its neighbours alive)"
    return f"from {low} to {high} (highest with {_counts(peaks, degree)} of them alive)"


def _counts(stretches: list[_Stretch], degree: int) -> str:
    items = []
    for first, last, _ in stretches:
        if last == degree and first < last:
            items.append(f"at least {first:,}")
        elif first == 0 and first < last and len(stretches) == 1:
            items.append(f"at most {last:,}")
        elif last - first < _LONGEST_SPELLED_OUT:
            items += [f"{count:,}" for count in range(first, last + 1)]
        else:
            items.append(f"{first:,} to {last:,}")
    return "none" if items == ["0"] else listed(items, "or")


def _shares(stretches: list[_Stretch], cut: Cut) -> str:
    items = []
    for first, last, _ in stretches:
        low, has_low = _lower_end(first, cut)
        high, next_has_high = _lower_end(last + 1, cut)
        ends = []
        if low > 0:
            ends.append(f"{'at least' if has_low else 'more than'} {_fraction(low)}")
        if high < 1:
            ends.append(f"{'less than' if next_has_high else 'at most'} {_fraction(high)}")
        items.append(f"exactly {_fraction(low)}" if low == high else " but ".join(ends))
    return ", or ".join(items)


def _lower_end(segment: int, cut: Cut) -> tuple[Fraction, bool]:
    """Return the share at which a segment begins, and whether that share belongs to it."""
    if cut.kind == UNIFORM or 2 * segment <= cut.r:
        return Fraction(segment, cut.r), True
    return Fraction(segment - cut.has_tie, cut.r), False


def _fraction(share: Fraction) -> str:
    return "half" if share == Fraction(1, 2) else str(share)


def _percent(chance: float) -> str:
    rounded = float(f"{100 * chance:.3g}")
    if math.isclose(rounded, 100 * chance, rel_tol=1e-12):
        return f"{rounded:g}%"
    return "almost 100%" if rounded == 100 else f"about {rounded:g}%"
