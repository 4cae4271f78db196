"""A process that runs jobs, one at a time: `python -m llna.web.jobs.runner SLOT`.

Runners are fresh interpreters, as under the `spawn` start method, so they behave the same on every system and
inherit no thread or database handle. They stay alive between jobs, so a job pays nothing to start.
"""

import logging
import os
import signal
import sys
import threading
import time
from pathlib import Path

import psutil
from filelock import Timeout

from llna.checks import InputError
from llna.warmup import warm_up
from llna.web.jobs.board import Board
from llna.web.jobs.tickets import Status, Ticket, run_ticket
from llna.web.settings import MEGABYTE, settings

_IDLE_SECONDS = 0.015
_REPORT_SECONDS = 0.1
_GRACE_SECONDS = 1.5  # for a stopped job to reach the end of a chunk
_MOST_MEMORY = 600 * MEGABYTE

_log = logging.getLogger("llna.runner")


class _StoppedError(Exception):
    """Nobody waits for the job any more, or its time is up."""


class _Supervisor(threading.Thread):
    """Passes a job's progress to the board, and stops the job when the board says so."""

    def __init__(self, board: Board, key: str, slot: int) -> None:
        super().__init__(daemon=True)
        self._board, self._key, self._slot = board, key, slot
        self._progress: Status = {}
        self._wanted = True
        self.ended = threading.Event()

    def set_progress(self, progress: Status) -> None:
        if not self._wanted:
            raise _StoppedError
        self._progress = dict(progress)

    def run(self) -> None:
        while self._wanted and not self.ended.wait(_REPORT_SECONDS):
            try:
                self._wanted = self._board.report(self._key, self._slot, self._progress)
            except OSError:
                self._wanted = False
        if not self.ended.wait(_GRACE_SECONDS):
            os._exit(0)  # a kernel cannot be interrupted; a web worker starts a new runner


def _run_job(board: Board, slot: int, key: str, ticket: Ticket) -> None:
    supervisor, failure = _Supervisor(board, key, slot), ""
    supervisor.start()
    try:
        run_ticket(supervisor.set_progress, ticket)
    except _StoppedError:
        failure = "The job was stopped. Run it again."
    except InputError as error:
        failure = str(error)
    except Exception as error:
        _log.exception("A job failed")
        failure = f"The computation failed ({type(error).__name__}). The server's log has the details."
    supervisor.ended.set()
    board.finish(key, slot, failure)


def _exit_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # the web worker holds the other end, and never writes
    os._exit(0)


def main(slot: int) -> None:
    """Take jobs until the web worker that started this process ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end ends us
    board = Board(settings())
    lock = board.slot_lock(slot)
    try:
        lock.acquire(timeout=0.5)
    except Timeout:
        return
    warm_up()
    threading.Thread(target=_exit_with_parent, daemon=True).start()  # only now: on Windows it would block imports
    process = psutil.Process()
    process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 0) or max(process.nice(), 10))  # pages come first
    seen, looked = None, 0.0
    while Path(lock.lock_file).exists():  # if the folder is removed, the slot is no longer ours
        version = board.version()
        if version == seen and time.monotonic() - looked < 1:
            time.sleep(_IDLE_SECONDS)
            continue
        seen, looked = version, time.monotonic()
        if job := board.take(slot):
            _run_job(board, slot, *job)
            if process.memory_info().rss > _MOST_MEMORY:
                return


if __name__ == "__main__":
    main(int(sys.argv[1]))
