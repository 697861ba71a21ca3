"""`Lanes`: several single-precision numbers that a kernel treats as one, in the processor's vector instructions.

numba vectorises only long, simple loops, and a wake's run of directions is short. These functions exist only
inside kernels. They check no bounds: an array needs `WIDTH` entries from any index that they are given.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from windplanner.model.record import Floats, Singles

WIDTH = 8
_CACHE_LINE_BYTES = 64

Lanes = Any
"""`+`, `-`, `*` and `/` work lane by lane, between two of these or with a number."""

_FLOAT, _INDEX = ir.FloatType(), ir.IntType(32)
_FLOATS, _INTEGERS = ir.VectorType(_FLOAT, WIDTH), ir.VectorType(_INDEX, WIDTH)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, lanes: models.PrimitiveModel(manager, lanes, _FLOATS))


def rows_of_lanes(*shape: int) -> Singles:
    """Zeros, with the last axis padded to whole lanes. They are aligned: lanes across two cache lines are slow."""
    shape = (*shape[:-1], -(-shape[-1] // WIDTH) * WIDTH)
    spare = np.zeros(math.prod(shape) + _CACHE_LINE_BYTES, np.float32)
    return spare[-spare.ctypes.data % _CACHE_LINE_BYTES // spare.itemsize :][: math.prod(shape)].reshape(shape)


def as_lines(values: Floats) -> Singles:
    """The table for `on_line` that has these values, along their last axis, at the positions 0, 1, 2 and so on."""
    slopes = np.diff(values, append=values[..., -1:])
    return np.stack([values - slopes * np.arange(values.shape[-1]), slopes], axis=-1).astype(np.float32)


def _instruction(result: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Makes a kernel's function of one that writes LLVM. It gets arrays as pointers, and floats as lanes."""

    def decorate(write: Callable[..., Any]) -> Callable[..., Any]:
        def generate(context: Any, builder: Any, signature: Any, packed: Any) -> Any:
            values = []
            for kind, value in zip(signature.args[0], cgutils.unpack_tuple(builder, packed[0]), strict=True):
                if isinstance(kind, types.Array):
                    value = context.make_array(kind)(context, builder, value).data
                elif isinstance(kind, types.Float):
                    value = _spread(builder, context.cast(builder, value, kind, types.float32))
                elif isinstance(kind, types.Integer):
                    value = context.cast(builder, value, kind, types.int64)
                values.append(value)
            written = write(builder, *values)
            return context.get_dummy_value() if result is types.void else written

        typed: Callable[..., Any] = intrinsic(
            lambda context, *kinds: (result(types.StarArgTuple.from_types(kinds)), generate)
        )
        return typed

    return decorate


def _spread(builder: Any, value: Any) -> Any:
    single = builder.insert_element(ir.Constant(ir.VectorType(value.type, 1), None), value, _INDEX(0))
    return builder.shuffle_vector(single, single, _INTEGERS([0] * WIDTH))


def _call(builder: Any, name: str, result: Any, *values: Any, **options: Any) -> Any:
    signature = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values, **options)


def _read(builder: Any, array: Any, index: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(builder.gep(array, [index]), kind.as_pointer()), align=4)


def _write(builder: Any, array: Any, index: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(builder.gep(array, [index]), value.type.as_pointer()), align=4)


@_instruction(_LANES)
def filled(builder: Any, value: Any) -> Any:
    return value


@_instruction(_LANES)
def load(builder: Any, floats: Any, index: Any) -> Any:
    return _read(builder, floats, index, _FLOATS)


@_instruction(types.void)
def store(builder: Any, floats: Any, index: Any, lanes: Any) -> None:
    _write(builder, floats, index, lanes)


@_instruction(_LANES)
def load_whole(builder: Any, integers: Any, index: Any) -> Any:
    return builder.sitofp(_read(builder, integers, index, _INTEGERS), _FLOATS)


@_instruction(types.void)
def add_whole(builder: Any, integers: Any, index: Any, lanes: Any) -> None:
    """Adds lanes that hold whole numbers. Unlike with floats, adding their negatives undoes it exactly."""
    before = _read(builder, integers, index, _INTEGERS)
    _write(builder, integers, index, builder.add(before, builder.fptosi(lanes, _INTEGERS)))


