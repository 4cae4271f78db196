"""The features that must be right together. A new study, rule, condition or network is covered by being listed."""

from dataclasses import replace

import numpy as np

import llna
from llna import ChanceRule, Conditions, Mixture, Network, Rule, Topology

FEW = {"networks": 2, "starts": 3, "steps": 9}
TASK = {"task": "majority", "density": 0.3, "networks": 2, "starts": 3, "steps": 30}

STUDIES = {
    "curves": lambda rule, on, **more: llna.curves(rule, on, rho=0.3, **more),
    "simulate": lambda rule, on, **more: llna.simulate(rule, on, density=0.4, **FEW, **more),
    "sweep": lambda rule, on, **more: llna.sweep(rule, on, over="noise", values=[0, 0.1], **FEW, **more),
    "phase_diagram": lambda rule, on, **more: llna.phase_diagram(rule, on, ps=[0.3], densities=[0.4], **FEW, **more),
    "census": lambda rule, on, **more: llna.census(2, on, ties=rule.parts[0].ties, rule_set="all", **FEW, **more),
    "influence": lambda rule, on, **more: llna.influence(rule, on, starts=2, steps=4, **more),
    "tipping": lambda rule, on, **more: llna.tipping(rule, on, effort=0.002, starts=2, steps=14, **more),
    "complexity": lambda rule, on, **more: llna.complexity(rule, on, transient=2, **FEW | {"steps": 24}, **more),
    "success_rate": lambda rule, on, **more: llna.success_rate(rule, on, **TASK, **more),
    "success_sweep": lambda rule, on, **more: llna.success_sweep(rule, on, values=[0.2, 0.7], **TASK, **more),
    "race": lambda rule, on, **more: llna.race([rule, rule.swapped()], on, **TASK, **more),
    "search": lambda rule, on, **more: llna.search(2, on, ties=rule.parts[0].ties, finalists=2, **TASK, **more),
}
TASK_STUDIES = ("success_rate", "success_sweep", "race", "search")

RULES = {
    "plain": Rule.parse("morley"),
    "even": Rule(4, 12, 14, ties="other"),
    "coin": Rule.parse("watts-majority"),
    "chances": ChanceRule((0, 0.2, 0.6, 1), (0, 0.5, 0.9, 1), ties="coin"),
    "mixture": Mixture({"vote": 0.7, ChanceRule((0, 0.4, 1), (0, 0.6, 1)): 0.3}),
    "by node": Mixture.by_node({"@2": Rule.threshold(0.25), "@5": "seeds"}, rest="vote"),
    "uniform": Rule(3, 4, 6, cut="uniform"),
}

# Each takes the nodes' labels.
CONDITIONS = {
    "usual": lambda labels: Conditions(),
    "chance": lambda labels: Conditions(noise=0.02, synchrony=0.8),
    "pins": lambda labels: Conditions(pinned={labels[node]: node % 2 for node in (1, 4, 6, 7, 11)}),
    "positions": lambda labels: Conditions(pinned={"@0": "alive", "@9": "dead"}, seeding="hubs"),
    "patch": lambda labels: Conditions(seeding="patch"),
    "pagerank": lambda labels: Conditions(seeding="pagerank", noise=0.01),
    "own scores": lambda labels: Conditions(seeding={labels[node]: node % 5 for node in range(2, 20)}),
}

_RANDOM = Topology("random", n=24, degree=4).build(5)
NETWORKS = {
    "topology": Topology("small-world", n=24, degree=4, p=0.3, width=4),
    "built": Topology("scale-free", n=24, degree=4).build(1),
    "names": replace(_RANDOM, labels=tuple(f"O'Node, {node}=" for node in range(24))),
    "gappy numbers": replace(_RANDOM, labels=tuple(float(node * 2 + 1) for node in reversed(range(24)))),
    "in pieces": Network.from_edges(24, _RANDOM.edges[(_RANDOM.edges < 14).all(axis=1)]),
    "directed": Topology("ring", n=24, degree=3, p=0.3, directed=True),
    "with sources": Network.from_edges(24, _RANDOM.edges, directed=True),
}


def refusal(study, on, conditions):
    """Return the argument that a meaningless crossing is refused for, or None."""
    if study in TASK_STUDIES and conditions.pinned:
        return "pinned"
    return "kind" if study == "phase_diagram" and isinstance(on, Network) else None


def stored_otherwise(network):
    """Return the same network, with each node's neighbours in another order."""
    owners = np.repeat(np.arange(network.n_nodes), network.degrees)
    order = np.lexsort((np.random.default_rng(0).random(len(owners)), owners))
    return replace(network, neighbours=network.neighbours[order])
