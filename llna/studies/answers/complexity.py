"""What kind of pattern a rule draws, from where its runs lie in the entropy plane."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from llna.networks.files.wording import counted
from llna.studies.answers.phrases import of_the_runs, sentence, setting, the_rule

if TYPE_CHECKING:
    from llna.studies.complexity import Complexity

_FEWEST_STEPS = 50  # in fewer, even a coin's word entropy falls well short of 2
_NEARLY_FROZEN = 0.1  # Shannon entropy: as if one node in ten blinked, and the rest stood still
_REGULAR = 0.5  # word entropy over Shannon entropy, which is 0 for blinking and 2 for a coin
_COIN_SHANNON, _COIN_WORDS, _COIN_MARGIN = 0.9, 2, 0.3  # a fair coin has 1 and 2, and a little less in a finite run
_AGREEMENT = 0.9  # of the runs; with fewer of one kind, the next kind is named too


def complexity_answer(result: Complexity) -> str:
    """Say whether the pattern is frozen, regular, like coin tosses, or in between."""
    request = result.request
    subject, measured = f"{setting(request)}, {the_rule(request.rule)}", request.steps - request.transient
    if measured < _FEWEST_STEPS:
        return sentence(f"{subject} was measured for {counted(measured, 'step')}, too few to tell order from chaos")
    if not result.shannon.any():
        return sentence(f"{subject} draws a pattern that is frozen")
    kinds = Counter(map(_kind, result.shannon.tolist(), result.word_entropy.tolist())).most_common(2)
    shares = [(kind, count / len(result.shannon)) for kind, count in kinds]
    if shares[0][1] >= _AGREEMENT:
        return sentence(f"{subject} draws a pattern that is {shares[0][0]}")
    both = ", and ".join(f"{of_the_runs(share)} it is {kind}" for kind, share in shares)
    return f"{sentence(f'{subject} draws no one kind of pattern')} {sentence(both)}"


def _kind(shannon: float, word_entropy: float) -> str:
    if shannon < _NEARLY_FROZEN:
        return "frozen or nearly so"
    if word_entropy < _REGULAR * shannon:
        return "regular, with nodes that blink in a steady rhythm"
    if shannon >= _COIN_SHANNON and abs(word_entropy - _COIN_WORDS) <= _COIN_MARGIN:
        return "chaotic, with nodes that switch much like coin tosses"
    return "between order and chaos, neither frozen nor like coin tosses"
