"""The inner loops over nodes, generated from the circuits."""

from collections.abc import Callable

from llvmlite import ir

from llna.engine import circuits
from llna.engine.wires import (
    BYTE,
    DOUBLE,
    LANE_COUNTS,
    VECTOR,
    VECTOR_WORDS,
    WORD,
    Code,
    Variable,
    Wire,
    machine_code,
    size_of,
)
from llna.jit import VECTOR_BYTES

MAX_CIRCUIT_DEGREE = 16  # nodes of a higher degree are hubs
BATCH = 8  # the running counter takes this many bits at a time
DIGITS = 16  # of a chance, after the point
EVEN_LANES = 0x5555555555555555

_LOW_PLANES = 3
_NODE_KINDS = {1: BYTE, 8: WORD, VECTOR_BYTES: VECTOR}


@machine_code
def update_by_circuit(
    code: Code, node_bytes: Wire, degree: Wire, n_vectors: Wire,
    source: Wire, neighbours: Wire, own: Wire, target: Wire, table: Wire,
) -> None:  # fmt: skip
    """Advance vectors of nodes of one degree, with straight-line code for each degree.

    Words are gathered within that code, so that the loads of one vector overlap with the arithmetic of the last.
    """
    for size in code.cases(node_bytes, (8, VECTOR_BYTES)):
        for k in code.cases(degree, range(MAX_CIRCUIT_DEGREE + 1)):
            coefficients = [code.load(VECTOR, table, entry) for entry in range(2 * (k + 1))]  # to stay in registers
            with code.loop(0, n_vectors) as vector:
                around = [gathered(code, size, source, neighbours, vector * k + j) for j in range(k)]
                variables = [code.load(VECTOR, own, vector), *circuits.count(around)]
                code.store(circuits.polynomial(coefficients, variables), target, vector)


@machine_code
def gather_bytes(code: Code, n_vectors: Wire, source: Wire, neighbours: Wire, tile: Wire) -> None:
    """Copy the states of one-byte nodes side by side into `tile`, where they look like nodes of a whole vector."""
    with code.loop(0, n_vectors) as vector:
        code.store(gathered(code, 1, source, neighbours, vector), tile, vector)


def gathered(code: Code, node_bytes: int, source: Wire, neighbours: Wire, vector: Wire) -> Wire:
    """Return one vector of the neighbours' states."""
    if node_bytes == VECTOR_BYTES:
        return code.load(VECTOR, source + code.load_index(neighbours, vector) * 8)
    n_pairs = VECTOR_BYTES // node_bytes // 2
    pairs = [code.load(WORD, neighbours, vector * n_pairs + pair) for pair in range(n_pairs)]  # loads are the limit
    places = (place for pair in pairs for place in (pair & 0xFFFFFFFF, pair >> 32))
    kind = BYTE if node_bytes == 1 else DOUBLE  # x86 can load a double straight into half of a register
    return code.join([code.load(kind, source, place) for place in places])


@machine_code
def update_hubs(
    code: Code,
    node_bytes: Wire,
    n_nodes: Wire,
    n_batches: Wire,
    source: Wire,
    neighbours: Wire,
    own: Wire,
    target: Wire,
    n_segments: Wire,
    thresholds: Wire,
    table: Wire,
    planes: Wire,
    n_planes: Wire,
) -> None:
    """Advance nodes of any one degree: the output toggles at each threshold that the count reaches."""
    for size in code.cases(node_bytes, _NODE_KINDS):
        kind = _NODE_KINDS[size]
        with code.loop(0, n_nodes) as node:

            def neighbour(item: Wire, kind: ir.Type = kind, first: Wire = node * n_batches * BATCH) -> Wire:
                return code.load(kind, source + code.load_index(neighbours, first + item) * min(size_of(kind), 8))

            running_count(code, kind, neighbour, n_batches, planes, n_planes)
            state, output = code.load(kind, own, node), Variable(code.wire(0, kind))
            with code.loop(0, n_segments) as segment:
                reached = at_least(code, kind, planes, n_planes, code.load(WORD, thresholds, segment))
                toggles = [code.load(kind, table + (segment * 2 + entry) * VECTOR_BYTES) for entry in range(2)]
                output.wire ^= reached & circuits.polynomial(toggles, [state])
            code.store(output.wire, target, node)


