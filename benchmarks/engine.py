"""The engine beside a SciPy simulator, and beside the machine's limit, in one run.

python -m benchmarks.engine
NUMBA_CPU_NAME=generic python -m benchmarks.engine
"""

from collections.abc import Callable
from functools import partial

import numba
import numpy as np
import scipy.sparse

import llna
from benchmarks.measuring import best_seconds
from llna.engine.layout import (
    DEGREE,
    FIRST_NEIGHBOUR,
    FIRST_PLACE,
    N_PLACES,
    Layout,
    Words,
    aligned_words,
    layout_of,
    one_of,
)
from llna.engine.loops import MAX_CIRCUIT_DEGREE
from llna.engine.step import Workspace, advance, load_rule, new_workspace
from llna.engine.tables import as_tables
from llna.engine.wires import VECTOR, Code, Wire, machine_code
from llna.jit import VECTOR_BYTES, piece
from llna.rule import AnyRule
from llna.studies.running.threads import thread_count

MORLEY = llna.Rule.parse("morley")
SMALL_WORLD = llna.Topology("small-world")
CHANCE = llna.Conditions(noise=0.01, synchrony=0.9)
NINE_CHANCES = (0.97, 0.91, 0.79, 0.65, 0.52, 0.35, 0.21, 0.09, 0.03)  # none is certain, so no run ends early
STEPS = 2000


def scipy_speed(network: llna.Network, runs: int, steps: int) -> float:
    """Return the updates a second of a sparse product and a table look-up, with counts, on one thread."""
    n, degrees = network.n_nodes, network.degrees
    adjacency = scipy.sparse.csr_array((np.ones(2 * network.n_edges, np.uint8), network.neighbours, network.offsets))
    tables = [MORLEY.table(degree).T.ravel() for degree in range(degrees.max() + 1)]
    table, first_entry = np.concatenate(tables).view(np.uint8), (degrees * (degrees + 1))[:, None]
    start = np.random.default_rng(0).integers(2, size=(n, runs), dtype=np.uint8)
    entries = np.empty((n, runs), np.intp)

    def run(_: int) -> np.ndarray:
        state = start
        for _ in range(steps):
            state = table.take(np.add(first_entry, 2 * (adjacency @ state) + state, out=entries))
            state.sum(axis=0, dtype=np.int32)
        return state

    if not np.array_equal(run(0)[:, 0], llna.evolve(MORLEY, network, start[:, 0], steps)[-1]):
        raise SystemExit("The baseline and the engine disagree.")
    return n * runs * steps / best_seconds(run, 5)


@machine_code
def _touch(code: Code, degree: Wire, n_nodes: Wire, source: Wire, neighbours: Wire, target: Wire) -> None:
    """Load each node's neighbours and store one vector: what any engine must at least do."""
    for k in code.cases(degree, range(MAX_CIRCUIT_DEGREE + 1)):
        with code.loop(0, n_nodes) as node:
            mixed = code.wire(0, VECTOR)
            for j in range(k):
                mixed ^= code.load(VECTOR, source + code.load_index(neighbours, node * k + j) * 8)
            code.store(mixed, target, node)


@piece
def _touch_all(layout: Layout, _work: Workspace, _side: int, source: Words, target: Words) -> None:
    for group in layout.groups:
        out = target.ctypes.data + np.uint64(group[FIRST_PLACE] * VECTOR_BYTES)
        _touch(group[DEGREE], group[N_PLACES], source, layout.neighbours[group[FIRST_NEIGHBOUR] :], out)


def kernel_speeds(network: llna.Network) -> tuple[float, float]:
    """Return the updates a second, on one thread, of the engine's step and of the limit."""
    layout, work = one_of(layout_of(network, VECTOR_BYTES), 0), new_workspace(as_tables(MORLEY))
    rng = np.random.default_rng(0)
    load_rule(layout, work, rng.integers(2**64, size=(1, 1, 2, MORLEY.r, 1), dtype=np.uint64), 0, 1)
    first, second = aligned_words(2, layout.state_words)

    def speed(step: Callable[..., None]) -> float:
        @numba.njit
        def repeat(layout: Layout, work: Workspace, first: Words, second: Words) -> None:
            for _ in range(STEPS):
                step(layout, work, 0, first, second)
                first, second = second, first

        return (
            network.n_nodes * 8 * VECTOR_BYTES * STEPS / best_seconds(lambda _: repeat(layout, work, first, second), 9)
        )

    return speed(advance), speed(_touch_all)


def compare_kinds_of_rule() -> None:
    """Print how much longer the paper's ensemble takes under other kinds of rule than under Morley's."""
    rules = {
        "Morley": MORLEY,
        "nine chances": llna.ChanceRule(NINE_CHANCES, NINE_CHANCES),
        "two plain rules": llna.Mixture({MORLEY: 0.5, "highlife": 0.5}),
    }
    best = dict.fromkeys(rules, float("inf"))
    for _ in range(5):  # in turn, so that a busy moment hits all alike
        for name, rule in rules.items():
            best[name] = min(best[name], best_seconds(partial(_ensemble, rule), 6))
    for name in list(rules)[1:]:
        print(f"{name:16} {best[name]:6.3f} s  {best[name] / best['Morley']:.2f} x Morley's time")


def _ensemble(rule: AnyRule, seed: int) -> object:
    return llna.simulate(rule, SMALL_WORLD, seed=seed)


def main() -> None:
    """Print the workloads, then the step's share of the limit."""
    small, large = SMALL_WORLD.build(), llna.Topology("random", n=10**6).build()
    synchroniser, ring = llna.Rule.parse("paper-sync"), llna.Topology("ring")
    workloads: dict[str, tuple[float, int, Callable[[int], object]]] = {
        "census, r = 5": (528 * 1800 * 900 * 100, 3, lambda seed: llna.census(5, SMALL_WORLD, seed=seed)),
        "Morley ensemble": (1800 * 900 * 100, 30, lambda seed: llna.simulate(MORLEY, SMALL_WORLD, seed=seed)),
        "under chance": (
            1800 * 900 * 100,
            9,
            lambda seed: llna.simulate(MORLEY, SMALL_WORLD, seed=seed, conditions=CHANCE),
        ),
        "evolve": (900 * 1000, 30, lambda _: llna.evolve(MORLEY, small, np.arange(900) % 3 == 0, 1000)),
        "synchronisation": (900 * 900 * 1800, 9, lambda seed: llna.success_rate(synchroniser, ring, seed=seed)),
        "a million nodes": (2 * 10**6 * 100, 3, lambda seed: llna.simulate(MORLEY, large, starts=1, seed=seed)),
    }
    print(f"{8 * VECTOR_BYTES}-bit vectors, {thread_count()} threads. Updates are nominal: stopping early is speed.")
    for name, (updates, repeats, run) in workloads.items():
        seconds = best_seconds(run, repeats)
        baseline = scipy_speed(large, 2, 3) if "million" in name else scipy_speed(small, 60, 100)
        speed = updates / seconds
        print(f"{name:16} {seconds:6.3f} s  {speed:.1e} updates/s  {speed / baseline:5.0f} x SciPy")
    compare_kinds_of_rule()
    step, limit = kernel_speeds(small)
    print(f"One thread: the step {step:.1e} updates/s, the machine's limit {limit:.1e}. Share: {step / limit:.0%}")


if __name__ == "__main__":
    main()
