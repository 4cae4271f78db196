"""A watched run as Python that computes the same curves."""

import textwrap

import numpy as np

from llna.networks import Network, Topology
from llna.studies.core.exports import graphml_call
from llna.studies.core.request import literal
from pages.watch.run import Run

_SCRIPT = """import numpy as np

import llna

rule = {rule}
network = {network}
{start}
flips = {flips}  # step: nodes
chance = dict(conditions={conditions}, seed={seed}, start_number={number})

run, twin, state, defect = start.copy(), start.copy(), [], []
for step in range({steps} + 1):
    if step:
        run, twin = (llna.evolve(rule, network, each, 1, first_step=step - 1, **chance)[1] for each in (run, twin))
    for each in (run, twin):
        each[flips.get(step, [])] ^= True
    twin[{defect}] ^= step == {since}
    run, twin = (llna.evolve(rule, network, each, 0, **chance)[0] for each in (run, twin))  # pins outweigh flips
    state.append(float(run.mean()))
    defect.append(float((run != twin).mean()))
print(state, defect, sep="\\n")
"""


def _start(run: Run) -> str:
    """Spell a start by its few live or dead nodes, or else by its bits."""
    usual = bool(2 * run.start.sum() > len(run.start))
    others = np.flatnonzero(run.start != usual).tolist()
    if len(others) <= max(len(run.start) // 20, 20):
        uniform = f"start = np.full(network.n_nodes, {usual})"
        return f"{uniform}\nstart[{others}] = {not usual}" if others else uniform
    lines = "".join(f'    "{line}"\n' for line in textwrap.wrap(np.packbits(run.start).tobytes().hex(), 96))
    unpacking = "start = np.unpackbits(np.frombuffer(bits, np.uint8), count=network.n_nodes) == 1"
    return f"bits = bytes.fromhex(\n{lines})\n{unpacking}"


def as_python(run: Run, on: Topology | Network, seed: int, steps: int) -> str:
    """Return the script. A user's text occurs only in the pins, as Python's own literals."""
    is_drawn = isinstance(on, Topology)
    read = f"{graphml_call(run.network)}  # the page's GraphML download"
    return _SCRIPT.format(
        rule=literal(run.rule),
        network=f"{literal(on)}.build(seed={seed})" if is_drawn else read,
        start=_start(run),
        flips=dict(run.flips),
        steps=steps,
        defect=run.defect,
        since=run.since,
        conditions=literal(run.ensemble.conditions),
        seed=seed,
        number=run.number,
    )
