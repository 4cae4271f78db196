"""Tipping sets beside the published records, and the default's time: `python -m benchmarks.tipping [FOLDER]`.

FOLDER holds the benchmark's networks, from Newman's, KONECT's and SNAP's collections. The records are the best of
Doerr, Krejca and Vu (arXiv 2404.04018), who give each search 100 s. It exits with 1 if a record or a time is missed.
"""

import argparse
import sys
import time
import warnings
from pathlib import Path

import llna
from llna.rule import PRESETS
from llna.warmup import warm_up

RECORDS = {"karate.gml": 3, "dolphins.gml": 6, "football.gml": 22, "out.arenas-jazz": 20, "ca-GrQc.txt": 889}
RECORD_SECONDS, DEFAULT_SECONDS = 60, 5


def meets_record(path: Path, effort: float, seed: int) -> bool:
    """Print our set's size and time beside the record."""
    with warnings.catch_warnings(action="ignore", category=llna.ReadWarning):
        network = llna.read_network(path)
    began = time.perf_counter()
    found = llna.tipping("threshold:0.5", network, effort=effort, seed=seed)
    seconds, size, record = time.perf_counter() - began, len(found.nodes), RECORDS[path.name]
    is_met = found.reach == 1 and size <= record and seconds <= RECORD_SECONDS
    proof = ", proven" if found.is_optimal else ""
    print(f"{'ok  ' if is_met else 'MISS'} {path.name:16} record {record:4}, ours {size:4} in {seconds:4.1f} s{proof}")
    return is_met


def is_quick(rule: str) -> bool:
    """Print the time of the default search on 900 nodes."""
    began = time.perf_counter()
    found = llna.tipping(rule, "small-world")
    seconds = time.perf_counter() - began
    verdict = "ok  " if seconds <= DEFAULT_SECONDS else "MISS"
    print(f"{verdict} {rule:24} {seconds:4.1f} s: {len(found.nodes):3} nodes reach {found.reach:.1%}")
    return seconds <= DEFAULT_SECONDS


def main() -> int:
    """Print a row for each, and return the exit code."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--effort", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    warm_up()
    verdicts = [meets_record(given.folder / name, given.effort, given.seed) for name in RECORDS if given.folder]
    verdicts += [is_quick(rule) for rule in ("threshold:0.5", *PRESETS)]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
