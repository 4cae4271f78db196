"""Complexity: how ordered or chaotic the patterns are that a rule draws on a network."""

from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import Seed, fraction, one_of, whole
from llna.conditions import Conditions
from llna.measures import lyapunov
from llna.measures.fluctuation import window_lengths
from llna.measures.series import NODE_MEASURES, Floats
from llna.networks import Network
from llna.networks.conversion import On
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.answers.complexity import complexity_answer
from llna.studies.core.measuring import MEASURES, STEPS, TRANSIENT, UPDATES_PER_CELL, Protocol, defined_median
from llna.studies.core.request import MAX_STEPS, USUAL_DEGREE, Cost, Request, optional
from llna.studies.core.result import Result, Stored, Table, grid_columns
from llna.studies.core.study import Flag, Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.running.native_threads import native_threads

MAX_SPECTRUM_NODES = 1000

_QR_PER_CUBE, _QR_PER_SQUARE = 1.1, 1900  # the updates that one step of the spectrum is worth, by the nodes
_UPDATES_PER_SAMPLE = 5e7  # for the part of its measures that is Python, at any size
_VALUES_PER_SAMPLE = 21  # five measures, and up to sixteen fluctuations
_VALUES_PER_CELL, _VALUES_PER_NODE = 0.5, 10  # a few trajectories of bytes, and the measures' own arrays
_SHARE_BEFORE_A_SPECTRUM = 0.01  # of the time


@dataclass(frozen=True, kw_only=True)
class ComplexityRequest(Request):
    """The arguments of `complexity`."""

    own_columns = ("transient",)

    rule: AnyRule
    density: float = 0.5
    transient: int = TRANSIENT
    spectrum: bool = optional(True)
    networks: int = 10
    starts: int = 8
    steps: int = STEPS

    def _checked(self) -> dict[str, Any]:
        steps = whole(self.steps, "steps", 1, MAX_STEPS)
        return {
            "rule": valid_rule(self.rule),
            "density": fraction(self.density, "density"),
            "transient": whole(self.transient, "transient", 0, steps - 1, name=f"With {steps:,} steps, the transient"),
            "spectrum": one_of(str(self.spectrum), "spectrum", ("True", "False")) == "True",
        }

    @property
    def has_spectrum(self) -> bool:
        """Whether the result has the Lyapunov spectrum."""
        return self.spectrum and self.networks == self.starts == 1 and self.on.n_nodes <= MAX_SPECTRUM_NODES

    def protocol(self) -> Protocol:
        """Return how its runs start and are measured."""
        return Protocol(self.ensemble(), self.density, self.steps, self.transient)

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        n, samples = self.on.n_nodes, self.networks * self.starts
        by_edges = n * self.on.mean_degree / USUAL_DEGREE  # half of the work is per node, and half per edge
        measuring = UPDATES_PER_CELL * samples * self.steps * (n + by_edges) / 2
        updates = self._updates(self.starts) + measuring + _UPDATES_PER_SAMPLE * samples
        if self.has_spectrum:
            updates += (_QR_PER_CUBE * n**3 + _QR_PER_SQUARE * n**2) * self.steps
        values = _VALUES_PER_SAMPLE * samples + n * (self.steps * _VALUES_PER_CELL + _VALUES_PER_NODE)
        return Cost(updates, values, "nodes, networks, starts or steps")

    def run(self, execution: Execution) -> "Complexity":
        """Compute the result."""
        protocol, n = self.protocol(), self.on.n_nodes
        only = protocol.ensemble.network(0) if self.networks == 1 else None
        chunks = list(product(range(self.networks), protocol.blocks(self.starts)))
        node_values = len(NODE_MEASURES) * n if only else 0
        rows, by_node, waiting = list[Floats](), np.zeros(node_values), {}
        measuring, resolving = execution.split(_SHARE_BEFORE_A_SPECTRUM if self.has_spectrum else 1)
        for number, output in measuring.as_finished(partial(_measure, self, protocol, only), chunks):
            waiting[number] = output
            while len(rows) in waiting:  # in order, or the sum's rounding would vary
                ready = waiting.pop(len(rows))
                by_node += ready[:node_values]
                rows.append(ready[node_values:].copy())
        columns = np.concatenate(rows).reshape(self.networks * self.starts, -1)
        nodes = (*by_node.reshape(-1, n) / self.starts, only.degrees) if only else (None,) * 4
        exponents = self._spectrum(protocol, only, resolving) if only and self.has_spectrum else None
        return Complexity(self, *columns.T[: len(MEASURES)].copy(), columns[:, len(MEASURES) :], *nodes, exponents)  # type: ignore[call-arg]

    def _spectrum(self, protocol: Protocol, network: Network, execution: Execution) -> Floats:
        ((states, modes),) = protocol.runs(self.rule, network, 0, range(1))
        jacobians = protocol.jacobians(self.rule, network, 0)
        found = lyapunov.spectrum(
            jacobians, states, modes, self.transient, lambda step: execution.report(step / self.steps), native_threads
        )
        execution.report(1.0)
        return found


