"""Life 1.05: drawn blocks, each below a line `#P x y` that places its upper left corner."""

import re

from llna.networks.patterns.life_comments import COORDINATES, described
from llna.networks.patterns.pattern import Pattern
from llna.networks.patterns.runs import Run, drawn_runs
from llna.networks.patterns.text import malformed

_KIND = "Life 1.05 pattern"
_CORNER = re.compile(rf"#P(?:\s*{COORDINATES})?", re.IGNORECASE)


def read_life105(lines: list[str]) -> Pattern:
    """Read the blocks. As in Golly, an empty line is skipped: an empty row is drawn as a dot.

    >>> read_life105(["#Life 1.05", "#P -1 0", "*", "#P 0 1", ".*"]).cells.astype(int).tolist()
    [[1, 0, 0], [0, 0, 1]]
    """
    runs: list[Run] = []
    left, row = 0, 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.upper().startswith("#P"):
            corner = _CORNER.fullmatch(line)
            if not corner:
                raise malformed(_KIND, number, "a block's place should read like #P -1 4.")
            left, row = int(corner[1] or 0), int(corner[2] or 0)
        elif line and not line.startswith("#"):
            runs += drawn_runs(line, row, left, kind=_KIND, line=number)
            row += 1
    return described(runs, lines)
