import subprocess
import sys

from llna.engine import circuits
from llna.rule import PRESETS, Rule
from tests.servers import ROOT


def test_importing_the_library_loads_no_dashboard():
    code = "import sys, llna; print(sorted({'dash', 'flask', 'plotly', 'pandas', 'networkx'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_worked_example_of_the_docs():
    own, ones_and_twos = 0b0101, circuits.count([0b0111, 0b0011])
    assert ones_and_twos == [0b0100, 0b0011]
    assert circuits.polynomial([0, 0b1111, 0b1111, 0, 0, 0], [own, *ones_and_twos]) == 0b0001
    assert Rule(3, 2, 5).table(2)[[0, 1, 0, 1], [0, 1, 2, 2]].tolist() == [0, 0, 0, 1]


def test_the_documented_presets_are_the_real_ones():
    text = (ROOT / "docs/search.md").read_text(encoding="utf-8")
    found = {key: preset.rule for key, preset in PRESETS.items() if key.startswith("found-")}
    assert len(found) == 5
    for key, rule in found.items():
        assert f"| `{key}` | φ({rule.r}, {rule.beta}, {rule.sigma}) |" in text
