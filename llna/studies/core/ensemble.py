"""The networks, starts and draws that a seed stands for."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.conditions import USUAL, Conditions
from llna.engine import Starts, Surroundings, Tables, as_tables, draw_starts, fair_counts, move_flips_off_pins, pinning
from llna.networks import Network, Topology
from llna.networks.centrality import own_scores
from llna.networks.node_values import PinnedNodes, find_pins
from llna.networks.stack import Stack
from llna.networks.topology import build_stack
from llna.randomness import Purpose, derive_each
from llna.rankings import Scores
from llna.rule import AnyRule, IntervalRule
from llna.studies.running.execution import spans

_KEPT_EDGES = 2_000_000
_EDGES_PER_BLOCK, _LANES_PER_BLOCK = 60_000, 130_000
_NETWORK_OVERHEAD_EDGES, _KEEPING_OVERHEAD_EDGES = 100, 1000  # what any network takes, as so many edges would
_WORDS_PER_BLOCK = 100_000  # of starts, over all nodes
_TWINS_PER_WORD = 32


@dataclass(frozen=True)
class Ensemble:
    """Network i and its start j are the same in every study that has this seed."""

    on: Topology | Network
    seed: int
    conditions: Conditions = USUAL
    reuse: bool = True  # keep built networks for later chunks, while they are small
    _built: dict[range, Stack] = field(default_factory=dict, init=False, compare=False, repr=False)
    _tables: dict[AnyRule, Tables] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ensemble, (self.on, self.seed, self.conditions, self.reuse)

    def network(self, index: int) -> Network:
        """Return network number `index`."""
        return self.on if isinstance(self.on, Network) else self.on.build(self.seed, index=index)

    def stack(self, indices: range) -> Stack:
        """Return the networks with these numbers."""
        if isinstance(self.on, Network):
            return Stack.of(self.on)
        stack = self._built.get(indices) or build_stack(self.on, self.seed, indices)
        if (
            self.reuse
            and (len(self._built) + 1) * len(indices) * (self.on.n_edges + _KEEPING_OVERHEAD_EDGES) <= _KEPT_EDGES
        ):
            self._built[indices] = stack
        return stack

    def network_blocks(
        self, networks: int, lanes: int, most_edges: int = _EDGES_PER_BLOCK, fewest: int = 1
    ) -> list[range]:
        """Cut the network numbers into blocks: large enough to keep Python's share small, with bounded memory."""
        most = min(
            most_edges // (self.on.n_edges + _NETWORK_OVERHEAD_EDGES), _LANES_PER_BLOCK // lanes, -(-networks // fewest)
        )
        return [range(networks)[part] for part in spans(networks, most)]

    def tables(self, rule: AnyRule) -> Tables:
        """Return a rule as the engine runs it on these networks. Those of a mixture are kept, as names take time."""
        if isinstance(rule, IntervalRule):  # a census asks for too many to keep
            return as_tables(rule)
        if rule not in self._tables:
            self._tables[rule] = Tables.of(rule, self.on.labels)
        return self._tables[rule]

    def has_draws(self, rule: AnyRule) -> bool:
        """Return whether two runs from one state can differ."""
        tables = self.tables(rule)
        return tables.has_chances or tables.sides > 1 or self.conditions.noise > 0 or self.conditions.synchrony < 1

    def live_count(self, density: float) -> int:
        """Return the number of live nodes in a start of this density."""
        return round(density * self.on.n_nodes)

    @cached_property
    def pinned(self) -> PinnedNodes:
        """The nodes that the conditions pin."""
        return find_pins(self.conditions.pinned, self.on.labels)

    @cached_property
    def seeding(self) -> str | NDArray[np.float64]:
        """The name of the conditions' seeding, or the user's scores in the order of the nodes."""
        seeding = self.conditions.seeding
        return own_scores(seeding, self.on.labels, "seeding") if isinstance(seeding, Scores) else seeding

    @property
    def pins(self) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """The positions and the states of the pinned nodes."""
        return self.pinned.nodes, self.pinned.alive

    def coin_counts(self, indices: range, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return the live nodes of starts in which a fair coin decides each node, as [network, start]."""
        return fair_counts(self.on.n_nodes, numbers, self._keys(Purpose.COIN_START, indices))

    def starts(
        self,
        index: int | range,
        numbers: ArrayLike,
        n_live: ArrayLike,
        *,
        twins: bool,
        stack: Stack | None = None,
        given: ArrayLike | None = None,
    ) -> Starts:
        """Return some of the starts of one network, or of each of several. A caller who has their `stack` passes it.

        A `given` state stands for every start, so that only the twins and the draws differ.
        """
        indices = range(index, index + 1) if isinstance(index, int) else index
        trunks = self._keys(Purpose.START, indices).tolist()
        by_place = None if self.conditions.seeding == "random" else (self.seeding, stack or self.stack(indices))
        drawn = draw_starts(
            self.on.n_nodes,
            numbers,
            n_live if given is None else 0,
            trunks[0] if isinstance(index, int) else trunks,
            twins=twins,
            by_place=by_place,
        )
        if twins and self.conditions.pinned:
            move_flips_off_pins(drawn, self.pinned.nodes, numbers, self._keys(Purpose.FREE_FLIP, indices))
        if given is not None:
            drawn.words[:] ^= Starts.pack(np.tile(np.asarray(given, np.bool_), (drawn.lanes, 1))).words
        return self.under_conditions(drawn, indices, numbers, twins=twins)

    def under_conditions(self, starts: Starts, indices: range, numbers: ArrayLike, *, twins: bool) -> Starts:
        """Return starts with the pins set, and with the draws that belong to their networks and numbers."""
        keys, conditions = self.keys_for_draws(indices), self.conditions
        around = Surroundings(keys, np.array(numbers, np.int64), twins, conditions.noise, conditions.synchrony)
        return pinning(starts._replace(surroundings=around), *self.pins)

    def keys_for_draws(self, indices: range) -> NDArray[np.uint64]:
        """Return what names each network's draws, and its followers of a mixture's rules."""
        return self._keys(Purpose.CHANCE, indices)

    def start_blocks(self, starts: int, most_words: int = 8) -> list[range]:
        """Cut the start numbers into blocks that fill whole words and take bounded memory."""
        size = _TWINS_PER_WORD * min(max(_WORDS_PER_BLOCK // self.on.n_nodes, 1), most_words)
        return [range(first, min(first + size, starts)) for first in range(0, starts, size)]

    def _keys(self, purpose: Purpose, indices: range) -> NDArray[np.uint64]:
        return derive_each(self.seed, purpose, indices)
