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
    return _over_the_coin(cut, sides, distribution(degrees))


def by_degree(rule: RuleLike | Population, degrees: Sequence[int]) -> Floats:
    """Return [HW or identity or neighbourhood sensitivity, degree], for the nodes of each degree by themselves."""
    nodes = rule if isinstance(rule, Population) else population(rule, degrees)
    values = np.array([_of_each_degree(part, tuple(degrees)) for part, _ in nodes])
    return (values * shares_at(nodes, degrees)[:, None]).sum(axis=0)


def fair_binomial(k: int) -> Floats:
    """Return the share of the 2^k neighbourhoods that have 0, 1, ..., k live nodes; exact for small k."""
    if k <= _MOST_EXACT_DEGREE:
        return np.array([math.comb(k, q) / 2**k for q in range(k + 1)])
    out = np.zeros(k + 1)
    _fill_binomial(k, 0.5, out)
    return out


def _weight_and_sensitivities(nodes: Population) -> tuple[float, float, float]:
    by_rule = [_over_the_coin(cut_of(rule), by_segment(rule).tolist(), shares) for rule, shares in nodes]
    weight, identity, neighbourhood = (float(sum(values)) for values in zip(*by_rule, strict=True))
    return weight, identity, neighbourhood


def _over_the_coin(cut: Cut, sides: Sequence[Any], shares: Distribution) -> tuple[Any, Any, Any]:
    first, *second = (_of_segments(cut, born, survive, shares) for born, survive in sides)
    return tuple((one + other) / 2 for one, other in zip(first, *second, strict=True)) if second else first


def _of_segments(cut: Cut, born: Sequence[Any], survive: Sequence[Any], shares: Distribution) -> tuple[Any, Any, Any]:
    """Return the three from each segment's chances, which are numbers, or arrays over many rules."""
    mass, crossings, isolated = _segment_statistics(cut, len(born), shares)
    zero: Any = 0.0 * born[0]
    weight, identity, neighbourhood = zero + isolated / 2, zero + isolated, zero
    for i, share in enumerate(mass):
        weight = weight + share / 2 * (born[i] + survive[i])
        identity = identity + share * abs(born[i] - survive[i])
    for i, j, rate in crossings:
        neighbourhood = neighbourhood + rate * (abs(born[i] - born[j]) + abs(survive[i] - survive[j]))
    return weight, identity, neighbourhood


@lru_cache(maxsize=256)  # they do not depend on the rule, which is what changes most on Explore
def _segment_statistics(
    cut: Cut, n_segments: int, shares: Distribution
) -> tuple[list[float], list[tuple[int, int, float]], float]:
    """Return each segment's mass, the rates at which a flip crosses from one to another, and the isolated share."""
    mass, crossings, isolated = np.zeros(n_segments), np.zeros((n_segments, n_segments)), 0.0
    for degree, share in shares:
        if degree == 0:
            isolated = share
        else:
            degree_mass, degree_crossings = _interval_statistics(cut, degree)
            mass += share * degree_mass
            crossings += share * degree_crossings
    lower, upper = crossings.nonzero()
    rates = zip(lower.tolist(), upper.tolist(), crossings[lower, upper].tolist(), strict=True)
    return mass.tolist(), list(rates), isolated


def _of_each_degree(rule: IntervalRule, degrees: tuple[int, ...]) -> Floats:
    """Return what `_of_segments` does, for one rule and many degrees."""
    mass, lower, upper, rates, isolated = _statistics_by_degree(cut_of(rule), degrees)
    born, survive = by_segment(rule).swapaxes(0, 1)[..., None]  # each is [side of the coin, segment, any degree]
    weight = isolated / 2 + (mass / 2 * (born + survive)).sum(axis=1)
    identity = isolated + (mass * abs(born - survive)).sum(axis=1)
    jumps = abs(born[:, lower] - born[:, upper]) + abs(survive[:, lower] - survive[:, upper])
    return np.array([weight, identity, (rates * jumps).sum(axis=1)]).sum(axis=1) / len(born)


@lru_cache(maxsize=16)
def _statistics_by_degree(cut: Cut, degrees: tuple[int, ...]) -> tuple[np.ndarray, ...]:
    """Return mass[segment, degree], the ends of each crossing, rates[crossing, degree], and which degree is 0."""
    size, isolated = cut.r + cut.has_tie, np.equal(degrees, 0)
    mass, crossings = np.zeros((size, len(degrees))), np.zeros((size, size, len(degrees)))
    for place in np.flatnonzero(~isolated):
        mass[:, place], crossings[:, :, place] = _interval_statistics(cut, degrees[place])
    lower, upper = crossings.sum(axis=2).nonzero()
    return mass, lower, upper, crossings[lower, upper], isolated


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
