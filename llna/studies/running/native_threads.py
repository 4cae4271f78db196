"""Holding the thread pools of BLAS and OpenMP to llna's own number of threads.

They take every core otherwise, and wait by spinning, so a few processes that use them at once all but stop.
"""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from llna.studies.running.threads import thread_count


def native_threads() -> AbstractContextManager[object]:
    """Return a context in which each native pool has `thread_count()` threads."""
    return _controller().limit(limits=thread_count())


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  SciPy has a BLAS of its own, which must be loaded to be found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
