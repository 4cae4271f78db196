"""The CPU quotas that Linux control groups put on this process."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

_V2, _V1 = "", "cpu"  # the controllers that /proc/self/cgroup names
_QUOTA_FILES = {_V2: ("cpu.max",), _V1: ("cpu.cfs_quota_us", "cpu.cfs_period_us")}


class _Mount(NamedTuple):
    controller: str
    top_group: str  # a container may see only its own part of the hierarchy
    place: str


_USUAL_MOUNTS = (_Mount(_V2, "/", "/sys/fs/cgroup"), _Mount(_V1, "/", "/sys/fs/cgroup/cpu"))


def cpu_quotas(root: Path) -> Iterator[float]:
    """Yield the quotas, in cores, of this process's control group and of those above it, in cgroups v2 and v1."""
    groups = _own_groups(root)
    for mount in list(_mounts(root)) or _USUAL_MOUNTS:
        group = PurePosixPath(groups.get(mount.controller, "/"))
        below = group.relative_to(mount.top_group) if group.is_relative_to(mount.top_group) else PurePosixPath()
        for level in (below, *below.parents):
            folder = root / mount.place.lstrip("/") / level
            match [word for name in _QUOTA_FILES[mount.controller] for word in _text(folder / name).split()]:
                case [quota, period] if quota.isdecimal() and period.isdecimal() and int(quota) and int(period):
                    yield int(quota) / int(period)


def _own_groups(root: Path) -> dict[str, str]:
    entries = re.findall(r"(?m)^\d+:([^:\n]*):(.*)$", _text(root / "proc/self/cgroup"))
    return {controller: group for controllers, group in entries for controller in controllers.split(",")}


def _mounts(root: Path) -> Iterator[_Mount]:
    entries = re.findall(
        r"(?m)^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S* (\S+)$", _text(root / "proc/self/mountinfo")
    )
    for top_group, place, kind, options in entries:
        if kind == "cgroup2" or _V1 in options.split(","):
            yield _Mount(_V2 if kind == "cgroup2" else _V1, _unescaped(top_group), _unescaped(place))


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), path)


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="surrogateescape")
    except OSError:
        return ""
