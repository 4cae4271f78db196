"""The former paths of modules. Programs import from them, and pickled results name their classes by them."""

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType

# Without "llna.". A module that was split has several successors.
SUCCESSORS = {
    "studies.atlas": "studies.census",
    "studies.axes": "studies.core.axes",
    "studies.bars": "studies.running.progress",
    "studies.cluster": "studies.running.cluster",
    "studies.damage": "studies.influence",
    "studies.ensemble": "studies.core.ensemble",
    "studies.evolution": "studies.evolve",
    "studies.execution": "studies.running.execution",
    "studies.exports": "studies.core.exports",
    "studies.features": "studies.descriptors",
    "studies.finals": "studies.core.final_values studies.core.quartiles",
    "studies.findings": "studies.search.result",
    "studies.funnel": "studies.candidates",
    "studies.intervals": "studies.tasks.intervals",
    "studies.measuring": "studies.core.measuring",
    "studies.patterns": "studies.complexity",
    "studies.pools": "studies.search.pools",
    "studies.profiles": "studies.curves",
    "studies.quotas": "studies.running.quotas",
    "studies.request": "studies.core.request",
    "studies.result": "studies.core.result",
    "studies.searching": "studies.search.search",
    "studies.simulation": "studies.simulate",
    "studies.success": "studies.success_rate studies.success_sweep studies.race",
    "studies.sweeps": "studies.sweep studies.phase_diagram",
    "studies.threads": "studies.running.threads",
    "studies.trials": "studies.tasks.trials",
    "web.factory": "web.server.factory",
    "web.serving": "web.server.serving",
    "web.settings": "web.server.settings",
}


class FormerPaths:
    """A finder and loader of last resort, which gives a former path the contents of its successors."""

    @classmethod
    def find_spec(cls, name: str, *_: object) -> ModuleSpec | None:
        """Answer for a former path of llna, and for nothing else."""
        package, _dot, path = name.partition(".")
        return ModuleSpec(name, cls) if package == "llna" and path in SUCCESSORS else None  # type: ignore[arg-type]

    @staticmethod
    def create_module(_spec: ModuleSpec) -> None:
        """Leave that to Python."""

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        """Fill the module."""
        for successor in SUCCESSORS[module.__name__.removeprefix("llna.")].split():
            names = vars(importlib.import_module(f"llna.{successor}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})
