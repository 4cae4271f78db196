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
from html import escape
from pathlib import Path
from urllib.parse import urlencode

from llna.checks import one_of
from llna.networks import Network, Topology
from llna.networks.conversion import On, as_on
from llna.networks.topology import link_fields
from llna.rule import RuleLike, valid_rule
from llna.studies.core.study import all_studies
from llna.studies.running.progress import notebook_display


class Dashboard:
    """A server on loopback, at `url`. It ends with `stop()`, with a `with` block, or with this process."""

    def __init__(self, on: Topology | Network, page: str, settings: dict[str, object]) -> None:
        from llna.web.server.processes import start_module

        self._folder = Path(tempfile.mkdtemp(prefix="llna-"))
        with (self._folder / "log").open("wb") as log:
            streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": log}
            self._process = start_module("llna.web.server.notebook_server", os.getpid(), self._folder, **streams)
        atexit.register(self.stop)
        try:
            port, own = self._hand_over(on)
        except BaseException:
            self.stop()
            raise
        path = "" if page == "explore" else page
        self.url = f"http://127.0.0.1:{port}/{path}?{urlencode(settings | own)}"

    def _hand_over(self, on: Topology | Network) -> tuple[int, dict[str, object]]:
        assert self._process.stdin and self._process.stdout  # noqa: PT018
        if isinstance(on, Network):  # the labels' own classes may not exist in another process
            on = Network(on.offsets, on.neighbours, tuple(map(str, on.labels)), on.name)
        with suppress(OSError), self._process.stdin:
            pickle.dump(on, self._process.stdin)
        line = self._process.stdout.readline()
        if not line:
            cause = (self._folder / "log").read_text(errors="replace").strip().rpartition("\n")[2]
            raise RuntimeError(f"The dashboard did not start. {cause}")
        port, token = json.loads(line)
        return port, link_fields(on) if isinstance(on, Topology) else {"kind": "file", "network": token}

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
        return f"<llna dashboard {f'at {self.url}' if self._process.poll() is None else 'that has stopped'}>"


def show(rule: RuleLike = "life", on: On = "small-world", *, page: str = "explore", open: bool = True) -> Dashboard:  # noqa: A002
    """Start the dashboard on loopback, and `open` it: inline in a notebook, or else in the browser.

    It has a temporary folder of its own, so nothing of the network is kept after it stops.
    """
    pages = sorted({"watch", *(study.page for study in all_studies().values() if study.page)})
    dashboard = Dashboard(as_on(on), one_of(page, "page", pages), {"rule": str(valid_rule(rule))})
    display = notebook_display()
    if open and display:
        style = 'style="width: 100%; height: 760px; border: 0" allow="clipboard-write; fullscreen"'
        frame = f'<iframe title="llna" src="{escape(dashboard.url)}" {style}></iframe>'
        display({"text/html": f"<div>{frame}</div>", "text/plain": dashboard.url}, raw=True)
    elif open:
        webbrowser.open(dashboard.url)
    return dashboard
