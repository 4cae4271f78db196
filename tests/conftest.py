import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=35, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_dir():
    """The folder with other people's files: reference/, networks/ and patterns/."""
    if not os.environ.get("LLNA_REFERENCE_DIR"):
        pytest.skip("LLNA_REFERENCE_DIR is not set")
    return Path(os.environ["LLNA_REFERENCE_DIR"]).resolve()
