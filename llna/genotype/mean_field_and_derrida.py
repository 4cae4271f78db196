"""The mean-field and Derrida curves. They follow noise and synchrony, and know nothing of pins or seeding."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.bernstein import Curve, Floats, binomial
from llna.checks import InputError, as_array, fraction, shown
from llna.conditions import Conditions, valid_conditions
from llna.genotype.degrees import Degrees, Population, kinds_of_node, population
from llna.jit import kernel
from llna.rule import IntervalRule, RuleLike, tables

_SLOPE_ROUNDING = 1e-12  # a slope this near to 1 is 1
_CURVE_ROUNDING, _CURVE_SAMPLES = 1e-14, 33  # a curve this near to the diagonal, at so many densities, is the diagonal


class FixedPoint(NamedTuple):
    """A density that the mean-field curve maps onto itself."""

    rho: float
    slope: float

    @property
    def stable(self) -> bool:
        """Whether the slope draws nearby densities in. A slope of exactly ±1 does not count."""
        return abs(self.slope) < 1 - _SLOPE_ROUNDING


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
    diagonal = (share * (np.arange(degree + 2) / (degree + 1)) for _, degree, share in kinds_of_node(nodes))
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


def _with_own_node(by_state: np.ndarray) -> Floats:
    """Fold [own state, value over k neighbours] into Bernstein terms over all k + 1."""
    out = np.empty(by_state.shape[1] + 1)
    _fold_own_state(np.array(by_state, np.float64, order="C"), out)
    return out


@kernel
def _fold_own_state(by_state: Floats, out: Floats) -> None:
    inputs = by_state.shape[1]
    for count in range(inputs + 1):
        when_clear = by_state[0, count] if count < inputs else 0.0
        when_set = by_state[1, count - 1] if count > 0 else 0.0
        out[count] = when_clear + count / inputs * (when_set - when_clear)


@lru_cache(maxsize=8)
def _mean_field_curve(nodes: Population, conditions: Conditions) -> Curve:
    terms = ((share, _with_own_node(rule.table(degree))) for rule, degree, share in kinds_of_node(nodes))
    return Curve([share * _noisy(_lagging(term, conditions), conditions.noise) for share, term in terms])


def _noisy(term: Floats, noise: float) -> Floats:
    return noise + (1 - 2 * noise) * term if noise else term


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
    terms = ((share, _derrida_term(rule, degree, rho)) for rule, degree, share in kinds_of_node(nodes))
    return Curve([share * _lagging(term, conditions) for share, term in terms])


@lru_cache(maxsize=1024)  # more than the degrees of any network that the dashboard draws
def _derrida_term(rule: IntervalRule, degree: int, rho: float) -> Floats:
    sides = [_derrida_term_of(table, rho) for table in tables(rule, degree)]  # both states see the same coin
    return sides[0] if len(sides) == 1 else sum(sides[1:], sides[0]) / len(sides)


def _derrida_term_of(table: Floats, rho: float) -> Floats:
    size = table.shape[1]
    out = np.zeros((2, size))
    _damage_by_flips(rho, np.ascontiguousarray(table), np.empty(size, np.int64), np.empty((2, size)), out)
    return _with_own_node(out)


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
