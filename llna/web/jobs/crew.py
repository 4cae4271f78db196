"""Keeping one runner alive in each slot."""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import llna
from llna.web.jobs.board import Board
from llna.web.jobs.posts import Post

RUNNER_COMMAND = [sys.executable, "-P", "-m", "llna.web.jobs.runner"]

_CHECK_SECONDS = 0.25


class Crew:
    """Every web worker has one, and whichever holds the foreman's post starts the runners. They end when it does."""

    def __init__(self, board: Board, slots: int) -> None:
        self._board, self._slots = board, slots
        self._runners: dict[int, subprocess.Popen[bytes]] = {}
        self._once = threading.Lock()
        self._dismissed = threading.Event()

    def start(self) -> None:
        """Begin to look after the runners. Call this in the worker: a thread does not survive gunicorn's fork."""
        if self._once.acquire(blocking=False):
            thread = threading.Thread(target=self._look_after_runners, daemon=True)
            thread.start()
            atexit.register(self._dismiss, thread)

    def _look_after_runners(self) -> None:
        foreman = Post(self._board.folder / "foreman.lock")
        while not self._dismissed.is_set():
            with suppress(OSError):  # a job will report it
                vacant = [slot for slot in range(self._slots) if self._is_vacant(slot)]
                if foreman.claim():
                    for slot in vacant:
                        self._runners[slot] = self._start_runner(slot)
            self._dismissed.wait(_CHECK_SECONDS)

    def _is_vacant(self, slot: int) -> bool:
        if slot not in self._runners:
            return True
        if (exit_code := self._runners[slot].poll()) is None:
            return False
        # A runner that crashed may do so again, so it is replaced only when there is work.
        return exit_code == 0 or self._board.has_work()

    def _start_runner(self, slot: int) -> subprocess.Popen[bytes]:
        environment = dict(os.environ)
        if (root := Path(llna.__file__).parents[1]).name not in ("site-packages", "dist-packages"):  # a checkout
            environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(root), environment.get("PYTHONPATH")]))
        command = [*RUNNER_COMMAND, str(slot), str(os.getpid()), self._board.folder.name]
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)

    def _dismiss(self, thread: threading.Thread) -> None:
        self._dismissed.set()
        thread.join()
        for runner in self._runners.values():
            runner.kill()
            runner.wait()
