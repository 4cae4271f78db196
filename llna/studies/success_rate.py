"""How often one rule solves a task."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from llna.checks import Seed
from llna.conditions import Conditions
from llna.networks.conversion import On
from llna.rule import AnyRule, RuleLike, valid_rule
from llna.studies.answers.tasks import rate_answer
from llna.studies.core.request import Cost
from llna.studies.core.study import Usage, study
from llna.studies.running.execution import Execution, Progress
from llna.studies.tasks.at_density import AtDensityRequest, TrialsAtDensity, warn_of_ties


@dataclass(frozen=True, kw_only=True)
class SuccessRateRequest(AtDensityRequest):
    """The arguments of `success_rate`."""

    rule: AnyRule

    def _checked(self) -> dict[str, Any]:
        return super()._checked() | {"rule": valid_rule(self.rule)}

    def cost(self) -> Cost:
        """Estimate the work and the memory."""
        return self._cost_of(Counter([self.on]), 1)

    def run(self, execution: Execution) -> "SuccessRate":
        """Compute the result."""
        ensemble = self.ensemble(reuse=self.networks == 1)
        return SuccessRate(self, *self._trials([(ensemble.tables(self.rule), ensemble)], [self.density], execution))


@dataclass(frozen=True, eq=False, repr=False)
class SuccessRate(TrialsAtDensity):
    """The runs of one rule: a single case."""

    request: SuccessRateRequest

    @property
    def rate(self) -> float:
        """The share of runs that synchronised, or agreed on the majority. NaN for an exact tie."""
        return float(self.rates[0])

    @property
    def interval(self) -> tuple[float, float]:
        """The rate's 95% interval, with the network as the sampling unit."""
        return float(self.intervals[0, 0]), float(self.intervals[0, 1])

    @property
    def wrong(self) -> float:
        """The share of runs that agreed on the minority. NaN for an exact tie."""
        return float(self.wrong_rates[0])

    @property
    def none(self) -> float:
        """The share of runs that reached no synchrony or no consensus."""
        return float(self.none_rates[0])

    @property
    def median_time(self) -> float:
        """The median step at which the successful runs succeeded."""
        return float(self.median_times[0])

    def answer(self) -> str:
        """Say how often the rule succeeds, how surely, and how soon."""
        return rate_answer(self)


@study(
    SuccessRateRequest,
    SuccessRate,
    command=Usage("how often a rule solves a task", "paper-sync --topology ring --p 0.2"),
    figures="llna.figures.success:rate_plots",
    page="synchronise",
)
def success_rate(
    rule: RuleLike,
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
) -> SuccessRate:
    """Return how often a rule solves a task within `steps` steps, by default 2n (Rollier et al., section 5.3).

    `task` is "sync" (alternate between all dead and all alive) or "majority" (agree on the start's majority). An
    exact tie has no majority: that gives a warning and a rate of NaN. With `density="coin"`, a fair coin decides
    each node of a start.

    >>> success_rate("vote", "random", task="majority", density=0.2, networks=2).wrong
    0.0
    """
    request = SuccessRateRequest.of(
        rule=rule,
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
    return request.run(Execution(progress))
