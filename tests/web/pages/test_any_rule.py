"""Every kind of rule on every page, and how the controls spell it."""

import pytest

import llna
from llna import Mixture, Rule
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES
from llna.web.ui.rule_controls import rule_facts
from pages import complexity, explore, simulate, sweeps
from pages.atlas import page as atlas
from pages.influence import page as influence
from pages.synchronise import page as synchronise
from pages.watch import page as watch
from pages.watch.export import format_version, run_settings
from pages.watch.run import Run, form_of
from pages.watch.script import as_python

pytestmark = pytest.mark.usefixtures("configure")

NAMES = [each.page.name for each in (explore, watch, simulate, sweeps, atlas, complexity, synchronise, influence)]
RULES = {
    "chances": {"rule": "B0:0.3:1/S0:0.8:1"},
    "uniform": {"rule": "R9B8S12-uniform"},
    "threshold": {"threshold": "0.7"},
    "mixed in": {"rule": "BS0:0.5:1", "mix": "watts-contrarian", "share": "0.2"},
    "three": {"rule": "0.5*life+0.25*vote+0.25*seeds", "kept": "threshold:0.3,BS0.5"},
    "by node": {"kind": "florentine", "rule": "Medici=seeds|*=vote", "pinned": "Strozzi"},
}


def answer(page, query):
    return PAGES[page].answer({"query": {"n": "36", "mode": "rule"} | query})[f"{page}-answer"]


@pytest.mark.parametrize("page", NAMES)
@pytest.mark.parametrize("kind", RULES)
def test_every_page_takes_every_kind_of_rule(page, kind):
    refused = {"pinned"} if page == "synchronise" and "pinned" in RULES[kind] else set()  # a task takes no pins
    assert answer(page, RULES[kind])["errors"].keys() == refused


@pytest.mark.parametrize("query", [*RULES.values(), {"rule": "0.9*vote+0.1*threshold:0.3", "mix": "life"}])
def test_settling_a_notation_keeps_the_rule_and_then_changes_nothing(query):
    form = Form(explore.page.fields, query)
    settled = {key: value for key, value in (query | rule_facts(form)["settled"]).items() if value is not None}
    again = Form(explore.page.fields, settled)
    assert again.rule == form.rule
    assert all(settled.get(key) == value for key, value in rule_facts(again).get("settled", {}).items())


def test_a_mixture_of_two_goes_to_its_controls():
    form = Form(explore.page.fields, {"rule": "0.9*vote+0.1*seeds"})
    assert form.rule == Mixture({"vote": 0.9, "seeds": 0.1})
    assert rule_facts(form)["settled"].items() >= {"rule": None, "beta": "480", "mix": "seeds", "share": "0.1"}.items()


@pytest.mark.parametrize(
    ("query", "key", "cause"),
    [
        ({"mix": "<b>"}, "mix", "is not a rule"),
        ({"mix": "0.5*life+0.5*vote"}, "mix", "one rule here"),
        ({"mix": "seeds", "share": "1.5"}, "share", "0 to 1"),
        ({"threshold": "-1"}, "threshold", "0 to 1"),
        ({"rule": "BS0:2"}, "rule", "chance"),
        ({"rule": "Nobody=seeds|*=vote"}, "rule", "Nobody"),
        ({"kept": "Nobody=seeds|*=vote"}, "kept", "Nobody"),
        ({"over": "share"}, "mix", "mix in another rule"),
        ({"over": "degree", "sweep_degrees": "4, 99"}, "sweep_degrees", "degree"),
    ],
)
def test_a_bad_rule_is_refused_at_its_own_control(query, key, cause):
    assert cause in answer("sweeps", query)["errors"][key]


def test_remarks_say_what_may_surprise():
    assert "not exact" in answer("explore", {"threshold": "0.18", "n": "100", "degree": "50"})["remarks"]["threshold"]
    assert "threshold" not in answer("explore", {"threshold": "0.18"})["remarks"]
    assert "itself" in answer("explore", {"mix": "life"})["remarks"]["mix"]
    named = {"kind": "florentine", "rule": "Medici=seeds|*=vote"}
    assert "the mixture names" in answer("sweeps", named)["remarks"]["compare"]


@pytest.mark.parametrize("kind", [kind for kind in RULES if kind != "by node"])
def test_a_watched_run_equals_its_python_and_needs_the_later_format(kind, capsys):
    form = form_of({"n": "36"} | RULES[kind])
    run, names = Run.read(form), {}
    exec(as_python(run, form.on, form.seed, 12), names)
    assert names["state"] == run.frames(0, run.first_states(), 12)[:, 0].mean(axis=1).tolist()
    assert format_version(form) == 2
    assert form_of(run_settings(form)).rule == form.rule


def test_a_plain_run_is_stored_as_earlier_releases_read_it():
    form = form_of({"rule": "morley"})
    assert (format_version(form), form.rule) == (1, Rule.parse("morley"))
    assert not {"mix", "share", "threshold", "directed"} & run_settings(form).keys()
    assert llna.Rule.parse(run_settings(form)["rule"]) == form.rule
