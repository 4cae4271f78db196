import os

import pytest

from llna import InputError
from llna.cli import main
from llna.cli.commands import studies
from llna.web.server.settings import Settings

RACE = ["race", "life", "--example", "karate", "--starts", "1"]


@pytest.fixture(autouse=True)
def _nothing_set(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("LLNA_", "XDG_"))]:
        monkeypatch.delenv(name)


@pytest.fixture
def homeless(monkeypatch):
    """Be a user id that the system does not know, as in a container."""
    monkeypatch.delenv("HOME", raising=False)
    monkeypatch.setattr(pytest.importorskip("pwd"), "getpwuid", {}.__getitem__)


def test_a_data_folder_needs_no_home(homeless, monkeypatch, tmp_path):
    monkeypatch.setenv("LLNA_DATA_DIR", str(tmp_path))
    chosen = Settings.from_environment()
    assert (chosen.data_dir, chosen.cache_dir) == (tmp_path, tmp_path / "cache")


@pytest.mark.parametrize("text", ["", "~/llna"])
def test_without_a_home_the_variable_is_named(homeless, monkeypatch, text):
    monkeypatch.setenv("LLNA_DATA_DIR", text)
    with pytest.raises(InputError, match=r"no home folder.*LLNA_DATA_DIR"):
        Settings.from_environment()


def test_a_command_runs_without_a_home(homeless, capsys):
    assert main(RACE) == 0
    assert "not be able to resume" in capsys.readouterr().err


@pytest.mark.parametrize(("cache", "place"), [("", "data/cache"), ("~/chosen", "chosen")])
def test_checkpoints_go_where_the_servers_cache_does(monkeypatch, tmp_path, cache, place):
    def fail(*_):
        raise OSError("The disk is full.")

    for name, value in {"HOME": tmp_path, "USERPROFILE": tmp_path, "LLNA_DATA_DIR": "~/data"}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setenv("LLNA_CACHE_DIR", cache)
    monkeypatch.setattr(studies, "write_output", fail)
    assert main(RACE) == 1
    assert Settings.from_environment().cache_dir == tmp_path / place
    assert list((tmp_path / place).glob("checkpoints/**/0.npz"))


def test_the_variables_of_a_kubernetes_service_named_llna_are_no_settings(monkeypatch):
    expected, link = Settings.from_environment(), "tcp://10.96.0.7:80"
    service = {"PORT": link, "SERVICE_HOST": "10.96.0.7", "SERVICE_PORT": "80", "PORT_80_TCP": link}
    for name, value in (service | {"PORT_80_TCP_PORT": "80", "PORT_80_TCP_PROTO": "tcp"}).items():
        monkeypatch.setenv(f"LLNA_{name}", value)
    assert Settings.from_environment() == expected
