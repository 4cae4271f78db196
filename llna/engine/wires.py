"""A thin notation for emitting LLVM code, which gives kernels the vector type that numba lacks.

A function under `@machine_code` runs once, at compile time. Its operators and loops append instructions instead of
computing. LLVM maps the vectors onto AVX-512, AVX2, SSE or NEON.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from llna.engine.circuits import full_add
from llna.jit import HAS_TERNARY_LOGIC, VECTOR_BYTES

VECTOR_WORDS = VECTOR_BYTES // 8

BYTE, INDEX, WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
DOUBLE = ir.DoubleType()
VECTOR = ir.VectorType(WORD, VECTOR_WORDS)
LANE_COUNTS = ir.VectorType(INDEX, 64)  # a number for each lane of a word


def size_of(kind: ir.Type) -> int:
    """Return a type's size in bytes."""
    return VECTOR_BYTES if kind == VECTOR else kind.width // 8


def _alignment(kind: ir.Type) -> int:
    return size_of({LANE_COUNTS: INDEX, DOUBLE: WORD}.get(kind, kind))


def _operator(instruction: str) -> Callable[[Wire, Wire | int], Wire]:
    def emit(self: Wire, other: Wire | int) -> Wire:
        operand = self.code.wire(other, self.value.type)
        return Wire(self.code, getattr(self.code.builder, instruction)(self.value, operand.value))

    return emit


class Wire:
    """A value that will exist when the generated code runs."""

    def __init__(self, code: Code, value: ir.Value) -> None:
        self.code, self.value = code, value

    __and__, __or__, __xor__ = _operator("and_"), _operator("or_"), _operator("xor")
    __add__, __sub__, __mul__ = _operator("add"), _operator("sub"), _operator("mul")
    __lshift__, __rshift__ = _operator("shl"), _operator("lshr")

    def __invert__(self) -> Wire:
        return self ^ -1


@full_add.register
def _full_add_wires(a: Wire, b: Wire, c: Wire) -> tuple[Wire, Wire]:
    """AVX-512 has an instruction for any function of three bits, but LLVM does not find it for the carry."""
    if not (HAS_TERNARY_LOGIC and a.value.type == VECTOR):
        return full_add.dispatch(object)(a, b, c)
    builder = a.code.builder
    kind = ir.FunctionType(VECTOR, [VECTOR] * 3 + [INDEX])
    majority = INDEX(0b11101000)  # its truth table
    instruction = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.avx512.pternlog.q.512")
    return a ^ b ^ c, Wire(a.code, builder.call(instruction, [a.value, b.value, c.value, majority]))


class Variable:
    """A wire that a loop carries from one round to the next."""

    def __init__(self, initial: Wire) -> None:
        self._code = initial.code
        self._slot = cgutils.alloca_once_value(initial.code.builder, initial.value)

    @property
    def wire(self) -> Wire:
        """The current value."""
        return Wire(self._code, self._code.builder.load(self._slot))

    @wire.setter
    def wire(self, new: Wire) -> None:
        self._code.builder.store(new.value, self._slot)


