"""Columns to lines of text."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints, Words
from agrosolar.kernels import format as kernel
from agrosolar.weather.record import Record

_BUFFER_BYTES = 8 << 20
_NUMBER_BYTES = 24  # more than any number takes, beside its padding
_Spec = tuple[int, int, int, int]  # a field's row of the kernel's ``specs``


class Field(NamedTuple):
    values: Floats | Ints | float
    decimals: int = 0
    width: int = 0  # it is padded to this, and loses decimals to stay within it
    kind: int = kernel.FIXED
    words: Sequence[bytes] = ()  # that the values number, if the kind is WORD
    joined: bool = False  # to the field before, with no separator


def lines(fields: Sequence[Field], rows: int, separator: str = " ") -> bytes:
    values = np.empty((len(fields), rows))
    specs: list[_Spec] = []
    words: list[bytes] = []  # of all fields, numbered through
    longest_line = 2
    for number, field in enumerate(fields):
        values[number] = field.values
        before = 0 if number == 0 or field.joined else ord(separator)
        specs.append((field.kind, field.width, field.decimals, before))
        if field.words:
            values[number] += len(words)
            words += field.words
            longest_line += 1 + max(map(len, field.words))
        else:
            longest_line += 1 + _NUMBER_BYTES + field.width

    spec_table, known_texts = _prepared(tuple(specs))
    word_bytes = np.frombuffer(b"".join(words) + bytes(kernel.SLACK), np.uint8)
    word_starts = np.array([0, *accumulate(map(len, words))], np.int64)
    rows_at_once = max(1, _BUFFER_BYTES // longest_line)
    out = np.empty(min(rows, rows_at_once) * longest_line + kernel.SLACK, np.uint8)
    texts = np.empty((len(fields), kernel.BLOCK), np.uint64)
    parts = []
    for start in range(0, rows, rows_at_once):
        some_rows = np.ascontiguousarray(values[:, start : start + rows_at_once])
        used = kernel.format_rows(
            out, known_texts, texts, some_rows, spec_table, word_bytes, word_starts
        )
        parts.append(out[:used].tobytes())
    return b"".join(parts)


@lru_cache(maxsize=16)
def _prepared(specs: tuple[_Spec, ...]) -> tuple[Ints, Words]:
    """The specs as an array, and room for the texts of common numbers, kept between stations."""
    return np.array(specs, np.int64), np.zeros((len(specs), kernel.REMEMBERED), np.uint64)


def yyyymmdd(record: Record) -> Ints:
    calendar = record.calendar
    return calendar.year * 10000 + calendar.month * 100 + calendar.day
