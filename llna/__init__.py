"""Life-like network automata: the Game of Life and its relatives on any graph.

The model is that of M. Rollier, L. C. de Oliveira, O. M. Bruno and J. M. Baetens, "Essential metrics for Life on
graphs", Physica D 483 (2025). What `__all__` lists is the public interface.
"""

import importlib
import sys

from llna import former_paths

sys.meta_path.append(former_paths.FormerPaths)

TYPE_CHECKING = False  # as typing's, which takes longer to import than all of this file

if TYPE_CHECKING:
    from llna.checks import InputError
    from llna.conditions import Conditions
    from llna.genotype import (
        boolean_sensitivity,
        derrida,
        derrida_coefficient,
        fixed_points,
        hamming_weight,
        mean_field,
        mean_field_slope,
        sensitivity_parts,
    )
    from llna.networks import Network, Topology
    from llna.networks.files import ReadWarning, read_network, read_networks
    from llna.notebook import animate, show
    from llna.rankings import Scores
    from llna.rule import ChanceRule, Mixture, Rule
    from llna.studies.candidates import candidates
    from llna.studies.census import census
    from llna.studies.complexity import complexity
    from llna.studies.core.exports import read_results, to_csv, to_json
    from llna.studies.curves import curves
    from llna.studies.descriptors import descriptors
    from llna.studies.evolve import evolve
    from llna.studies.influence import influence
    from llna.studies.phase_diagram import phase_diagram
    from llna.studies.race import race
    from llna.studies.running.threads import set_threads
    from llna.studies.search.search import search
    from llna.studies.simulate import simulate
    from llna.studies.success_rate import success_rate
    from llna.studies.success_sweep import success_sweep
    from llna.studies.sweep import sweep
    from llna.studies.tipping.tipping import tipping
    from llna.version import __version__

__all__ = [
    "ChanceRule",
    "Conditions",
    "InputError",
    "Mixture",
    "Network",
    "ReadWarning",
    "Rule",
    "Scores",
    "Topology",
    "__version__",
    "animate",
    "boolean_sensitivity",
    "candidates",
    "census",
    "complexity",
    "curves",
    "derrida",
    "derrida_coefficient",
    "descriptors",
    "evolve",
    "fixed_points",
    "hamming_weight",
    "influence",
    "mean_field",
    "mean_field_slope",
    "phase_diagram",
    "race",
    "read_network",
    "read_networks",
    "read_results",
    "search",
    "sensitivity_parts",
    "set_threads",
    "show",
    "simulate",
    "success_rate",
    "success_sweep",
    "sweep",
    "tipping",
    "to_csv",
    "to_json",
]

# Names are loaded at their first use, so that the command can take charge of Ctrl-C before the slow imports.
_HOMES = ("version", "checks", "conditions", "rankings", "rule", "networks", "networks.files", "genotype",
          "studies", "studies.core.exports", "studies.running.threads", "notebook")  # fmt: skip
_SUBMODULES = ("bernstein", "checks", "engine", "genotype", "jit", "networks", "randomness", "results", "rule",
               "studies", "version")  # fmt: skip

if not TYPE_CHECKING:  # a type checker that saw this would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return importlib.import_module(f"llna.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'llna' has no attribute {name!r}")
        homes = (vars(importlib.import_module(f"llna.{home}")) for home in _HOMES)
        return globals().setdefault(name, next(home[name] for home in homes if name in home))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_SUBMODULES})
