"""Rules as text, as plain data and as Python."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias
from urllib.parse import unquote

from llna.checks import InputError, shown
from llna.rule.base import AnyRule
from llna.rule.chance import ChanceRule, chance_fields
from llna.rule.cuts import CUTS, OWN, TIES
from llna.rule.mixture import REST, Mixture, mixed, spelled
from llna.rule.plain import Rule, code_fields, life_like
from llna.rule.presets import PRESETS

RuleLike: TypeAlias = AnyRule | str | tuple[int, int, int]

_LONGEST_RULE = 2000  # characters; 62 chances fit

_ENDINGS = (
    rf"(?:[-/,;\s]*(?:ties\s*=\s*)?(?P<ties>{'|'.join(TIES)}))?(?:[-/,;\s]*(?:cut\s*=\s*)?(?P<cut>{'|'.join(CUTS)}))?"
)
_TRIPLE = re.compile(rf"φ?\s*[(\[]?\s*(-?[0-9]+)\s*[,;\s]\s*(-?[0-9]+)\s*[,;\s]\s*(-?[0-9]+){_ENDINGS}\s*[)\]]?")
_LETTERED = re.compile(rf"r([0-9]+)[/,]?b([0-9]+)[/,]?s([0-9]+){_ENDINGS}")
_DIGIT_LISTS = (
    re.compile(r"b(?P<born>[0-9]*)/?s(?P<survive>[0-9]*)"),
    re.compile(r"s(?P<survive>[0-9]*)/?b(?P<born>[0-9]*)"),
    re.compile(r"(?P<survive>[0-9]*)/(?P<born>[0-9]*)"),
)
_NUMBER = r"-?(?:[0-9]{1,20}/[1-9][0-9]{0,19}|(?:[0-9]{1,20}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})(?:e-[0-9]{1,3})?%?)"
_NUMBERS = rf"{_NUMBER}(?:[:,]{_NUMBER})*"
_CHANCES = re.compile(rf"b(?:(?P<born>{_NUMBERS})/?)?s(?P<survive>{_NUMBERS}){_ENDINGS}")
_THRESHOLD = re.compile(rf"threshold[:=(]?({_NUMBER})\)?")
_SHARE = re.compile(rf"(?<![^\s+])({_NUMBER})\s?(?:[*×]|(?<=%)|(?<=%\s))")  # a link turns + into a space
_SETTING = re.compile(  # with its value, since a node may be called "ties" or "haircut"
    rf"ties\s*=\s*({'|'.join(TIES)})|cut\s*=\s*({'|'.join(CUTS)})|threshold\s*=\s*{_NUMBER}(?![\w,.-])",
    re.IGNORECASE,
)


def parse_rule(text: str) -> AnyRule:
    """Read any notation."""
    if not isinstance(text, str):
        raise _not_a_rule(text)
    if preset := _PRESET_BY_SPELLING.get(_letters_and_digits(text)):  # a title may have an equals sign
        return preset.rule
    if "|" in text or "=" in _SETTING.sub("", text):
        return _by_node(text)
    before, *terms = _SHARE.split(text.strip())
    if before or not terms:
        return _one_rule(text)
    return mixed(
        [(_one_rule(rule.strip(" +")), _number(share)) for share, rule in zip(terms[::2], terms[1::2], strict=True)]
    )


def _one_rule(text: str) -> AnyRule:
    if len(text) > _LONGEST_RULE:
        raise _not_a_rule(text)
    words = text.lower().split()
    compact = "".join(words)
    if codes := _TRIPLE.fullmatch(" ".join(words)) or _LETTERED.fullmatch(compact):
        r, beta, sigma = map(int, codes.groups()[:3])
        return Rule(r, beta, sigma, **_endings(codes))
    if preset := _PRESET_BY_SPELLING.get(_letters_and_digits(text)):
        return preset.rule
    for notation in _DIGIT_LISTS:
        if digits := notation.fullmatch(compact):
            if "9" in compact:
                raise InputError(
                    "B/S notation counts 0 to 8 neighbours, so 9 cannot occur. For codes, write R9B8S12.", "rule"
                )
            return life_like(digits["born"], digits["survive"])
    chances = _CHANCES.fullmatch(compact)
    if chances and re.search("[.:%]|e-|,[0-9]", compact):
        born, survive = chances["born"] or chances["survive"], chances["survive"]
        return ChanceRule(
            map(_number, re.split("[:,]", born)), map(_number, re.split("[:,]", survive)), **_endings(chances)
        )
    if share := _THRESHOLD.fullmatch(compact):
        return Rule.threshold(_number(share[1]))
    raise _not_a_rule(text)


def _by_node(text: str) -> Mixture:
    named: dict[str, AnyRule] = {}
    rest = None
    for entry in text.split("|"):
        node, equals, notation = (part.strip() for part in entry.partition("="))
        if not equals:
            raise InputError(f"{shown(entry)} does not give a node its rule. Write Ada=seeds|Bo=life|*=vote.", "rule")
        rule = _one_rule(notation)
        if node == REST:
            rest = rule
        elif named.setdefault(_unquoted(node), rule) != rule:
            raise InputError(f"Node {shown(node)} is given two different rules.", "rule")
    return Mixture.by_node(named, rest)


def _unquoted(node: str) -> str:
    try:
        return unquote(node, errors="surrogatepass")
    except UnicodeError:
        return node


def _endings(found: re.Match[str]) -> dict[str, str]:
    return {name: found[name] for name in ("ties", "cut") if found[name]}


def _number(text: str) -> float:
    return float(Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1))


def _not_a_rule(text: object) -> InputError:
    return InputError(
        f"{shown(text)} is not a rule. Write 9,8,12 or R9B8S12 or B3/S23 or 23/3, or a name such as life; "
        "threshold:0.2; chances as B0:0.3:1/S0:0.8:1; or a mixture as 0.9*vote+0.1*seeds.",
        "rule",
    )


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\s_'-]", "", text.lower().replace("&", "and"))


_PRESET_BY_SPELLING = {
    _letters_and_digits(spelling): preset for key, preset in PRESETS.items() for spelling in (key, preset.title)
} | {"move": PRESETS["morley"], "conway": PRESETS["life"], "itsequivalent": PRESETS["paper-pair-equivalent"]}


def valid_rule(rule: object) -> AnyRule:
    """Return a rule, also for any notation and for (r, β, σ)."""
    if isinstance(rule, str):
        return parse_rule(rule)
    if isinstance(rule, tuple | list) and len(rule) == 3:
        return Rule(*rule)
    if not isinstance(rule, AnyRule):
        raise InputError(
            f'rule must be a Rule, a text such as "B3/S23", or (r, beta, sigma), not {shown(rule)}. '
            "It may also be a ChanceRule or a Mixture.",
            "rule",
        )
    return rule


def valid_rules(rules: object, field: str) -> tuple[AnyRule, ...]:
    """Return one or more rules."""
    found = tuple(map(valid_rule, rules)) if isinstance(rules, Iterable) and not isinstance(rules, str) else ()
    if not found:
        raise InputError(f"{field} must be a sequence of at least one Rule, not {shown(rules)}.", field)
    return found


def rule_fields(rule: AnyRule) -> dict[str, Any]:
    """Return a rule as the columns of a table or the keys of an export: a plain one's codes, or else its notation."""
    return code_fields(rule) if isinstance(rule, Rule) else {"rule": str(rule)}


def rule_from_fields(fields: Mapping[str, Any]) -> AnyRule:
    """Return the rule that `rule_fields` described."""
    return parse_rule(fields["rule"]) if "rule" in fields else Rule(**fields)


def as_python(rule: AnyRule) -> str:
    """Return the call that makes a rule."""
    if isinstance(rule, Mixture):
        return f"llna.{spelled(rule, as_python)}"
    fields = code_fields(rule) if isinstance(rule, Rule) else chance_fields(rule)  # type: ignore[arg-type]
    arguments = [
        f"{name}={value!r}" if name in ("ties", "cut") else repr(value)
        for name, value in fields.items()
        if value != OWN
    ]
    return f"llna.{type(rule).__name__}({', '.join(arguments)})"
