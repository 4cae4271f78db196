"""Deciding where a request runs, before it starts: in this web worker if it is light, and else in its helper process.

Heavy work in a web worker would hold the GIL that every page needs.
"""

import atexit
import logging
import pickle
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, TypeVar, cast

from llna.checks import InputError
from llna.web.server.processes import start_module

Value = TypeVar("Value")

LIGHT_SECONDS = 0.1  # as estimated
MOST_WAITING = 12  # web threads that may wait for the helper

_HELPER = "llna.web.jobs.helper"
_LONGEST_CALL_SECONDS = 120
_LONGEST_TURN_SECONDS = 2
_FOUND_DEAD_SECONDS = 1  # a helper that fails sooner had ended before the call

_log = logging.getLogger(__name__)


class BusyError(InputError):
    """The same request may succeed in a moment."""

    def __init__(self) -> None:
        super().__init__("The server is busy with large networks and files. Try again in a moment.")


class _EndedError(Exception):
    """The helper was gone before it could begin."""


class _Helper:
    """One process, started at first need, which takes one call at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._places_in_line = threading.Semaphore(MOST_WAITING)
        self._turn = threading.Lock()
        atexit.register(self._stop)

    def call(self, function: Callable[..., Value], arguments: tuple[Any, ...], patience: float) -> Value:
        with self._taking_a_turn(patience) as has_turn:
            if not has_turn:
                _log.info("refused %s: busy", function.__name__)
                raise BusyError
            try:
                value, error = self._exchange(function, arguments)
            except _EndedError:
                value, error = self._exchange(function, arguments)
        if error:
            raise error
        return value

    @contextmanager
    def _taking_a_turn(self, patience: float) -> Iterator[bool]:
        with _holding(self._places_in_line, 0) as is_in_line:
            if not is_in_line:
                yield False
                return
            with _holding(self._turn, patience) as has_turn:
                yield has_turn

    def _exchange(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, Exception | None]:
        is_new = self._process is None
        process = self._process = self._process or start_module(_HELPER, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        calls, replies = cast(tuple[IO[bytes], IO[bytes]], (process.stdin, process.stdout))
        deadline = threading.Timer(_LONGEST_CALL_SECONDS, process.kill)
        deadline.start()
        needs_replacing, began = True, time.monotonic()
        try:
            pickle.dump((function, arguments), calls)
            calls.flush()
            value, error, needs_replacing = pickle.load(replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            if not is_new and time.monotonic() - began < _FOUND_DEAD_SECONDS:
                raise _EndedError from None
            _log.warning("The helper process ended during %s", function.__name__)
            raise InputError("The server's work on this was stopped, perhaps for lack of memory or time.") from None
        finally:
            deadline.cancel()
            if needs_replacing:
                self._stop()
        return value, error

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()


_helper = _Helper()
_light_turn = threading.Lock()
_in_line: set[int] = set()  # the threads that have the light turn or wait for it


def is_backed_up() -> bool:
    """Return whether light requests are waiting for one another."""
    return len(_in_line) > 2


def in_stages(*stages: Callable[[], float]) -> float:
    """Add up the parts of a cost until it is heavy. A later estimate may need what an earlier one stands for."""
    seconds = 0.0
    for stage in stages:
        if seconds <= LIGHT_SECONDS:
            seconds += stage()
    return seconds


def run(function: Callable[..., Value], *arguments: Any, cost: Callable[..., float], patience: float = 8) -> Value:
    """Return `function(*arguments)`, which runs once, and takes about `cost(*arguments)` seconds.

    The function, its arguments and its value must pickle. Raise BusyError after `patience` seconds in line.
    """
    # Threads that share the GIL all finish late, so light requests take turns, but never wait long for one.
    with _standing_in_line(), _holding(_light_turn, _LONGEST_TURN_SECONDS):
        if cost(*arguments) <= LIGHT_SECONDS:
            return function(*arguments)
    return _helper.call(function, arguments, patience)


@contextmanager
def _standing_in_line() -> Iterator[None]:
    _in_line.add(threading.get_ident())
    try:
        yield
    finally:
        _in_line.discard(threading.get_ident())


@contextmanager
def _holding(lock: "threading.Lock | threading.Semaphore", seconds: float) -> Iterator[bool]:
    is_held = lock.acquire(timeout=seconds)
    try:
        yield is_held
    finally:
        if is_held:
            lock.release()
