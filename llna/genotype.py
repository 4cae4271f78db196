"""What a rule and a degree distribution predict, without simulating (Rollier et al., section 3).

`degrees` is one degree, a sequence of node degrees, or a network; a topology stands for its `build()`. Every
quantity is the average over those nodes.
A run and its twin compare one draw with their chances, so they differ by as much as those do.
The curves follow the noise and the synchrony of `conditions`, and know nothing of its pins or seeding.
"""

import math
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.bernstein import Curve, Floats, binomial
from llna.checks import InputError, as_array, fraction, shown
from llna.conditions import Conditions, valid_conditions
from llna.jit import kernel
from llna.networks.conversion import On, as_network, is_network_like
from llna.networks.network import MAX_NODES
from llna.rule import OWN, AnyRule, Codes, Cut, IntervalRule, Mixture, RuleLike, tables, valid_rule
from llna.rule.base import by_segment, cut_of
from llna.rule.cuts import intervals_taken, segments
from llna.rule.mixture import followers_of, shares_of

_SLOPE_ROUNDING = 1e-12  # a slope this near to 1 is 1
_CURVE_ROUNDING, _CURVE_SAMPLES = 1e-14, 33  # a curve this near to the diagonal, at so many densities, is the diagonal
_MOST_EXACT_DEGREE = 200  # up to which binomials come from whole numbers


class Distribution(tuple[tuple[int, float], ...]):
    """Each degree that occurs, with its share of the nodes. A caller with many questions works it out once."""


class Population(tuple[tuple[IntervalRule, Distribution], ...]):
    """Each rule that nodes follow, with the degrees of those nodes. All of their shares add up to 1."""


Degrees = int | Sequence[int] | NDArray[np.integer] | On | Distribution | Population


class Sensitivity(NamedTuple):
    """The two parts of the Boolean sensitivity: to a flip of the node itself, and of any one neighbour."""

    identity: float
    neighbourhood: float


class FixedPoint(NamedTuple):
    """A density that the mean-field curve maps onto itself."""

    rho: float
    slope: float

    @property
    def stable(self) -> bool:
        """Whether the slope draws nearby densities in. A slope of exactly ±1 does not count."""
        return abs(self.slope) < 1 - _SLOPE_ROUNDING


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


def mean_field(rule: RuleLike, degrees: Degrees, rho: ArrayLike, *, conditions: Conditions | None = None) -> Any:
    """Return the expected density one step after a random state of density `rho`, a number or an array.

    ⟨ρ'⟩ = Σ_k P(k) Σ_s P(s | ρ) Σ_q P(q | k, ρ) φ(s, q/k). At ρ = 1/2 it is the Hamming weight. With noise ε and
    synchrony α, this f(ρ) becomes ε + (1 − 2ε)((1 − α)ρ + α f(ρ)).

    >>> round(mean_field("highlife", 12, 0.25), 6)
    0.361611
    """
    curve = _mean_field_curve(population(rule, degrees), valid_conditions(conditions))
    return _plain(curve(_fractions(rho, "rho")).clip(0, 1))


def mean_field_slope(rule: RuleLike, degrees: Degrees, rho: ArrayLike, *, conditions: Conditions | None = None) -> Any:
    """Return the derivative of the mean-field curve at `rho`, a number or an array."""
    curve = _mean_field_curve(population(rule, degrees), valid_conditions(conditions))
    return _plain(curve.derivative()(_fractions(rho, "rho")))


def fixed_points(rule: RuleLike, degrees: Degrees, *, conditions: Conditions | None = None) -> tuple[FixedPoint, ...]:
    """Return the isolated fixed points of the mean-field curve: none if the curve is the diagonal itself."""
    return _fixed_points(population(rule, degrees), valid_conditions(conditions))


