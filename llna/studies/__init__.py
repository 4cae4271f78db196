"""Studies. Each has a module of its name, with its request, its result and its public function."""

from llna.studies.candidates import candidates
from llna.studies.census import Census, census
from llna.studies.complexity import Complexity, complexity
from llna.studies.core import exports as exports  # programs reach it as `llna.studies.exports`
from llna.studies.core.result import Result
from llna.studies.curves import Curves, curves
from llna.studies.descriptors import Descriptors, descriptors
from llna.studies.evolve import evolve
from llna.studies.influence import Influence, influence
from llna.studies.phase_diagram import PhaseDiagram, phase_diagram
from llna.studies.race import Race, race
from llna.studies.search.result import Search
from llna.studies.search.search import search
from llna.studies.simulate import Simulation, simulate
from llna.studies.success_rate import SuccessRate, success_rate
from llna.studies.success_sweep import SuccessSweep, success_sweep
from llna.studies.sweep import Sweep, sweep
from llna.studies.tipping.result import Tipping
from llna.studies.tipping.tipping import tipping

__all__ = [
    "Census", "Complexity", "Curves", "Descriptors", "Influence", "PhaseDiagram", "Race", "Result", "Search",
    "Simulation", "SuccessRate", "SuccessSweep", "Sweep", "Tipping",
    "candidates", "census", "complexity", "curves", "descriptors", "evolve", "influence", "phase_diagram", "race",
    "search", "simulate", "success_rate", "success_sweep", "sweep", "tipping",
]  # fmt: skip
