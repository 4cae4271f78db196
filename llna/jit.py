"""The two decorators for compiled code.

Kernels release the GIL and are run from plain threads. They never use `parallel=True`: GNU OpenMP gives wrong
results, or hangs, in a process that was forked after its first use.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from llna.version import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_SHARED_SOURCES = source_digest("jit.py", "randomness.py", "engine/*.py")


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    # Numba notices changes to the function's own file only. Its name is in the cache's key, so it covers the rest.
    function.__qualname__ += f"_{_SHARED_SOURCES}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable place for the cache
        return cast(Function, numba.njit(**_OPTIONS)(function))


def piece(function: Function) -> Function:
    """Compile a function that only kernels call, without the wrapper that makes compiling slow."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
