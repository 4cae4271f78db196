"""Announcing costly work where it begins, so that no handler has to foresee its own cost."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_allowed_seconds = ContextVar("allowed_seconds", default=float("inf"))


class TooHeavy(BaseException):
    """Unwinds a handler, past every `except Exception`, so that it can start over elsewhere."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


def about_to_take(seconds: float) -> None:
    """Announce work of about so many seconds. Whatever the handler did before must be safe to do again."""
    if seconds > _allowed_seconds.get():
        raise TooHeavy(seconds)


@contextmanager
def allowing(seconds: float) -> Iterator[None]:
    """Raise TooHeavy at any longer piece of work inside."""
    token = _allowed_seconds.set(seconds)
    try:
        yield
    finally:
        _allowed_seconds.reset(token)
