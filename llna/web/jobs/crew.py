"""Keeping one runner alive in each slot."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import llna
from llna.web.jobs.board import Board

RUNNER_COMMAND = [sys.executable, "-P", "-m", "llna.web.jobs.runner"]

_CHECK_SECONDS = 0.5
_START_SECONDS = 4  # how long a new runner may take to claim its slot


class Crew:
    """One web worker's share of the runners. The slots' locks cap them across all workers."""

    def __init__(self, board: Board, slots: int) -> None:
        self._board, self._slots = board, slots
        self._children: list[subprocess.Popen[bytes]] = []
        self._checking = threading.Lock()
        self._checked = -_CHECK_SECONDS

    def fill_empty_slots(self) -> None:
        """Start a runner wherever none is alive or starting. This is cheap enough to call at every request."""
        with self._checking:
            if time.monotonic() - self._checked < _CHECK_SECONDS:
                return
            self._checked = time.monotonic()
            self._children = [child for child in self._children if child.poll() is None]
            for slot in range(self._slots):
                starting = self._board.folder / f"slot-{slot}.starting"
                if self._board.is_manned(slot):
                    starting.unlink(missing_ok=True)
                elif not _is_recent(starting):
                    starting.touch()
                    self._children.append(_start(slot))


def _is_recent(path: Path) -> bool:
    try:
        return 0 <= time.time() - path.stat().st_mtime + 1 < _START_SECONDS + 1  # file times may be rounded up
    except FileNotFoundError:
        return False


def _start(slot: int) -> subprocess.Popen[bytes]:
    environment = dict(os.environ)
    if (root := Path(llna.__file__).parents[1]).name not in ("site-packages", "dist-packages"):  # a checkout
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(root), environment.get("PYTHONPATH")]))
    return subprocess.Popen([*RUNNER_COMMAND, str(slot)], stdin=subprocess.PIPE, env=environment)