class Code:
    """The function being generated. Addresses are plain 64-bit integers."""

    def __init__(self, builder: ir.IRBuilder) -> None:
        self.builder = builder

    def wire(self, value: Wire | int, kind: ir.Type = WORD) -> Wire:
        """Return `value` as a wire; a constant is repeated in every word of a vector."""
        return value if isinstance(value, Wire) else Wire(self, ir.Constant(kind, value))

    def spread(self, word: Wire, kind: ir.Type) -> Wire:
        """Return a word cut down to `kind`, or repeated to fill it."""
        if kind is not VECTOR:
            return Wire(self, self.builder.trunc(word.value, kind))
        first = self.builder.insert_element(ir.Constant(VECTOR, None), word.value, INDEX(0))
        return Wire(self, self.builder.shuffle_vector(first, first, ir.VectorType(INDEX, VECTOR_WORDS)(None)))

    def load(self, kind: ir.Type, base: Wire, item: Wire | int = 0) -> Wire:
        """Read an item of the array of `kind` at `base`."""
        return Wire(self, self.builder.load(self._pointer(kind, base, item), align=_alignment(kind)))

    def load_words(self, base: Wire, first_word: Wire) -> Wire:
        """Read a vector that may begin at any word of an array."""
        pointer = self._pointer(VECTOR, base + first_word * size_of(WORD), 0)
        return Wire(self, self.builder.load(pointer, align=size_of(WORD)))

    def load_index(self, base: Wire, item: Wire | int) -> Wire:
        """Read an item of a uint32 array, as a word."""
        return Wire(self, self.builder.zext(self.load(INDEX, base, item).value, WORD))

    def lanes(self, word: Wire) -> Wire:
        """Return each bit of a word as a number."""
        bits = self.builder.bitcast(word.value, ir.VectorType(ir.IntType(1), 64))
        return Wire(self, self.builder.zext(bits, LANE_COUNTS))

    def join(self, parts: Sequence[Wire]) -> Wire:
        """Return the vector that holds narrower wires side by side."""
        joined = ir.Constant(ir.VectorType(parts[0].value.type, len(parts)), None)
        for place, part in enumerate(parts):
            joined = self.builder.insert_element(joined, part.value, INDEX(place))
        return Wire(self, self.builder.bitcast(joined, VECTOR))

    def store(self, wire: Wire, base: Wire, item: Wire | int = 0) -> None:
        """Write an item of the array at `base`."""
        kind = wire.value.type
        self.builder.store(wire.value, self._pointer(kind, base, item), align=_alignment(kind))

    def prefetch(self, kind: ir.Type, base: Wire, item: Wire) -> None:
        """Start to bring an item into the processor's caches, without waiting for it."""
        address = self.builder.bitcast(self._pointer(kind, base, item), BYTE.as_pointer())
        signature = ir.FunctionType(ir.VoidType(), [address.type, INDEX, INDEX, INDEX])
        for_reading, into_every_level, as_data = INDEX(0), INDEX(3), INDEX(1)
        function = cgutils.get_or_insert_function(self.builder.module, signature, "llvm.prefetch.p0")
        self.builder.call(function, [address, for_reading, into_every_level, as_data])

    @contextmanager
    def loop(self, start: Wire | int, stop: Wire | int) -> Iterator[Wire]:
        """Repeat the block for each number from `start` up to `stop`."""
        with cgutils.for_range(self.builder, self.wire(stop).value, start=self.wire(start).value) as loop:
            yield Wire(self, loop.index)

    def cases(self, selector: Wire, values: Iterable[int]) -> Iterator[int]:
        """Emit the body of a `for` once for each value; only the one that equals `selector` runs."""
        after = self.builder.append_basic_block()
        switch = self.builder.switch(selector.value, after)
        for value in values:
            block = self.builder.append_basic_block()
            switch.add_case(WORD(value), block)
            self.builder.position_at_end(block)
            yield value
            self.builder.branch(after)
        self.builder.position_at_end(after)

    def _pointer(self, kind: ir.Type, base: Wire, item: Wire | int) -> ir.Value:
        return self.builder.gep(self.builder.inttoptr(base.value, kind.as_pointer()), [self.wire(item).value])


def machine_code(generate: Callable[..., None]) -> Callable[..., None]:
    """Turn `generate(code, *wires)` into a function for kernels to call with contiguous arrays and integers.

    An array arrives as its address.
    """

    def emit(context: Any, builder: ir.IRBuilder, signature: Any, arguments: list[ir.Value]) -> Any:
        def as_word(kind: Any, value: ir.Value) -> ir.Value:
            if isinstance(kind, types.Array):
                return builder.ptrtoint(context.make_array(kind)(context, builder, value).data, WORD)
            return context.cast(builder, value, kind, types.int64)

        code, values = Code(builder), cgutils.unpack_tuple(builder, arguments[0])
        generate(code, *(Wire(code, as_word(*pair)) for pair in zip(signature.args[0], values, strict=True)))
        return context.get_dummy_value()

    def typed(_context: Any, *arguments: Any) -> Any:
        return types.void(types.StarArgTuple.from_types(arguments)), emit

    typed.__name__, typed.__doc__ = generate.__name__, inspect.getdoc(generate)
    return intrinsic(typed)