@lru_cache(maxsize=8)
def _fixed_points(nodes: Population, conditions: Conditions) -> tuple[FixedPoint, ...]:
    curve = _mean_field_curve(nodes, conditions)
    diagonal = (share * (np.arange(degree + 2) / (degree + 1)) for _, degree, share in _kinds(nodes))
    excess = Curve([term - part for term, part in zip(curve.terms, diagonal, strict=True)])
    if np.abs(excess(np.linspace(0, 1, _CURVE_SAMPLES))).max() < _CURVE_ROUNDING:
        return ()
    slope = curve.derivative()
    return tuple(FixedPoint(rho, float(slope(rho))) for rho in excess.roots())


def cobweb(rule: RuleLike, degrees: Degrees, rho: float, steps: int, *, conditions: Conditions | None = None) -> Floats:
    """Return the densities that the mean field predicts for steps 0 to `steps`."""
    curve = _mean_field_curve(population(rule, degrees), valid_conditions(conditions))
    densities = [fraction(rho, "rho")]
    for _ in range(steps):
        has_settled = len(densities) > 2 and densities[-1] == densities[-3]
        densities.append(densities[-2] if has_settled else min(float(curve(densities[-1])), 1.0))
    return np.array(densities)


def derrida(
    rule: RuleLike, degrees: Degrees, delta: ArrayLike, rho: ArrayLike = 0.5, *, conditions: Conditions | None = None
) -> Any:
    """Return the expected share of differing nodes, one step after a share `delta` of a random state is flipped.

    `delta` and the state's density `rho` are numbers or arrays that broadcast. At ρ = 1/2 the slope at 0 is BS.
    With synchrony α, this D(δ) becomes (1 − α)δ + α D(δ). Noise strikes both states alike.

    >>> round(derrida("highlife", 12, 0.4, rho=0.25), 6)
    0.504371
    """
    deltas, rhos = _fractions(delta, "delta"), _fractions(rho, "rho")
    if rhos.ndim == 0:
        return _plain(derrida_curve(rule, degrees, float(rhos), conditions)(deltas).clip(0, 1))
    try:
        deltas, rhos = np.broadcast_arrays(deltas, rhos)
    except ValueError:
        raise InputError(f"The shapes {deltas.shape} of delta and {rhos.shape} of rho do not fit.", "rho") from None
    out = np.empty(deltas.shape)
    for density in np.unique(rhos):
        out[rhos == density] = derrida_curve(rule, degrees, float(density), conditions)(deltas[rhos == density])
    return _plain(out.clip(0, 1))


def derrida_coefficient(
    rule: RuleLike, degrees: Degrees, rho: float = 0.5, *, conditions: Conditions | None = None
) -> float:
    """Return log₂ of the Derrida curve's slope at 0: positive where small defects grow, and -inf for a slope of 0."""
    slope = float(derrida_curve(rule, degrees, fraction(rho, "rho"), conditions).derivative()(0.0))
    return math.log2(slope) if slope > 0 else -math.inf


def population(rule: RuleLike, degrees: Degrees) -> Population:
    """Return the rules and the degrees of the nodes. A mixture by shares is spread evenly over the degrees."""
    if isinstance(degrees, Population):
        return degrees
    rule = valid_rule(rule)
    if not isinstance(rule, Mixture):
        return Population([(rule.parts[0], distribution(degrees))])
    shares = distribution(degrees)
    if is_network_like(degrees):
        network = as_network(degrees, field="degrees")
        return population_on(rule, network.degrees, network.labels)
    if rule.named and not isinstance(degrees, Distribution) and as_array(degrees).ndim == 1:
        listed = as_array(degrees).astype(np.int64)
        return population_on(rule, listed, range(len(listed)))
    return Population((part, _scaled(shares, share)) for part, share in shares_of(rule) if share)


