import csv
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import llna
from llna import Rule, Topology
from llna.checks import InputError
from llna.networks.patterns import FAMOUS, MAX_RLE_BYTES, Pattern, read_rle, write_rle

GLIDER = "#N Glider\n#C café\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n"


def grid_after(pattern, side, steps):
    rule, network = Rule.parse(pattern.rule), Topology("lattice", n=side**2).build()
    state = pattern.centred(side, side)
    for done in range(0, steps, 100):
        state = llna.evolve(rule, network, state, min(100, steps - done))[-1]
    return state.reshape(side, side)


def assert_period(pattern, side, period, dx, dy):
    start = grid_after(pattern, side, 0)
    returns = [(grid_after(pattern, side, t) == np.roll(start, (dy, dx), (0, 1))).all() for t in range(1, period + 1)]
    assert returns == [False] * (period - 1) + [True]


@pytest.mark.parametrize(("key", "motion"), {"glider": (4, 1, 1), "spaceship": (4, 2, 0), "pulsar": (3, 0, 0)}.items())
def test_famous_patterns_move_as_they_are_said_to(key, motion):
    assert_period(FAMOUS[key].pattern, FAMOUS[key].side, *motion)


@pytest.mark.parametrize(
    ("key", "steps", "population"), [("gun", 30, 41), ("gun", 90, 51), ("replicator", 12, 24), ("r-pentomino", 2, 7)]
)
def test_famous_patterns_grow_as_they_are_said_to(key, steps, population):
    assert grid_after(FAMOUS[key].pattern, FAMOUS[key].side, steps).sum() == population


def test_reference_files_behave_as_their_manifest_says(reference_dir):
    folder = reference_dir / "patterns"
    entries = list(csv.DictReader((folder / "manifest.csv").read_text().splitlines()))
    assert {entry["file"] for entry in entries} == {path.name for path in folder.glob("*.rle")}
    for entry in entries:
        pattern, behaviour = read_rle((folder / entry["file"]).read_bytes()), entry["behaviour"]
        assert f"{pattern.rule}:{pattern.grid}".rstrip(":") == entry["rule_as_written"]
        assert pattern.cells.sum() == int(entry["cells"])
        motion = re.match(r"period (\d+), shift \(dx,dy\)=\((-?\d+),(-?\d+)\)(?: on (\d+)x)?", behaviour)
        populations = re.findall(r"population (\d+) at t=(\d+)", behaviour)
        assert motion or populations
        if motion:
            assert_period(pattern, int(motion[4] or 20), *map(int, motion.groups()[:3]))
        for population, steps in populations:  # gliders go a quarter of a cell a step, each way
            assert grid_after(pattern, int(steps) // 2 + 50, int(steps)).sum() == int(population)


@pytest.mark.parametrize(
    "content",
    [
        *(GLIDER.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1")),
        GLIDER.replace("\n", "\r\n"),
        GLIDER.replace("\n", "\r"),
        "#N Glider\n#r B3/S23\nX=1,Y=1\n  b o $2\nbo$3o$$!Anything: XYZ\nx = ?",
        "#N Glider\nx = 3, y = 3, rule = B3/S23\n.A$2.A$3A!",
        f"#N Glider\nx = 3, y = 3, rule = B3/S23\n{10**17}${10**17 + 1}bo${10**17 + 2}bo${10**17}b3o{10**17}b!",
    ],
)
def test_spellings_of_a_glider(content):
    pattern = read_rle(content)
    assert (pattern.name, pattern.rule) == ("Glider", "B3/S23")
    np.testing.assert_array_equal(pattern.cells, FAMOUS["glider"].pattern.cells)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no pattern"),
        ("x = 3, y = 3\n3b!", "no live cell"),
        ("x = 3\nbo!", "malformed in line 1: the header"),
        ("x = 3, y = 3\nbo$2bo", "malformed in line 2: .* cut short"),
        ("bo$\n2bz!", "malformed in line 2: 'z'"),
        ("Hello!", "malformed"),
        ("0o!", "at least 1"),
        ("o3!", "followed by"),
        ("9" * 5000 + "o!", "digits"),
        ("999999999999o!", "999,999,999,999 × 1 cells, and does not fit"),
        ("o999999999999$o!", "does not fit"),
        ("x = 3, y = 1\n.AB!", "multi-state .*state B"),
        ("x = 3, y = 1\n.ApC!", "multi-state .*state pC"),
        ("x = 1, y = 1, rule = 345/2/4\nA!", "multi-state"),
        ("x = 1, y = 1, rule = LifeSuper\nA!", "multi-state"),
        ("[M2] (golly 4.0)", "another of Golly's formats"),
        pytest.param("b" * MAX_RLE_BYTES + "o!", "limit", id="long"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_say_why(content, cause):
    with pytest.raises(InputError, match=cause):
        read_rle(content)


def test_a_pattern_that_does_not_fit_names_a_torus_that_does():
    with pytest.raises(InputError, match=r"36 × 9 cells, and does not fit on this 30 × 30 .* n = 1296"):
        FAMOUS["gun"].pattern.centred(30, 30)


@given(arrays(np.bool_, array_shapes(min_dims=2, max_dims=2, max_side=14)))
def test_written_cells_are_read_back(cells):
    cells[0, 0] = cells[-1, -1] = True
    np.testing.assert_array_equal(read_rle(write_rle(Pattern(cells))).cells, cells)


PIECES = [*"bo$!.ABpx#Nr=,: \n\r\0²٣0", "y", "12", "9" * 17, "x = 3, y = 3", ", rule = ", "B3/S23", ":T4,4", "\ud800"]


@settings(max_examples=400)
@given(
    st.binary()
    | st.lists(st.sampled_from(PIECES)).map("".join)
    | st.builds(lambda at, piece: GLIDER[:at] + piece + GLIDER[at + 1 :], st.integers(0, 60), st.sampled_from(PIECES))
)
def test_anything_is_a_cropped_pattern_or_an_input_error(content):
    try:
        cells = read_rle(content).cells
    except InputError:
        return
    assert all(rim.any() for rim in (cells[0], cells[-1], cells[:, 0], cells[:, -1]))
