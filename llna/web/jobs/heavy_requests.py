"""Running a handler in this web worker if it is light, and else in the worker's helper process."""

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
from llna.web.jobs.claims import TooHeavy, allowing
from llna.web.server.processes import start_module

Value = TypeVar("Value")

SEATS = 12  # web threads that may wait for the helper

_HELPER = "llna.web.jobs.helper"
_LIGHT_SECONDS = 0.03
_MODERATE_SECONDS = 0.5  # less than the helper takes to start
_LONGEST_CALL_SECONDS = 120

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
        self._seats, self._turn = threading.Semaphore(SEATS), threading.Lock()
        atexit.register(self._stop)

    @property
    def is_up(self) -> bool:
        return self._process is not None

    def call(self, function: Callable[..., Value], arguments: tuple[Any, ...], patience: float) -> Value:
        with _holding(self._seats, 0) as is_seated, _holding(self._turn, patience * is_seated) as has_turn:
            if not (is_seated and has_turn):
                _log.info("refused %s: busy", function.__name__)
                raise BusyError
            try:
                value, error = self._exchange(function, arguments)
            except _EndedError:
                value, error = self._exchange(function, arguments)
        if error:
            raise error
        return value

    def _exchange(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, Exception | None]:
        is_new = self._process is None
        process = self._process = self._process or start_module(_HELPER, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        calls, replies = cast(tuple[IO[bytes], IO[bytes]], (process.stdin, process.stdout))
        (deadline := threading.Timer(_LONGEST_CALL_SECONDS, process.kill)).start()
        is_worn_out, began = True, time.monotonic()
        try:
            pickle.dump((function, arguments), calls)
            calls.flush()
            value, error, is_worn_out = pickle.load(replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            if not is_new and time.monotonic() - began < 1:
                raise _EndedError from None
            _log.warning("The helper process ended during %s", function.__name__)
            raise InputError("The server's work on this was stopped, perhaps for lack of memory or time.") from None
        finally:
            deadline.cancel()
            if is_worn_out:
                self._stop()
        return value, error

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()


_helper = _Helper()
_light_turn, _moderate_turn = threading.Lock(), threading.Lock()
_in_line: set[int] = set()  # the threads that have the light turn or wait for it


def is_backed_up() -> bool:
    """Return whether light handlers are waiting for one another."""
    return len(_in_line) > 2


def run(function: Callable[..., Value], *arguments: Any, patience: float = 8) -> Value:
    """Return `function(*arguments)`, all of which must pickle. Raise BusyError after `patience` seconds in line."""
    try:
        # Threads that share the GIL all finish late, so light handlers take turns, but never wait long for one.
        with _standing_in_line(), _holding(_light_turn, 2), allowing(_LIGHT_SECONDS):
            return function(*arguments)
    except TooHeavy as claim:
        is_moderate = claim.seconds <= _MODERATE_SECONDS and not _helper.is_up
    if is_moderate:
        with _holding(_moderate_turn, 0) as is_alone, suppress(TooHeavy), allowing(_MODERATE_SECONDS):
            if is_alone:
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