@_instruction(_LANES)
def first(builder: Any, lanes: Any, count: Any) -> Any:
    """The first `count` lanes, and 0 in the rest."""
    is_kept = builder.icmp_signed("<", _INTEGERS(list(range(WIDTH))), _spread(builder, builder.trunc(count, _INDEX)))
    return builder.select(is_kept, lanes, _FLOATS(None))


@_instruction(_LANES)
def within(builder: Any, lanes: Any, low: Any, high: Any) -> Any:
    raised = builder.select(builder.fcmp_ordered(">", lanes, low), lanes, low)
    return builder.select(builder.fcmp_ordered("<", raised, high), raised, high)


@_instruction(_LANES)
def root(builder: Any, lanes: Any) -> Any:
    return _call(builder, f"llvm.sqrt.v{WIDTH}f32", _FLOATS, lanes)


@_instruction(_LANES)
def rounded(builder: Any, lanes: Any) -> Any:
    return _call(builder, f"llvm.rint.v{WIDTH}f32", _FLOATS, lanes)


@_instruction(types.float32)
def total(builder: Any, lanes: Any) -> Any:
    return _call(builder, f"llvm.vector.reduce.fadd.v{WIDTH}f32", _FLOAT, _FLOAT(0), lanes, fastmath=("reassoc",))


@_instruction(types.float32)
def greatest(builder: Any, lanes: Any) -> Any:
    return _call(builder, f"llvm.vector.reduce.fmax.v{WIDTH}f32", _FLOAT, lanes, fastmath=("nnan",))


@_instruction(types.int64)
def below(builder: Any, lanes: Any, others: Any) -> Any:
    """A bit for each lane that is less than the other's, with the first lane's as the lowest."""
    return builder.zext(builder.bitcast(builder.fcmp_ordered("<", lanes, others), ir.IntType(WIDTH)), ir.IntType(64))


@_instruction(types.int64)
def lowest_bit(builder: Any, bits: Any) -> Any:
    return builder.cttz(bits, ir.IntType(1)(1))


@_instruction(_LANES)
def on_line(builder: Any, lines: Any, positions: Any) -> Any:
    """A table of straight pieces, as [piece, (value at 0, slope)]. A lane's piece is its position's whole part."""
    return _on_pieces(builder, lines, _INDEX(0), builder.fptosi(positions, _INTEGERS), positions)


@_instruction(_LANES)
def on_lines(builder: Any, lines: Any, offset: Any, rows: Any, index: Any, positions: Any) -> Any:
    """As `on_line`, but each lane's table begins at the piece `offset + rows[index + lane]`."""
    pieces = builder.add(_read(builder, rows, index, _INTEGERS), builder.fptosi(positions, _INTEGERS))
    return _on_pieces(builder, lines, offset, pieces, positions)


def _on_pieces(builder: Any, lines: Any, offset: Any, pieces: Any, positions: Any) -> Any:
    # One 64-bit load fetches both numbers of a piece.
    table = builder.gep(builder.bitcast(lines, ir.DoubleType().as_pointer()), [offset])
    pairs = ir.Constant(ir.VectorType(ir.DoubleType(), WIDTH), None)
    for lane in map(_INDEX, range(WIDTH)):
        piece = builder.zext(builder.extract_element(pieces, lane), ir.IntType(64))
        pairs = builder.insert_element(pairs, builder.load(builder.gep(table, [piece]), align=4), lane)
    both = builder.bitcast(pairs, ir.VectorType(_FLOAT, 2 * WIDTH))
    value, slope = (builder.shuffle_vector(both, both, _INTEGERS(list(range(at, 2 * WIDTH, 2)))) for at in (0, 1))
    return _call(builder, f"llvm.fmuladd.v{WIDTH}f32", _FLOATS, slope, positions, value)


def _define_operator(symbols: tuple[Any, ...], name: str) -> None:
    @_instruction(_LANES)
    def apply(builder: Any, left: Any, right: Any) -> Any:
        return getattr(builder, name)(left, right, flags=("contract",))

    for symbol in symbols:
        overload(symbol, jit_options={"_nrt": False, "forceinline": True})(
            lambda left, right: (lambda left, right: apply(left, right)) if _LANES in (left, right) else None
        )


_define_operator((operator.add, operator.iadd), "fadd")
_define_operator((operator.sub, operator.isub), "fsub")
_define_operator((operator.mul,), "fmul")
_define_operator((operator.truediv,), "fdiv")
