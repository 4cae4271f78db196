"""How the side panel and a link spell a rule."""

from typing import Any

from llna.checks import InputError
from llna.figures.theme import rule_name
from llna.rule import PRESETS, UNIFORM, AnyRule, IntervalRule, Mixture, has_chances
from llna.rule.plain import nearest_plain, threshold_of
from llna.studies.core.thresholds import inexact_thresholds
from llna.web.ui.fields import A_THRESHOLD
from llna.web.ui.form import Form

Settings = dict[str, str | None]  # None takes a setting back to its default


def notation_of(rule: AnyRule) -> str:
    """Return a rule's text, in which a threshold stays one."""
    share = threshold_of(rule)
    return str(rule) if share is None else f"threshold:{share!r}"


def selecting(rule: AnyRule) -> Settings:
    """Return the settings that select exactly this rule, with nothing mixed in."""
    return {"rule": notation_of(rule), "mix": None}


def rule_facts(form: Form) -> dict[str, Any] | None:
    """Return what the scripts show and edit. `settled` replaces a notation by the settings that have controls."""
    try:
        base, mixed_in = _split(form.base_rule)
    except InputError:
        return None
    first = base.parts[0]
    plain, share = nearest_plain(first), threshold_of(base)
    codes = {"r": str(plain.r), "beta": str(plain.beta), "sigma": str(plain.sigma)}
    preset = A_THRESHOLD if share is not None else _preset_key(base)
    facts: dict[str, Any] = codes | {"notation": base.golly or notation_of(base), "preset": preset}
    if isinstance(base, IntervalRule):
        facts |= {"chances": base.chances.tolist(), "ties": base.ties, "cut": base.cut}
    if form.values["rule"] or form.values["threshold"]:
        spelled: Settings = {"rule": None if share is not None or base == plain else str(base)}
        if share is None or form.values["rule"]:  # what is being typed stays as it is
            spelled["threshold"] = None if share is None else repr(share)
        facts["settled"] = codes | {"ties": None if plain.r % 2 else plain.ties} | spelled | mixed_in
    return facts


def rule_remarks(form: Form) -> dict[str, str]:
    """Return what a user should know about the controls under this rule."""
    base, _ = _split(form.base_rule)
    inexact = inexact_thresholds([form.rule], lambda: form.network)
    remarks = {"threshold" if threshold_of(base) is not None else "mix": inexact} if inexact else {}
    if isinstance(base, Mixture):
        remarks["sigma"] = "These are the codes of the mixture's first rule. Changing one ends the mixture."
    elif has_chances(base):
        remarks["sigma"] = "β and σ round the chances. Changing one gives a plain rule."
    elif base.parts[0].cut == UNIFORM and threshold_of(base) is None:
        remarks["sigma"] = "Changing β or σ ends the uniform cut."
    return remarks


def mix_in_words(form: Form) -> str:
    """Return what the folded "Mix in another rule" says of itself."""
    rule = form.rule
    if not isinstance(rule, Mixture) or len(rule.shares) != 2:
        return ""
    other, share = rule.shares[1]
    return f"{100 * share:.4g}% {rule_name(other)}"


def _split(rule: AnyRule) -> tuple[AnyRule, Settings]:
    """Return the first of two mixed rules, and the settings that mix the second in. Other rules stay whole."""
    if not isinstance(rule, Mixture):
        return rule, {}
    if len(rule.shares) != 2:
        return rule, {"mix": None}
    (base, _), (other, share) = rule.shares
    return base, {"mix": _preset_key(other) or notation_of(other), "share": repr(share)}


def _preset_key(rule: AnyRule) -> str:
    return next((key for key, each in PRESETS.items() if each.rule == rule), "")
