"""A digest of the code that results depend on, as it was when this process loaded it."""

from llna.version import source_digest

ENGINE_VERSION = source_digest("*.py", "engine/*.py", "measures/*.py", "networks/*.py", "rule/*.py", "studies/**/*.py")
