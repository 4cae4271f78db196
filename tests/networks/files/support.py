from pathlib import Path

import pytest

from llna import InputError
from llna.networks.files import read_bytes

SAMPLES = Path(__file__).parent / "samples"


def read(content, **options):
    return read_bytes(content.encode() if isinstance(content, str) else content, name="test", **options)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return caught.value


def named_edges(network):
    return {frozenset((network.labels[first], network.labels[second])) for first, second in network.edges.tolist()}


def edges(spelled):
    """Return "a~b|b~c" as `named_edges` would."""
    return {frozenset(edge.split("~")) for edge in spelled.split("|") if edge}
