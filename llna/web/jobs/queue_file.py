"""The queue's file: a log with a line of JSON for each edit, so that a long queue costs little more than a short one.

A line has the jobs that changed, and null for those that are gone. It counts once it has its line break, so a writer
may be killed at any moment. The first line is a random name, by which readers notice that the log was begun afresh.
"""

import os
import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import orjson

from llna.web.jobs.fairness import Job, Jobs
from llna.web.storage.disk import write_whole

DAMAGE = ValueError, TypeError, AttributeError

_NAME_BYTES = 17  # with the line break
_MOST_BYTES_PER_JOB, _SPARE_BYTES = 3000, 30_000  # of the log, before it is begun afresh

Changes = Mapping[str, Job | None]


class Board(NamedTuple):
    """The jobs, as far as a process has read the log. Threads share it, so nothing in it is ever changed."""

    jobs: Jobs
    name: bytes = b""
    size: int = 0
    is_whole: bool = False  # the log ends with a line break


def read_board(path: Path, earlier: Board) -> Board:
    """Return the board, reading only what was added since an `earlier` one. Raise one of DAMAGE, or an OSError."""
    with path.open("rb", buffering=0) as file:
        name = file.read(_NAME_BYTES)
        if len(name) != _NAME_BYTES or not name.endswith(b"\n"):
            raise ValueError("the queue's file has no name")
        is_same_log = name == earlier.name and os.fstat(file.fileno()).st_size >= earlier.size
        jobs, size = (earlier.jobs, earlier.size) if is_same_log else ({}, _NAME_BYTES)
        file.seek(size)
        added = file.read()
    *lines, unfinished = added.split(b"\n")
    if lines:
        jobs = dict(jobs)
        for line in lines:
            _apply(jobs, {key: None if job is None else Job(**job) for key, job in orjson.loads(line).items()})
    return Board(jobs, name, size + len(added) - len(unfinished), not unfinished)


def changes_between(before: Jobs, after: Jobs) -> Changes:
    """Return the jobs that are new or were replaced, and None for those that are gone."""
    changed = {key: job for key, job in after.items() if before.get(key) is not job}
    return dict.fromkeys(before.keys() - after.keys()) | changed


def write_board(path: Path, before: Board, jobs: Jobs, changes: Changes) -> Board:
    """Store the jobs, which differ by `changes` from the board that was read under the same lock."""
    if before.is_whole and not changes:
        return before
    as_others_would_read = dict(before.jobs)
    _apply(as_others_would_read, changes)
    keeps_order = list(as_others_would_read) == list(jobs)
    if before.is_whole and keeps_order and before.size < _SPARE_BYTES + _MOST_BYTES_PER_JOB * len(jobs):
        line = _line(changes)
        with path.open("ab") as file:
            file.write(line)
        return Board(jobs, before.name, before.size + len(line), is_whole=True)
    name = f"{secrets.token_hex(_NAME_BYTES // 2)}\n".encode()
    content = name + _line(jobs)
    write_whole(path, content)
    return Board(jobs, name, len(content), is_whole=True)


def _line(changes: Changes) -> bytes:
    return orjson.dumps(changes, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE)


def _apply(jobs: Jobs, changes: Changes) -> None:
    for key, job in changes.items():
        if job is None:
            jobs.pop(key, None)
        else:
            jobs[key] = job
