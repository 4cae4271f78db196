from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from llna.checks import InputError
from llna.networks.patterns import FAMOUS, MAX_RLE_BYTES, Pattern, read_pattern, write_rle

SAMPLES = Path(__file__).parent / "samples"
TOAD_AND_BLOCK = [[0, 1], [0, 2], [0, 3], [1, 0], [1, 1], [1, 2], [5, 6], [5, 7], [6, 6], [6, 7]]
FAR = 10**20


@pytest.mark.parametrize(
    ("ending", "name", "rule", "note"),
    [
        (".cells", "Toad and block", "", ""),
        ("-105.lif", "Toad and block", "23/36", ""),
        ("-106.lif", "", "", ""),
        ("-open.rle", "Toad and block", "B36/S23", "does not end with !"),
        ("-history.rle", "Toad and block", "B36/S23", "states 1, 3 and 5"),
    ],
)
def test_samples_however_they_are_saved(ending, name, rule, note):
    text = (SAMPLES / f"toad-and-block{ending}").read_text()
    saved = [text.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")]
    saved += [text.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", " \t\n")]
    for content in (*saved, f"\n\n{text}\n\n", text.rstrip(), text + "\x1a"):
        pattern = read_pattern(content)
        assert (np.argwhere(pattern.cells).tolist(), pattern.name, pattern.rule) == (TOAD_AND_BLOCK, name, rule)
        assert [note in each for each in pattern.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (".O\n..O\nOOO", ""),
        (".o.\n..o\nooo", ""),
        (".*.\n\t..*\n\t***", ""),
        (" O\n  O\nOOO", ""),
        ("!Rule: B36/S23 (HighLife)\n.O.\n! x = 3, $5\n..O\nOOO", "B36/S23"),
        ("#Life 1.05\n#N\n.*\n\n..*\n***", "B3/S23"),
        ("#P 0 2\n***\n#P 1 0\n*\n.*", ""),
        (f"#Life 1.05\n#P {FAR} -{FAR}\n.*\n..*\n***", ""),
        ("#Life 1.06\n#R 23/36\n+1\t-1\n0 -2\n-1 0\n0 0\n1 0\n1 0", "23/36"),
        ("bo$2bo$3o", ""),
        ("#P 5 5\n.o.$..o$ooo!", ""),
        ("x = 3, y = 3, rule = LifeHistory\nBCD$2.E$3A!", "Life"),
    ],
)
def test_spellings_of_a_glider(content, rule):
    pattern = read_pattern(content)
    assert (pattern.cells.tolist(), pattern.rule) == (FAMOUS["glider"].pattern.cells.tolist(), rule)


def test_a_name_in_a_legacy_encoding_is_not_garbled_in_silence():
    assert "UTF-8" in read_pattern("!Name: café\nOOO".encode("cp1252")).notes[0]


def test_a_row_of_rle_may_end_on_the_next_line():
    assert read_pattern("#N Blinker\nooo\n!\nAnything").name == "Blinker"


def test_boundary_cells_are_dead_with_a_warning():
    pattern = read_pattern("x = 3, y = 1, rule = LifeHistory:T9,9\nAFA!")
    assert (pattern.cells.tolist(), pattern.grid) == ([[True, False, True]], "T9,9")
    assert "may behave differently" in pattern.notes[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no pattern"),
        ("!Name: nothing\n...", "no live cell"),
        ("#Life 1.06", "no live cell"),
        (".O.\n..Q", "plaintext pattern is malformed in line 2: 'Q'"),
        (". O .\n. . O", "line 1: ' '"),
        (".O.\n#.#", "line 2: '#'"),
        (".A.\n..A\nAAA", r"no \$ between its rows"),
        ("#Life 1.05\n#P 1\n*", "Life 1.05 pattern is malformed in line 2"),
        ("#Life 1.05\n0 0", "line 2: '0'"),
        ("#Life 1.06\n0 0\n1.5 0", "Life 1.06 pattern is malformed in line 3: '1.5 0'"),
        ("#Life 1.06\n0 0\n#P 5 5\n0 0", "line 3: #P"),
        ("#Life 1.06\n0 " + "9" * 5000, "line 2"),
        (f"#Life 1.06\n0 0\n{FAR} -{FAR}", "does not fit"),
        (f"#Life 1.05\n#P 0 0\n*\n#P 0 {FAR}\n*", "does not fit"),
        ("0 1\n1 2", "#Life 1.06 above them.* as a network"),
        ("bo$2bo$3", "ends in a count"),
        ("x = 3, y = 3\nbo$2bo$", "row 2 of 3.* add the !"),
        ("x = 1, y = 1, rule = LifeHistory\nAG!", "multi-state .*state G"),
        ("#MCell 4.20\n#L .A$..A$3A", "another of Golly's formats"),
        pytest.param("O" * (MAX_RLE_BYTES + 1), "limit", id="long"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_say_why(content, cause):
    with pytest.raises(InputError, match=cause):
        read_pattern(content)


def in_each_format(cells, x, y, rng):
    def drawn(block, marks):
        return ["".join(marks[cell] for cell in row) for row in block.tolist()]

    cut = rng.integers(cells.shape[1])
    blocks = [f"#P {x + cut} {y}", *drawn(cells[:, cut:], ".*"), f"#P {x} {y}", *drawn(cells[:, :cut], ".*")]
    places = [f"{x + column} {y + row}" for row, column in rng.permutation(np.argwhere(cells)).tolist()]
    states = np.where(cells, rng.choice(list("ACE"), cells.shape), rng.choice(list(".BDF"), cells.shape))
    return [
        write_rle(Pattern(cells)),
        write_rle(Pattern(cells)).removesuffix("!"),
        "x = 0, y = 0, rule = LifeHistory\n" + "$\n".join(map("".join, states)) + "!",
        "\n".join(drawn(cells, ".O")),
        "\n".join(["!Name: trimmed", *(row.rstrip(".") for row in drawn(cells, ".O"))]),
        "\n".join(["#Life 1.05", *blocks]),
        "\n".join(["#Life 1.06", *places]),
    ]


@given(
    arrays(np.bool_, array_shapes(min_dims=2, max_dims=2, max_side=14)),
    st.integers(-(10**12), 10**12),
    st.integers(-(10**12), 10**12),
    st.integers(0, 2**32),
)
def test_cells_are_read_back_from_each_format(cells, x, y, seed):
    cells[0, -1] = cells[-1, 0] = True
    for content in in_each_format(cells, x, y, np.random.default_rng(seed)):
        assert read_pattern(content).cells.tolist() == cells.tolist(), content


PIECES = [*"bo$!.O*AF#- \n\n\n\r\0²٣01", "9" * 17, "#Life 1.05\n", "#Life 1.06\n", "#P ", "#N", "#R", "!Name:", "1 2\n"]


@settings(max_examples=300)
@given(st.binary() | st.lists(st.sampled_from(PIECES)).map("".join))
def test_anything_is_a_cropped_pattern_or_an_input_error(content):
    try:
        cells = read_pattern(content).cells
    except InputError:
        return
    assert all(rim.any() for rim in (cells[0], cells[-1], cells[:, 0], cells[:, -1]))
