"""Several bytes at a time, for the kernels that read and write text.

A word is eight bytes as an unsigned number, the first byte lowest. No bounds are checked.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.cpython.unsafe import numbers

SPAN = 64  # bytes that ``matches`` looks at
intrinsic: Any = extending.intrinsic
trailing_zeros: Any = numbers.trailing_zeros


def _pointer(context: Any, builder: Any, call: Any, kind: ir.Type) -> Any:
    signature, arguments = call
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), kind.as_pointer())


@intrinsic
def load(typing: Any, data: Any, at: Any) -> Any:
    """``data[at : at + 8]`` as a word."""

    def build(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_pointer(context, builder, call, ir.IntType(64)), align=1)

    return types.uint64(data, types.intp), build


@intrinsic
def store(typing: Any, data: Any, at: Any, word: Any) -> Any:
    """Put a word at ``data[at : at + 8]``."""

    def build(context: Any, builder: Any, *call: Any) -> None:
        builder.store(call[1][2], _pointer(context, builder, call, ir.IntType(64)), align=1)

    return types.void(data, types.intp, types.uint64), build


@intrinsic
def matches(typing: Any, data: Any, at: Any, byte: Any) -> Any:
    """A bit for each of the SPAN bytes from ``at``, set where it equals ``byte``."""

    def build(context: Any, builder: Any, *call: Any) -> Any:
        vector, lanes = ir.VectorType(ir.IntType(8), SPAN), ir.VectorType(ir.IntType(32), SPAN)
        found = builder.load(_pointer(context, builder, call, vector), align=1)
        first = builder.insert_element(vector(None), call[1][2], ir.IntType(32)(0))
        wanted = builder.shuffle_vector(first, first, lanes(None))
        return builder.bitcast(builder.icmp_unsigned("==", found, wanted), ir.IntType(SPAN))

    return types.uint64(data, types.intp, types.uint8), build
