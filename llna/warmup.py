"""Compiling every kernel ahead of its first use."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

import llna
from llna.networks.files import read_bytes


def warm_up() -> None:
    """Load the kernels from numba's cache, or compile them and say so."""
    rule = llna.Rule(9, 8, 12)
    with _announcing_compilation():
        for kind in ("small-world", "scale-free"):
            llna.simulate(rule, llna.Topology(kind, n=9), networks=1, starts=1, steps=1)
        network = llna.Topology("random", n=50, degree=2).build()  # sparse enough to need connecting
        llna.evolve(rule, network, [0] * 50, 1)
        llna.derrida(rule, 2, 0.5)
        llna.hamming_weight(rule, 1000)
        read_bytes(b"1 2", name="")


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: Any) -> None:
        if not self.announced:
            self.announced = True
            print("llna: compiling the simulation kernels. This happens once, and takes some seconds.", file=sys.stderr)

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def _announcing_compilation() -> Iterator[None]:
    with event.install_listener("numba:compile", _Announcer()):
        yield
