"""A study from outside the package, made by the recipe of docs/architecture.md: how long does any node stay alive?"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from llna import Rule, evolve
from llna.checks import fraction
from llna.figures import theme
from llna.rule import valid_rule
from llna.studies.core.request import Cost, Request
from llna.studies.core.result import Result, Stored
from llna.studies.core.study import Flag, Usage, study
from llna.studies.running.execution import Execution
from llna.web.ui.components import card
from llna.web.ui.fields import STARTS, STEPS, Field
from llna.web.ui.page import Page


@dataclass(frozen=True, kw_only=True)
class SurvivalRequest(Request):
    own_columns = ("portion",)

    rule: Rule
    portion: float = 0.2
    networks: int = 1

    def _checked(self):
        return {"rule": valid_rule(self.rule), "portion": fraction(self.portion, "portion")}

    def cost(self):
        return Cost(self._updates(self.starts), self.starts, "nodes, starts or steps")

    def run(self, execution):
        ensemble = self.ensemble()
        starts = ensemble.starts(0, range(self.starts), ensemble.live_count(self.portion), twins=False).unpack()
        states = evolve(self.rule, self.on, starts, self.steps, conditions=self.conditions, seed=self.seed)
        return Survival(self, states.any(axis=2).mean(axis=0))


@dataclass(frozen=True, eq=False, repr=False)
class Survival(Result):
    surviving: np.ndarray

    @staticmethod
    def _stored(request):
        return {"surviving": Stored((request.steps + 1,))}

    def table(self):
        return {"t": np.arange(len(self.surviving)), "surviving": self.surviving}


def survival_figure(result):
    line = theme.line(*result.table().values(), theme.STATE, name="surviving")
    return theme.figure([line], theme.axis("time step t"), theme.unit_axis("runs with life"))


@study(
    SurvivalRequest,
    Survival,
    command=Usage("how long life lasts", "life --portion 0.1", {"portion": Flag("the share that starts alive")}),
    figures=lambda result: {"survival": partial(survival_figure, result)},
    page="survival",
)
def survival(rule, on, **options):
    return SurvivalRequest.of(rule=rule, on=on, **options).run(Execution())


def requests(form):
    sample = {"starts": form.number("starts"), "steps": form.steps(), "seed": form.seed, "conditions": form.conditions}
    return [SurvivalRequest(rule=form.rule, on=form.on, portion=form.fraction("portion"), **sample)]


Page(
    "survival",
    "Survival",
    "How long does any node stay alive?",
    rows=[Field("portion", "Share alive", "0.2", control="slider"), (STARTS, STEPS)],
    body=[card("survival", "Survival", "The share of runs that still have a live node.")],
    outputs={"survival": "figure"},
    requests=requests,
    draw=lambda _form, results: {"survival": survival_figure(results[0])},
)
