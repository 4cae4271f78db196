"""Private folders, writes that a crash cannot leave half done, and reads that notice damage."""

import io
import os
import secrets
import sys
import time
import zipfile
from pathlib import Path

import numpy as np

_REPLACE_ATTEMPTS = 50


def private_folder(path: Path) -> Path:
    """Create a folder that only this user can enter, and return it."""
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def write_whole(path: Path, data: bytes, *, durable: bool = False) -> None:
    """Replace a file in one step. `durable` also survives a power cut."""
    partial = path.with_name(f"{path.name}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        _replace(partial, path)
    except BaseException:
        partial.unlink(missing_ok=True)
        raise
    if durable and sys.platform != "win32":  # the new name is part of the folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _replace(source: Path, target: Path) -> None:
    for _ in range(_REPLACE_ATTEMPTS - 1):
        try:
            source.replace(target)
            return
        except PermissionError:  # Windows refuses while another process reads the target
            time.sleep(0.005)
    source.replace(target)


def unpack_arrays(npz: bytes) -> dict[str, np.ndarray]:
    """Return the arrays of an .npz archive, or raise if it is damaged.

    np.load would not do: where damage shrinks an array's stated shape, it stops reading before the checksum.
    """
    with zipfile.ZipFile(io.BytesIO(npz)) as archive:
        return {
            name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            for name in archive.namelist()
        }
