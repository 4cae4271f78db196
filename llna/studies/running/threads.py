"""How many threads a study uses."""

import math
import os
from functools import cache
from pathlib import Path

from llna.checks import whole
from llna.studies.running.quotas import cpu_quotas

_MAX_THREADS = 1024
_chosen: int | None = None


def set_threads(count: int | None) -> None:
    """Set the number of threads, or with None go back to `LLNA_THREADS` or the available cores.

    Results do not depend on it.
    """
    global _chosen
    _chosen = None if count is None else whole(count, "threads", 1, _MAX_THREADS)


def thread_count() -> int:
    """Return the number of threads to use."""
    return _chosen or configured_threads()


def configured_threads() -> int:
    """Return the number that holds unless `set_threads` has chosen another."""
    if text := os.environ.get("LLNA_THREADS"):
        return whole(int(text) if text.isdecimal() else text, "LLNA_THREADS", 1, _MAX_THREADS)
    return _known_cores()


def available_cores(root: Path = Path("/")) -> int:
    """Return the cores that this process may run on, capped by its container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *(math.ceil(quota) for quota in cpu_quotas(root))])


_known_cores = cache(available_cores)  # or every estimate would read the quotas from several files
