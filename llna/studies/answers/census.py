"""Whether what the rules of a census say predicts what they do."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from llna.studies.answers.phrases import sentence, setting, tendency
from llna.studies.core.final_values import FINAL_STEPS

if TYPE_CHECKING:
    from llna.studies.census import Census


def census_answer(census: Census) -> str:
    """Put the two correlations in words."""
    request, (state, defect) = census.request, census.correlations
    among = f"{setting(request)}, among {len(census.beta):,} rules"
    if request.steps < FINAL_STEPS:
        return sentence(f"{among}, the runs are too short to tell what each rule does in the end")
    return f"{sentence(f'{among}, {_of_the_state(state)}')} {sentence(_of_the_defect(defect))}"


def _of_the_state(correlation: float) -> str:
    if math.isnan(correlation):
        return "nothing links how readily a rule gives life to how many nodes end alive, as one of the two never varies"
    if not tendency(correlation):
        return "how readily a rule gives life says little about how many nodes end alive"
    more = "more" if correlation > 0 else "fewer"
    return f"those that give life more readily {tendency(correlation)} end with {more} nodes alive"


def _of_the_defect(correlation: float) -> str:
    if math.isnan(correlation):
        return "a rule's sensitivity cannot predict how far one flipped node spreads, as one of the two never varies"
    if not tendency(correlation):
        return "a rule's sensitivity says little about how far one flipped node spreads"
    further = "further" if correlation > 0 else "less far"
    return f"the more sensitive ones {tendency(correlation)} spread one flipped node {further}"