def population_on(rule: AnyRule, degrees: NDArray[np.int64], labels: Sequence[Hashable]) -> Population:
    """Return the same for one network's nodes."""
    followers = followers_of(rule, labels)
    groups = [
        degrees if followers.named is None else degrees[followers.named == part] for part in range(len(followers.rules))
    ]
    return Population(
        (part, _scaled(distribution(own), count / len(labels)))
        for part, own, count in zip(followers.rules, groups, followers.counts.tolist(), strict=True)
    )


def _scaled(shares: Distribution, factor: float) -> Distribution:
    return Distribution((degree, share * factor) for degree, share in shares)


def _kinds(nodes: Population) -> list[tuple[IntervalRule, int, float]]:
    """Return each pair of a rule and a degree, with its share of the nodes."""
    return [(rule, degree, share) for rule, shares in nodes for degree, share in shares]


def distribution(degrees: Degrees) -> Distribution:
    """Return each degree that occurs, with its share of the nodes."""
    if isinstance(degrees, Distribution):
        return degrees
    if type(degrees) is int and 0 <= degrees < MAX_NODES:  # the commonest case, without NumPy's overhead
        return Distribution([(degrees, 1.0)])
    is_network = is_network_like(degrees)
    values = np.atleast_1d(as_network(degrees, field="degrees").degrees if is_network else as_array(degrees))
    if values.ndim != 1 or not values.size or values.dtype.kind not in "iuf" or not (values == values.round()).all():
        raise InputError(
            f"degrees must be a whole number, a sequence of them, or a Network, not {shown(degrees)}.", "degrees"
        )
    if not 0 <= values.min() <= values.max() < MAX_NODES:
        raise InputError(f"degrees must be 0 to {MAX_NODES - 1:,}, not {values.min()} to {values.max()}.", "degrees")
    distinct, counts = np.unique(values.astype(np.int64), return_counts=True)
    return Distribution(zip(distinct.tolist(), (counts / values.size).tolist(), strict=True))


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


def by_degree(nodes: Population, degrees: Sequence[int]) -> Floats:
    """Return [HW or identity or neighbourhood sensitivity, degree], for the nodes of each degree by themselves."""
    kinds = (_kinds(at_degree(nodes, degree)) for degree in degrees)
    return np.array([sum(share * _of_one_degree(rule, degree) for rule, degree, share in each) for each in kinds]).T


def at_degree(nodes: Population, degree: int) -> Population:
    """Return the nodes of one degree. If there are none, the rules keep their shares of all nodes."""
    weights = [dict(shares).get(degree, 0.0) for _, shares in nodes]
    if not any(weights):
        weights = [sum(share for _, share in shares) for _, shares in nodes]
    total = sum(weights)
    return Population(
        (rule, Distribution([(degree, weight / total)]))
        for (rule, _), weight in zip(nodes, weights, strict=True)
        if weight
    )


@lru_cache(maxsize=4096)
def _of_one_degree(rule: IntervalRule, degree: int) -> Floats:
    return np.array(_weight_and_sensitivities(population(rule, degree)))


def fair_binomial(k: int) -> Floats:
    """Return the share of the 2^k neighbourhoods that have 0, 1, ..., k live nodes; exact for small k."""
    if k <= _MOST_EXACT_DEGREE:
        return np.array([math.comb(k, q) / 2**k for q in range(k + 1)])
    out = np.zeros(k + 1)
    _fill_binomial(k, 0.5, out)
    return out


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


def _with_own_node(when_clear: Floats, when_set: Floats) -> Floats:
    """Fold values over k neighbours, for both states of the node itself, into Bernstein terms over all k + 1."""
    inputs = len(when_clear)
    chance_set = np.arange(inputs + 1) / inputs
    clear, is_set = np.concatenate((when_clear, [0.0])), np.concatenate(([0.0], when_set))
    return clear + chance_set * (is_set - clear)


@lru_cache(maxsize=8)
def _mean_field_curve(nodes: Population, conditions: Conditions) -> Curve:
    noise = conditions.noise
    terms = ((share, _with_own_node(*rule.table(degree))) for rule, degree, share in _kinds(nodes))
    return Curve([share * (noise + (1 - 2 * noise) * _lagging(term, conditions)) for share, term in terms])


