"""Keeping kernels on disk. Whatever goes wrong with that costs only the time to compile them again."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

import numba

_log = logging.getLogger(__name__)


def keep_on_disk(dispatcher: Any, function: Callable[..., Any]) -> None:
    """Give a compiled function a cache for its machine code, if there is a place for it and numba allows it."""
    try:
        from llna.checked_cache import KernelCache, require  # here, as it fails if numba's private classes are gone

        require(dispatcher, "_cache")
        dispatcher._cache = KernelCache(function, on_failure=_report)  # where cache=True puts numba's own
    except (RuntimeError, OSError):
        pass  # numba found no folder to keep it in
    except Exception as error:
        _report(error)


def _report(error: Exception) -> None:
    if isinstance(error, OSError):
        reason = (error.strerror or str(error)).lower()
        _say_once(reason, "NUMBA_CACHE_DIR chooses the folder.")
    else:
        _log.debug("The kernel cache failed.", exc_info=error)
        _say_once(f"the cache of numba {numba.__version__} has changed", "Install a numba that llna supports.")


@cache
def _say_once(reason: str, remedy: str) -> None:
    _log.warning("llna: cannot keep the compiled kernels (%s), so each start compiles them. %s", reason, remedy)
