"""Compiling every kernel ahead of its first use."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numba.core import event

import llna
from llna.networks.files import read_bytes
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.quartiles import as_counts
from llna.studies.running.threads import available_cores

_RULE = llna.Rule(9, 8, 12)


def warm_up() -> None:
    """Load the kernels from numba's cache, or compile them and say so."""
    first_start = _FirstStart()
    with event.install_listener("numba:compile", first_start):
        _use_engine()
        first_start.wait()
        _use_the_rest()
    first_start.wait()


def _use_engine() -> None:
    llna.simulate(_RULE, llna.Network.from_edges(2, [(0, 1)]), starts=1, steps=1)


def _use_the_rest() -> None:
    for kind, degree in (("small-world", 4), ("scale-free", 2), ("random", 2)):  # the last needs connecting
        llna.Topology(kind, n=50, degree=degree).build()
    for kind in ("random", "ring"):
        llna.Topology(kind, n=50, directed=True).build()
    patches = Ensemble(llna.Topology("ring", n=10), 0, llna.Conditions(seeding="patch"))
    first = np.zeros(1, np.int64)
    patches.starts(0, first, patches.coin_counts(range(1), first), twins=False)
    llna.derrida(_RULE, 2, 0.5)
    llna.fixed_points(_RULE, 2)
    llna.hamming_weight(_RULE, 1000)
    read_bytes(b"1 2", name="")
    as_counts(np.zeros(1), 1)
    pair = llna.Network.from_edges(2, [(0, 1)])  # last, when the engine's kernels are in the cache
    llna.descriptors(_RULE, [pair])
    llna.sweep(_RULE, llna.Topology("ring", n=10), values=[0.5], conditions=llna.Conditions(pinned={0: True}))
    llna.simulate("0.5*life+0.5*BS0:0.3:1", llna.Topology("ring", n=10), networks=1, starts=1, steps=1)
    llna.tipping("threshold:0.5", llna.Topology("ring", n=30), effort=0.001)
    llna.complexity(_RULE, pair, conditions=llna.Conditions(synchrony=0.5))


class _FirstStart(event.Listener):
    """Announces the compiling, and has a second core fill the cache with the rest meanwhile."""

    has_begun = False
    helper_process: "subprocess.Popen[bytes] | None" = None

    def on_start(self, _: Any) -> None:
        if self.has_begun:
            return
        self.has_begun = True
        print("llna: compiling the simulation kernels. This happens once, and takes some seconds.", file=sys.stderr)
        if available_cores() > 1:
            command = [sys.executable, "-m", __name__]
            self.helper_process = subprocess.Popen(
                command, cwd=Path(llna.__file__).parents[1], stderr=subprocess.DEVNULL
            )

    def wait(self) -> None:
        if self.helper_process:
            self.helper_process.wait()

    def on_end(self, _: Any) -> None:
        pass


if __name__ == "__main__":
    _use_the_rest()
