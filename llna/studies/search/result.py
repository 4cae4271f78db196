"""What a search found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.engine import Rules
from llna.networks import Topology
from llna.networks.topology import varies
from llna.rule import ChanceRule
from llna.studies.answers.tasks import search_answer
from llna.studies.core.final_values import Floats
from llna.studies.core.result import Stored, Table
from llna.studies.tasks.judging import Outcome
from llna.studies.tasks.trials import Trials, is_other_side


@dataclass(frozen=True, eq=False, repr=False)
class _Named(Trials):
    names: NDArray[np.str_]
    varying: list[bool]

    def _cases(self) -> Table:
        return {"rule": self.names[0], "source": self.names[1]}

    def _networks_vary(self) -> list[bool]:
        return self.varying


@dataclass(frozen=True, eq=False, repr=False)
class Search(Trials):
    """The finalists' runs on fresh networks and starts, best first, and those of the paper's rule on the same.

    With several kinds of network, these are each rule's runs on its worst. `all_outcomes` and `all_times` then have
    [kind, finalist and last the paper's rule, network, start]. `counts` has the rules in the pool, those able to
    succeed, and those that differ and were raced. An evolution's `history` is its leader's rates, as
    [generation, kind]. Rules of chance have `born` and `survive` as [finalist, interval], and no `beta` or `sigma`.
    """

    request: Any
    beta: Any
    sigma: Any
    paper_outcomes: NDArray[np.int32]
    paper_times: NDArray[np.int32]
    counts: NDArray[np.int64]
    all_outcomes: NDArray[np.int32] | None = None
    all_times: NDArray[np.int32] | None = None
    history: Floats | None = None
    born: Any = None
    survive: Any = None

    @staticmethod
    def _stored(request: Any) -> dict[str, Stored]:
        codes = dict.fromkeys(("beta", "sigma"), Stored(("finalists",), "int64", 0, 2**request.r - 1))
        if request.chances:
            codes = dict.fromkeys(("born", "survive"), Stored(("finalists", request.r)))
        stored, kinds = request.stored_trials("finalists") | request.stored_trials(1, "paper_"), len(request.ons)
        if kinds > 1:
            for name, each in request.stored_trials("rules", "all_").items():
                stored[name] = each._replace(shape=(kinds, *each.shape))
        if request.generations:
            stored["history"] = Stored((request.generations, kinds))
        return stored | codes | {"counts": Stored((3,), "int64", 1, 2**62 if request.chances else 4**request.r)}

    @property
    def rules(self) -> tuple[Any, ...]:
        """The finalists, best first."""
        if self.request.chances:
            rows = zip(self.born, self.survive, strict=True)
            return tuple(ChanceRule(born, survive, ties=self.request.ties) for born, survive in rows)
        return Rules(self.request.r, self.beta, self.sigma, self.request.ties).listed()

    @property
    def paper_rate(self) -> float:
        """The rate of the paper's rule."""
        return float(self._with_paper().rates[-1])

    @property
    def rates_by_network(self) -> Floats:
        """Each finalist's rate on each topology or network, as [finalist, kind]."""
        return self._rates_by_kind()[:, :-1].T

    def _runs(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        if self.all_outcomes is None or self.all_times is None:
            worst = self._with_paper([])
            return worst.outcomes[None], worst.times[None]
        return self.all_outcomes, self.all_times

    def _rates_by_kind(self) -> Floats:
        return (self._runs()[0] == Outcome.RIGHT).mean(axis=(2, 3))

    def _varying(self) -> list[bool]:
        return [varies(self.request.ons[kind]) for kind in self._rates_by_kind().argmin(axis=0)]

    def _networks_vary(self) -> list[bool]:
        return self._varying()[:-1]

    def _names(self) -> NDArray[np.str_]:
        return np.array([(str(rule), "search") for rule in self.rules] + [(str(self.request.paper_rule), "paper")]).T

    def _with_paper(self, varying: list[bool] | None = None) -> Trials:
        outcomes, times = (
            np.concatenate((self.outcomes, self.paper_outcomes)),
            np.concatenate((self.times, self.paper_times)),
        )
        return _Named(self.request, outcomes, times, self._names(), self._varying() if varying is None else varying)

    def table(self) -> Table:
        """Return a row for each run of the validation."""
        request, tables = self.request, []
        for name, outcomes, times in zip(request.kinds, *self._runs(), strict=True):
            table = _Named(request, outcomes, times, self._names(), []).table()
            if request.is_two_sided:
                is_other = is_other_side(table["network"], table["start"])
                table["density"] = np.where(is_other, 1 - request.density, request.density)
            tables.append(table | ({"on": np.full(outcomes.size, name)} if request.others else {}))
        return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}

    def summary(self) -> Table:
        """Return a row for each finalist, and a last one for the paper's rule."""
        by_kind = zip(self.request.kinds, self._rates_by_kind(), strict=True) if self.request.others else ()
        return self._with_paper().summary() | {f"on {name}": rates for name, rates in by_kind}

    def answer(self) -> str:
        """Say how good the best rule is, beside the paper's."""
        return search_answer(self, self._with_paper())

    def remarks(self) -> list[str]:
        """Say what was raced, and what the rates rest on."""
        request, (pool, able, raced) = self.request, self.counts
        fresh = f"{request.networks} networks × " if any(isinstance(on, Topology) for on in request.ons) else ""
        origin = (
            f"Of {pool:,} rules, {able:,} treat the uniform states as the task demands. "
            f"{raced:,} of those differ on these networks and were raced."
            if request.generations is None
            else f"{raced:,} rules took part, in {request.generations:,} generations."
        )
        notes = [
            origin,
            f"Rates come from {fresh}{request.starts} starts that played no part in choosing the finalists.",
        ]
        if request.others:
            notes.append("A rule's rate is that on its worst kind of network.")
        return notes + request.caveats(request.conditions.noise)


def rule_arrays(rules: Sequence[Any]) -> dict[str, Any]:
    """Return the fields in which a Search keeps its finalists."""
    if isinstance(rules[0], ChanceRule):
        born, survive = np.stack([rule.chances for rule in rules], axis=1)
        return {"beta": None, "sigma": None, "born": born, "survive": survive}
    return {"beta": np.array([rule.beta for rule in rules]), "sigma": np.array([rule.sigma for rule in rules])}
