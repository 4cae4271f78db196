"""A request: one frozen, validated value that says what to compute.

The cache is keyed by it, a job runs it, an export records it, and `to_python` prints it. Its fields are the
arguments of the study's public function.
"""

from __future__ import annotations

import hashlib
import json
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from llna.checks import InputError, valid_seed, whole
from llna.conditions import USUAL, Conditions, changed, valid_conditions
from llna.engine.loops import MAX_CIRCUIT_DEGREE
from llna.networks import Network, Topology
from llna.networks.centrality import own_scores, seconds_to_rank
from llna.networks.conversion import as_on
from llna.networks.topology import topology_fields, wasted_draws
from llna.rankings import Ranking, Scores, valid_rankings
from llna.rule import COIN, AnyRule, Mixture, has_chances, has_coin, rule_fields
from llna.rule.mixture import followers_of
from llna.rule.notation import as_python, rule_from_fields
from llna.studies.core.engine_version import ENGINE_VERSION
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.study import study_named
from llna.studies.core.thresholds import inexact_thresholds
from llna.studies.running.execution import Execution

MAX_STEPS = 50_000_000
MAX_VALUES = 1_000_000_000

# Work is counted in updates: one lane of one node of the usual degree, for one step. These were fitted to timings.
USUAL_DEGREE = 8
UPDATES_PER_SECOND = 2.5e10  # of one thread
_LEAST_PER_NODE = 0.6  # however few its neighbours
_SLOWING_BY_HUBS = 2
_PER_KIND_OF_DRAW = 1.5  # for noise, lag and a coin, each
_PER_RULE_OF_CHANCE = 6
_FEWEST_LANES = 160  # fewer are no quicker, as their nodes must be gathered
_STEP_OVERHEAD_NODES, _RUN_OVERHEAD_STEPS = 30, 10
_PER_LANE = 4e3  # drawing its start
_PER_NETWORK, _PER_EDGE, _PER_WASTED_DRAW = 3e6, 2.5e3, 2.5e3  # building it, and arranging it for the kernels


def optional(default: Any) -> Any:
    """Declare a field that a request mentions only where it is not the default, so that earlier exports stay whole."""
    return field(default=default, metadata={"optional": True})


class Cost(NamedTuple):
    """An estimate of what a request takes."""

    updates: float  # node updates of degree 8, or work that takes as long
    values: float  # numbers held in memory at once
    reduce: str  # the arguments that drive both


