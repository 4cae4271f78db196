"""What a result is about, in words. A heading gives no single value for what the study varies."""

from collections.abc import Collection
from dataclasses import replace

from llna.conditions import USUAL, Conditions, changed, in_words
from llna.figures.theme import rule_name, rule_title
from llna.networks import Network, Topology
from llna.networks.files.wording import counted
from llna.rule import AnyRule
from llna.studies.core.request import Request


def network_name(on: Topology | Network, varied: Collection[str] = ()) -> str:
    """Return a network's name, without its p if that is varied."""
    return on.family if isinstance(on, Topology) and "p" in varied else on.name


def fixed_conditions(conditions: Conditions, varied: Collection[str] = ()) -> str:
    """Return the unusual conditions that are not varied, in words."""
    return in_words(
        replace(conditions, **{name: getattr(USUAL, name) for name in changed(conditions) if name in varied})
    )


def heading(subject: str, on: Topology | Network, conditions: Conditions, varied: Collection[str] = ()) -> str:
    """Return a page's line under its title."""
    place = ", ".join(filter(None, [f"{subject} on {network_name(on, varied)}", _size(on, varied)]))
    unusual = fixed_conditions(conditions, varied)
    return f"{place} · {unusual}" if unusual else place


def heading_of(request: Request) -> str:
    """Return the same line for one request, as the title of a figure that shows it alone."""
    return heading(_rules_of(request), request.on, request.conditions, request.varied)


def subject_of(request: Request) -> str:
    """Return a request's rule, networks and conditions."""
    names = "; ".join(network_name(on, request.varied) for on in request.ons)
    parts = [f"{_rules_of(request)} on {names}", _size(request.on, request.varied), in_words(request.conditions)]
    return ", ".join(filter(None, parts))


def fixed_rule(rule: AnyRule, varied: Collection[str] = ()) -> str:
    """Return a rule's title, without a mixture's shares if those are varied."""
    if "share" not in varied:
        return rule_title(rule)
    *others, last = map(rule_name, rule.parts)
    return f"{' and '.join(others)}, mixed with {last}"


def _size(on: Topology | Network, varied: Collection[str]) -> str:
    return "" if "n" in varied else counted(on.n_nodes, "node")


def _rules_of(request: Request) -> str:
    arguments = request.arguments()
    if "rule" in arguments:
        return fixed_rule(arguments["rule"], request.varied)
    return f"rules of r = {arguments['r']}" if "r" in arguments else f"{len(arguments.get('rules', ()))} rules"
