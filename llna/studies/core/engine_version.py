"""A digest of the code that results depend on, as it was when this process loaded it."""

from llna.version import source_digest

SOURCES = ("*.py", "engine/*.py", "genotype/*.py", "measures/*.py", "networks/*.py", "rule/*.py", "studies/**/*.py")
ENGINE_VERSION = source_digest(*SOURCES)
