import re
from dataclasses import MISSING, fields

import pytest

from llna.checks import InputError
from llna.web.server.serving import gunicorn_options
from llna.web.server.settings import Settings
from tests.harness.servers import ROOT


def test_the_manual_lists_every_variable_with_its_default():
    rows = dict(re.findall(r"(?m)^\| `(LLNA_\w+)` \| (.*?) \|", (ROOT / "docs/deployment.md").read_text()))
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "llna").rglob("*.py"))
    settings = {f"LLNA_{field.name.upper()}": field.default for field in fields(Settings)}
    assert set(rows) == set(settings) | set(re.findall(r"LLNA_[A-Z_]+", sources))
    for name, default in settings.items():
        if default is not MISSING:
            assert rows[name] == f"`{int(default) if isinstance(default, bool) else default}`", name


def test_the_defaults_are_loopback_without_debugging(configure):
    assert not configure().debug
    assert gunicorn_options()["bind"] == "127.0.0.1:8050"


@pytest.mark.parametrize(
    ("name", "text"),
    [("port", "70000"), ("max_jobs", "0"), ("cache_mb", "1.5"), ("debug", "on"), ("url_prefix", "/a/../b"),
     ("url_prefix", "/a//b"), ("url_prefix", "/<a>")],
)  # fmt: skip
def test_a_bad_setting_is_named(configure, name, text):
    with pytest.raises(InputError, match=f"LLNA_{name.upper()} must be"):
        configure(**{name: text})


@pytest.mark.parametrize("text", ["class/llna", "/class/llna", "/class/llna/"])
def test_a_prefix_may_lack_its_slashes(configure, text):
    assert configure(url_prefix=text).url_prefix == "/class/llna/"
