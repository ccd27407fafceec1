"""Several bytes at a time, for the kernels that read and write text.

A word is eight bytes as an unsigned number, the first byte lowest. No bounds are checked.
Each function is written in NumPy, which says what it does and runs under NUMBA_DISABLE_JIT=1.
Kernels get the one or two machine instructions that its decorator names.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, extending, types
from numba.cpython.unsafe import numbers

from agrosolar.kernels import Bytes

SPAN = 64  # bytes that ``matches`` and ``at_most`` look at


def _pointer(context: Any, builder: Any, call: Any, kind: ir.Type) -> Any:
    """The address of ``data[at]``, which are the first two arguments of the call."""
    signature, arguments = call
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), kind.as_pointer())


def _load(typing: Any, data: Any, at: Any) -> Any:
    def build(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_pointer(context, builder, call, ir.IntType(64)), align=1)

    return types.uint64(data, types.intp), build


def _store(typing: Any, data: Any, at: Any, word: Any) -> Any:
    def build(context: Any, builder: Any, *call: Any) -> None:
        builder.store(call[1][2], _pointer(context, builder, call, ir.IntType(64)), align=1)

    return types.void(data, types.intp, types.uint64), build


def _comparison(operator: str) -> Callable[..., Any]:
    """One vector instruction compares all SPAN bytes, and its answers are the bits of a word."""

    def build(context: Any, builder: Any, *call: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), SPAN)
        lanes = ir.VectorType(ir.IntType(32), SPAN)
        found = builder.load(_pointer(context, builder, call, vector), align=1)
        first = builder.insert_element(vector(None), call[1][2], ir.IntType(32)(0))
        wanted = builder.shuffle_vector(first, first, lanes(None))
        return builder.bitcast(builder.icmp_unsigned(operator, found, wanted), ir.IntType(SPAN))

    def typed(typing: Any, data: Any, at: Any, byte: Any) -> Any:
        return types.uint64(data, types.intp, types.uint8), build

    return typed


def _compiled_as(intrinsic: Any) -> Callable[[Any], Any]:
    is_interpreted = config.DISABLE_JIT  # type: ignore[attr-defined]
    return lambda plain: plain if is_interpreted else intrinsic


@_compiled_as(extending.intrinsic(_load))
def load(data: Bytes, at: int) -> np.uint64:
    """``data[at : at + 8]`` as a word."""
    return data[at : at + 8].view("<u8")[0]


@_compiled_as(extending.intrinsic(_store))
def store(data: Bytes, at: int, word: np.uint64) -> None:
    """Put a word at ``data[at : at + 8]``."""
    data[at : at + 8].view("<u8")[0] = word


@_compiled_as(extending.intrinsic(_comparison("==")))
def matches(data: Bytes, at: int, byte: int) -> np.uint64:
    """A bit for each of the SPAN bytes from ``at``, set where it equals ``byte``."""
    return load(np.packbits(data[at : at + SPAN] == byte, bitorder="little"), 0)


@_compiled_as(extending.intrinsic(_comparison("<=")))
def at_most(data: Bytes, at: int, byte: int) -> np.uint64:
    """A bit for each of the SPAN bytes from ``at``, set where it is no greater than ``byte``."""
    return load(np.packbits(data[at : at + SPAN] <= byte, bitorder="little"), 0)


@_compiled_as(numbers.trailing_zeros)
def trailing_zeros(word: np.uint64) -> int:
    """The position of the lowest bit that is set."""
    return (int(word) & -int(word)).bit_length() - 1
