"""Boolean models, whose rules would pass for rows of edges: `A, B & !C` in .bnet, and `A* = B and not C`."""

import re

from llna.checks import InputError

_LINES = 2_000  # that are looked at
_MOST = 0.8  # the share of the lines that must be a model's, as its dialects have more than these patterns know

_NAME = r"\w[\w.]*+"
_OPERAND = rf"(?:[!~(\s]|not\b)*+{_NAME}[)\s]*+"
_EXPRESSION = rf"{_OPERAND}(?:(?:&&?|\|\|?|(?:and|x?or)\b){_OPERAND})*+"
_RULE = re.compile(rf"(?P<target>{_NAME})\s*+[,=](?P<expression>{_EXPRESSION})(?P<chance>,\s*+[01]?\.?\d++)?", re.I)
_STARRED_RULE = re.compile(r"(?:\d++\s*+:\s*+)?\w[^\s*=,]*+\s*+\*\s*+=[^,\t]++")
_INITIAL_VALUE = re.compile(r"(?:[^\s=,]++\s*+=\s*+)++(?:true|false|random|[01]|\([\d.,\s]++\))", re.I)
_HEADER = re.compile(r"targets\s*+,\s*+(?:factors|functions)(?:\s*+,\s*+probabilities)?", re.I)

_AND, _OR, _NOT = (re.compile(each, re.I) for each in (r"&|\band\b", r"\||\bx?or\b", r"[!~]|\bnot\b"))
_NO_VARIABLES = {"and", "or", "xor", "not", "true", "false", "0", "1"}


def refuse_boolean_model(uncommented: str) -> None:
    """Refuse a file that gives each node a logical rule."""
    stripped = (line.partition("#")[0].strip() for line in uncommented.split("\n", _LINES)[:_LINES])
    lines = [line for line in stripped if line]
    if lines and (_has_starred_rules(lines) or _has_plain_rules(lines)):
        raise InputError(
            "The file looks like a Boolean model (.bnet or BooleanNet), which gives each node a logical rule and "
            "lists no edges. Export its interaction graph as GraphML or an edge list. If it is an edge list, set the "
            "format option to edge-list.",
            "format",
        )


def _has_starred_rules(lines: list[str]) -> bool:
    rules = sum(bool(_STARRED_RULE.fullmatch(line)) for line in lines if "*" in line)
    return rules > 0 and rules + sum(bool(_INITIAL_VALUE.fullmatch(line)) for line in lines) >= _MOST * len(lines)


def _has_plain_rules(lines: list[str]) -> bool:
    has_header = bool(_HEADER.fullmatch(lines[0]))
    body = lines[1:] if has_header else lines
    if not has_header and not _operator_kinds("\n".join(body)):
        return False
    rules = [rule for rule in map(_RULE.fullmatch, body) if rule]
    expressions = [rule["expression"] for rule in rules]
    logical = [each for each in expressions if _operator_kinds(each)]
    targets = {rule["target"] for rule in rules}
    certain = [rule["target"] for rule in rules if not rule["chance"]]
    has_one_rule_each = len(set(certain)) == len(certain)
    if has_header and logical:
        return has_one_rule_each or _has_rules_for_most(logical, targets)
    if not rules or len(rules) < _MOST * len(body) or not has_one_rule_each:
        return False
    if has_header:  # which may also stand above genes and their transcription factors
        return _variables(expressions) <= targets
    if any(_operator_kinds(each) > 1 for each in logical):  # as no name has
        return True
    # The parts of AT&T or of "Trinidad and Tobago" have no rows of their own.
    return _has_rules_for_most(logical, targets) and _has_rules_for_most(expressions, targets)


def _operator_kinds(text: str) -> int:
    return sum(bool(operator.search(text)) for operator in (_AND, _OR, _NOT))


def _variables(expressions: list[str]) -> set[str]:
    return {name for name in re.findall(_NAME, " ".join(expressions)) if name.lower() not in _NO_VARIABLES}


def _has_rules_for_most(expressions: list[str], targets: set[str]) -> bool:
    variables = _variables(expressions)
    return 2 * len(variables & targets) > len(variables)
