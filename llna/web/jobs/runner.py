"""A process that runs jobs, one at a time: `python -m llna.web.jobs.runner SLOT WORKER_PID QUEUE`.

Runners are fresh interpreters, as under the `spawn` start method, so they behave the same on every system and
inherit no thread or database handle. They stay alive between jobs, so a job pays nothing to start.
"""

import gc
import logging
import os
import sys
import threading
import time
from contextlib import suppress

import psutil

from llna.checks import InputError
from llna.studies.running.threads import configured_threads, set_threads
from llna.warmup import warm_up
from llna.web.jobs.queue import JobQueue
from llna.web.jobs.runner_pool import report_ready
from llna.web.jobs.tickets import Status, compute, read_work
from llna.web.server.processes import become_background, end_with
from llna.web.server.settings import MEGABYTE, settings

_IDLE_SECONDS = 0.01
_REPORT_SECONDS = 0.2
_CLAIM_SECONDS = 2  # for the slot's last runner to notice that its worker is gone
_GRACE_SECONDS = 1.5  # for a stopped job to reach the end of a chunk
_MOST_MEMORY = 400 * MEGABYTE
_LARGEST_KEPT_BLOCK = 8 * MEGABYTE

_log = logging.getLogger("llna.runner")


class _StoppedError(Exception):
    """Nobody waits for the job any more, or its time is up."""


class _Supervisor(threading.Thread):
    """Passes a job's progress to the queue, and stops the job when told to, and sets its share of the cores."""

    def __init__(self, queue: JobQueue, key: str, slot: int) -> None:
        super().__init__(daemon=True)
        self._queue, self._key, self._slot = queue, key, slot
        self._progress: Status = {}
        self._wanted = True
        self.ended = threading.Event()

    def set_progress(self, progress: Status) -> None:
        if not self._wanted:
            raise _StoppedError
        self._progress = dict(progress)

    def share_cores(self) -> None:
        """Leave the other jobs their part. A long first part keeps all, because it could not take them back."""
        job = self._queue.snapshot().get(self._key)
        if job and (job.is_quick or job.is_late):
            set_threads(self._queue.share_of(configured_threads()))

    def run(self) -> None:
        while self._wanted and not self.ended.wait(_REPORT_SECONDS):
            try:
                self._wanted = self._queue.report(self._key, self._slot, self._progress)
                self.share_cores()
            except OSError:
                self._wanted = False
        if not self.ended.wait(_GRACE_SECONDS):
            os._exit(0)  # a kernel cannot be interrupted; the pool starts a new runner


def _run_job(queue: JobQueue, slot: int, key: str, text: str) -> str:
    """Run the job's next part, and return why it failed, if it did."""
    supervisor, failure = _Supervisor(queue, key, slot), ""
    job = queue.snapshot().get(key)
    supervisor.start()
    try:
        work = read_work(text)
        supervisor.share_cores()
        compute(supervisor.set_progress, work.late if job and job.is_late else work.first)
    except _StoppedError:
        _log.info("stopped job %s", key)
        failure = "The job was stopped. Run it again."
    except InputError as error:
        failure = str(error)
    except Exception as error:
        _log.exception("A job failed")
        failure = f"The computation failed ({type(error).__name__}). The server's log has the details."
    supervisor.ended.set()
    supervisor.join()
    set_threads(None)
    return failure


def _keep_freed_memory() -> None:
    """Spare small jobs the page faults of fresh memory: glibc keeps freed blocks up to the largest size it has seen."""
    bytes(_LARGEST_KEPT_BLOCK)


def main(slot: int, worker_pid: int, queue_name: str) -> None:
    """Take jobs until the web worker that started this process ends."""
    become_background(f"runner {slot}")
    end_with(worker_pid)
    queue = JobQueue(settings())
    if queue.folder.name != queue_name:
        sys.exit("llna has changed on disk since the server started. Restart the server.")
    lock = queue.slot(slot)
    if not lock.claim(_CLAIM_SECONDS):
        sys.exit(f"Another process has the slot of runner {slot}.")
    warm_up()
    gc.freeze()
    _keep_freed_memory()
    process = psutil.Process()
    report_ready(queue)
    seen, looked = None, 0.0
    while lock.is_ours():
        version = queue.version()
        if version == seen and time.monotonic() - looked < 1:
            time.sleep(_IDLE_SECONDS)
            continue
        seen, looked = version, time.monotonic()
        with suppress(OSError):  # the disk is full or read-only, which the waiters hear from their own polls
            job = queue.take(slot)
            while job:
                key, text = job
                failure = _run_job(queue, slot, key, text)
                goes_on = lock.is_ours() and process.memory_info().rss <= _MOST_MEMORY
                job = queue.finish(key, slot, failure, take_next=goes_on)
                if not goes_on:
                    return


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
