"""The result of `tipping`, and its remarks."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from llna.networks.files.wording import counted, joined
from llna.networks.node_names import mentions_of
from llna.rankings import name_of, title_of
from llna.studies.answers.tipping import tipping_answer
from llna.studies.core.final_values import Floats
from llna.studies.core.result import Result, Stored, Table
from llna.studies.tipping.front import Curve, smallest_enough
from llna.studies.tipping.reach import is_enough

if TYPE_CHECKING:
    from llna.studies.tipping.tipping import TippingRequest

SEARCH = "search"
CANNOT_SPREAD = "This rule cannot spread: no dead node ever comes alive under it."

_MOST_NAMED = 12


@dataclass(frozen=True, eq=False, repr=False)
class Tipping(Result):
    """The chosen nodes, and the reach of so many `sizes` under the search and each ranking: NaN where not measured."""

    request: TippingRequest
    reaches: Floats  # [the search and then each ranking, size]
    chosen: NDArray[np.int64]  # [node] 1 or 0
    sizes: NDArray[np.int64]
    all_tried_up_to: NDArray[np.int64]  # one size, or -1 under chance
    meets_goal: NDArray[np.int64]  # one 1 or 0: whether the set did on the runs that chose it

    @staticmethod
    def _stored(request: TippingRequest) -> dict[str, Stored]:
        n = request.on.n_nodes
        return {
            "chosen": Stored((n,), "int64"),
            "sizes": Stored(("sizes",), "int64", 0, n),
            "reaches": Stored((1 + len(request.rankings), "sizes"), has_gaps=True),
            "all_tried_up_to": Stored((1,), "int64", -1, n),
            "meets_goal": Stored((1,), "int64"),
        }

    @property
    def positions(self) -> list[int]:
        """The positions of the chosen nodes."""
        return np.flatnonzero(self.chosen).tolist()

    @property
    def nodes(self) -> list[Hashable]:
        """The labels of the chosen nodes. If the target was not reached, they are the best set found."""
        return [self.request.on.labels[node] for node in self.positions]

    @property
    def curves(self) -> dict[str, Curve]:
        """For "search" and each ranking, the reach at each size that was measured."""
        names = [SEARCH, *map(name_of, self.request.rankings)]
        return {
            name: dict(zip(self.sizes[~np.isnan(row)].tolist(), row[~np.isnan(row)].tolist(), strict=True))
            for name, row in zip(names, self.reaches, strict=True)
        }

    @property
    def reach(self) -> float:
        """The chosen nodes' reach, on starts and draws that took no part in the search."""
        return self.curves[SEARCH].get(len(self.positions), np.nan)

    @property
    def needed(self) -> dict[str, int | None]:
        """For "search" and each ranking, how many nodes reach the target, or None."""
        needed = {name: smallest_enough(curve, self.request.target) for name, curve in self.curves.items()}
        if self.request.budget is None:  # under chance, a smaller set may have been lucky on the reported starts
            needed[SEARCH] = len(self.positions) if self._is_reached else None
        return needed

    @property
    def is_optimal(self) -> bool:
        """Whether every smaller set was ruled out, and with a budget also every better one."""
        rules_out_smaller = self._tried >= 0 and self._tried >= len(self.positions) - 1
        if self.request.budget is None:
            return self._is_reached and (rules_out_smaller or not self.positions)
        return self._tried == self.request.most or (rules_out_smaller and bool(is_enough(self.reach, 1)))

    def table(self) -> Table:
        """Return a row for each method and size. The answer's row lists its nodes."""
        rows = [(name, size, reach) for name, curve in self.curves.items() for size, reach in curve.items()]
        methods, sizes, reaches = zip(*rows, strict=True)
        answer, members = (SEARCH, len(self.positions)), ",".join(mentions_of(self.positions, self.request.on.labels))
        return {
            "method": list(methods),
            "size": np.array(sizes),
            "reach": np.array(reaches),
            "nodes": [members if row[:2] == answer else "" for row in rows],
        }

    def summary(self) -> Table:
        """Return a row for each chosen node."""
        return {"node": np.flatnonzero(self.chosen), "label": list(map(str, self.nodes))}

    def _page_table(self) -> Table:
        return {
            "method": list(self.curves),
            "nodes_needed": [np.nan if count is None else count for count in self.needed.values()],
            "best_reach": [max(curve.values()) for curve in self.curves.values()],
        }

    def answer(self) -> str:
        """Say what the chosen nodes achieve."""
        return tipping_answer(self, is_reached=self._is_reached)

    def remarks(self) -> list[str]:
        """Return the chosen nodes with their reach, how certain that is, and what the rankings need."""
        sentences = [self._outcome(), self._certainty(), self._comparison()]
        return [*filter(None, sentences), *([] if self.request.can_spread else [CANNOT_SPREAD])]

    @property
    def _tried(self) -> int:
        return int(self.all_tried_up_to[0])

    @property
    def _is_reached(self) -> bool:
        return bool(self.meets_goal[0] or is_enough(self.reach, self.request.target))

    def _outcome(self) -> str:
        request, nodes = self.request, self.nodes
        listed = ", ".join(map(str, nodes[:_MOST_NAMED]))
        if len(nodes) > _MOST_NAMED:
            listed += f" and {len(nodes) - _MOST_NAMED:,} more"
        deed = f"{'Holding' if request.how == 'hold' else 'Seeding'} {counted(len(nodes), 'node')}"
        outcome = f"{deed} brings {_share_of_network(self.reach)} to life: {listed}."
        if not nodes:
            outcome = f"Without any chosen node, {_share_of_network(self.reach)} is alive in the end."
        if self._is_reached or request.budget is not None:
            return outcome
        missing = "There is no set" if self._tried == request.most else "No set was found"
        return f"{missing} that brings {_share_of_network(request.target)} to life. The best: {_lowered(outcome)}"

    def _certainty(self) -> str:
        request = self.request
        if self._tried < 0:
            fresh = f"That is the mean of {request.starts:,} runs which took no part in the search"
            falls_short = self._is_reached and not is_enough(self.reach, request.target)
            return f"{fresh}; on the runs that chose it, the set met the target." if falls_short else f"{fresh}."
        if request.budget is not None:
            within = f"set of at most {counted(request.budget, 'node')}"
            return f"No {within} does better." if self.is_optimal else f"A better {within} may exist."
        if not self._is_reached or not self.positions:
            return ""
        return "No smaller set reaches the target." if self.is_optimal else "A smaller set may exist."

    def _comparison(self) -> str:
        request, needed, curves = self.request, self.needed, self.curves
        if not request.rankings or not self.positions:
            return ""
        titles = {name_of(ranking): title_of(ranking) for ranking in request.rankings}
        if request.budget is not None:
            reaches = (f"{_percent(max(curves[name].values()))} by {title}" for name, title in titles.items())
            return f"The first nodes of a ranking reach at most {joined(list(reaches))}."
        counts = [f"{needed[name]:,} by {title}" for name, title in titles.items() if needed[name] is not None]
        failing = [title for name, title in titles.items() if needed[name] is None]
        if not counts:
            return "No ranking reaches the target."
        sentence = f"Going down a ranking takes {joined(counts)}."
        return f"{sentence} By {joined(failing)} it fails." if failing else sentence


def _percent(share: float) -> str:
    """Return a percentage that reads as 0 or 100 only if it is."""
    percent = min(max(100 * share, 0.1), 99.9) if share and not is_enough(share, 1) else 100 * share
    return f"{round(percent, 1):g}%"


def _share_of_network(share: float) -> str:
    return "the whole network" if is_enough(share, 1) else f"{_percent(share)} of the network"


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
