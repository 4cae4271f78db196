"""The Hamming weight and the Boolean sensitivity: averages over all of a node's possible inputs."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from llna.bernstein import Floats, binomial
from llna.genotype.degrees import Degrees, Distribution, Population, distribution, population, shares_at
from llna.jit import kernel
from llna.rule import OWN, Codes, Cut, IntervalRule, RuleLike
from llna.rule.base import by_segment, cut_of
from llna.rule.cuts import intervals_taken, segments

_MOST_EXACT_DEGREE = 200  # up to which binomials come from whole numbers


class Sensitivity(NamedTuple):
    """The two parts of the Boolean sensitivity: to a flip of the node itself, and of any one neighbour."""

    identity: float
    neighbourhood: float


class _Statistics(NamedTuple):
    """What the genotype needs to know of some nodes, whatever their rule: numbers, or arrays over degrees."""

    mass: Sequence[Any]  # each segment's share of the neighbourhoods
    crossings: Sequence[tuple[int, int, Any]]  # two segments, and the rate at which a flip leads from one to the other
    isolated: Any  # the share of nodes without neighbours


def hamming_weight(rule: RuleLike, degrees: Degrees) -> float:
    """Return HW, the share of a node's possible inputs that make it alive.

    >>> hamming_weight("highlife", 8)
    0.328125
    """
    return _weight_and_sensitivities(population(rule, degrees))[0]


def boolean_sensitivity(rule: RuleLike, degrees: Degrees) -> float:
    """Return BS, the mean number of inputs whose flip changes a node's next state.

    >>> boolean_sensitivity("highlife", 8)
    4.15625
    """
    return sum(sensitivity_parts(rule, degrees))


def sensitivity_parts(rule: RuleLike, degrees: Degrees) -> Sensitivity:
    """Return the identity and neighbourhood sensitivities, whose sum is BS."""
    return Sensitivity(*_weight_and_sensitivities(population(rule, degrees))[1:])


def weights_and_sensitivities(
    r: int, beta: Codes, sigma: Codes, degrees: Degrees, ties: str = OWN
) -> tuple[Any, Any, Any]:
    """Return HW and the identity and neighbourhood sensitivities of plain rules, given as codes or arrays of them."""
    cut = Cut(r, ties)
    sides = [
        [[code >> interval & 1 for interval in taken] for code, taken in zip((beta, sigma), side, strict=True)]
        for side in intervals_taken(cut).tolist()
    ]
    return _over_the_coin(sides, _mean_statistics(cut, distribution(degrees)))


def by_degree(rule: RuleLike | Population, degrees: Sequence[int]) -> Floats:
    """Return [HW or identity or neighbourhood sensitivity, degree], for the nodes of each degree by themselves."""
    nodes = rule if isinstance(rule, Population) else population(rule, degrees)
    by_rule = [_of_rule(part, _statistics_by_degree(cut_of(part), tuple(degrees))) for part, _ in nodes]
    return (np.array(by_rule) * shares_at(nodes, degrees)[:, None]).sum(axis=0)


def fair_binomial(k: int) -> Floats:
    """Return the share of the 2^k neighbourhoods that have 0, 1, ..., k live nodes; exact for small k."""
    if k <= _MOST_EXACT_DEGREE:
        return np.array([math.comb(k, q) / 2**k for q in range(k + 1)])
    out = np.zeros(k + 1)
    _fill_binomial(k, 0.5, out)
    return out


def _weight_and_sensitivities(nodes: Population) -> tuple[float, float, float]:
    by_rule = [_of_rule(rule, _mean_statistics(cut_of(rule), shares)) for rule, shares in nodes]
    weight, identity, neighbourhood = (float(sum(values)) for values in zip(*by_rule, strict=True))
    return weight, identity, neighbourhood


def _of_rule(rule: IntervalRule, statistics: _Statistics) -> tuple[Any, Any, Any]:
    return _over_the_coin(by_segment(rule).tolist(), statistics)


def _over_the_coin(sides: Sequence[Any], statistics: _Statistics) -> tuple[Any, Any, Any]:
    first, *second = (_of_segments(born, survive, statistics) for born, survive in sides)
    return tuple((one + other) / 2 for one, other in zip(first, *second, strict=True)) if second else first


def _of_segments(born: Sequence[Any], survive: Sequence[Any], statistics: _Statistics) -> tuple[Any, Any, Any]:
    """Return the three from each segment's chances, which are numbers, or arrays over many rules."""
    mass, crossings, isolated = statistics
    zero: Any = 0.0 * born[0] * isolated
    weight, identity, neighbourhood = zero + isolated / 2, zero + isolated, zero
    for i, share in enumerate(mass):
        weight = weight + share / 2 * (born[i] + survive[i])
        identity = identity + share * abs(born[i] - survive[i])
    for i, j, rate in crossings:
        neighbourhood = neighbourhood + rate * (abs(born[i] - born[j]) + abs(survive[i] - survive[j]))
    return weight, identity, neighbourhood


@lru_cache(maxsize=256)  # they do not depend on the rule, which is what changes most on Explore
def _mean_statistics(cut: Cut, shares: Distribution) -> _Statistics:
    degrees, weights = zip(*shares, strict=True)

    def mean(by_degree: Floats) -> float:
        return float(np.cumsum(by_degree * weights)[-1])  # degree by degree: `sum` would round in another order

    mass, crossings, isolated = _statistics_by_degree(cut, degrees)
    return _Statistics(list(map(mean, mass)), [(i, j, mean(rates)) for i, j, rates in crossings], mean(isolated))


@lru_cache(maxsize=16)
def _statistics_by_degree(cut: Cut, degrees: tuple[int, ...]) -> _Statistics:
    size, is_isolated = cut.r + cut.has_tie, np.equal(degrees, 0)
    mass, rates = np.zeros((size, len(degrees))), np.zeros((size, size, len(degrees)))
    for place in np.flatnonzero(~is_isolated):
        mass[:, place], rates[:, :, place] = _interval_statistics(cut, degrees[place])
    crossings = [(i, j, rates[i, j].copy()) for i, j in np.argwhere(rates.sum(axis=2)).tolist()]
    return _Statistics(list(mass), crossings, is_isolated.astype(np.float64))


@kernel
def _fill_binomial(k: int, p: float, out: Floats) -> None:
    binomial(k, p, out)


@lru_cache(maxsize=4096)
def _interval_statistics(cut: Cut, degree: int) -> tuple[Floats, Floats]:
    """Return each segment's share of the neighbourhoods, and the rate of single flips from one up to another."""
    interval, weights, size = segments(cut, degree), fair_binomial(degree), cut.r + cut.has_tie
    crossings = np.zeros((size, size))
    for q in np.flatnonzero(np.diff(interval)):
        crossings[interval[q], interval[q + 1]] = weights[q] * (degree - q)
    return np.bincount(interval, weights, size).astype(np.float64), crossings
