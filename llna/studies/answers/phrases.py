"""The phrases that all answers share."""

from collections.abc import Collection
from dataclasses import replace

from llna.conditions import USUAL, changed, in_words
from llna.networks import Network, Topology, drawn
from llna.networks.topology import KINDS_WITH_P
from llna.rule import AnyRule, Mixture
from llna.rule.names import rule_name
from llna.rule.plain import threshold_of
from llna.rule.words import listed
from llna.studies.core.request import Request

_NETWORKS = {"lattice": "lattice", "ring": "ring", "communities": "network of communities"}
_NAMED_AFTER = ("Morley", "Fredkin")
_WEAK_CORRELATION, _STRONG_CORRELATION = 0.3, 0.6  # which account for a tenth and a third of the variance


def the_rule(rule: AnyRule, varied: Collection[str] = ()) -> str:
    """Return a rule's name as it stands in a sentence, without a mixture's shares if those are varied."""
    if "share" in varied:
        return f"the mixture of {listed([rule_name(part) for part in rule.parts])}"
    if isinstance(rule, Mixture) and len(rule.parts) == 1:
        return the_rule(rule.parts[0])
    name = rule_name(rule)
    if isinstance(rule, Mixture):
        return f"the mixture of {name.replace(' + ', ' and ').removesuffix(', by node')}"
    if threshold_of(rule) is not None:
        return f"a {name.lower().replace(' ', ' of ')}"
    if name in _NAMED_AFTER:
        return f"{name}'s rule"
    if name == "Game of Life":
        return f"the {name}"
    if name.startswith(("Paper's", "Found")):
        kind, _, variant = name.partition(", ")
        return f"the {kind.lower()} ({variant})" if variant else f"the {kind.lower()}"
    return name if "'s " in name else f"the rule {name}"


def the_node(label: object) -> str:
    """Return a node's name. A bare number would read as a count."""
    return f"node {label}" if str(label).isdigit() else str(label)


def setting(request: Request, *, with_degree: bool = False, with_start: bool = True) -> str:
    """Return the network, the conditions and the start, as far as the study does not vary them."""
    on, varied, conditions = request.on, request.varied, request.conditions
    fixed = replace(conditions, **{name: getattr(USUAL, name) for name in changed(conditions) if name in varied})
    details = []
    if isinstance(on, Topology) and with_degree and "degree" not in varied:
        details.append(f"{on.degree:,} neighbour{'' if on.degree == 1 else 's'}")
    if isinstance(on, Topology) and on.kind in KINDS_WITH_P and "p" not in varied:
        details.append(links_that_are_random(on, percent(on.p) if on.p else "none").replace(" are ", " "))
    if fixed != USUAL:
        details.append(in_words(fixed))
    place = f"on {_the_network(on)} ({', '.join(details)})" if details else f"on {_the_network(on)}"
    return f"{place}, {_the_start(request)}" if with_start and "density" not in varied else place


def links_that_are_random(on: Topology | Network, amount: str) -> str:
    """Return what a topology's p means, given as an amount such as "about 20%"."""
    if isinstance(on, Topology) and on.kind == "communities":
        return f"{amount} of the links are between communities"
    moves_each_end = isinstance(on, Topology) and on.kind == "ring" and not on.directed
    return f"{amount} of the {'link ends' if moves_each_end else 'links'} are random"


def _the_network(on: Topology | Network) -> str:
    if isinstance(on, Network) and on.name == drawn.NAME:
        return on.name
    if isinstance(on, Network):
        return f"“{on.name}”" if on.name not in ("", "network") else "this network"
    return f"a {'directed ' if on.directed else ''}{_NETWORKS.get(on.kind, f'{on.kind} network')}"


def _the_start(request: Request) -> str:
    arguments = request.arguments()
    if "start" in arguments:
        return "from the given start"
    density = arguments["density"]
    return "from coin tosses" if isinstance(density, str) else f"from {percent(density)} alive"


def sentence(text: str) -> str:
    """Return the text with a capital and a full stop."""
    return f"{text[0].upper()}{text[1:]}."


def percent(share: float) -> str:
    """Return a share in whole per cent. What is neither none nor all is never rounded to either.

    >>> percent(0.372), percent(0.0004), percent(0.9984)
    ('37%', '0.04%', '99.8%')
    """
    if 0 < share < 0.01:
        return f"{float(f'{100 * share:.1g}'):.10f}".rstrip("0").removesuffix(".") + "%"
    if 0.99 < share < 1:
        return f"{100 - float(f'{100 * (1 - share):.1g}'):.10g}%"
    return f"{100 * share:.0f}%"


def about(share: float) -> str:
    """Return a measured share, which is only exact at none and all."""
    return percent(share) if share in (0, 1) else f"about {percent(share)}"


def span(low: float, high: float) -> str:
    """Return "20% to 30%", or one share if both read the same."""
    return about(high) if percent(low) == percent(high) else f"{percent(low)} to {percent(high)}"


def of_the_runs(share: float) -> str:
    """Return "in 80% of the runs", or "in every run"."""
    return "in every run" if share == 1 else f"in {percent(share)} of the runs"


def tendency(correlation: float) -> str:
    """Return how often a correlation lets one thing follow from the other, or nothing if it is weak or NaN."""
    if abs(correlation) >= _STRONG_CORRELATION:
        return "usually"
    return "have some tendency to" if abs(correlation) >= _WEAK_CORRELATION else ""