def _lagging(term: Floats, conditions: Conditions) -> Floats:
    """Mix a term with that of the diagonal, for the nodes that keep their state."""
    synchrony = conditions.synchrony
    if synchrony == 1:
        return term
    return synchrony * term + (1 - synchrony) * np.arange(len(term)) / (len(term) - 1)


def derrida_curve(rule: RuleLike, degrees: Degrees, rho: float, conditions: Conditions | None = None) -> Curve:
    """Return the Derrida map at density `rho`, as a function of δ."""
    return _derrida_curve(population(rule, degrees), rho, valid_conditions(conditions))


@lru_cache(maxsize=8)
def _derrida_curve(nodes: Population, rho: float, conditions: Conditions) -> Curve:
    terms = ((share, _derrida_term(rule, degree, rho)) for rule, degree, share in _kinds(nodes))
    return Curve([share * _lagging(term, conditions) for share, term in terms])


@lru_cache(maxsize=1024)  # more than the degrees of any network that the dashboard draws
def _derrida_term(rule: IntervalRule, degree: int, rho: float) -> Floats:
    sides = [_derrida_term_of(table, rho) for table in tables(rule, degree)]  # both states see the same coin
    return sum(sides[1:], sides[0]) / len(sides)


def _derrida_term_of(table: Floats, rho: float) -> Floats:
    size = table.shape[1]
    out = np.zeros((2, size))
    _damage_by_flips(rho, np.ascontiguousarray(table), np.empty(size, np.int64), np.empty((2, size)), out)
    return _with_own_node(*out)


@kernel
def _damage_by_flips(rho: float, table: Floats, stretch_end: NDArray[np.int64], scratch: Floats, out: Floats) -> None:
    """Write the chance that the output changes when d neighbours flip, with the node itself kept and flipped.

    With a live among the other neighbours and b among the flipped, the count goes from a + b to a + d - b. The rule
    is constant over stretches of counts, so the sum over a takes whole stretches from the cumulative distribution.
    None of this depends on δ, and it takes O(k^1.5) where the paper's sixfold sum takes O(k³) for each δ.
    """
    degree, dead, alive, cumulative, flipped = len(stretch_end) - 1, table[0], table[1], scratch[0], scratch[1]
    for q in range(degree, -1, -1):
        goes_on = q < degree and dead[q] == dead[q + 1] and alive[q] == alive[q + 1]
        stretch_end[q] = stretch_end[q + 1] if goes_on else q + 1
    for d in range(degree + 1):
        first_a, stop_a = binomial(degree - d, rho, cumulative)
        for a in range(first_a + 1, stop_a):
            cumulative[a] += cumulative[a - 1]
        first_b, stop_b = binomial(d, rho, flipped)
        for b in range(first_b, stop_b):
            a, so_far = first_a, 0.0
            while a < stop_a:
                old, new = a + b, a + d - b
                a = min(stretch_end[old] - b, stretch_end[new] - d + b, stop_a)
                chance, so_far = flipped[b] * (cumulative[a - 1] - so_far), cumulative[a - 1]
                out[0, d] += chance * ((1 - rho) * abs(dead[old] - dead[new]) + rho * abs(alive[old] - alive[new]))
                out[1, d] += chance * ((1 - rho) * abs(dead[old] - alive[new]) + rho * abs(alive[old] - dead[new]))


def _fractions(values: ArrayLike, field: str) -> Floats:
    array = as_array(values)
    if array.dtype.kind not in "iuf" or not ((array >= 0) & (array <= 1)).all():
        raise InputError(f"{field} must be a number from 0 to 1, or an array of them, not {shown(values)}.", field)
    return array.astype(np.float64)


def _plain(values: Floats) -> float | Floats:
    return float(values) if values.ndim == 0 else values
