"""The server of Windows and macOS, in interpreters that have neither fork nor gunicorn."""

import sys

import psutil

from tests.harness import smoke
from tests.harness.dash_client import Client
from tests.harness.servers import Server, has_ended, wait_until

SITE_CUSTOMIZE = """
import multiprocessing, os, sys
multiprocessing.set_start_method("spawn")
del os.fork, os.forkpty
sys.modules["gunicorn"] = None
print("without fork", file=sys.stderr)
"""


def test_waitress_runs_jobs_and_its_runners_end_with_it(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(SITE_CUSTOMIZE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Server(tmp_path, [sys.executable, "-m", "llna", "serve", "--server", "waitress"], max_jobs=1) as server:
        client = Client(server.url)
        smoke.simulate(client)
        assert client.run("simulate", {"kind": "file", "network": client.upload(b"a b\nb c\n")["token"]})["figures"]
        assert not client.config["ui"]
        assert server.log.read_text().count("without fork") == 2
        assert {each.laddr.ip for each in psutil.Process(server.process.pid).net_connections()} == {"127.0.0.1"}
        (runner,) = server.runners()
        client.close()
        server.process.kill()
        wait_until(lambda: has_ended(runner))
