"""Rules: plain ones, those of chance, and mixtures. To the rest of llna, each is a table of chances for each node."""

from llna.rule.base import AnyRule, IntervalRule, has_chances, has_coin, tables
from llna.rule.chance import ChanceRule
from llna.rule.codes import (
    Codes,
    all_codes,
    count_non_equivalent,
    equivalent_codes,
    is_representative,
    mirror,
    non_equivalent_codes,
    self_equivalent_codes,
)
from llna.rule.cuts import (
    COIN,
    MAX_RESOLUTION,
    MOORE_RESOLUTION,
    OTHER,
    OWN,
    SYMMETRIC,
    TIES,
    UNIFORM,
    Cut,
    intervals,
    valid_resolution,
    valid_ties,
)
from llna.rule.mixture import Mixture
from llna.rule.notation import RuleLike, parse_rule, rule_fields, valid_rule, valid_rules
from llna.rule.plain import Rule
from llna.rule.presets import PRESETS, Preset

__all__ = [
    "COIN",
    "MAX_RESOLUTION",
    "MOORE_RESOLUTION",
    "OTHER",
    "OWN",
    "PRESETS",
    "SYMMETRIC",
    "TIES",
    "UNIFORM",
    "AnyRule",
    "ChanceRule",
    "Codes",
    "Cut",
    "IntervalRule",
    "Mixture",
    "Preset",
    "Rule",
    "RuleLike",
    "all_codes",
    "count_non_equivalent",
    "equivalent_codes",
    "has_chances",
    "has_coin",
    "intervals",
    "is_representative",
    "mirror",
    "non_equivalent_codes",
    "parse_rule",
    "rule_fields",
    "self_equivalent_codes",
    "tables",
    "valid_resolution",
    "valid_rule",
    "valid_rules",
    "valid_ties",
]
