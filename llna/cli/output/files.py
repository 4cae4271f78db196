"""Output files, which appear whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from llna.checks import InputError


def check_writable(name: str, field: str, *, spare: Iterable[str | None] = ()) -> None:
    """Refuse, before any work is done, a file that cannot be written or that is one of the files to `spare`."""
    with _explaining(name, field):
        path = Path(name)
        if path.is_dir() or name.endswith(("/", os.sep)):
            raise IsADirectoryError(errno.EISDIR, "that is a folder")
        if any(other is not None and _is_same(path, Path(other)) for other in spare):
            raise FileExistsError(errno.EEXIST, "this command also reads or writes that file")
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "the file is read-only")
        if not _is_stream(path):
            with _partial_beside(_resolved(path)) as probe:
                probe.touch(exist_ok=False)


def write_file(name: str, field: str, pieces: Iterable[bytes]) -> None:
    """Write a file. An earlier one stays as it is until the new one is complete."""
    with _explaining(name, field):
        if _is_stream(Path(name)):
            with Path(name).open("ab") as stream:
                stream.writelines(pieces)
            return
        path = _resolved(Path(name))
        with _partial_beside(path) as partial:
            with partial.open("xb") as stream:
                with suppress(OSError):  # there is no earlier file, or the file system has no modes
                    shutil.copymode(path, partial)
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(path)


def _resolved(path: Path) -> Path:
    return Path(os.path.realpath(path))  # Path.resolve raises RuntimeError for a loop of links


def _is_same(first: Path, second: Path) -> bool:
    return first.samefile(second) if first.exists() and second.exists() else _resolved(first) == _resolved(second)


def _is_stream(path: Path) -> bool:
    """Return whether this is a device, a pipe or /dev/stdout, which must be written to and never replaced."""
    return path.exists() and (not path.is_file() or path.parent.as_posix() in ("/dev", "/dev/fd"))


@contextmanager
def _partial_beside(path: Path) -> Iterator[Path]:
    partial = path.with_name(f".llna-{secrets.token_hex(6)}.partial")
    try:
        yield partial
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def _explaining(name: str, field: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write {name[-300:]!r}: {(error.strerror or str(error)).lower()}.", field) from None
