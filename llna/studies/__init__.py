"""Studies. Each is a request, a result and a public function, in one module; importing it registers the first two."""

from llna.studies.candidates import candidates
from llna.studies.census import census
from llna.studies.complexity import complexity
from llna.studies.core import exports as exports
from llna.studies.curves import curves
from llna.studies.descriptors import descriptors
from llna.studies.evolve import evolve
from llna.studies.influence import influence
from llna.studies.search.search import search
from llna.studies.simulate import simulate
from llna.studies.success_rate import race, success_rate, success_sweep
from llna.studies.sweep import phase_diagram, sweep

__all__ = [
    "candidates",
    "census",
    "complexity",
    "curves",
    "descriptors",
    "evolve",
    "influence",
    "phase_diagram",
    "race",
    "search",
    "simulate",
    "success_rate",
    "success_sweep",
    "sweep",
]
