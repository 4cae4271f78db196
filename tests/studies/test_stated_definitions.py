"""What the docs say of the measures' variants is what is computed."""

import math

import numpy as np
import pytest

import llna
from llna.measures.series import node_measures
from tests.harness.servers import ROOT


def measures_of(bits):
    return node_measures(np.array([[int(bit)] for bit in bits], bool))[:, 0]


@pytest.mark.parametrize(
    "phrases",
    [
        "0 00 000 0000",  # LZ76 has two: 0 000000000
        "0 00 1 10 100 1000 101",  # LZ76 has six: 0 001 10 100 1000 101
    ],
)
def test_lempel_ziv_counts_the_phrases_of_lz78(phrases):
    bits = phrases.replace(" ", "")
    assert measures_of(bits)[2] * len(bits) / math.log(len(bits)) == pytest.approx(len(phrases.split()))


def test_words_are_runs_of_either_state():
    assert measures_of("100100")[1] == 1  # the runs of ones alone have one length, and so no entropy


def test_descriptors_say_that_they_are_adapted():
    for text in llna.descriptors.__doc__, (ROOT / "docs/api.md").read_text(encoding="utf-8"):
        words = " ".join(text.split())
        assert all(part in words for part in ("adapted from", "do not equal", "runs of ones", "LZ78"))
