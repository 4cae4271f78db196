"""Getting a file's content, within the limits."""

import os
from pathlib import Path
from typing import IO, Any

from llna.checks import InputError, shown
from llna.networks.files.limits import ReadLimits

_BYTES_PER_READ = 1 << 24


def load(
    path: str | os.PathLike[str] | IO[bytes] | IO[str], limits: ReadLimits, encoding: str | None
) -> tuple[str, bytes, str | None]:
    """Return a file's name, its content, and its encoding: the given one, unless the file is open as text."""
    if isinstance(path, str | os.PathLike):
        file = Path(os.fsdecode(path))
        content = file_content(file, limits)
    else:
        name, found = getattr(path, "name", None), _read_open(path, limits)
        file = Path(name if isinstance(name, str) and name else "network")
        content, encoding = (found.encode(errors="replace"), "utf-8") if isinstance(found, str) else (found, encoding)
    return file.name.encode(errors="replace").decode(), content, encoding  # a name need not be valid text


def _read_open(file: Any, limits: ReadLimits) -> bytes | str:
    if not hasattr(file, "read"):
        raise InputError(f"path must be a file's path or an open file, not {shown(file)}.", "path")
    try:
        return file.read(limits.file_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the open file: {error}. Open it anew, with mode 'rb'.", "path") from None


def file_content(file: Path, limits: ReadLimits) -> bytes:
    """Return the bytes at a path."""
    try:
        with file.open("rb") as stream:
            limits.check_file_bytes(os.fstat(stream.fileno()).st_size)
            pieces, size = [], 0
            while piece := stream.read(_BYTES_PER_READ):  # a pipe or a device has no size, and may have no end
                pieces.append(piece)
                size += len(piece)
                limits.check_file_bytes(size)
            return b"".join(pieces)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) and error.strerror else "Not a valid path"
        raise InputError(f"Cannot read {str(file)[-300:]!r}: {reason.lower()}.", "path") from None
