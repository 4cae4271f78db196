"""The heading above the network, which says how the run starts."""

from llna.checks import InputError
from llna.conditions import changed
from llna.networks import Topology
from llna.networks.patterns import FAMOUS, Pattern
from llna.web.ui.form import Form
from pages.watch.placing import MOORE_DEGREE, rule_of
from pages.watch.run import INVERTED, Run, pattern_of


def caption(form: Form, run: Run) -> str:
    """Name the start. A pattern goes by its name alone only where it does what it is known for."""
    key, pattern = form.text("pattern"), pattern_of(form)
    edited = ", edited" if run.flips else ""
    if not key:
        return f"Random start {run.number:,}, with {run.start.mean():.0%} alive{edited}"
    if pattern is None:
        return "Your own start" if form.is_drawn and edited else f"Empty start{edited}"
    name = pattern.name or "Your pattern"
    inverted = ", inverted" if key == INVERTED else ""
    if not _has_own_settings(pattern, form):
        return f"{name}'s cells under other settings{inverted}{edited}"
    if key not in FAMOUS:
        return f"{name}, {pattern.size} cells{inverted}{edited}"
    if edited:
        return f"{name}'s cells{edited}"
    return f"{name}, found by {FAMOUS[key].discoverer}"


def _has_own_settings(pattern: Pattern, form: Form) -> bool:
    on = form.on
    is_moore_lattice = isinstance(on, Topology) and on.degree == MOORE_DEGREE and on.p == 0
    disturbances = changed(form.conditions).keys() - {"seeding"}  # that places only a random start
    if disturbances or not is_moore_lattice:
        return False
    if not pattern.rule:  # the link does not say which rule is the pattern's own
        return True
    try:
        return form.rule == rule_of(pattern)
    except InputError:  # a link may hold the cells of a pattern whose rule cannot run here
        return False
