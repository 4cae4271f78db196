"""Mixtures: a rule for each node, by shares or by name."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeGuard
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, Seed, fraction, shown, valid_seed, whole
from llna.networks.conversion import On, as_on
from llna.networks.node_names import as_mention, as_text, find_nodes
from llna.randomness import Purpose, derive_each
from llna.rule.base import AnyRule, IntervalRule
from llna.rule.followers import Followers, by_largest_remainder

if TYPE_CHECKING:
    from llna.rule.notation import RuleLike

MAX_PARTS = 1000
REST = "*"  # in the notation

_SUM_ROUNDING = 1e-9
_DECIMALS = 15  # so that what 0.9 leaves is 0.1


@dataclass(frozen=True, init=False, repr=False)
class Mixture(AnyRule):
    """Several rules on one network, each followed by a share of the nodes. They may differ in r, and have chances.

    A rule gets round(share × n) nodes, by largest remainder. Which nodes is drawn once for each network.

    >>> str(Mixture({"life": 0.9, "seeds": 0.1}))
    '0.9*R9B8S12+0.1*R9B4S0'
    """

    shares: tuple[tuple[IntervalRule, float], ...]
    named: tuple[tuple[int | str, IntervalRule], ...]
    rest: IntervalRule | None

    def __init__(self, shares: Mapping[Any, float]) -> None:
        self._fill(_valid_shares(_pairs(shares, 'each rule to its share, as {"life": 0.9, "seeds": 0.1}')), (), None)

    @classmethod
    def by_node(cls, rules: Mapping[Any, RuleLike], rest: RuleLike | None = None) -> Mixture:
        """Return the mixture in which each named node follows its rule, and all others `rest`.

        >>> str(Mixture.by_node({"Valjean": "seeds"}, rest="life"))
        'Valjean=R9B4S0|*=R9B8S12'
        """
        named: dict[int | str, IntervalRule] = {}
        for node, given in _pairs(rules, 'nodes to rules, as {"Ada": "life"}'):
            rule = _one_rule(given)
            if named.setdefault(as_mention(str(node)), rule) != rule:
                raise InputError(f"Node {shown(node)} is given two different rules.", "rule")
        mixture = object.__new__(cls)
        in_order = sorted(named.items(), key=lambda pair: (isinstance(pair[0], str), pair[0]))
        mixture._fill((), tuple(in_order), None if rest is None else _one_rule(rest))
        return mixture

    def __str__(self) -> str:
        if self.shares:
            return "+".join(f"{repr(share).removesuffix('.0')}*{rule}" for rule, share in self.shares)
        entries = [f"{quote(str(node), safe='@', errors='surrogatepass')}={rule}" for node, rule in self.named]
        return "|".join(entries if self.rest is None else [*entries, f"{REST}={self.rest}"])

    def __repr__(self) -> str:
        return spelled(self, repr)

    @cached_property
    def parts(self) -> tuple[IntervalRule, ...]:
        """Its different rules."""
        rules = [rule for rule, _ in self.shares] + [rule for _, rule in self.named]
        return tuple(dict.fromkeys(rules if self.rest is None else [*rules, self.rest]))

    def table(self, degree: int) -> NDArray[np.float64]:
        """Return the mean over the nodes of the chance to be alive next, by [own state, number of live neighbours]."""
        return np.sum([share * rule.table(degree) for rule, share in shares_of(self)], axis=0)

    def rules_on(self, network: On, *, seed: Seed = 0, index: int = 0) -> list[IntervalRule]:
        """Return each node's rule, in the order of the labels: as in a study with this seed, on its network `index`."""
        followers = followers_of(self, as_on(network, "network").labels)
        keys = derive_each(valid_seed(seed), Purpose.CHANCE, [whole(index, "index", 0, 2**31)])
        return [followers.rules[part] for part in followers.parts(keys)[0].tolist()]

    def equivalent(self) -> Mixture:
        """Return the mixture that behaves the same with dead and alive exchanged."""
        return self._changed(lambda rule: rule.equivalent())

    def swapped(self) -> Mixture:
        """Return the mixture with born and survive exchanged in every rule."""
        return self._changed(lambda rule: rule.swapped())

    def mirrored(self) -> Mixture:
        """Return the mixture with every rule reflected around density 1/2."""
        return self._changed(lambda rule: rule.mirrored())

    def complemented(self) -> Mixture:
        """Return the mixture with every output toggled."""
        return self._changed(lambda rule: rule.complemented())

    def _changed(self, change: Callable[[IntervalRule], AnyRule]) -> Mixture:
        if self.shares:
            return Mixture({change(rule): share for rule, share in self.shares})
        rest = None if self.rest is None else change(self.rest)
        return Mixture.by_node({node: change(rule) for node, rule in self.named}, rest)

    def _fill(self, shares: Any, named: Any, rest: IntervalRule | None) -> None:
        for name, value in (("shares", shares), ("named", named), ("rest", rest)):
            object.__setattr__(self, name, value)
        if len(self.parts) > MAX_PARTS:
            raise InputError(f"A mixture takes up to {MAX_PARTS:,} different rules, not {len(self.parts):,}.", "rule")


def mixed(pairs: Sequence[tuple[Any, Any]]) -> Mixture:
    """Return the mixture of some rules with their shares, among which a rule may come twice."""
    return Mixture(dict(_valid_shares(pairs)))


