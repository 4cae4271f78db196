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


def test_the_defaults_are_loopback_without_debugging(configure, monkeypatch):
    monkeypatch.delenv("PORT", raising=False)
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


@pytest.mark.parametrize("user", ["ann@uni.edu", "ann%40uni.edu", "ann%40uni%2eedu", "j%C3%B6rg%20o%27neil", "a+b"])
def test_a_prefix_keeps_the_spelling_of_a_users_name(configure, user):
    prefix = f"/user/{user}/proxy/8050/"
    assert configure(url_prefix=prefix).url_prefix == prefix


@pytest.mark.parametrize(
    "part",
    ['a"b', "a'b", "a b", "a?b", "a#b", "a;b", "a&b", "a\\b", "{%css%}", "a%", "a%4", "%2e%2e", "%2E", "a%2Fb", "a%5Cb",
     "%3Ca%3E", "a%22", "a%0Ab", "a%0A", "a%00", "a%2540", "a%FF", "a%3Fb"],
)  # fmt: skip
def test_a_prefix_that_would_change_a_route_or_the_html_is_refused(configure, part):
    with pytest.raises(InputError, match="LLNA_URL_PREFIX must be"):
        configure(url_prefix=f"/user/{part}/proxy/")


@pytest.mark.parametrize(
    ("own", "hosts", "port"),
    [("", "7860", 7860), ("9000", "7860", 9000), ("9000", "70000", 9000), ("tcp://llna:80", "7860", 7860),
     ("", "", 8050), ("", "COM3", 8050)],
)  # fmt: skip
def test_the_hosts_port_comes_second(configure, monkeypatch, own, hosts, port):
    monkeypatch.setenv("PORT", hosts)
    assert configure(port=own).port == port


def test_a_hosts_port_out_of_range_is_named(configure, monkeypatch):
    monkeypatch.setenv("PORT", "70000")
    with pytest.raises(InputError, match=r"^PORT must be"):
        configure()
