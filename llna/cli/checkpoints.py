"""Keeping finished chunks, so that an interrupted run resumes."""

import os
import shutil
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from llna.checks import InputError
from llna.cli.commands.command import Option, refuse
from llna.cli.output.terminal import tell
from llna.folders import cache_folder
from llna.studies.core.request import Request

_running = partial(Option, group="running")
_PLACE = _running(
    "--checkpoints",
    "keep finished chunks under this folder until the output is written, so that an interrupted run resumes "
    "(default: checkpoints in LLNA_CACHE_DIR, or else in LLNA_DATA_DIR/cache, or else in the user's cache)",
    metavar="FOLDER",
)
CHECKPOINT_OPTIONS = (_PLACE, _running("--no-checkpoints", "keep no chunks", switch=True))


class Checkpoints:
    """The folder of one request's finished chunks. It is None if none are kept."""

    def __init__(self, given: Namespace, request: Request) -> None:
        self.folder = _folder(given, request)
        self._has_warned = False

    def count(self) -> int:
        """Return the number of chunks that earlier runs finished."""
        walk = os.walk(self.folder) if self.folder else ()  # which passes over what it cannot list
        return sum(name.removesuffix(".npz").isdecimal() for _, _, names in walk for name in names)

    def warn_once(self, tell: Callable[[str], object], error: OSError) -> None:
        """Say that a chunk could not be kept."""
        if not self._has_warned:
            self._has_warned = True
            reason = (error.strerror or str(error)).lower()
            tell(f"Cannot keep chunks in {self.folder}: {reason}. The run goes on, but may not be able to resume.")

    def remove(self) -> None:
        """Remove the folder."""
        if self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)


def _folder(given: Namespace, request: Request) -> Path | None:
    if "checkpoints" not in given:
        return None
    if given.no_checkpoints:
        refuse(given, [_PLACE], "This cannot go with --no-checkpoints.")
        return None
    try:
        return Path(given.checkpoints or cache_folder() / "checkpoints") / request.key
    except InputError as error:
        tell(f"{error} The run goes on, but will not be able to resume.")
        return None