def spelled(mixture: Mixture, spell: Callable[[IntervalRule], str]) -> str:
    """Return the Python call that makes a mixture, given how to spell a rule."""
    if mixture.shares:
        return f"Mixture({{{', '.join(f'{spell(rule)}: {share!r}' for rule, share in mixture.shares)}}})"
    named = ", ".join(f"{node!r}: {spell(rule)}" for node, rule in mixture.named)
    rest = "" if mixture.rest is None else f", rest={spell(mixture.rest)}"
    return f"Mixture.by_node({{{named}}}{rest})"


def shares_of(rule: AnyRule) -> tuple[tuple[IntervalRule, float], ...]:
    """Return each rule that nodes follow with its share of them, as far as that is known without a network."""
    if not isinstance(rule, Mixture):
        return ((rule.parts[0], 1.0),)
    if rule.shares:
        return rule.shares
    if rule.rest is not None:
        raise InputError(
            "This mixture names some nodes, and the number of the rest depends on the network. "
            "Give a network in place of a degree, or ask each of its parts.",
            "rule",
        )
    rules = [part for _, part in rule.named]
    return tuple((part, rules.count(part) / len(rules)) for part in rule.parts)


def has_share_to_vary(rule: AnyRule) -> TypeGuard[Mixture]:
    """Return whether a rule is a mixture of two or more, by shares."""
    return isinstance(rule, Mixture) and len(rule.shares) > 1


def with_share(rule: AnyRule, share: float) -> Mixture:
    """Return a mixture whose last rule has this share. The others share what is left, in their proportions."""
    if not has_share_to_vary(rule):
        raise InputError(
            "Only a mixture of two or more rules by shares has a share to vary, such as 0.9*vote+0.1*seeds.", "over"
        )
    *others, (last, _) = rule.shares
    total = sum(weight for _, weight in others)
    weights = {other: weight / total if total else 1 / len(others) for other, weight in others}
    return Mixture({other: round(weight * (1 - share), _DECIMALS) for other, weight in weights.items()} | {last: share})


def followers_of(rule: AnyRule, labels: Sequence[Hashable]) -> Followers:
    """Return who follows which rule, on a network with these labels."""
    if not isinstance(rule, Mixture):
        return Followers(rule.parts, np.array([len(labels)], np.int64))
    if rule.shares:
        rules, shares = zip(*shares_of(rule), strict=True)
        counts = by_largest_remainder(shares, len(labels))
        return Followers(tuple(each for each, count in zip(rules, counts, strict=True) if count), counts[counts > 0])
    numbers = {part: number for number, part in enumerate(rule.parts)}
    chosen = np.full(len(labels), -1)
    nodes = find_nodes([node for node, _ in rule.named], as_text(labels), "rule").nodes
    for node, (mention, part) in zip(nodes, rule.named, strict=True):
        if chosen[node] not in (-1, numbers[part]):
            raise InputError(f"Node {shown(mention)} is given two different rules.", "rule")
        chosen[node] = numbers[part]
    if rule.rest is not None:
        chosen[chosen < 0] = numbers[rule.rest]
    elif chosen.min() < 0:
        raise InputError(
            f"The mixture has no rule for node {shown(labels[int(chosen.argmin())])}. Name every node, or give a rest.",
            "rule",
        )
    used, parts, counts = np.unique(chosen, return_inverse=True, return_counts=True)
    return Followers(tuple(rule.parts[number] for number in used), counts, parts.astype(np.uint16))


def by_shares(rule: AnyRule, labels: Sequence[Hashable]) -> AnyRule:
    """Return a mixture that names nodes as one by shares, on a network with these labels. Other rules stay."""
    if not isinstance(rule, Mixture) or rule.shares:
        return rule
    followers = followers_of(rule, labels)
    return Mixture(dict(zip(followers.rules, (followers.counts / len(labels)).tolist(), strict=True)))


def _pairs(mapping: Any, wanted: str) -> list[tuple[Any, Any]]:
    pairs = list(mapping.items()) if hasattr(mapping, "items") else []
    if not pairs:
        raise InputError(f"A mixture must map {wanted} does, not {shown(mapping)}.", "rule")
    return pairs


def _valid_shares(pairs: Sequence[tuple[Any, Any]]) -> tuple[tuple[IntervalRule, float], ...]:
    """Return each rule once. A mixture among them is replaced by its own rules."""
    from llna.rule.notation import valid_rule  # which knows every kind

    shares: dict[IntervalRule, float] = {}
    for given, share in pairs:
        rule, share = valid_rule(given), fraction(share, "share", name="Each share of a mixture")
        if isinstance(rule, Mixture) and rule.named:
            raise InputError("A mixture that names its nodes cannot be mixed by a share.", "rule")
        for part, within in shares_of(rule):
            shares[part] = min(round(shares.get(part, 0.0) + share * within, _DECIMALS), 1.0)
    total = sum(float(share) for _, share in pairs)
    if not math.isclose(total, 1, abs_tol=_SUM_ROUNDING):
        raise InputError(f"The shares of a mixture must add up to 1, not {total:.10g}.", "share")
    return tuple(shares.items())


def _one_rule(given: object) -> IntervalRule:
    from llna.rule.notation import valid_rule  # which knows every kind

    rule = valid_rule(given)
    if not isinstance(rule, IntervalRule):
        raise InputError(f"A node follows one rule, and not a mixture such as {shown(str(rule))}.", "rule")
    return rule
