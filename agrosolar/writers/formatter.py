"""Columns to lines of text."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints, Words
from agrosolar.kernels import format as kernel
from agrosolar.weather.record import Record


class Field(NamedTuple):
    values: Floats | Ints | float
    decimals: int = 0
    width: int = 0  # it is padded to this, and loses decimals to stay within it
    kind: int = kernel.FIXED
    words: Sequence[bytes] = ()  # that the values number, if the kind is WORD
    joined: bool = False  # to the field before, with no separator


def lines(fields: Sequence[Field], rows: int, separator: str = " ") -> bytes:
    values, specs = np.empty((len(fields), rows)), np.empty((len(fields), 4), np.int64)
    words: list[bytes] = []
    longest = 2
    for at, field in enumerate(fields):
        values[at] = field.values
        before = ord(separator) if at and not field.joined else 0
        specs[at] = field.kind, field.width, field.decimals, before
        if field.words:
            values[at] += len(words)
            words += field.words
        longest += 1 + (max(map(len, field.words)) if field.words else 24 + field.width)
    offsets = np.cumsum([0, *map(len, words)])
    blob, parts = np.frombuffer(b"".join(words) + bytes(kernel.SLACK), np.uint8), []
    memory = _memory(specs.tobytes(), len(fields))
    step = max(1, (8 << 20) // longest)
    out = np.empty(min(rows, step) * longest + kernel.SLACK, np.uint8)
    for start in range(0, rows, step):
        some_rows = np.ascontiguousarray(values[:, start : start + step])
        used = kernel.format_rows(out, memory, some_rows, specs, blob, offsets)
        parts.append(out[:used].tobytes())
    return b"".join(parts)


@lru_cache(maxsize=16)
def _memory(specs: bytes, fields: int) -> Words:
    """The texts of common numbers, kept from one station to the next."""
    return np.zeros((fields, kernel.REMEMBERED), np.uint64)


def yyyymmdd(record: Record) -> Ints:
    year, month, day, _ = record.calendar
    return year * 10000 + month * 100 + day
