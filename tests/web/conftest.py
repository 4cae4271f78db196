import os

import pytest

from llna.web.jobs import heavy_requests
from llna.web.jobs.tickets import signing_secret
from llna.web.server.settings import settings
from llna.web.storage import memory
from llna.web.storage.result_cache import result_cache


def _forget_settings():
    for remembering in (settings, result_cache, signing_secret, memory.kept):
        remembering.cache_clear()
    heavy_requests._helper._stop()  # it has the settings that it started with


@pytest.fixture
def configure(monkeypatch, tmp_path):
    """Makes this process a newly started server on a folder of its own: configure(max_jobs=1)."""

    def restart(**chosen):
        for name in [name for name in os.environ if name.startswith("LLNA_")]:
            monkeypatch.delenv(name)
        for name, value in ({"data_dir": tmp_path / "data"} | chosen).items():
            monkeypatch.setenv(f"LLNA_{name.upper()}", str(value))
        _forget_settings()
        return settings()

    restart()
    yield restart
    _forget_settings()
