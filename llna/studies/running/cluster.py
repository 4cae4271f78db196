"""Running chunks on a Dask cluster, on workers that have exactly this code."""

import gc
import importlib
import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.studies.core.engine_version import ENGINE_VERSION
from llna.version import __version__

Work = Callable[[Any], np.ndarray]
Notify = Callable[[str], object]

_CONNECT_SECONDS = 10
_WATCH_SECONDS = 2.0


def on_cluster(work: Work, chunks: dict[int, Any], scheduler: Any, notify: Notify) -> Iterator[tuple[int, np.ndarray]]:
    """Yield each chunk's number and `work(chunk)`, in any order."""
    with client_of(scheduler) as client, _watching_for_workers(client, notify):
        from distributed import as_completed
        from distributed.protocol.pickle import dumps

        objection, checked_chunk = _worker_functions(ENGINE_VERSION)
        _refuse(*filter(None, client.run(objection, on_error="ignore").values()))
        # As bytes, which no other code unpickles. As a task, so that the scheduler can make it again if a worker dies.
        job = client.submit(bytes, dumps((work, chunks)), pure=False)
        futures = client.map(checked_chunk, [job] * len(chunks), list(chunks), pure=False)
        numbers = dict(zip(futures, chunks, strict=True))
        try:
            for future in as_completed(futures, loop=client.loop):
                output = future.result()
                if isinstance(output, str):
                    _refuse(output)
                yield numbers[future], output
                future.release()
        finally:
            client.cancel(futures)


def _worker_functions(wanted: str) -> tuple[Callable[[Any], str], Callable[[bytes, int], np.ndarray | str]]:
    """Return what workers run. Nested functions travel by value, so these work with another llna, or with none."""

    def objection(dask_worker: Any) -> str:  # Dask fills in an argument of this name
        address = dask_worker.address
        worker = f"worker {address}" if dask_worker.name == address else f"worker {dask_worker.name} at {address}"
        try:
            import llna

            found = importlib.import_module("llna.studies.request").ENGINE_VERSION  # a path that every release has
            return "" if found == wanted else f"{worker} has llna {llna.__version__} with code {found}"
        except Exception as error:
            return f"{worker} cannot load llna ({type(error).__name__}: {error})"

    def checked_chunk(job: bytes, number: int) -> np.ndarray | str:
        from distributed import get_worker

        if refusal := objection(get_worker()):  # for every chunk, because workers join and restart during a run
            return refusal
        from llna.studies.running.cluster import unpacked

        work, chunks = unpacked(job)
        return work(chunks[number])

    return objection, checked_chunk


@lru_cache(maxsize=2)
def unpacked(job: bytes) -> tuple[Work, dict[int, Any]]:
    """Return a job's work and chunks. A worker keeps them, so that its chunks share the networks they build."""
    return pickle.loads(job)


def _refuse(*objections: str) -> None:
    if objections:
        raise InputError(
            f"Other code could give other numbers. This is llna {__version__} with code {ENGINE_VERSION}, but Dask "
            f"{', and '.join(objections)}. Install the same llna everywhere, and restart the workers.",
            "scheduler",
        )


@contextmanager
def _watching_for_workers(client: Any, notify: Notify) -> Iterator[None]:
    """Say when there are no workers. That is no error: a batch queue or an adaptive cluster may yet supply some."""
    address, ended = client.scheduler.address, threading.Event()

    def watch() -> None:
        had_workers = True
        while not ended.wait(_WATCH_SECONDS):
            with suppress(Exception):  # the run itself reports a lost scheduler
                has_workers = bool(client.nthreads())
                if had_workers and not has_workers and not ended.is_set():
                    notify(f"The Dask scheduler has no workers. Waiting for one: start it with dask worker {address}")
                had_workers = has_workers

    threading.Thread(target=watch, name="llna-watch-workers", daemon=True).start()
    try:
        yield
    finally:
        ended.set()


@contextmanager
def client_of(scheduler: Any) -> Iterator[Any]:
    """Connect to an address, or pass a client through."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask: install llna with its "dask" extra.', "scheduler") from None
    if isinstance(scheduler, Client):
        yield scheduler
        return
    try:
        client = Client(str(scheduler), timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = str(error)
    else:
        with client:
            yield client
        return
    gc.collect()  # the half-made client would hold up the interpreter's exit, and then print a traceback
    raise InputError(f"No Dask scheduler answers at {shown(scheduler)}: {cause}", "scheduler")
