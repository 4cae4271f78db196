"""Keeping one runner alive in each slot."""

import atexit
import os
import subprocess
import threading
import time
from contextlib import suppress

from llna.web.jobs.process_lock import ProcessLock
from llna.web.jobs.queue import NO_RUNNERS, JobQueue
from llna.web.server.processes import start_module

RUNNER_MODULE = "llna.web.jobs.runner"

_CHECK_SECONDS = 0.25
_RETRY_SECONDS = 15
_FAILING = "runners-fail"  # a file that every worker can see, from a runner's crash until the next is ready


class RunnerPool:
    """Every web worker has one, and the one that holds the leader's lock starts the runners, which end with it."""

    def __init__(self, queue: JobQueue, slots: int) -> None:
        self._queue, self._slots = queue, slots
        self._runners: dict[int, subprocess.Popen[bytes]] = {}
        self._started: dict[int, float] = {}
        self._once = threading.Lock()
        self._stopping = threading.Event()

    def start(self) -> None:
        """Begin to look after the runners. Call this in the worker: a thread does not survive gunicorn's fork."""
        if self._once.acquire(blocking=False):
            thread = threading.Thread(target=self._look_after_runners, daemon=True)
            thread.start()
            atexit.register(self._stop, thread)

    def fault(self) -> str:
        """Return why no job can run, if runners fail as they start."""
        return NO_RUNNERS if (self._queue.folder / _FAILING).exists() and not self._queue.count_runners() else ""

    def _look_after_runners(self) -> None:
        leadership = ProcessLock(self._queue.folder / "leader.lock")
        while not self._stopping.is_set():
            with suppress(OSError):  # a job will report it
                vacant = [slot for slot in range(self._slots) if self._is_vacant(slot)]
                if leadership.claim():
                    for slot in vacant:
                        self._start_runner(slot)
            self._stopping.wait(_CHECK_SECONDS)

    def _is_vacant(self, slot: int) -> bool:
        if slot not in self._runners:
            return True
        exit_code = self._runners[slot].poll()
        if exit_code is None:
            return False
        if exit_code:
            (self._queue.folder / _FAILING).touch()
        # A runner that crashed may do so again, so it is replaced at once only when there is work.
        return exit_code == 0 or self._queue.has_work() or time.monotonic() - self._started[slot] > _RETRY_SECONDS

    def _start_runner(self, slot: int) -> None:
        arguments = slot, os.getpid(), self._queue.folder.name
        try:
            self._runners[slot] = start_module(RUNNER_MODULE, *arguments, stdin=subprocess.DEVNULL)
        except OSError:
            (self._queue.folder / _FAILING).touch()
            raise
        self._started[slot] = time.monotonic()

    def _stop(self, thread: threading.Thread) -> None:
        self._stopping.set()
        thread.join()
        for runner in self._runners.values():
            runner.kill()
            runner.wait()


def report_ready(queue: JobQueue) -> None:
    """Say, as a runner, that runners do start."""
    with suppress(OSError):
        (queue.folder / _FAILING).unlink(missing_ok=True)
