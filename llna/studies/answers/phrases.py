"""The phrases that all answers share."""

from llna.rule import AnyRule, Mixture
from llna.rule.names import rule_name
from llna.rule.plain import threshold_of

_NAMED_AFTER = ("Morley", "Fredkin")


def the_rule(rule: AnyRule) -> str:
    """Return a rule's name as it stands in a sentence."""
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
