"""What a plain install brings. `.ci/check-install` tries it for real."""

import tomllib
from importlib.metadata import requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.harness.servers import ROOT


def names_in(lines):
    wanted = (each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate({"extra": ""}))
    return {canonicalize_name(each.name) for each in wanted}


def test_what_plotly_needs_in_a_notebook_is_declared_and_pinned_with_all_that_it_brings():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pinned = names_in(line for line in lines if not line.startswith("#"))
    assert "nbformat" in names_in(declared) & pinned
    assert {needed for name in pinned for needed in names_in(requires(name) or ())} <= pinned
