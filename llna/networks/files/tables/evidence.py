"""What a column's values show, and how well two columns would serve as the ends of edges."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import islice, pairwise

from llna.networks.files.tables.layout import CUSTOM
from llna.networks.files.text.cells import is_missing, is_number, is_whole

WHOLE, FRACTION, DATE, TEXT = "whole", "fraction", "date", "text"

_DATE = re.compile(r"[0-9]{4}[-/][0-9]{1,2}\b|[0-9]{1,2}(?:[-/.]\w{1,3}[-/.][0-9]{2}|:[0-9]{2})")
_CLOCKS = ((1800, 2100), (3e8, 2.2e9), (3e11, 2.2e12))  # years, and Unix time in seconds or milliseconds
_ONE_POOL, _ONE_SCALE = 7, 4  # points for shared values that meet as nodes do, or as measures do
_BLANK, _MEASURE, _LOOPS = 8, 6, 16  # points against ends that are all blank, fractions or dates, or loops
_ALIKE = 1.5  # points for ends of one range or form
_OTHER_KINDS, _LIKE_A_COUNTER = 0.5, 2  # points against ends of two kinds, and against a time or a row number
_MANY_REPEATS = 2  # points of surprise for pairs that repeat far more often than by chance
_CLEAR_SURPRISE, _MOST_SURPRISE = 3, 4  # from where the columns do not meet by chance, and the most that counts
_ROWS_PER_FALL = 50  # a column that falls less often still rises
_SHORTEST_TICK = 5  # numbers that rise by multiples of this or more are a clock's


class Column:
    """A column's cells, of which `values` counts the filled ones."""

    def __init__(self, cells: list[str]) -> None:
        self.cells, self.values = cells, Counter(filter(None, cells))
        self.is_unique = len(self.values) == len(cells)

    @cached_property
    def kind(self) -> str:
        """What most values are. A quarter of fractions is enough, as some weights are whole."""
        kinds = Counter(kind_of(value) for value in islice(self.values, 200) if not is_missing(value))
        return FRACTION if 4 * kinds[FRACTION] > kinds.total() else max(kinds, key=kinds.__getitem__, default=TEXT)

    @cached_property
    def numbers(self) -> list[int]:
        """The cells that are plain whole numbers, if most are."""
        return [int(cell) for cell in self.cells if re.fullmatch("[0-9]{1,18}", cell)] if self.kind == WHOLE else []

    @cached_property
    def rises(self) -> bool:
        """Whether it goes up through more than two values, and next to never down."""
        return len(self.values) > 2 and _ROWS_PER_FALL * sum(b < a for a, b in pairwise(self.numbers)) < len(
            self.numbers
        )

    @cached_property
    def counts_up(self) -> bool:
        """Whether it starts as row numbers do."""
        return self.rises and self.numbers[0] < 3 and all(b == a + 1 for a, b in pairwise(self.numbers[:99]))

    @cached_property
    def is_time(self) -> bool:
        """Whether it holds dates, years or Unix times, or rises by the ticks of a clock."""
        numbers = self.numbers
        if not numbers:
            return self.kind == DATE
        ticks = self.rises and math.gcd(*(number - numbers[0] for number in numbers)) >= _SHORTEST_TICK
        return ticks or any(low <= min(numbers) and max(numbers) <= high for low, high in _CLOCKS)

    @cached_property
    def forms(self) -> set[str]:
        """Its patterns of capitals, small letters and digits, in which Ada and Bo are alike and `friend` is not."""
        marked = ("".join(map(_mark, value[:50])) for value in islice(self.values, 300))
        return {re.sub(r"(.)\1+", r"\1", form) for form in marked}

    def is_like(self, other: "Column") -> bool:
        """Return whether two columns hold numbers from one range, or names of one form."""
        if not (self.numbers and other.numbers):
            return self.kind == other.kind and not self.forms.isdisjoint(other.forms)
        lows, highs = (sorted(map(extreme, (self.numbers, other.numbers))) for extreme in (min, max))
        return 3 * (highs[0] - lows[1] + 2) > highs[1] - lows[0]


def kind_of(cell: str) -> str:
    """Return what a cell holds."""
    return WHOLE if is_whole(cell) else DATE if _DATE.match(cell) else FRACTION if is_number(cell) else TEXT


def points_as_ends(first: Column, second: Column) -> float:
    """Return the evidence that two columns hold the ends of edges: up to 12 points, or 0 if there is none."""
    rows, pairs = len(first.cells), Counter(zip(first.cells, second.cells, strict=True))
    blanks = max(rows - each.values.total() + each.values["NA"] for each in (first, second)) / rows
    measures = sum(each.kind in (FRACTION, DATE) for each in (first, second))
    against = _BLANK * blanks + _MEASURE * measures
    if first.kind != second.kind:
        against += _OTHER_KINDS
    directions = {a < b for a, b in zip(first.numbers, second.numbers, strict=False) if a != b}
    is_period = first.is_time and second.is_time and len(directions) < 2
    has_flag = min(len(first.values), len(second.values)) <= 2 and rows >= 1.5 * len(pairs) + 1
    has_flag = has_flag and not (first.is_like(second) and len(pairs) > 4)
    if has_flag or is_period or {*first.values, *second.values} <= {"0", "1"}:
        return -CUSTOM - against
    counter_signs = (first.is_time != second.is_time, first.counts_up or second.counts_up)
    against += _LIKE_A_COUNTER * sum(counter_signs)
    points = _pool_points(first, second, pairs)
    if first.is_like(second):
        points += _ALIKE
    return points - against


def _pool_points(first: Column, second: Column, pairs: Counter[tuple[str, str]]) -> float:
    """Weigh one pool of nodes. Unlike two measures on one scale, ends do not meet as chance would have it."""
    rows, shared = len(first.cells), first.values.keys() & second.values.keys()
    pool = math.sqrt(sum(first.values[node] for node in shared) * sum(second.values[node] for node in shared)) / rows
    loops = sum(pairs[node, node] for node in shared)
    repeats = _pairs_within(pairs.values())
    chance_loops = sum(first.values[node] * second.values[node] for node in shared) / rows
    chance_repeats = (
        _pairs_within(first.values.values()) * _pairs_within(second.values.values()) / max(_pairs_within([rows]), 1)
    )
    surprise = 0.0 if repeats else chance_repeats
    if not loops:
        has_many_repeats = repeats > 2 * chance_repeats + _CLEAR_SURPRISE
        surprise += chance_loops + _MANY_REPEATS if has_many_repeats else chance_loops
    is_chance = surprise < _CLEAR_SURPRISE and loops > chance_loops / 3
    sharing = _ONE_SCALE if is_chance else _ONE_POOL
    points = pool * (sharing * rows / (rows + 2) + min(surprise, _MOST_SURPRISE))  # a few rows say less
    if not is_chance:
        return points
    against = _LOOPS * loops / rows
    if first.rises:  # a time matches a node now and then
        against += _LIKE_A_COUNTER
    return points - against


def _pairs_within(counts: Iterable[int]) -> int:
    return sum(math.comb(count, 2) for count in counts)


def _mark(character: str) -> str:
    return "A" if character.isupper() else "a" if character.isalpha() else "0" if character.isdigit() else character
