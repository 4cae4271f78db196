import math

from llna.figures import theme


def test_a_band_has_a_gap_where_its_bounds_are_undefined():
    band = theme.band([0, 1, 2, 3, 4], [1, 2, math.nan, 4, 5], [6, 7, math.nan, 9, 10], theme.STATE)
    assert band["x"] == [0, 1, 1, 0, None, 3, 4, 4, 3]
    assert band["y"] == [1, 2, 7, 6, None, 4, 5, 10, 9]