@machine_code
def count_live_and_defects(
    code: Code, n_batches: Wire, state: Wire, real: Wire, real_stride: Wire, twinned: Wire, planes: Wire, n_planes: Wire
) -> None:
    """Count down the columns: live nodes in each lane, but above a `twinned` lane the differences from it."""
    twinned_lanes = code.spread(twinned, VECTOR)

    def live_and_defect(vector: Wire) -> Wire:
        bits = code.load(VECTOR, state, vector) & code.load(VECTOR, real, vector * real_stride)
        return bits ^ ((bits & twinned_lanes) << 1)

    running_count(code, VECTOR, live_and_defect, n_batches, planes, n_planes)


@machine_code
def add_lanes(code: Code, planes: Wire, n_planes: Wire, first_word: Wire, n_words: Wire, totals: Wire) -> None:
    """Add to 64 int32 totals the numbers that some adjacent words of the planes hold, lane by lane."""
    sums = Variable(code.wire(0, LANE_COUNTS))
    with code.loop(0, n_planes) as done:
        sums.wire += sums.wire
        with code.loop(first_word, first_word + n_words) as word:
            sums.wire += code.lanes(code.load(WORD, planes, (n_planes - done - 1) * VECTOR_WORDS + word))
    code.store(code.load(LANE_COUNTS, totals) + sums.wire, totals)


@machine_code
def copy_lanes(code: Code, n_vectors: Wire, lanes: Wire, source: Wire, target: Wire) -> None:
    """Copy the lanes that are set in one vector."""
    wanted = code.load(VECTOR, lanes)
    with code.loop(0, n_vectors) as vector:
        old = code.load(VECTOR, target, vector)
        code.store(old ^ (wanted & (old ^ code.load(VECTOR, source, vector))), target, vector)


@machine_code
def survey(
    code: Code, first: Wire, stop: Wire, state: Wire, snapshot: Wire, real: Wire, real_stride: Wire, findings: Wire
) -> None:
    """Add to three vectors: the lanes with a live node, with a dead node, and with a change since the snapshot."""
    live, dead, changed = (Variable(code.load(VECTOR, findings, row)) for row in range(3))
    with code.loop(first, stop) as vector:
        bits, is_real = code.load(VECTOR, state, vector), code.load(VECTOR, real, vector * real_stride)
        live.wire |= is_real & bits
        dead.wire |= is_real & ~bits
        changed.wire |= is_real & (bits ^ code.load(VECTOR, snapshot, vector))
    for row, finding in enumerate((live, dead, changed)):
        code.store(finding.wire, findings, row)


def running_count(
    code: Code, kind: ir.Type, fetch: Callable[[Wire], Wire], n_batches: Wire, planes: Wire, n_planes: Wire
) -> None:
    """Sum the fetched bits into `planes`. The low planes, which change most often, stay in registers."""
    zero = code.wire(0, kind)
    low = [Variable(zero) for _ in range(_LOW_PLANES)]
    with code.loop(_LOW_PLANES, n_planes) as plane:
        code.store(zero, planes, plane)
    with code.loop(0, n_batches) as batch:
        sums, eights = circuits.add_eight([v.wire for v in low], [fetch(batch * BATCH + j) for j in range(BATCH)])
        for variable, total in zip(low, sums, strict=True):
            variable.wire = total
        carry = Variable(eights)
        with code.loop(_LOW_PLANES, n_planes) as plane:
            total, carry.wire = circuits.half_add(code.load(kind, planes, plane), carry.wire)
            code.store(total, planes, plane)
    for row, variable in enumerate(low):
        code.store(variable.wire, planes, row)


def at_least(code: Code, kind: ir.Type, planes: Wire, n_planes: Wire, threshold: Wire) -> Wire:
    """Return the lanes whose count reaches a threshold."""
    result = Variable(code.wire(-1, kind))
    with code.loop(0, n_planes) as plane:
        bit_is_clear = code.spread((threshold >> plane & 1) - 1, kind)
        result.wire = circuits.compare_plane(result.wire, code.load(kind, planes, plane), bit_is_clear)
    return result.wire
