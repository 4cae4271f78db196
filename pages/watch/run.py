"""The run that the page's settings stand for, and its frames."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, one_of, shown
from llna.engine import Starts, trajectory
from llna.networks import Network, Topology
from llna.networks.patterns import FAMOUS, Pattern, read_rle
from llna.rule import AnyRule
from llna.studies.core.ensemble import Ensemble
from llna.web.ui.fields import DENSITY, SHARED_ROWS, Field, Row, flatten
from llna.web.ui.form import Form
from pages.watch.defect import chosen_defect
from pages.watch.limits import LAST_STEP, MAX_FLIPS, check_watchable

EMPTY, PASTED = "empty", "rle"
INVERTED = "rle-inverted"  # the pasted cells are the dead ones; a link says so itself, whatever its rule

START_OF_A_RUN = (
    DENSITY,
    Field("start", "Start number", "0", hint="Which of the seed's random starts. Simulate uses the same ones."),
    *(Field(key, key, "", control="none") for key in ("pattern", "rle", "flips")),
)
START_ROWS: tuple[Row, ...] = (
    *START_OF_A_RUN,
    Field("defect_by", "defect_by", "", control="none"),
    (
        Field(
            "defect",
            "Defect's node",
            "",
            hint="The node in which the twin differs: its label, or a position such as @3. Empty: a random free one.",
        ),
        Field("since", "Flipped at step", "0", hint="The step at which the twin parts from the run"),
    ),
)

VIEW = Field("view", "", "state", control="tabs", options={"state": "States", "births": "Births", "defect": "Defect"})
RUN_FIELDS = {each.key: each for each in flatten([*SHARED_ROWS, VIEW, *START_ROWS])}

_LAST_START = 10**9
_FLIPS_AT_A_STEP = re.compile(r"([0-9]{1,9})_([0-9]{1,9}(?:\.[0-9]{1,9})*)")


def form_of(query: Any) -> Form:
    """Return the settings that a request holds, whatever it holds. A null stands for the default."""
    given = query if isinstance(query, Mapping) else {}
    return Form(RUN_FIELDS, {key: value for key, value in given.items() if value is not None})


@dataclass(frozen=True, eq=False)
class Run:
    """A run and its twin. Both get the `flips` {step: nodes}; the twin has node `defect` flipped at step `since`.

    Both meet the conditions of `ensemble`, with the draws of its start `number`.
    """

    rule: AnyRule
    network: Network
    start: NDArray[np.bool_]
    flips: Mapping[int, list[int]]
    defect: int
    since: int
    ensemble: Ensemble
    number: int

    @classmethod
    def read(cls, form: Form) -> "Run":
        """Check the settings, and return their run."""
        check_watchable(form.on, form.conditions)
        network, n, number = form.network, form.on.n_nodes, form.whole("start", 0, _LAST_START)
        ensemble = Ensemble(network, form.seed, form.conditions)
        start, twin = ensemble.starts(0, [number], ensemble.live_count(form.fraction("density")), twins=True).unpack()
        defect = _defect(form, ensemble) if form.text("defect") else int(np.argmax(start != twin))
        if pattern := pattern_of(form):
            start = pattern.centred(*torus_shape(form.on)) ^ (form.text("pattern") == INVERTED)
        elif form.text("pattern") == EMPTY:
            start = np.zeros(n, np.bool_)
        flips = _read_flips(form.values["flips"], n)
        return cls(form.rule, network, start, flips, defect, form.whole("since", 0, LAST_STEP), ensemble, number)

    def first_states(self) -> NDArray[np.bool_]:
        """Return the states [run or twin, node] at step 0."""
        states = np.array([self.start, self.start])
        self._intervene(0, states)
        return states

    def frames(self, first: int, states: NDArray[np.bool_], steps: int) -> NDArray[np.bool_]:
        """Return the frames [step, run or twin, node] from step `first`, whose `states` are given, on."""
        frames = np.empty((steps + 1, *states.shape), np.bool_)
        frames[0], reached = states, 0
        interventions = {step - first for step in (*self.flips, self.since) if first < step < first + steps}
        for stop in sorted({*interventions, steps}):
            pair = self.ensemble.under_conditions(Starts.pack(frames[reached]), range(1), [self.number], twins=True)
            both = trajectory(self.ensemble.tables(self.rule), self.network, pair, stop - reached, first + reached)
            frames[reached : stop + 1] = both.swapaxes(0, 1)
            self._intervene(first + stop, frames[stop])
            reached = stop
        return frames

    def _intervene(self, step: int, states: NDArray[np.bool_]) -> None:
        states[:, self.flips.get(step, [])] ^= True
        states[1, self.defect] ^= step == self.since
        pinned, alive = self.ensemble.pins
        states[:, pinned] = alive


def packed_frames(frames: NDArray[np.bool_]) -> bytes:
    """Return int32 [step, (live nodes, defects)], and then [step, run or twin, byte]: node i is bit i % 8 of i // 8."""
    counts = np.count_nonzero([frames[:, 0], frames[:, 0] != frames[:, 1]], axis=2).T
    return counts.astype("<i4").tobytes() + np.packbits(frames, axis=2, bitorder="little").tobytes()


def _defect(form: Form, ensemble: Ensemble) -> int:
    """Return the chosen node, and leave at its control what the user should know about it."""
    (node,), remark = chosen_defect(form)
    if node in ensemble.pinned.nodes:
        remark += f" Node {shown(form.on.labels[node])} is pinned, so flipping it has no effect."
    if remark:
        form.remarks["defect"] = remark.strip()
    return node


def pattern_of(form: Form) -> Pattern | None:
    """Return the famous or pasted pattern that the settings name, if any."""
    key = form.text("pattern")
    if not key or one_of(key, "pattern", (EMPTY, *FAMOUS, PASTED, INVERTED)) == EMPTY:
        return None
    if key in FAMOUS:
        return FAMOUS[key].pattern
    try:
        return read_rle(form.values["rle"], needs_end=True)  # mail programs cut long links
    except InputError as error:
        raise InputError(f"The link's pattern, after the #, is missing or damaged. {error}", "pattern") from None


def torus_shape(on: Topology | Network) -> tuple[int, int]:
    """Return the rows and columns that a pattern lies on."""
    if isinstance(on, Topology) and on.shape:
        return on.shape
    raise InputError("A pattern needs a torus. Choose the lattice or the small world.", "pattern")


def _read_flips(text: str, n: int) -> dict[int, list[int]]:
    """Read `0_5.6,20_7`: nodes 5 and 6 are flipped at step 0, and node 7 at step 20."""
    if text.count(".") + text.count(",") >= MAX_FLIPS:
        raise InputError(f"A run can have at most {MAX_FLIPS:,} flipped nodes. Take a new start.", "flips")
    flips: dict[int, list[int]] = {}
    for part in text.split(",") if text else ():
        found = _FLIPS_AT_A_STEP.fullmatch(part)
        if not found or int(found[1]) in flips:
            raise InputError("The link's flipped nodes, after the #, are damaged. Take a new start.", "flips")
        step, nodes = int(found[1]), sorted(set(map(int, found[2].split("."))))
        if step > LAST_STEP or nodes[-1] >= n:
            raise InputError(
                f"The link flips node {nodes[-1]:,} at step {step:,}, but nodes end at {n - 1:,} and steps at "
                f"{LAST_STEP:,}. Take a new start.",
                "flips",
            )
        flips[step] = nodes
    return flips
