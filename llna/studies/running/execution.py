"""Running a study's independent chunks: on threads or a Dask cluster, with progress and checkpoints."""

from __future__ import annotations

import logging
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.studies.running.cluster import Notify, Work, client_of, on_cluster
from llna.studies.running.progress import new_bar
from llna.studies.running.threads import thread_count

Progress = Callable[[float], object]


@dataclass(frozen=True)
class Execution:
    """How to run a request. Nothing here changes its result."""

    progress: Progress | bool | None = None  # called with the finished fraction; True shows a bar
    scheduler: Any = None  # a Dask scheduler's address, or a distributed.Client
    checkpoints: Path | None = None  # a folder of this request's own
    preview: Callable[[Any], object] | None = None  # called with interim standings, by studies that have them
    unwritable: Callable[[OSError], object] | None = None  # told when a chunk cannot be kept; the run goes on
    notify: Notify = logging.getLogger(__name__).warning  # told why the run is waiting

    def __post_init__(self) -> None:
        if isinstance(self.progress, bool):
            object.__setattr__(self, "progress", new_bar() if self.progress else None)
        for name, given in (("progress", self.progress), ("leaderboard", self.preview)):
            if given is not None and not callable(given):
                raise InputError(f"{name} must be a function of one argument, such as print, not {shown(given)}.", name)

    def report(self, fraction: float) -> None:
        """Tell the caller how much is done."""
        if callable(self.progress):
            self.progress(fraction)

    def stage(self, index: int, count: int) -> Execution:
        """Return the execution of one of `count` equal stages."""
        return self._part(index, lambda fraction: (index + fraction) / count)

    def split(self, share: float) -> tuple[Execution, Execution]:
        """Return the executions of two stages, of which the first takes this share of the time."""
        return self._part(0, lambda done: share * done), self._part(1, lambda done: 1 - (1 - share) * (1 - done))

    def stretch(self, index: int, begin: float, end: float) -> Execution:
        """Return the execution of the stage with this number, which takes the progress from `begin` to `end`."""
        return self._part(index, lambda fraction: begin + (end - begin) * fraction)

    @contextmanager
    def connected(self) -> Iterator[Execution]:
        """Keep one connection to the cluster, if there is one, for many stages."""
        if self.scheduler is None:
            yield self
        else:
            with client_of(self.scheduler) as client:
                yield replace(self, scheduler=client)

    def _part(self, index: int, overall: Callable[[float], float]) -> Execution:
        checkpoints = self.checkpoints and self.checkpoints / str(index)
        return replace(self, progress=lambda fraction: self.report(overall(fraction)), checkpoints=checkpoints)

    def as_finished(self, work: Work, chunks: Sequence[Any]) -> Iterator[tuple[int, np.ndarray]]:
        """Yield each chunk's number and `work(chunk)`, in any order."""
        remaining = {}
        for index, chunk in enumerate(chunks):
            kept = self._load(index)
            if kept is None:
                remaining[index] = chunk
            else:
                yield index, kept
        done = len(chunks) - len(remaining)
        self.report(done / len(chunks))
        if self.scheduler is None:
            finished = _on_threads(work, remaining)
        else:
            finished = on_cluster(work, remaining, self.scheduler, self.notify)
        for index, output in finished:
            self._keep(index, output)
            done += 1
            self.report(done / len(chunks))
            yield index, output

    def map(self, work: Work, chunks: Sequence[Any]) -> list[np.ndarray]:
        """Return `work(chunk)` for each chunk, in order."""
        outputs = dict(self.as_finished(work, chunks))
        return [outputs[index] for index in range(len(chunks))]

    def _load(self, index: int) -> np.ndarray | None:
        if self.checkpoints is None:
            return None
        try:
            with (self.checkpoints / f"{index}.npz").open("rb") as file:
                return np.load(file)["output"]
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):  # absent or damaged: compute it
            return None

    def _keep(self, index: int, output: np.ndarray) -> None:
        if self.checkpoints is None:
            return
        try:
            self.checkpoints.mkdir(mode=0o700, parents=True, exist_ok=True)
            partial = self.checkpoints / f"{index}.{os.getpid()}.partial.npz"
            np.savez(partial, output=output)
            partial.replace(self.checkpoints / f"{index}.npz")
        except OSError as error:
            if self.unwritable:
                self.unwritable(error)


def spans(total: int, most: int) -> list[slice]:
    """Cut `total` items into the fewest nearly equal slices of at most `most`."""
    count = -(-total // max(most, 1))
    return [slice(total * part // count, total * (part + 1) // count) for part in range(count)]


def _on_threads(work: Work, chunks: dict[int, Any]) -> Iterator[tuple[int, np.ndarray]]:
    threads = min(thread_count(), len(chunks))
    if threads <= 1:
        yield from ((index, work(chunk)) for index, chunk in chunks.items())
        return
    pool = ThreadPoolExecutor(threads)  # one for each call: a pool that outlived it would hang after a fork
    try:
        waiting = iter(chunks.items())
        running: dict[Any, int] = {}
        while True:
            running |= {pool.submit(work, chunk): index for index, chunk in islice(waiting, 4 * threads - len(running))}
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)
