import ast
import pickle
import subprocess
import sys
from importlib import import_module

import pytest

import llna
from llna import former_paths
from llna.engine import circuits
from llna.rule import PRESETS, Rule
from llna.studies.core.engine_version import SOURCES
from tests.harness.servers import ROOT


def test_importing_the_library_loads_no_dashboard():
    heavy = {"dash", "flask", "plotly", "pandas", "networkx", "PIL", "IPython"}
    code = f"import sys; from llna import *; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_importing_sets_no_signal_handler():
    code = "import signal as s; s.signal(2, s.default_int_handler); from llna import *; import llna.cli.entry; "
    subprocess.run([sys.executable, "-c", code + "assert s.getsignal(2) is s.default_int_handler"], check=True)


def test_type_checkers_see_the_names_that_load():
    imports = ast.walk(ast.parse((ROOT / "llna/__init__.py").read_text(encoding="utf-8")))
    homes = {each.name: node.module for node in imports if isinstance(node, ast.ImportFrom) for each in node.names}
    del homes["former_paths"]
    assert set(homes) == set(llna.__all__) <= set(dir(llna))
    assert [name for name, home in homes.items() if getattr(llna, name) is not getattr(import_module(home), name)] == []
    assert not hasattr(llna, "simulat")


@pytest.mark.parametrize(
    "path", ["rule.PRESETS", "networks.files.read_bytes", "studies.exports.to_python", "engine.Rules"]
)
def test_submodules_need_no_import_of_their_own(path):
    subprocess.run([sys.executable, "-c", f"import llna; llna.{path}"], check=True)


@pytest.mark.parametrize("path", former_paths.SUCCESSORS)
def test_a_former_path_has_the_names_of_its_successors(path):
    former = vars(import_module(f"llna.{path}"))
    for successor in former_paths.SUCCESSORS[path].split():
        names = {name: value for name, value in vars(import_module(f"llna.{successor}")).items() if name[0] != "_"}
        assert names
        assert [name for name, value in names.items() if former[name] is not value] == []


def test_a_result_that_a_release_pickled_opens():
    results = pickle.loads((ROOT / "tests/stored/results.pickle").read_bytes())
    assert [each.study for each in results] == ["simulate", "census", "race", "influence"]
    for result in results:
        assert llna.to_csv(result) == llna.to_csv(eval(result.request.to_python()))


@pytest.mark.parametrize("name", [name for name in llna.studies.__all__ if name.islower()])
def test_a_study_is_in_the_file_of_its_name(name):
    assert getattr(llna, name).__module__.endswith(f".{name}")


def test_the_worked_example_of_the_docs():
    own, ones_and_twos = 0b0101, circuits.count([0b0111, 0b0011])
    assert ones_and_twos == [0b0100, 0b0011]
    assert circuits.polynomial([0, 0b1111, 0b1111, 0, 0, 0], [own, *ones_and_twos]) == 0b0001
    assert Rule(3, 2, 5).table(2)[[0, 1, 0, 1], [0, 1, 2, 2]].tolist() == [0, 0, 0, 1]


def test_the_documented_presets_are_the_real_ones():
    text = (ROOT / "docs/search.md").read_text(encoding="utf-8")
    found = {key: preset.rule for key, preset in PRESETS.items() if key.startswith("found-")}
    assert len(found) == 9
    for key, rule in found.items():
        written = f"φ({rule.r}, {rule.beta}, {rule.sigma})" if isinstance(rule, Rule) else f"`{rule}`"
        assert f"| `{key}` | {written} |" in text


def test_the_caches_key_covers_every_package_that_a_study_loads():
    listing = "import sys, llna.studies; print(*{name.split('.')[1] for name in sys.modules if name[:5] == 'llna.'})"
    loaded = subprocess.check_output([sys.executable, "-c", listing], text=True).split()
    packages = {name for name in loaded if (ROOT / "llna" / name).is_dir()}
    assert packages == {pattern.split("/")[0] for pattern in SOURCES if "/" in pattern}
