"""The classes of the studies' results, for annotations and `isinstance`."""

from llna.studies.census import Census
from llna.studies.complexity import Complexity
from llna.studies.core.result import Result
from llna.studies.curves import Curves
from llna.studies.descriptors import Descriptors
from llna.studies.influence import Influence
from llna.studies.search.result import Search
from llna.studies.simulate import Simulation
from llna.studies.success_rate import Race, SuccessRate, SuccessSweep
from llna.studies.sweep import PhaseDiagram, Sweep

__all__ = [
    "Census",
    "Complexity",
    "Curves",
    "Descriptors",
    "Influence",
    "PhaseDiagram",
    "Race",
    "Result",
    "Search",
    "Simulation",
    "SuccessRate",
    "SuccessSweep",
    "Sweep",
]
