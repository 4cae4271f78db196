"""The inner loops of a rule of chance, each for one vector of nodes that take a word.

A node is alive next if adding a fair number of 16 digits to its chance carries into the digit before the point.
"""

from llna.engine import circuits
from llna.engine.loops import BATCH, DIGITS, EVEN_LANES, at_least, gathered, running_count
from llna.engine.wires import VECTOR, VECTOR_WORDS, WORD, Code, Variable, Wire, machine_code
from llna.randomness import GOLDEN, MIXERS

WORDS_PER_DRAW = DIGITS // 2  # a random word has two digits for each of a block's 32 starts
THRESHOLD, EITHER_STATE, FIRST_TOGGLE = range(3)  # the columns of a row
ROW_WORDS = FIRST_TOGGLE + DIGITS + 1
KEY, SHIFT, MASK, COPIES = PIECE_COLUMNS = range(4)

_CIRCUIT_PLANES = 5  # hold any count up to MAX_CIRCUIT_DEGREE
_DIGITS_AT_ONCE = 9  # as many as stay in AVX2's sixteen registers
_UNZIPPING = {  # the bits that change places with those so much higher
    1: 0x2222222222222222,
    2: 0x0C0C0C0C0C0C0C0C,
    4: 0x00F000F000F000F0,
    8: 0x0000FF000000FF00,
    16: 0x00000000FFFF0000,
}


@machine_code
def count_gathered(code: Code, degree: Wire, source: Wire, neighbours: Wire, planes: Wire) -> None:
    """Write the planes of the live neighbours, for nodes that are no hubs."""
    sums = [Variable(code.wire(0, VECTOR)) for _ in range(_CIRCUIT_PLANES)]
    with code.loop(0, degree) as neighbour:
        carry = gathered(code, 8, source, neighbours, neighbour)
        for plane in sums:
            plane.wire, carry = circuits.half_add(plane.wire, carry)
    for row, plane in enumerate(sums):
        code.store(plane.wire, planes, row)


@machine_code
def count_hubs(
    code: Code,
    n_hubs: Wire,
    n_batches: Wire,
    source: Wire,
    neighbours: Wire,
    scratch: Wire,
    planes: Wire,
    n_planes: Wire,
) -> None:
    """Do the same for as many hubs as fit a vector, one by one."""
    with code.loop(0, n_hubs) as hub:

        def neighbour(item: Wire) -> Wire:
            return code.load(WORD, source, code.load_index(neighbours, hub * n_batches * BATCH + item))

        running_count(code, WORD, neighbour, n_batches, scratch, n_planes)
        with code.loop(0, n_planes) as plane:
            code.store(code.load(WORD, scratch, plane), planes, plane * VECTOR_WORDS + hub)


@machine_code
def draw_digits(code: Code, twins: Wire, counters: Wire, place: Wire, pieces: Wire, n_pieces: Wire, fair: Wire) -> None:
    """Write the digits of each lane's fair number. They are the words of a stream, of which each node has its own."""
    first = code.load_words(counters, place)
    for has_twins in code.cases(twins, (0, 1)):
        with code.loop(0, WORDS_PER_DRAW) as word:
            digits = [Variable(code.wire(0, VECTOR)) for _ in range(2)]
            with code.loop(0, n_pieces) as piece:
                key, shift, mask, copies = (
                    code.load(WORD, pieces, piece * len(PIECE_COLUMNS) + each) for each in PIECE_COLUMNS
                )
                bits = _mixed(first + code.spread(key + word * GOLDEN, VECTOR))
                bits = (bits if has_twins else _unzipped(bits)) >> code.spread(shift, VECTOR)
                mask = code.spread(mask, VECTOR) & (EVEN_LANES if has_twins else 0xFFFFFFFF)
                for digit, apart in zip(digits, (0, 1 if has_twins else 32), strict=True):
                    digit.wire |= (bits >> apart & mask) * code.spread(copies, VECTOR)
            for second, digit in enumerate(digits):
                code.store(digit.wire, fair, word * 2 + second)


def _mixed(word: Wire) -> Wire:
    """Return what `randomness.next_word` makes of a stream's state."""
    word = (word ^ word >> 30) * MIXERS[0]
    word = (word ^ word >> 27) * MIXERS[1]
    return word ^ word >> 31


def _unzipped(bits: Wire) -> Wire:
    """Move the even bits of each word to its lower half, and the odd bits to its upper half."""
    for distance, mask in _UNZIPPING.items():
        differing = (bits ^ bits >> distance) & mask
        bits = bits ^ differing ^ differing << distance
    return bits


@machine_code
def decide(
    code: Code, source: Wire, place: Wire, planes: Wire, n_planes: Wire,
    rows: Wire, n_rows: Wire, chosen: Wire, fair: Wire, out: Wire,
) -> None:  # fmt: skip
    """Write the next states. Each row toggles some digits of the chance, in the lanes that reach its threshold."""
    own = code.load_words(source, place)

    def cell(row: Wire, column: int) -> Wire:
        return code.load(WORD, rows, row * ROW_WORDS + column)

    with code.loop(0, n_rows) as row:
        reached = at_least(code, VECTOR, planes, n_planes, cell(row, THRESHOLD))
        code.store(reached & (own | code.spread(cell(row, EITHER_STATE), VECTOR)), chosen, row)
    carry = code.wire(0, VECTOR)
    for first in range(0, DIGITS + 1, _DIGITS_AT_ONCE):
        digits = {digit: Variable(code.wire(0, VECTOR)) for digit in range(DIGITS + 1)[first : first + _DIGITS_AT_ONCE]}
        with code.loop(0, n_rows) as row:
            lanes = code.load(VECTOR, chosen, row)
            for digit, value in digits.items():
                value.wire ^= lanes & code.spread(cell(row, FIRST_TOGGLE + digit), VECTOR)
        for digit, value in digits.items():
            if digit < DIGITS:
                _, carry = circuits.full_add(value.wire, code.load(VECTOR, fair, digit), carry)
            else:
                code.store(value.wire | carry, out)
