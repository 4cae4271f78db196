"""Finding what separates a table's cells."""

import itertools
import re

from llna.checks import InputError
from llna.networks.files.limits import LONGEST_LINE
from llna.networks.files.options import DELIMITERS
from llna.networks.files.tables.column_names import named_ends
from llna.networks.files.tables.splitting import SPACE, split_line

EXCEL_HINT = re.compile(r'\s*+"?sep=([,;\t|])"?[,;\t|]*+\n', re.IGNORECASE)

_MARKS = "\t,;|"
# Signs in a cell that another mark is the delimiter. The commas of "Smith, J" and 0,5 are none.
_RIVALS = {"\t": "\t", ",": r"(?<![0-9]),(?! )|,(?![ 0-9])", ";": ";", "|": r"\|"}
_LINE_START = re.compile(r"(?<![^\n]).{1,1000}")
_TWO_NUMBERS = re.compile(r"\s*+[0-9]++(\s++)[0-9]++(?:(\s++)[-+.{0-9]|$)")
_DICTIONARY = re.compile(r""" \{['"}].*+(?<=\})""")
_INHIBITS = re.compile(r"(?<=\s)-++\|(?=\s)")  # a relation in SIF, as in A -| B
_SAMPLE_LINES, _MOST_LINES_SEARCHED = 200, 20_000


def sample_lines(text: str) -> tuple[list[str], list[str]]:
    """Return the starts of the first lines: those that begin with neither # nor %, and those that do."""
    unmarked: list[str] = []
    marked: list[str] = []
    for start in itertools.islice(_LINE_START.finditer(text, 0, LONGEST_LINE), _MOST_LINES_SEARCHED):
        line = start[0].strip(" ")
        if line.strip(_MARKS + '" '):
            (marked if line.lstrip().startswith(("#", "%")) else unmarked).append(line)
        if len(unmarked) == _SAMPLE_LINES:
            break
    return unmarked, marked


def find_delimiter(text: str, lines: list[str]) -> str:
    """Return the delimiter that splits most of the sample's `lines` well. Punctuation goes before spaces."""
    if hint := EXCEL_HINT.match(text, 0, 1000):
        return hint[1]
    numbers = [pair for pair in map(_TWO_NUMBERS.match, lines) if pair]
    if 2 * len(numbers) > len(lines) and any("\t" not in gap for pair in numbers for gap in pair.groups("\t")):
        return SPACE  # also where spaces and tabs are mixed, or a weight has a decimal comma
    lines = [_DICTIONARY.sub("", line) for line in lines if re.search(f"[ {_MARKS}]", line)]  # lone nodes tell nothing
    lines = [_INHIBITS.sub("-", line) for line in lines]
    scored = ((mark, _score(lines, mark)) for mark in _MARKS)
    scores = {mark: score for mark, score in scored if score}
    best = [mark for mark, score in scores.items() if score == max(scores.values())]
    if len(best) > 1 and "\t" not in best:
        raise _ambiguous(*best[:2])
    if best and best[0] != "\t" and not scores[best[0]][0] and all(_joins_two_words(line, best[0]) for line in lines):
        raise _ambiguous(best[0], SPACE)
    return best[0] if best else SPACE


def _score(lines: list[str], mark: str) -> tuple[bool, int] | None:
    split_lines = (split_line(line, mark) for line in lines if mark in line)
    rows = [row for row in split_lines if len(row) > 1 and _is_uncut(row[0])]
    has_header = any(named_ends(row) for row in rows[:20])
    if not has_header and (not any(sum(map(bool, row)) > 1 for row in rows) or 2 * len(rows) < len(lines)):
        return None
    rivals = re.compile(",$" if mark == "\t" else "|".join(_RIVALS[other] for other in _MARKS if other != mark))
    return has_header, sum(not any(map(rivals.search, row[:2])) for row in rows)


def _is_uncut(cell: str) -> bool:
    """Return whether a cell was not cut out of a bracket or a quote, as `(0` is from `(0, 1)`."""
    if cell.startswith('"') and cell.count('"') % 2:
        return False
    return not any(cell.startswith(left) and right not in cell for left, right in ("()", "[]"))


def _joins_two_words(line: str, mark: str) -> bool:
    """Return whether a line reads like `Smith,J Jones,K`."""
    words = line.split()
    return '"' not in line and len(words) == 2 and all(word.strip(mark).count(mark) == 1 for word in words)


def _ambiguous(first: str, second: str) -> InputError:
    one, other = (name for mark in (first, second) for name in DELIMITERS if DELIMITERS[name] == mark)
    doubt = f"Both {one}s and {other}s could separate the columns."
    return InputError(f"{doubt} Set the delimiter option to {one} or {other}.", "delimiter")
