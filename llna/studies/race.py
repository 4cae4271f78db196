"""Several rules' success side by side, on the same networks and starts."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, Seed
from llna.conditions import Conditions
from llna.engine import Tables
from llna.networks.conversion import On
from llna.rule import AnyRule, IntervalRule, Rule, RuleLike, has_chances, valid_rules
from llna.rule.base import cut_of
from llna.studies.answers.tasks import race_answer
from llna.studies.core.request import Cost
from llna.studies.core.result import Stored, Table
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.tasks.at_density import AtDensityRequest, TrialsAtDensity, warn_of_ties


@dataclass(frozen=True, kw_only=True)
class RaceRequest(AtDensityRequest):
    """The arguments of `race`."""

    positional = ("rules", "on")

    rules: Any

    def _checked(self) -> dict[str, Any]:
        rules = valid_rules(self.rules, "rules")
        if len({rule.r for rule in rules if isinstance(rule, Rule)}) > 1:
            raise InputError("The plain rules of a race must have one resolution r. Race each r by itself.", "rules")
        return super()._checked() | {"rules": rules}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._cost_of(Counter([self.on]), len(self.rules), "r, ")

    def run(self, execution: Execution) -> "Race":
        """Compute the result."""
        ensemble = self.ensemble(reuse=self.networks == 1)
        heats: dict[Hashable, list[int]] = {}  # of rules that can run side by side
        for case, rule in enumerate(self.rules):
            heats.setdefault((cut_of(rule), has_chances(rule)) if isinstance(rule, IntervalRule) else case, []).append(
                case
            )
        found = np.empty((2, len(self.rules), self.networks, self.starts), np.int32)
        for number, cases in enumerate(heats.values()):
            rules = [self.rules[case] for case in cases]
            tables = Tables.side_by_side(rules) if len(rules) > 1 else ensemble.tables(rules[0])
            found[:, cases] = self._trials([(tables, ensemble)], [self.density], execution.stage(number, len(heats)))
        return Race(self, *found)


@dataclass(frozen=True, eq=False, repr=False)
class Race(TrialsAtDensity):
    """A case for each rule, in the order given."""

    request: RaceRequest

    @staticmethod
    def _stored(request: RaceRequest) -> dict[str, Stored]:
        return request.stored_trials(len(request.rules))

    @property
    def rules(self) -> tuple[AnyRule, ...]:
        """The rules."""
        return self.request.rules

    @property
    def ranking(self) -> NDArray[np.intp]:
        """The rules' positions, best first: by rate, then by speed."""
        return np.lexsort((self.median_times, -self.rates))

    def answer(self) -> str:
        """Say which rule wins, and whether clearly."""
        return race_answer(self)

    def _cases(self) -> Table:
        return {"rule": [str(rule) for rule in self.rules]}

    def summary(self) -> Table:
        """Return a row for each rule, best first."""
        return {name: np.asarray(column)[self.ranking] for name, column in super().summary().items()}


@study(
    RaceRequest,
    Race,
    command=Usage("several rules' success rates, on the same starts", "paper-sync 9,7,10 --topology ring"),
    figures="llna.figures.success:race_plots",
    page="synchronise",
)
def race(
    rules: Sequence[RuleLike],
    on: On,
    *,
    task: str = "sync",
    density: float | str = 0.5,
    networks: int = 30,
    starts: int = 30,
    steps: int | None = None,
    seed: Seed = 0,
    conditions: Conditions | None = None,
    progress: Progress | bool | None = None,
    scheduler: Any = None,
) -> Race:
    """Return `success_rate` for each of several rules, all on the same networks and starts."""
    request = RaceRequest.of(
        rules=rules,
        on=on,
        task=task,
        density=density,
        networks=networks,
        starts=starts,
        steps=steps,
        seed=seed,
        conditions=conditions,
    )
    warn_of_ties(request)
    return request.run(Execution(progress, scheduler))
