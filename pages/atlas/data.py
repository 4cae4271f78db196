"""What the scripts in assets/atlas/ draw from: a column of binary numbers for each quantity, a row for each rule."""

import base64
from functools import lru_cache
from typing import Any, TypeGuard

import numpy as np

from llna.engine import Rules
from llna.figures import atlas, theme
from llna.genotype import distribution
from llna.networks import Network
from llna.rule import OWN, PRESETS, SYMMETRIC, AnyRule, Rule, valid_ties
from llna.studies.census import NON_EQUIVALENT, Census, census_rules, genotypes
from llna.studies.core.final_values import Floats, quartile_columns
from llna.studies.core.measuring import MEASURES
from llna.web.storage.memory import remembered

_ILLUSTRATIONS = ("paper-pair", "paper-pair-equivalent", "paper-self-equivalent")  # presets, but not well known


@lru_cache(maxsize=4)
def atlas_rules(r: int, ties: str = OWN, rule_set: str = NON_EQUIVALENT) -> Rules:
    """Return the rules of a census, in its order."""
    return census_rules(r, valid_ties(ties, r), rule_set)


def listed_for(rule: Rule, rules: Rules) -> Rule:
    """Return the rule itself if the atlas lists it, or else its equivalent."""
    return rule if rules.size == 4**rules.r else rule.representative()


def is_among(rule: AnyRule, rules: Rules) -> TypeGuard[Rule]:
    """Return whether the rule, or its equivalent, is in this atlas."""
    return is_in_some_atlas(rule) and (rule.r, rule.ties) == (rules.r, rules.ties)


def is_in_some_atlas(rule: AnyRule) -> TypeGuard[Rule]:
    """Return whether the rule is a plain one under the paper's cut."""
    return isinstance(rule, Rule) and rule.cut == SYMMETRIC


def atlas_genotypes(rules: Rules, degrees: int | Network) -> tuple[Floats, Floats]:
    """Return HW and BS of the rules."""
    key = "genotypes", rules.r, rules.ties, rules.size, distribution(degrees)
    return remembered(key, lambda: genotypes(rules, degrees))


def row_of(rule: Rule, rules: Rules) -> int:
    """Return the row of a rule, or of its equivalent."""
    listed = listed_for(rule, rules)
    return int(np.flatnonzero((rules.beta == listed.beta) & (rules.sigma == listed.sigma))[0])


def genotype_data(rules: Rules, degrees: int | Network) -> dict[str, Any]:
    """Return the rules with their genotypes, the well-known ones' names, and the axes of both plots."""
    weight, sensitivity = atlas_genotypes(rules, degrees)
    return {
        "r": rules.r,
        "ties": None if rules.r % 2 else rules.ties,
        "columns": _packed({"beta": rules.beta, "sigma": rules.sigma, "weight": weight, "sensitivity": sensitivity}),
        "names": [(row_of(rule, rules), _name(title, rule, rules)) for rule, title in _well_known(rules).items()],
        "layout": atlas.genotype_frame(sensitivity, degrees)["layout"],
        "phenotypeLayout": atlas.phenotype_frame()["layout"],
        "style": {
            "ramp": atlas.SENSITIVITY_COLOURS,
            "neutral": theme.NEUTRAL,
            "ink": theme.INK,
            "highlight": theme.HIGHLIGHT,
            "mostWithBars": atlas.MOST_WITH_BARS,
            "mostAsVectors": atlas.MOST_AS_VECTORS,
        },
    }


def phenotype_data(census: Census, x: str, y: str, colour: str) -> dict[str, Any]:
    """Return the quartiles of every rule's final values, and the quantities that its axes and its colour stand for."""
    columns = quartile_columns(census.state_quartiles, census.defect_quartiles)
    shown = [name for name in (x, y, colour) if name in MEASURES]
    return {
        "r": census.request.r,
        "ties": None if census.request.r % 2 else census.request.ties,
        "columns": _packed(columns | {name: getattr(census, name) for name in shown}),
        "axes": [x, y],
        "colour": colour in atlas.PHENOTYPES and {"name": colour, "range": atlas.colour_range(census, colour)},
        "measures": {name: atlas.PHENOTYPES[name] for name in shown},
        "layout": atlas.plane_frame(census, x, y)["layout"],
    }


def marked_data(rule: AnyRule, rules: Rules) -> dict[str, Any] | None:
    """Return where the selected rule is, or None if it is not in this atlas."""
    if not is_among(rule, rules):
        return None
    title = _well_known(rules).get(rule) or theme.rule_label(rule)
    return {"row": row_of(rule, rules), "label": _name(title, rule, rules)}


def _well_known(rules: Rules) -> dict[Rule, str]:
    return {
        rule: title for key, (title, rule) in PRESETS.items() if is_among(rule, rules) and key not in _ILLUSTRATIONS
    }


def _name(title: str, rule: Rule, rules: Rules) -> str:
    return title if rule == listed_for(rule, rules) else f"≡ {title}"


def _packed(columns: dict[str, np.ndarray]) -> dict[str, str]:
    return {name: base64.b64encode(values.astype("<f4").tobytes()).decode() for name, values in columns.items()}
