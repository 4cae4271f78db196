"""Time reading edge lists of a million edges, against a plain Python loop in the same run.

Run `python benchmarks/reading.py`. It exits with 1 if a file takes longer than the target.
"""

import argparse
import gzip
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from llna.networks.files import read_bytes

TARGET_SECONDS_PER_MILLION = 3.0


def edge_lists(pairs: list[list[int]]) -> Iterator[tuple[str, bytes]]:
    """Yield the same edges as people save them."""

    def spelled(row: str, header: str = "") -> bytes:
        return (header + "".join(row.format(first, second) for first, second in pairs)).encode()

    snap = spelled("{}\t{}\n", "# Directed graph\n# FromNodeId\tToNodeId\n")
    yield "numbers, SNAP", snap
    yield "numbers, gzipped", gzip.compress(snap, compresslevel=1)
    yield "numbers, weights", spelled("{0} {1} 0.{0}\n")
    yield "numbers, NetworkX", spelled("{} {} {{'weight': 2}}\n")
    yield "names, CSV", spelled("Person {},Person {}\n", "Source,Target\n")
    yield "names, quoted, CRLF", spelled('"Zoë, {}","Zoë, {}",1\r\n', '"Source","Target","Weight"\r\n')


def plain_loop(data: bytes) -> None:
    """Give a number to the two names on each line, with no checks and without building a network."""
    numbers: dict[str, int] = {}
    ends = []
    for line in data.decode().splitlines():
        for name in line.split():
            ends.append(numbers.setdefault(name, len(numbers)))


def seconds(run: Callable[[], object], repeats: int) -> float:
    """Return the shortest of some timings."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        timings.append(time.perf_counter() - start)
    return min(timings)


def main() -> int:
    """Print each file's time and its ratio to the plain loop's."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--nodes", type=int, default=200_000)
    parser.add_argument("--repeats", type=int, default=2)
    arguments = parser.parse_args()
    pairs = np.random.default_rng(0).integers(arguments.nodes, size=(arguments.edges, 2)).tolist()
    plain = "".join(f"{first} {second}\n" for first, second in pairs).encode()
    files = dict(edge_lists(pairs))
    del pairs  # or the garbage collector would walk through it in every timing
    read_bytes(b"1 2\n", name="warm-up")  # compiles or loads the kernels
    baseline = seconds(partial(plain_loop, plain), arguments.repeats)
    print(f"{arguments.edges:,} edges on {arguments.nodes:,} nodes\n{'plain loop':22}{baseline:6.2f} s")
    slowest = 0.0
    for title, data in files.items():
        taken = seconds(partial(read_bytes, data, name=title), arguments.repeats)
        print(f"{title:22}{taken:6.2f} s {taken / baseline:5.1f} x the plain loop")
        slowest = max(slowest, taken)
    return int(slowest > TARGET_SECONDS_PER_MILLION * max(arguments.edges / 1e6, 1))


if __name__ == "__main__":
    sys.exit(main())