@dataclass(frozen=True, kw_only=True)
class Request(ABC):
    """What every study is run on. With a Network for `on`, there is one network."""

    study: ClassVar[str]  # the public function's name, which `@study` fills in
    positional: ClassVar[tuple[str, ...]] = ("rule", "on")
    own_columns: ClassVar[tuple[str, ...]] = ()  # the arguments of this study alone that a CSV has a column for

    on: Topology | Network
    networks: int = 30
    starts: int = 30
    steps: int = 100
    seed: int = 0
    conditions: Any = optional(USUAL)

    def __post_init__(self) -> None:
        self._settle(on=as_on(self.on), conditions=valid_conditions(self.conditions))
        _ = self._doubt_about_pins  # finding the pinned nodes refuses an unknown one
        _ = self.ensemble().seeding  # and so does placing the user's scores
        networks = whole(self.networks, "networks", 1, 1_000_000)
        self._settle(
            networks=1 if all(isinstance(on, Network) for on in self.ons) else networks,
            starts=whole(self.starts, "starts", 1, 10_000_000),
            seed=valid_seed(self.seed),
        )
        self._settle(**self._checked())
        self._settle(steps=whole(self.steps, "steps", 0, MAX_STEPS))
        for rule in (rule for rule in self.all_rules if isinstance(rule, Mixture) and rule.named):
            followers_of(rule, self.on.labels)  # which refuses an unknown node
        cost = self.known_cost
        if cost.values > MAX_VALUES:
            raise InputError(f"This would hold {cost.values:.1e} numbers in memory at once. Reduce {cost.reduce}.")

    @classmethod
    def of(cls, **given: Any) -> Self:
        """Build a request from arguments as a user gave them, which the fields' types do not yet describe."""
        request = cls(**given)
        if request.doubt:
            warnings.warn(request.doubt, stacklevel=3)
        return request

    @cached_property
    def doubt(self) -> str:
        """A warning if the pins may not name the nodes that were meant, or a threshold is not exact; else nothing."""
        inexact = inexact_thresholds(self.all_rules, lambda: self.ensemble().network(0))
        return " ".join(filter(None, (self._doubt_about_pins, inexact)))

    @cached_property
    def _doubt_about_pins(self) -> str:
        return self.ensemble().pinned.doubt

    @cached_property
    def all_rules(self) -> list[AnyRule]:
        """The rules among its arguments."""
        values = [getattr(self, each.name) for each in fields(self)]
        listed = (
            value if isinstance(value, tuple) and value and isinstance(value[0], AnyRule) else [value]
            for value in values
        )
        return [item for items in listed for item in items if isinstance(item, AnyRule)]

    @property
    def varied(self) -> set[str]:
        """The names of what the study varies, which therefore has no single value."""
        return set()

    @abstractmethod
    def _checked(self) -> dict[str, Any]:
        """Validate the study's own fields, and return them in their one canonical form."""

    @abstractmethod
    def cost(self) -> Cost:
        """Estimate the work and the memory."""

    @cached_property
    def known_cost(self) -> Cost:
        """The `cost`, worked out once: a server asks for it at every check of its limits."""
        return self.cost()

    @abstractmethod
    def run(self, execution: Execution) -> Any:
        """Compute the study's Result."""

    @property
    def ons(self) -> tuple[Topology | Network, ...]:
        """Everything that it runs on. Only a search has more than one."""
        return (self.on,)

    @property
    def sizes(self) -> tuple[Topology | Network, ...]:
        """A network of each size that it builds. Only a sweep has others than `ons`."""
        return self.ons

    def ensemble(self, *, reuse: bool = True) -> Ensemble:
        """Return the networks, starts and draws of this request."""
        return Ensemble(self.on, self.seed, self.conditions, reuse)

    def arguments(self) -> dict[str, Any]:
        """Return the public function's arguments, the positional ones first."""
        left_out = {each.name for each in fields(self) if each.metadata and getattr(self, each.name) == each.default}
        names = [each.name for each in fields(self) if each.init and each.name not in left_out]
        shared = [each.name for each in fields(Request)]
        own = [name for name in names if name not in shared]
        return {name: getattr(self, name) for name in (*self.positional, *own, *shared) if name in names}

    def to_dict(self, describe: Callable[[Network], dict[str, Any]] | None = None) -> dict[str, Any]:
        """Return plain JSON data. A Network is named by its fingerprint, unless `describe` says more."""
        describe = describe or (lambda network: {"fingerprint": network.fingerprint})
        return {"study": self.study} | {name: _encode(value, describe) for name, value in self.arguments().items()}

    @staticmethod
    def from_dict(data: dict[str, Any], find_network: Callable[[dict[str, Any]], Network]) -> Request:
        """Rebuild, and so validate again, what `to_dict` gave."""
        try:
            arguments = {name: _decode(value, find_network) for name, value in data.items() if name != "study"}
            return study_named(data["study"]).request(**arguments)
        except InputError:
            raise
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise InputError(f"This is not a request that llna knows ({error}).") from None

    @cached_property
    def key(self) -> str:
        """A hash of the request and of the code that computes it."""
        return hashlib.sha256(json.dumps([ENGINE_VERSION, self.to_dict()]).encode()).hexdigest()[:32]

    def to_python(self) -> str:
        """Return the call that computes this request. A Network appears as the variable `network`."""
        parts = [
            literal(value) if name in self.positional else f"{name}={literal(value)}"
            for name, value in self.arguments().items()
        ]
        return f"llna.{self.study}({', '.join(parts)})"

    def _settle(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _updates(self, lanes: float, networks: float | None = None, on: Topology | Network | None = None) -> float:
        """Estimate the work of building the networks and running so many lanes on each."""
        on = on or self.on
        building = _PER_NETWORK + _PER_EDGE * on.n_edges
        if isinstance(on, Topology):
            building += _PER_WASTED_DRAW * wasted_draws(on)
        building += UPDATES_PER_SECOND * seconds_to_rank(self.conditions.seeding, on)
        return (self._running_updates(lanes, on) + building) * (networks or self.networks)

    def _running_updates(self, lanes: float, on: Topology | Network) -> float:
        degree = on.mean_degree
        per_node = max(degree / USUAL_DEGREE, _LEAST_PER_NODE) * self._slowing_by_chance()
        if degree > MAX_CIRCUIT_DEGREE:
            per_node *= _SLOWING_BY_HUBS
        node_steps = (on.n_nodes + _STEP_OVERHEAD_NODES) * (self._expected_steps() + _RUN_OVERHEAD_STEPS)
        return per_node * node_steps * max(lanes, _FEWEST_LANES) + _PER_LANE * lanes

    def _checked_rankings(self, given: object) -> tuple[Ranking, ...]:
        rankings = valid_rankings(given)
        for scores in (each for each in rankings if isinstance(each, Scores)):
            own_scores(scores, self.on.labels, "rankings")  # which refuses an unknown node
        return rankings

    def _ranking_updates(self, rankings: tuple[Ranking, ...]) -> float:
        return UPDATES_PER_SECOND * sum(seconds_to_rank(ranking, self.on) for ranking in rankings)

    def _expected_steps(self) -> float:
        """Return how long a run lasts on average. Without chance, it ends at its first repeated state."""
        return self.steps

    def _slowing_by_chance(self) -> float:
        draws = {*changed(self.conditions), *self.varied} & {"noise", "synchrony"}
        if getattr(self, "ties", None) == COIN or any(map(has_coin, self.all_rules)):
            draws.add(COIN)
        by_chances = _PER_RULE_OF_CHANCE if self._has_chances() else 0
        return 1 + _PER_KIND_OF_DRAW * len(draws) + by_chances

    def _has_chances(self) -> bool:
        return any(map(has_chances, self.all_rules))


def _encode(value: Any, describe: Callable[[Network], dict[str, Any]]) -> Any:
    if isinstance(value, Network):
        return describe(value)
    if isinstance(value, Conditions):  # JSON's keys are all text, so pins are pairs
        pins = {"pinned": list(map(list, value.pinned.items()))} if value.pinned else {}
        return {name: _encode(each, describe) for name, each in changed(value).items()} | pins
    if isinstance(value, Scores):
        return {"scores": list(value.values), "labels": value.labels and list(value.labels), "name": value.name}
    if isinstance(value, AnyRule | Topology):
        return rule_fields(value) if isinstance(value, AnyRule) else topology_fields(value)
    return [_encode(item, describe) for item in value] if isinstance(value, tuple) else value


def _decode(value: Any, find_network: Callable[[dict[str, Any]], Network]) -> Any:
    if isinstance(value, dict) and value.keys() <= {each.name for each in fields(Conditions)}:
        given: dict[str, Any] = {name: _decode(each, find_network) for name, each in value.items()}
        given["pinned"] = dict(given.get("pinned", ()))
        return Conditions(**given)
    if isinstance(value, dict) and "scores" in value:
        scores, labels = value["scores"], value["labels"]
        return Scores(scores if labels is None else dict(zip(labels, scores, strict=True)), value["name"])
    if isinstance(value, dict) and value.keys() & {"beta", "rule"}:
        return rule_from_fields(value)
    if isinstance(value, dict):
        return Topology(**value) if "kind" in value else find_network(value)
    return tuple(_decode(item, find_network) for item in value) if isinstance(value, list) else value


def literal(value: Any) -> str:
    """Return an argument as Python spells it."""
    if isinstance(value, Network):
        return "network"
    if isinstance(value, AnyRule):
        return as_python(value)
    if isinstance(value, Conditions):
        return f"llna.Conditions({', '.join(f'{name}={literal(each)}' for name, each in changed(value).items())})"
    if isinstance(value, Scores):
        return f"llna.{value!r}"
    if isinstance(value, Topology):
        return f"llna.{value!r}".replace("kind=", "")
    if not isinstance(value, tuple):
        return repr(value)
    parts = list(map(literal, value))
    if parts.count("network") > 1:
        parts = [f"network_{number}" if part == "network" else part for number, part in enumerate(parts)]
    return f"[{', '.join(parts)}]"
