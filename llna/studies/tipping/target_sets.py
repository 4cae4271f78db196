"""Telling when a rule only ever spreads, as a threshold does, and finding a small set that then tips all nodes."""

import math
from functools import partial

import numpy as np
import scipy

from llna.engine import Tables
from llna.engine.modes import node_parts
from llna.engine.tables import CERTAIN
from llna.networks import Network, Topology
from llna.randomness import Purpose, derive
from llna.studies.running.execution import spans
from llna.studies.tipping.annealing import SWEEPS_PER_ROUND, Ints, Thresholds, anneal
from llna.studies.tipping.reach import Experiment, Nodes, Runner

_VISITS = 6e7  # of an edge or a node, for each unit of effort
_VISITS_PER_CHUNK = 2e7
_UPDATES_PER_VISIT = 900
_MOST_ROUNDS_PER_NODE = 8  # for each unit of effort; a tiny network has no use for more
_FEWEST_ROUNDS = 2


def only_spreads(tables: Tables, *, holds: bool) -> bool:
    """Return whether nodes are born from some count on, and then stay alive, as do the chosen ones."""
    if tables.has_chances or tables.sides > 1:
        return False
    born, survives = tables.chances[0, :, 0].swapaxes(0, 1)
    stays = survives >= born if holds else survives == CERTAIN
    return bool(born.any() and (np.diff(born) >= 0).all() and stays.all())


def annealing_updates(on: Topology | Network, effort: float) -> float:
    """Return the work of `target_set`."""
    chains, rounds = _chains_and_rounds(on, effort)
    return chains * rounds * _visits_per_round(on) * _UPDATES_PER_VISIT


def target_set(runner: Runner, effort: float, seed: int) -> Nodes:
    """Return few nodes that bring all free ones to life. Of each component, the best chain's are taken."""
    experiment = runner.experiment
    (graph, components), visits = _thresholds(experiment), _visits_per_round(experiment.network)
    chains, rounds = _chains_and_rounds(experiment.network, effort)
    states: list[Ints | None] = [None] * chains
    best = np.ones(len(components), np.int64)
    for stage, part in enumerate(spans(rounds, int(_VISITS_PER_CHUNK / visits))):
        chunks = [(derive(seed, Purpose.ANNEALING, chain, stage), state) for chain, state in enumerate(states)]
        work = partial(_anneal, graph, range(rounds)[part], rounds - 1)
        found = runner.map(work, chunks, chains * (part.stop - part.start) * visits * _UPDATES_PER_VISIT)
        for _, seeds in found:
            is_better = np.bincount(components, seeds) < np.bincount(components, best)
            best = np.where(is_better[components], seeds, best)
        states = [*found]
    return experiment.free[best == 1]


def _anneal(graph: Thresholds, rounds: range, last_round: int, chunk: tuple[int, Ints | None]) -> Ints:
    return anneal(graph, rounds, last_round, *chunk)


def _visits_per_round(on: Topology | Network) -> float:
    return SWEEPS_PER_ROUND * on.n_nodes * (on.mean_degree + 1)


def _chains_and_rounds(on: Topology | Network, effort: float) -> tuple[int, int]:
    """Share the effort out. More of it gives both more chains and longer ones."""
    total = effort * min(_VISITS / _visits_per_round(on), _MOST_ROUNDS_PER_NODE * on.n_nodes)
    chains = 2 * math.ceil(math.sqrt(total) / 18)
    return chains, max(round(total / chains), _FEWEST_ROUNDS)


def _thresholds(experiment: Experiment) -> tuple[Thresholds, Nodes]:
    """Return the network of the free nodes, with the help of the pinned ones taken off, and each node's component."""
    network, ensemble, free = experiment.network, experiment.ensemble, experiment.free
    tables = ensemble.tables(experiment.rule)
    parts = node_parts(tables, ensemble.keys_for_draws(range(1)), network.n_nodes)
    kinds, kind_of = np.unique(np.column_stack((parts, network.degrees)), axis=0, return_inverse=True)
    needs = np.array([np.count_nonzero(tables.by_count(part, degree)[0, 0] == 0) for part, degree in kinds.tolist()])
    adjacency, (pinned, alive) = network.to_scipy(), ensemble.pins
    needs = needs[kind_of.ravel()] - adjacency[pinned[alive]].sum(axis=0)
    among = adjacency[free][:, free]
    heard, listeners = among.T.tocsr().sorted_indices(), among.sorted_indices()
    arrays = heard.indptr, heard.indices, listeners.indptr, listeners.indices, needs[free]
    components = scipy.sparse.csgraph.connected_components(among, directed=False)[1]
    return Thresholds(*(array.astype(np.int64) for array in arrays)), components
