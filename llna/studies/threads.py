"""How many threads a study uses."""

import math
import os
from pathlib import Path

from llna.checks import whole

_MAX_THREADS = 1024
_chosen: int | None = None


def set_threads(count: int | None) -> None:
    """Set the number of threads, or with None go back to `LLNA_THREADS` or the available cores.

    Results do not depend on it.
    """
    global _chosen
    _chosen = None if count is None else whole(count, "threads", 1, _MAX_THREADS)


def thread_count() -> int:
    """Return the number of threads to use."""
    if _chosen:
        return _chosen
    if text := os.environ.get("LLNA_THREADS"):
        return whole(int(text) if text.isdecimal() else text, "LLNA_THREADS", 1, _MAX_THREADS)
    return available_cores()


def available_cores(root: Path = Path("/")) -> int:
    """Return the cores that this process may run on, capped by its container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *(math.ceil(quota) for quota in _quotas(root))])


def _quotas(root: Path) -> list[float]:
    """Return the CPU quotas of this process's control group and of those above it, in cgroups v2 and v1."""
    mount = root / "sys/fs/cgroup"
    own = next((word[3:] for word in _words(root / "proc/self/cgroup") if word.startswith("0::")), "/")
    group = Path(own.lstrip("/"))
    limits = [_words(mount / folder / "cpu.max") for folder in (group, *group.parents)]
    limits.append(_words(mount / "cpu/cpu.cfs_quota_us") + _words(mount / "cpu/cpu.cfs_period_us"))
    return [int(limit[0]) / int(limit[1]) for limit in limits if len(limit) == 2 and limit[0].isdecimal()]


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
