"""Columns to lines of text."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints
from agrosolar.kernels import format as kernel
from agrosolar.weather.record import Record


class Field(NamedTuple):
    values: Floats | Ints | float
    decimals: int = 0
    width: int = 0  # it is padded to this, and loses decimals to stay within it
    kind: int = kernel.FIXED
    words: Sequence[bytes] = ()  # that the values number, if the kind is WORD


def lines(fields: Sequence[Field], rows: int, separator: str = " ") -> bytes:
    values, specs = np.empty((len(fields), rows)), np.empty((len(fields), 4), np.int64)
    words: list[bytes] = []
    longest = 2
    for at, field in enumerate(fields):
        values[at] = field.values
        specs[at] = field.kind, field.width, field.decimals, ord(separator) if at else 0
        if field.words:
            values[at] += len(words)
            words += field.words
        longest += 1 + (max(map(len, field.words)) if field.words else 24 + field.width)
    offsets = np.cumsum([0, *map(len, words)])
    blob, parts = np.frombuffer(b"".join(words), np.uint8), []
    step = max(1, (8 << 20) // longest)
    out = np.empty(min(rows, step) * longest, np.uint8)
    for start in range(0, rows, step):
        some_rows = np.ascontiguousarray(values[:, start : start + step])
        parts.append(out[: kernel.format_rows(out, some_rows, specs, blob, offsets)].tobytes())
    return b"".join(parts)


def yyyymmdd(record: Record) -> Ints:
    year, month, day, _ = record.calendar
    return year * 10000 + month * 100 + day
