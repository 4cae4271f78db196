"""What a process keeps in memory from one request to the next: networks and their like, within one budget."""

import sys
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

import numpy as np
from cachetools import LRUCache

from llna.networks import Network
from llna.networks.files import Reading
from llna.web.server.settings import MEGABYTE, settings

Value = TypeVar("Value")

_SMALLEST_BYTES = 20_000  # stands for keys, bookkeeping and small objects

_lock = threading.Lock()


def remembered(key: Hashable, make: Callable[[], Value]) -> Value:
    """Return what `make` gave for this key, if there has been room to keep it. The key must be small."""
    with _lock, suppress(KeyError):
        return kept()[key]
    value = make()
    with _lock, suppress(ValueError):  # it is larger than the whole budget
        kept()[key] = value
    return value


@cache
def kept() -> "LRUCache[Hashable, Any]":
    """Return the store, which drops what was used longest ago."""
    return LRUCache(settings().memory_mb * MEGABYTE, lambda value: _SMALLEST_BYTES + _bytes_of(value))


def _bytes_of(value: object) -> int:
    if isinstance(value, Reading):
        return _bytes_of(value.network)
    if isinstance(value, Network):
        labels = 0 if isinstance(value.labels, range) else sum(8 + sys.getsizeof(label) for label in value.labels)
        return value.offsets.nbytes + value.neighbours.nbytes + labels
    if isinstance(value, tuple):
        return sum(map(_bytes_of, value))
    return value.nbytes if isinstance(value, np.ndarray) else 0
