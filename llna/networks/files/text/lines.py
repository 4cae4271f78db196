"""A text's lines, a stretch at a time, so that a large file is never split whole."""

from collections.abc import Iterator

from llna.networks.files.limits import LONGEST_LINE
from llna.networks.files.wording import broken, line_at

_STRETCH = 1 << 15


def line_end(text: str, position: int) -> int:
    """Return where the line that holds `position` ends."""
    end = text.find("\n", position, position + LONGEST_LINE + 1)
    if end < 0 and len(text) - position > LONGEST_LINE:
        raise broken(line_at(text, position), f"the line is longer than the limit of {LONGEST_LINE:,} characters.")
    return len(text) if end < 0 else end


def stretch_at(text: str, position: int) -> str:
    """Return some whole lines from `position` on, without the last one's line end."""
    return text[position : line_end(text, position + _STRETCH)]


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, stripped, after its number."""
    position, first = 0, 1
    while position < len(text):
        stretch = stretch_at(text, position)
        if not stretch.isspace():
            for number, line in enumerate(map(str.strip, stretch.split("\n")), first):
                if line:
                    yield number, line
        position, first = position + len(stretch) + 1, first + stretch.count("\n") + 1
