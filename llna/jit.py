"""The two decorators for compiled code.

Kernels release the GIL and are run from plain threads. They never use `parallel=True`: GNU OpenMP gives wrong
results, or hangs, in a process that was forked after its first use.
"""

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn, TypeVar, cast

import numba
import numpy as np
from numba.core.codegen import get_host_cpu_features

from llna.checks import one_of
from llna.kernel_cache import cache_for
from llna.version import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the runtime (_nrt) a kernel cannot allocate, and spends no time counting references to its arrays.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_FEATURES = get_host_cpu_features() if numba.config.CPU_FEATURES is None else numba.config.CPU_FEATURES


def _vector_bits() -> int:
    """Return the width of the target's vector registers. Any width gives the same results on any processor."""
    if chosen := os.environ.get("LLNA_VECTOR_BITS"):
        return int(one_of(chosen, "LLNA_VECTOR_BITS", ("128", "256", "512")))
    return 512 if "+avx512f" in _FEATURES else 256 if "+avx2" in _FEATURES else 128


VECTOR_BYTES = _vector_bits() // 8
HAS_TERNARY_LOGIC = VECTOR_BYTES == 64 and "+avx512f" in _FEATURES
_SHARED_SOURCES = f"{source_digest('jit.py', 'kernel_cache.py', 'randomness.py', 'engine/*.py')}_{VECTOR_BYTES}"


class JitDisabledError(RuntimeError):
    """A simulation was asked for while numba's compiler is switched off."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _uncompiled(function))
    # Numba notices changes to the function's own file only. Its name is in the cache's key, so it covers the rest.
    function.__qualname__ += f"_{_SHARED_SOURCES}"
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = cache_for(function)  # where cache=True puts numba's own
    return cast(Function, dispatcher)


def _uncompiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a kernel as plain Python, or a refusal for the engine's, whose vector instructions have no such form."""
    if not function.__module__.startswith("llna.engine."):
        return np.errstate(over="ignore")(function)  # hashes overflow on purpose

    @wraps(function)
    def refuse(*_: object, **__: object) -> NoReturn:
        raise JitDisabledError(
            "NUMBA_DISABLE_JIT switches numba's compiler off, and llna cannot simulate without it. "
            "Unset it or set it to 0 (also as disable_jit in .numba_config.yaml), and start again."
        )

    return refuse


def piece(function: Function) -> Function:
    """Compile a function that only kernels call, without the wrapper that makes compiling slow."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
