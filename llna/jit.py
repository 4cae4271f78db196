"""The two decorators for compiled code.

Kernels release the GIL and are run from plain threads. They never use `parallel=True`: GNU OpenMP gives wrong
results, or hangs, in a process that was forked after its first use.
"""

import logging
import os
from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np

from llna.checks import one_of
from llna.kernel_cache import keep_on_disk
from llna.version import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}

# Undocumented options, which only save time. Without the runtime (_nrt) a kernel cannot allocate, and does not count
# references to its arrays. The wrappers are slow to compile.
_SPEED_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}


def _known_speed_options() -> dict[str, bool]:
    """Return those that this numba has. It would refuse any other, and only at a kernel's first call."""
    if numba.config.DISABLE_JIT:
        return {}
    try:
        known = dir(numba.njit(lambda: None).targetdescr.options)
    except AttributeError:
        known = []
    missing = [name for name in _SPEED_OPTIONS if name not in known]
    if missing:
        logging.getLogger(__name__).warning(
            "llna: the kernels are slower without the options %s, which were not found in numba %s. "
            "Install a numba that llna supports.",
            ", ".join(missing),
            numba.__version__,
        )
    return {name: value for name, value in _SPEED_OPTIONS.items() if name in known}


def _target_features() -> str:
    """Return the processor features that numba compiles for, such as "+avx2,-avx512f"."""
    if numba.config.CPU_FEATURES is not None:  # set by NUMBA_CPU_FEATURES, or by NUMBA_CPU_NAME=generic
        return numba.config.CPU_FEATURES
    try:
        features = llvmlite.binding.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot tell on every system
        return ""
    if not numba.config.ENABLE_AVX:
        features.update({name: False for name in features if name.startswith("avx")})
    return features.flatten()


_PIECE_OPTIONS = _OPTIONS | _known_speed_options()
_KERNEL_OPTIONS = {name: value for name, value in _PIECE_OPTIONS.items() if name != "no_cpython_wrapper"}
_FEATURES = _target_features()


def _vector_bits() -> int:
    """Return the width of the target's vector registers. Any width gives the same results on any processor."""
    if chosen := os.environ.get("LLNA_VECTOR_BITS"):
        return int(one_of(chosen, "LLNA_VECTOR_BITS", ("128", "256", "512")))
    if "+avx512f" in _FEATURES:
        return 512
    return 256 if "+avx2" in _FEATURES else 128


VECTOR_BYTES = _vector_bits() // 8
HAS_TERNARY_LOGIC = VECTOR_BYTES == 64 and "+avx512f" in _FEATURES
_SHARED_FILES = ("jit.py", "kernel_cache.py", "checked_cache.py", "randomness.py", "engine/*.py")
_SHARED_SOURCES = f"{source_digest(*_SHARED_FILES)}_{VECTOR_BYTES}"


class JitDisabledError(RuntimeError):
    """A simulation was asked for while numba's compiler is switched off."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _uncompiled(function))
    # Numba notices changes to the function's own file only. Its name is in the cache's key, so it covers the rest.
    function.__qualname__ += f"_{_SHARED_SOURCES}"
    dispatcher = numba.njit(**_KERNEL_OPTIONS)(function)
    keep_on_disk(dispatcher, function)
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
    return cast(Function, numba.njit(**_PIECE_OPTIONS)(function))
