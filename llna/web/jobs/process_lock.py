"""Locks that one process holds for as long as it lives."""

from pathlib import Path

from filelock import FileLock, Timeout

from llna.web.storage.disk import private_folder


class ProcessLock:
    """A file lock. The system releases it when its holder dies, however that happens, so others can tell."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = FileLock(path)
        self._inode = 0

    def claim(self, seconds: float = 0) -> bool:
        """Take the lock unless another process has it, and return whether it is ours now."""
        if not self.is_ours():
            self._lock.release(force=True)
            private_folder(self._path.parent)
            try:
                self._lock.acquire(timeout=seconds)
            except Timeout:
                return False
            self._inode = self._path.stat().st_ino
        return True

    def is_ours(self) -> bool:
        """Return whether we hold the lock. Once its file has been removed, another process can take it."""
        try:
            return self._lock.is_locked and self._path.stat().st_ino == self._inode
        except OSError:
            return False

    def is_held(self) -> bool:
        """Return whether any process holds the lock."""
        try:
            with FileLock(self._path, timeout=0):
                return False
        except Timeout:
            return True
