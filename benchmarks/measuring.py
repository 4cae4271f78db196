"""What the benchmarks share: timing, and peak memory in a process of its own."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

_ISOLATED = """
import json, time, numpy, llna, llna.warmup
llna.warmup.warm_up()
from llna import *
def status(field):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(field)) * 1024 / 1e6
{setup}
before, start = status("VmRSS"), time.perf_counter()
result = {call}
seconds = time.perf_counter() - start
size = sum(array.nbytes for array in result.arrays().values()) / 1e6 if hasattr(result, "arrays") else 0
print(json.dumps([seconds, status("VmHWM"), status("VmHWM") - before, size]))
"""


class Usage(NamedTuple):
    """One call's time, and its memory in MB."""

    seconds: float
    peak: float
    growth: float
    result: float


def best_seconds(run: Callable[[int], object], repeats: int) -> float:
    """Return the shortest of some calls, after one that warms up. Each gets a seed of its own."""
    times = []
    for seed in range(repeats + 1):
        start = time.perf_counter()
        run(seed)
        times.append(time.perf_counter() - start)
    return min(times[1:])


def isolated(call: str, setup: str = "") -> Usage:
    """Evaluate an expression in a fresh, warmed-up interpreter. Memory is read from /proc, so this needs Linux."""
    output = subprocess.check_output([sys.executable, "-c", _ISOLATED.format(call=call, setup=setup)])
    return Usage(*json.loads(output))
