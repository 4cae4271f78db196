"""Private folders, and writes that a crash cannot leave half done."""

import os
import secrets
from pathlib import Path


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
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