def _measure(request: ComplexityRequest, protocol: Protocol, only: Network | None, chunk: tuple[int, range]) -> Floats:
    """Return the nodes' sums if there is only one network, and then the rows of the starts, all in one line."""
    rows, by_node = protocol.measure(request.rule, only or protocol.ensemble.network(chunk[0]), *chunk)
    return np.concatenate((by_node.ravel() if only else [], rows.ravel()))


@dataclass(frozen=True, eq=False, repr=False)
class Complexity(Result):
    """A value of each measure for each sample. Sample i is start i % starts on network i // starts.

    On one network, the nodes' own values are kept too, as means over the starts. Otherwise they are None.
    """

    request: ComplexityRequest
    shannon: Floats
    word_entropy: Floats
    lempel_ziv: Floats
    lyapunov: Floats
    dfa: Floats
    fluctuation: Floats
    node_shannon: Floats | None = None
    node_word_entropy: Floats | None = None
    node_lempel_ziv: Floats | None = None
    degree: NDArray[np.int64] | None = None
    spectrum: Floats | None = None

    @staticmethod
    def _stored(request: ComplexityRequest) -> dict[str, Stored]:
        n, samples = request.on.n_nodes, request.networks * request.starts
        windows = len(window_lengths(request.steps - request.transient))
        stored = dict.fromkeys(NODE_MEASURES, Stored((samples,), high=64))
        stored |= dict.fromkeys(("lyapunov", "dfa"), Stored.with_gaps(samples))
        stored["fluctuation"] = Stored((samples, windows), high=request.steps)
        if request.networks == 1:
            stored |= {f"node_{name}": Stored((n,), high=64) for name in NODE_MEASURES}
            stored["degree"] = Stored((n,), "int64", 0, n - 1)
        return stored | ({"spectrum": Stored.with_gaps(n)} if request.has_spectrum else {})

    @property
    def windows(self) -> NDArray[np.int64]:
        """The window lengths of `fluctuation`, which is the RMS as [sample, window]."""
        return window_lengths(self.request.steps - self.request.transient)

    def table(self) -> Table:
        """Return a row for each sample."""
        index = grid_columns(network=range(self.request.networks), start=range(self.request.starts))
        return index | {name: getattr(self, name) for name in MEASURES}

    def summary(self) -> Table:
        """Return a row for each measure: its median, its extremes, and the samples in which it is not a number."""
        values = np.column_stack([getattr(self, name) for name in MEASURES])
        return {
            "measure": list(MEASURES),
            "median": defined_median(values),
            "lowest": np.fmin.reduce(values),
            "highest": np.fmax.reduce(values),
            "undefined": (~np.isfinite(values)).sum(axis=0),
        }

    def answer(self) -> str:
        """Say whether the pattern is frozen, regular, chaotic or in between."""
        return complexity_answer(self)

    def remarks(self) -> list[str]:
        """Say why some values are not numbers."""
        causes = {
            "every small defect vanishes, so the Lyapunov exponent is −∞": np.isinf(self.lyapunov),
            "the state average is constant or too short, so it has no fluctuation exponent": np.isnan(self.dfa),
        }
        return [f"In {some.sum():,} of {len(some):,} runs {cause}." for cause, some in causes.items() if some.any()]


@study(
    ComplexityRequest,
    Complexity,
    command=Usage(
        "entropies, Lempel-Ziv complexity, Lyapunov and fluctuation exponents",
        "morley --topology random",
        {"spectrum": Flag("give one small run its Lyapunov spectrum")},
    ),
    figures="llna.figures.complexity:complexity_plots",
    page="complexity",
)
def complexity(
    rule: RuleLike,
    on: On,
    *,
    density: float = 0.5,
    networks: int = 10,
    starts: int = 8,
    steps: int = STEPS,
    transient: int = TRANSIENT,
    spectrum: bool = True,
    conditions: Conditions | None = None,
    seed: Seed = 0,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Complexity:
    """Measure the states after step `transient`: entropies, Lempel-Ziv complexity, Lyapunov and fluctuation exponents.

    One run on up to 1,000 nodes also gives the Lyapunov spectrum, which takes seconds, unless `spectrum` is False.

    >>> float(np.exp(complexity("fredkin", "lattice", networks=1).lyapunov[0]).round(9))
    9.0
    """
    request = ComplexityRequest.of(
        rule=rule, on=on, density=density, transient=transient, spectrum=spectrum,
        networks=networks, starts=starts, steps=steps, seed=seed, conditions=conditions,
    )  # fmt: skip
    return request.run(Execution(progress, scheduler))
