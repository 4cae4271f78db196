"""A ranking: which nodes come first. It is the name of a measure of centrality, or the user's own scores."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from llna.checks import InputError, as_array, one_of, shown

RANKINGS = {
    "degree": "degree",
    "pagerank": "PageRank",
    "betweenness": "betweenness",
    "closeness": "closeness",
    "eigenvector": "eigenvector centrality",
    "core": "core number",
    "random": "chance",
}
UNNAMED = "own"

_MOST_RANKINGS = 20
_LONGEST_NAME = 60
_RESERVED_NAMES = (*RANKINGS, "search", "node", "label", "damage")  # they stand beside a ranking's name in results


@dataclass(frozen=True, init=False, repr=False)
class Scores:
    """The user's own number for each node. The highest comes first, and a node without one last.

    `values` is a mapping or a Series by label, or a sequence in the order of the nodes.

    >>> Scores({"Ada": 3, "Bo": 1.5}, name="age")
    Scores({'Ada': 3.0, 'Bo': 1.5}, name='age')
    """

    values: tuple[float | None, ...]
    labels: tuple[int | str, ...] | None
    name: str

    def __init__(self, values: Any, name: str = UNNAMED) -> None:
        if not isinstance(name, str) or not 0 < len(name) <= _LONGEST_NAME or name in _RESERVED_NAMES:
            raise InputError(
                f"Scores need a name of their own, of at most {_LONGEST_NAME} characters, not {shown(name)}.", "name"
            )
        labels = None
        if hasattr(values, "items"):
            pairs = list(values.items())
            labels = tuple(int(label) if isinstance(label, numbers.Integral) else str(label) for label, _ in pairs)
            values = [value for _, value in pairs]
        for attribute, value in ("values", _valid_scores(values)), ("labels", labels), ("name", name):
            object.__setattr__(self, attribute, value)

    def __repr__(self) -> str:
        return f"Scores({self.as_given()!r}, name={self.name!r})"

    def as_given(self) -> dict[int | str, float | None] | list[float | None]:
        """Return the scores by label if they came so, and else as a list."""
        return list(self.values) if self.labels is None else dict(zip(self.labels, self.values, strict=True))


Ranking: TypeAlias = str | Scores


def valid_ranking(given: object, field: str) -> Ranking:
    """Return a name or some scores as a ranking."""
    if isinstance(given, str):
        return one_of(given, field, RANKINGS)
    try:
        return given if isinstance(given, Scores) else Scores(given)
    except InputError as error:
        raise InputError(str(error), field) from None


def valid_rankings(given: Any) -> tuple[Ranking, ...]:
    """Return different rankings, from one, a list of them, or a mapping from a name to scores."""
    if isinstance(given, Mapping) and not any(map(_is_score, given.values())):
        given = [scores if isinstance(scores, str) else _named(scores, name) for name, scores in given.items()]
    is_list = isinstance(given, Sequence) and not isinstance(given, str) and not any(map(_is_score, given))
    rankings = list(dict.fromkeys(valid_ranking(each, "rankings") for each in (given if is_list else [given])))
    if len(rankings) > _MOST_RANKINGS:
        raise InputError(f"At most {_MOST_RANKINGS} rankings can be compared, not {len(rankings)}.", "rankings")
    for place, ranking in enumerate(rankings):
        while name_of(rankings[place]) in map(name_of, rankings[:place]):
            rankings[place] = _named(ranking, f"{name_of(rankings[place])} {place + 1}")
    return tuple(rankings)


def name_of(ranking: Ranking) -> str:
    """Return a ranking's key in a result."""
    return ranking if isinstance(ranking, str) else ranking.name


def title_of(ranking: Ranking) -> str:
    """Return what follows "by" in a sentence."""
    if isinstance(ranking, str):
        return RANKINGS[ranking]
    return "your own scores" if ranking.name == UNNAMED else ranking.name


def _named(scores: Any, name: str) -> Scores:
    try:
        return Scores(scores.as_given() if isinstance(scores, Scores) else scores, name)
    except InputError as error:
        raise InputError(str(error), "rankings") from None


def _is_score(value: object) -> bool:
    return isinstance(value, numbers.Real | np.bool_)


def _valid_scores(values: Any) -> tuple[float | None, ...]:
    array = as_array(values)
    if array.ndim == 1 and array.dtype == object:
        array = as_array([math.nan if value is None else value for value in array])
    if array.ndim != 1 or not array.size or array.dtype.kind not in "biuf" or np.isinf(array).any():
        raise InputError(
            f"A ranking is one of {', '.join(RANKINGS)}, or a finite number for each node; {shown(values)} is not.",
            "values",
        )
    return tuple(None if math.isnan(value) else value for value in array.astype(np.float64).tolist())
