"""Who the genotype is about: the degrees of the nodes, and the rules that they follow."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, as_array, shown
from llna.networks.conversion import On, as_network, is_network_like
from llna.networks.network import MAX_NODES
from llna.rule import AnyRule, IntervalRule, Mixture, RuleLike, valid_rule
from llna.rule.mixture import followers_of, shares_of


class Distribution(tuple[tuple[int, float], ...]):
    """Each degree that occurs, with its share of the nodes. A caller with many questions works it out once."""


class Population(tuple[tuple[IntervalRule, Distribution], ...]):
    """Each rule that nodes follow, with the degrees of those nodes. All of their shares add up to 1."""


Degrees = int | Sequence[int] | NDArray[np.integer] | On | Distribution | Population


def distribution(degrees: Degrees) -> Distribution:
    """Return each degree that occurs, with its share of the nodes."""
    if isinstance(degrees, Distribution):
        return degrees
    if type(degrees) is int and 0 <= degrees < MAX_NODES:  # the commonest case, without NumPy's overhead
        return Distribution([(degrees, 1.0)])
    is_network = is_network_like(degrees)
    values = np.atleast_1d(as_network(degrees, field="degrees").degrees if is_network else as_array(degrees))
    is_whole = values.dtype.kind in "iu" or (values.dtype.kind == "f" and (values == values.round()).all())
    if values.ndim != 1 or not values.size or not is_whole:
        raise InputError(
            f"degrees must be a whole number, a sequence of them, or a Network, not {shown(degrees)}.", "degrees"
        )
    if not 0 <= values.min() <= values.max() < MAX_NODES:
        raise InputError(f"degrees must be 0 to {MAX_NODES - 1:,}, not {values.min()} to {values.max()}.", "degrees")
    distinct, counts = np.unique(values.astype(np.int64), return_counts=True)
    return Distribution(zip(distinct.tolist(), (counts / values.size).tolist(), strict=True))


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


def shares_at(nodes: Population, degrees: Sequence[int]) -> NDArray[np.float64]:
    """Return [rule, degree], each rule's share of that degree's nodes; or of all nodes, if none has the degree."""
    by_rule = [dict(shares) for _, shares in nodes]
    weights = np.array([[shares.get(degree, 0.0) for degree in degrees] for shares in by_rule])
    weights = np.where(weights.any(axis=0), weights, [[sum(shares.values())] for shares in by_rule])
    return weights / weights.sum(axis=0)


def at_degree(nodes: Population, degree: int) -> Population:
    """Return the nodes of one degree."""
    shares = zip(nodes, shares_at(nodes, [degree])[:, 0].tolist(), strict=True)
    return Population((rule, Distribution([(degree, share)])) for (rule, _), share in shares if share)


def kinds_of_node(nodes: Population) -> list[tuple[IntervalRule, int, float]]:
    """Return each pair of a rule and a degree, with its share of the nodes."""
    return [(rule, degree, share) for rule, shares in nodes for degree, share in shares]


def _scaled(shares: Distribution, factor: float) -> Distribution:
    return Distribution((degree, share * factor) for degree, share in shares)
