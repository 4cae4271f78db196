"""What a rule is called in headings, legends and sentences."""

from llna.rule.base import AnyRule
from llna.rule.chance import ChanceRule
from llna.rule.cuts import OWN, SYMMETRIC
from llna.rule.mixture import Mixture
from llna.rule.notation import rule_fields
from llna.rule.plain import threshold_of

_MOST_CHANCES_SHOWN, _MOST_PARTS_NAMED = 9, 3


def rule_title(rule: AnyRule) -> str:
    """Return a rule with its name or its threshold, if it has one."""
    name, label = rule_name(rule), rule_label(rule)
    return label if name == label else f"{name} {label}"


def rule_label(rule: AnyRule) -> str:
    """Return a rule as the pages write it. Long lists are cut short."""
    if isinstance(rule, ChanceRule):
        rows = dict.fromkeys(map(_chances_in_brief, (rule.born, rule.survive)))
        endings = [ending for ending in (rule.ties, rule.cut) if ending not in (OWN, SYMMETRIC)]
        return f"φ({'; '.join([*rows, *endings])})"
    if not isinstance(rule, Mixture):
        return f"φ({', '.join(map(str, rule_fields(rule).values()))})"
    if rule.named or len(rule.shares) > _MOST_PARTS_NAMED:
        return f"{len(rule.parts):,} rules, by node" if len(rule.parts) > 1 else rule_label(rule.parts[0])
    return " + ".join(f"{100 * share:.4g}% {rule_name(part)}" for part, share in rule.shares)


def rule_name(rule: AnyRule) -> str:
    """Return a rule's threshold or its name, or else its label."""
    share = threshold_of(rule)
    return (rule.name or rule_label(rule)) if share is None else f"Threshold {share:.4g}"


def _chances_in_brief(chances: tuple[float, ...]) -> str:
    texts = [f"{chance:.3g}".replace("0.", ".") for chance in chances]
    if len(texts) > _MOST_CHANCES_SHOWN:
        texts = [*texts[: _MOST_CHANCES_SHOWN - 3], "…", texts[-1]]
    return " ".join(texts)
