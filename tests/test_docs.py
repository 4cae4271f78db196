import dataclasses
import doctest
import inspect
import re
import shlex
from pathlib import Path

import pytest

import llna
from llna.cli.entry import commands
from llna.cli.parser import build_parser
from llna.studies.core.study import STUDIES
from llna.studies.tasks.trials import Trials

COMMANDS = commands()
DOCS = Path(__file__).parent.parent / "docs"
API, COMMAND_LINE = ((DOCS / name).read_text(encoding="utf-8") for name in ("api.md", "command-line.md"))
RESULTS = {name: study.result for name, study in STUDIES.items()}
PUBLIC_RESULTS = sorted(set(RESULTS) & set(llna.__all__))


def section(title):
    return re.search(rf"^#+ {title}\n(.*?)(?=^#|\Z)", API, re.MULTILINE | re.DOTALL)[1]


def spelled(name, value):
    """Return how the reference writes a name: a function with its arguments and their defaults."""
    if not callable(value) or value in (llna.InputError, llna.ReadWarning):
        return f"`{name}`"
    parameters = [each for each in inspect.signature(value).parameters.values() if each.name != "self"]
    return f"`{name}{inspect.Signature([each.replace(annotation=each.empty) for each in parameters])}`"


def members(kind):
    names = {*dir(kind), *(field.name for field in dataclasses.fields(kind))}
    return [spelled(name, getattr(kind, name, None)) for name in sorted(names) if not name.startswith("_")]


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert attempted > 0
    assert failed == 0


@pytest.mark.parametrize("name", llna.__all__)
def test_the_reference_has_every_public_name_with_its_arguments(name):
    assert ("`Network`" if name == "Network" else spelled(name, getattr(llna, name))) in API


@pytest.mark.parametrize("kind", [llna.Rule, llna.Topology, llna.Network])
def test_the_reference_has_every_member(kind):
    assert [member for member in members(kind) if member not in section(kind.__name__)] == []


@pytest.mark.parametrize("study", PUBLIC_RESULTS)
def test_the_reference_has_every_attribute_and_column_of_a_result(study):
    text = section(study) + section("Every result")
    text += section("Every result of a task") if issubclass(RESULTS[study], Trials) else ""
    assert [member for member in members(RESULTS[study]) if member not in text] == []
    header = llna.to_csv(*llna.read_results(Path(__file__).parent / "stored" / f"{study}.json")).splitlines()[0]
    assert [column for column in header.split(",") if f"`{column}`" not in section("CSV")] == []


def test_the_command_line_page_has_every_command_and_only_real_options():
    assert [command.name for command in COMMANDS if f"`{command.name}`" not in COMMAND_LINE] == []
    flags = {"--help", *(option.flag for command in COMMANDS for option in command.options)}
    assert set(re.findall(r"--[a-z][a-z-]*", COMMAND_LINE)) <= flags
    lines = [shlex.split(line)[1:] for line in COMMAND_LINE.splitlines() if line.startswith("llna ")]
    assert lines
    for words in lines:
        assert build_parser(COMMANDS).parse_args(words).command.name == words[0]
