from pathlib import Path

import pytest

from llna import InputError
from llna.networks.files import ReadLimits, read_bytes
from llna.networks.files.options import valid_options
from llna.networks.files.preview import preview_bytes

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


def named_arcs(network):
    assert network.directed
    return {(network.labels[first], network.labels[second]) for first, second in network.edges.tolist()}


def arcs(spelled):
    """Return "a>b|b>c" as `named_arcs` would."""
    return {tuple(arc.split(">")) for arc in spelled.split("|") if arc}


def glimpse_of(content, **options):
    return preview_bytes(content.encode(), name="test", options=valid_options(**options), limits=ReadLimits()).glimpse
