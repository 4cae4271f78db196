"""Finished results on disk, keyed by request and engine version. A fault in reading is a miss, never an error."""

import errno
import io
import logging
import shutil
import sqlite3
import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import diskcache
import numpy as np
from filelock import FileLock

from llna.checks import InputError
from llna.studies.core.quartiles import as_counts
from llna.studies.core.request import Request
from llna.studies.core.result import Result
from llna.studies.core.study import study_named
from llna.web.server.settings import MEGABYTE, settings
from llna.web.storage.disk import private_folder, unpack_arrays

_SPARE_BYTES = 200 * MEGABYTE
_WAIT_SECONDS = 5
_COUNTED = " counted"

Value = TypeVar("Value")
_log = logging.getLogger(__name__)


class _BytesOnly(diskcache.Disk):
    """Never unpickles, whatever is found in the folder (CVE-2025-69872)."""

    def fetch(self, mode: int, *arguments: Any) -> Any:
        return super().fetch(mode, *arguments) if mode != diskcache.core.MODE_PICKLE else None

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: Any, read: bool, *arguments: Any, **options: Any) -> Any:
        if isinstance(value, bytes) and len(value) >= self.min_file_size:  # diskcache would write it line by line
            value, read = io.BytesIO(value), True
        return super().store(value, read, *arguments, **options)


class _Store:
    """A diskcache that starts afresh when its database is damaged or removed, or its disk is full."""

    def __init__(self, folder: Path, size_limit: int) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._database = folder / diskcache.core.DBNAME
        self._opened: tuple[diskcache.Cache, int] | None = None
        self._opening = threading.Lock()
        self._last_fault = ""

    def get(self, key: str) -> bytes | None:
        return self._attempt(lambda store: store.get(key)) if self._inode() else None

    def usage(self) -> tuple[int, int]:
        return (self._attempt(lambda store: (len(store), store.volume())) if self._inode() else None) or (0, 0)

    def put(self, key: str, data: bytes) -> bool:
        def write(store: diskcache.Cache) -> bool:
            store.set(key, data, retry=True)
            # diskcache's own culling drops ten entries at a time, which can include the newest.
            while store.volume() > self._size_limit:
                oldest = next(iter(store), key)
                if oldest == key or not store.delete(oldest, retry=True):
                    break
            return key in store

        return any(self._attempt(write) for _ in range(2))

    def _attempt(self, operation: Callable[[diskcache.Cache], Value]) -> Value | None:
        try:
            return operation(self._open())
        except Exception as error:  # a damaged database can make diskcache raise nearly anything
            if repr(error) != self._last_fault:
                _log.warning("The result cache in %s failed: %r", self._folder, error)
            self._last_fault = repr(error)
            self._opened = None
            if _is_cured_by_emptying(error):
                shutil.rmtree(self._folder, ignore_errors=True)
            return None

    def _open(self) -> diskcache.Cache:
        with self._opening:
            opened = self._opened
            if opened is None or opened[1] != self._inode():
                with FileLock(private_folder(self._folder) / "opening.lock", timeout=2 * _WAIT_SECONDS):
                    if self._inode():
                        _check_database(self._database)
                    store = diskcache.Cache(
                        str(self._folder),
                        timeout=_WAIT_SECONDS,
                        disk=_BytesOnly,
                        eviction_policy="none",
                        sqlite_mmap_size=0,  # a mapped database that is cut short kills the process with SIGBUS
                    )
                    opened = self._opened = store, self._inode()
            return opened[0]

    def _inode(self) -> int:
        try:
            return self._database.stat().st_ino
        except OSError:
            return 0


def _check_database(path: Path) -> None:
    """Raise for a database that was emptied or stays locked, on which diskcache would wait for a minute."""
    with closing(sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)) as database:
        if database.execute("PRAGMA journal_mode").fetchone() != ("wal",):
            raise sqlite3.DatabaseError("the database is empty")
        database.execute("BEGIN IMMEDIATE")


def _is_cured_by_emptying(error: Exception) -> bool:
    """Return True for damage, and for a full disk, which uploads and the queue may need."""
    if isinstance(error, sqlite3.OperationalError):
        return not any(cause in str(error) for cause in ("readonly", "unable to open"))
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return not isinstance(error, diskcache.Timeout)


class ResultCache:
    """The cache, and a small spare one for results that it cannot take because it is full or read-only."""

    def __init__(self, folder: Path, size_limit: int, spare_folder: Path) -> None:
        self._size_limit = size_limit
        self._stores = _Store(folder, size_limit), _Store(spare_folder, min(size_limit, _SPARE_BYTES))

    def get(self, request: Request) -> Result | None:
        """Return the stored result, if there is one and it is intact."""
        found = (_unpack(request, store.get(request.key)) for store in self._stores)
        return next((result for result in found if result is not None), None)

    def get_all(self, requests: Sequence[Request]) -> list[Result] | None:
        """Return every result, or None if any is missing."""
        results = []
        for request in requests:
            result = self.get(request)
            if result is None:
                return None
            results.append(result)
        return results

    def usage(self) -> tuple[int, int]:
        """Return the number of results, and their bytes."""
        counts, sizes = zip(*(store.usage() for store in self._stores), strict=True)
        return sum(counts), sum(sizes)

    def put(self, result: Result) -> None:
        """Store a result, or say why that cannot be done."""
        packed = io.BytesIO()
        np.savez(packed, key=result.request.key, **_compact(result))
        if packed.tell() > self._size_limit:
            raise InputError(
                f"The result is larger than this server's cache of {self._size_limit / MEGABYTE:,g} MB. Ask for less."
            )
        if not any(store.put(result.request.key, packed.getvalue()) for store in self._stores):
            raise InputError("The server could not store the result: its disk is full or read-only.")


def _compact(result: Result) -> dict[str, Any]:
    """Return the arrays. Shares of the nodes become counts, which take a quarter of the room and of the time."""
    n, arrays = result.request.on.n_nodes, {}
    for name, array in result.arrays().items():
        counts = as_counts(array, n)
        if counts is None:
            arrays[name] = array
        else:
            arrays[name + _COUNTED] = counts.astype(np.min_scalar_type(n))
    return arrays


def _unpack(request: Request, data: bytes | None) -> Result | None:
    if data is None:
        return None
    try:
        arrays = unpack_arrays(data)
        for name in [name for name in arrays if name.endswith(_COUNTED)]:
            arrays[name.removesuffix(_COUNTED)] = arrays.pop(name) / request.on.n_nodes
        is_own = arrays.pop("key") == request.key
        return study_named(request.study).result.from_arrays(request, arrays) if is_own else None
    except Exception as error:
        _log.warning("A damaged cache entry will be computed again: %r", error)
        return None


@cache
def result_cache() -> ResultCache:
    """Return this process's handle on the cache."""
    chosen = settings()
    # These folders get emptied, so their names must not be ones that an operator might use.
    folder, spare_folder = chosen.cache_dir / "llna-results", chosen.data_dir / "llna-spare-results"
    return ResultCache(folder, chosen.cache_mb * MEGABYTE, spare_folder)
