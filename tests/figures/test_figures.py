import math

import pytest

import llna
from llna.figures import comparison, theme
from llna.figures.series import series_figure
from llna.figures.success import success_figure
from llna.figures.sweeps import sweep_figure

TINY = {"networks": 1, "starts": 1, "steps": 2}


def ring(degree=4):
    return llna.Topology("ring", n=20, degree=degree)


def over_time(count):
    return series_figure([llna.simulate("life", ring(), density=each / 10, **TINY) for each in range(count)], "state")


def against_p(count):
    sweeps = [llna.sweep("life", ring(), over="p", values=[0, 1], density=each / 10, **TINY) for each in range(count)]
    return sweep_figure(sweeps, "state")


def by_degree(count):
    return success_figure([llna.success_sweep("life", ring(2 + each), values=[0, 1], **TINY) for each in range(count)])


@pytest.mark.parametrize(
    ("draw", "alone"),
    [
        (over_time, theme.STATE),
        (against_p, theme.TOPOLOGY_COLOURS["ring"]),
        (by_degree, theme.TOPOLOGY_COLOURS["ring"]),
    ],
)
def test_compared_curves_differ_in_colour_and_dash(draw, alone):
    (single,), lines = ([trace["line"] for trace in draw(count)["data"] if "name" in trace] for count in (1, 6))
    assert single["color"] == alone
    assert len({line["color"] for line in lines} - {*comparison.COLOURS, theme.NEUTRAL, theme.HIGHLIGHT}) == 6
    assert len({line["dash"] for line in lines}) == 6


def test_a_band_has_a_gap_where_its_bounds_are_undefined():
    band = theme.band([0, 1, 2, 3, 4], [1, 2, math.nan, 4, 5], [6, 7, math.nan, 9, 10], theme.STATE)
    assert band["x"] == [0, 1, 1, 0, None, 3, 4, 4, 3]
    assert band["y"] == [1, 2, 7, 6, None, 4, 5, 10, 9]
