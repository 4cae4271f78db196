"""Numba's disk cache with checksums, so that damaged machine code is compiled again and never run.

Numba has no public way to do this, so these classes extend its private ones. Only `kernel_cache` may import them: it
does without a cache if they no longer fit.
"""

import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import caching

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def require(owner: object, *names: str) -> None:
    """Raise AttributeError if numba has dropped a name. Overriding it would otherwise have no effect, unnoticed."""
    for name in names:
        getattr(owner, name)


class _CheckedFiles(caching.IndexDataCacheFile):
    """An index and its files of machine code. Anything damaged counts as absent, so the next save replaces it."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._label(key), data))

    def load(self, key: Any) -> Any:
        # The index is written first. After a failed write or a race, it points to the code of something else.
        label, data = super().load(key) or (None, None)
        return data if label == self._label(key) else None

    def _label(self, key: Any) -> tuple[Any, ...]:
        return self._version, self._source_stamp, key

    def _load_index(self) -> dict[Any, str]:
        try:
            index = super()._load_index()
            return {key: name for key, name in index.items() if name == self._data_name(int(name.split(".")[-2]))}
        except Exception:  # a damaged pickle can raise anything
            return {}

    def _save_data(self, name: str, data: Any) -> None:
        content = self._dump(data)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(hashlib.sha256(content).digest() + content)

    def _load_data(self, name: str) -> Any:
        # Damaged machine code unpickles well, and then crashes or computes something else.
        stored = Path(self._data_path(name)).read_bytes()
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(content) if hashlib.sha256(content).digest() == checksum else None


def _for_reading(locator: type) -> type:
    """Return a locator that settles for a folder it cannot write to, which numba's own pass over."""

    def ensure_cache_path(self: Any) -> None:
        Path(self.get_cache_path()).stat()

    return type(f"ReadOnly{locator.__name__}", (locator,), {"ensure_cache_path": ensure_cache_path})


class _Places(caching.CompileResultCacheImpl):
    _locator_classes = (
        *caching.CompileResultCacheImpl._locator_classes,
        _for_reading(caching.UserProvidedCacheLocator),
        _for_reading(caching.InTreeCacheLocator),
    )


class KernelCache(caching.FunctionCache):
    """One function's cache. Loading and saving never raise, and tell `on_failure` what compiling will not mend."""

    _impl_class = _Places

    def __init__(self, function: Callable[..., Any], on_failure: Callable[[Exception], None]) -> None:
        require(caching.FunctionCache, "_impl_class", "load_overload", "save_overload")
        require(caching.IndexDataCacheFile, "save", "load", "_load_index", "_save_data", "_load_data", "_data_name")
        super().__init__(function)
        require(self, "_cache_file")
        self._on_failure = on_failure
        self._cache_file = _CheckedFiles(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        """Return the stored code for a signature, or None."""
        try:
            return super().load_overload(*arguments, **options)
        except (AttributeError, TypeError) as error:  # numba has changed, as damaged files do not get this far
            self._on_failure(error)
            return None
        except Exception:  # whatever is wrong with the stored code, compiling gives the right one
            return None

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        """Store the code for a signature, if that can be done."""
        try:
            super().save_overload(*arguments, **options)
        except Exception as error:
            self._on_failure(error)
