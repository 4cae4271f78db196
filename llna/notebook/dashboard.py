"""A dashboard of one's own, on a rule and a network that are in memory."""

import atexit
import json
import os
import pickle
import shutil
import subprocess
import tempfile
import webbrowser
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode

from llna.checks import one_of
from llna.networks import Network, Topology
from llna.networks.conversion import On, as_on
from llna.networks.topology import link_fields
from llna.notebook import hosts
from llna.rule import RuleLike, valid_rule
from llna.studies.core.study import all_studies
from llna.studies.running.progress import notebook_display


class Dashboard:
    """A server on loopback, at `url`. It ends with `stop()`, with a `with` block, or with this process.

    `browser_url` is where the notebook's browser finds it: behind Jupyter's proxy a path on that server, or else `url`.
    """

    def __init__(self, on: Topology | Network, page: str, settings: dict[str, object]) -> None:
        from llna.web.server.processes import start_module

        self._folder = Path(tempfile.mkdtemp(prefix="llna-"))
        jupyter_base_url = hosts.jupyter_base_url()
        arguments = os.getpid(), self._folder, jupyter_base_url
        with (self._folder / "log").open("wb") as log:
            streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": log}
            self._process = start_module("llna.web.server.notebook_server", *arguments, **streams)
        atexit.register(self.stop)
        try:
            self._port, prefix, own = self._hand_over(on)
        except BaseException:
            self.stop()
            raise
        path = "" if page == "explore" else page
        self._path = f"{prefix}{path}?{urlencode(settings | own)}"
        self.url = f"http://127.0.0.1:{self._port}{self._path}"
        self.browser_url = self._path if jupyter_base_url else self.url

    def _hand_over(self, on: Topology | Network) -> tuple[int, str, dict[str, object]]:
        assert self._process.stdin and self._process.stdout  # noqa: PT018
        if isinstance(on, Network):  # the labels' own classes may not exist in another process
            on = Network(on.offsets, on.neighbours, tuple(map(str, on.labels)), on.name, directed=on.directed)
        with suppress(OSError), self._process.stdin:
            pickle.dump(on, self._process.stdin)
        line = self._process.stdout.readline()
        if not line:
            cause = (self._folder / "log").read_text(errors="replace").strip().rpartition("\n")[2]
            raise RuntimeError(f"The dashboard did not start. {cause}")
        port, prefix, token = json.loads(line)
        return port, prefix, link_fields(on) if isinstance(on, Topology) else {"kind": "file", "network": token}

    def _open(self) -> None:
        display = notebook_display()
        if display is None:
            webbrowser.open(self.url)
        elif hosts.is_colab():
            hosts.show_in_colab(self._port, self._path)
        else:
            display(hosts.frame_of(self.browser_url), raw=True)

    def stop(self) -> None:
        """End the server and its jobs, and remove what it has stored."""
        import psutil

        atexit.unregister(self.stop)
        own: list[psutil.Process] = []
        with suppress(psutil.Error):
            own = psutil.Process(self._process.pid).children(recursive=True) if self._process.poll() is None else []
        with self._process:
            self._process.kill()
        for each in own:
            with suppress(psutil.Error):
                each.kill()
        psutil.wait_procs(own, timeout=1)
        shutil.rmtree(self._folder, ignore_errors=True)

    def __enter__(self) -> "Dashboard":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<llna dashboard {f'at {self.browser_url}' if self._process.poll() is None else 'that has stopped'}>"


def show(rule: RuleLike = "life", on: On = "small-world", *, page: str = "explore", open: bool = True) -> Dashboard:  # noqa: A002
    """Start the dashboard on loopback, and `open` it: inline in a notebook, or else in the browser.

    It has a temporary folder of its own, so nothing of the network is kept after it stops.
    """
    pages = sorted({"watch", *(study.page for study in all_studies().values() if study.page)})
    dashboard = Dashboard(as_on(on), one_of(page, "page", pages), {"rule": str(valid_rule(rule))})
    if open:
        dashboard._open()
    return dashboard
