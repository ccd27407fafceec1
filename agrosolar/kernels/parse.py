"""Cells of text to numbers and codes. The kernels read what is usual, and leave the rest.

``bounds`` holds the start and the end of a column's cell in each row: ``data[start:end]``.
``data`` has at least eight bytes.
"""

import numpy as np

from agrosolar.kernels import Bytes, Floats, Ints, Words, helper, kernel, signed, unsigned
from agrosolar.kernels.words import load

ODD = np.inf  # stands for a cell that is not a plain number
REMEMBERED = 1 << 12  # a slot is the top twelve bits of a word
FITS, SHORT, LONG = range(3)  # a row's fields against the headings
_SPACE, _MINUS, _ZERO = b" -0"
_MIX = unsigned(0x9E3779B97F4A7C15)  # spreads texts over the top bits of the product
_POWERS = 10.0 ** np.arange(23)
_MOST_DIGITS = 18  # that a 64-bit integer is sure to hold


@helper
def trimmed(data: Bytes, bounds: Ints, row: int) -> tuple[int, int]:
    """The start and the end of a cell without the blanks around it."""
    start = signed(bounds[unsigned(row), 0])
    end = signed(bounds[unsigned(row), 1])
    while start < end and data[unsigned(start)] <= _SPACE:
        start += 1
    while start < end and data[unsigned(end - 1)] <= _SPACE:
        end -= 1
    return start, end


@helper
def digit(data: Bytes, at: int) -> int:
    """Its value, or -1. Below "0", the unsigned difference wraps round to a large number."""
    value = unsigned(data[unsigned(at)]) - unsigned(_ZERO)
    return signed(value) if value < unsigned(10) else -1


@helper
def _last_word(data: Bytes, start: int, end: int) -> int:
    """A cell's last eight bytes, or as many as it has: load eight, and shift out the others."""
    word = load(data, max(end - 8, 0))
    if end < 8:  # at the very start of the text
        word <<= unsigned(64 - 8 * end)
    return word >> unsigned(64 - 8 * min(end - start, 8))


@helper
def _number(data: Bytes, start: int, end: int, mark: int) -> float:
    """All the digits as a whole number, divided by a power of ten: that rounds only once."""
    if start == end:
        return np.nan
    negative = data[unsigned(start)] == _MINUS
    if negative:
        start += 1
    whole = digits = 0
    point = -1
    for at in range(start, end):
        figure = digit(data, at)
        if figure >= 0 and digits < _MOST_DIGITS:
            whole = whole * 10 + figure
            digits += 1
        elif data[unsigned(at)] == mark and point < 0:
            point = at
        else:
            return ODD
    if digits == 0:
        return ODD
    decimals = 0 if point < 0 else end - point - 1
    value = whole / _POWERS[unsigned(decimals)]
    return -value if negative else value


@kernel
def read_numbers(
    out: Floats, texts: Words, values: Floats, data: Bytes, bounds: Ints, mark: int
) -> None:
    """NaN for an empty cell, and ODD for any but a plain decimal number.

    Weather repeats itself, so short cells are looked up in ``texts`` and ``values``: REMEMBERED
    zeros and as many NaN at first.
    """
    for row in range(out.size):
        start = signed(bounds[unsigned(row), 0])
        end = signed(bounds[unsigned(row), 1])
        is_short = 0 < end - start <= 8
        text = slot = unsigned(0)
        if is_short:
            text = _last_word(data, start, end)
            slot = text * _MIX >> unsigned(52)
            if texts[slot] == text:
                out[unsigned(row)] = values[slot]
                continue
        start, end = trimmed(data, bounds, row)
        value = _number(data, start, end, mark)
        out[unsigned(row)] = value
        if is_short:
            texts[slot] = text
            values[slot] = value


@kernel
def find_wordy(rows: Ints, data: Bytes, bounds: Ints) -> int:
    """List the rows whose cell does not begin with a digit, and return how many there are."""
    count = 0
    for row in range(rows.size):
        start = signed(bounds[unsigned(row), 0])
        end = signed(bounds[unsigned(row), 1])
        while start < end and data[unsigned(start)] <= _SPACE:
            start += 1
        if start == end or digit(data, start) < 0:
            rows[count] = row
            count += 1
    return count


@helper
def _same(data: Bytes, bounds: Ints, row: int, other: int) -> bool:
    """Compare two cells from their ends, a word at a time."""
    start = signed(bounds[unsigned(row), 0])
    end = signed(bounds[unsigned(row), 1])
    apart = bounds[unsigned(other), 0] - start
    if bounds[unsigned(other), 1] - end != apart:
        return False
    while start < end:
        if _last_word(data, start, end) != _last_word(data, start + apart, end + apart):
            return False
        end -= 8
    return True


@kernel
def number_texts(codes: Ints, firsts: Ints, table: Ints, data: Bytes, bounds: Ints) -> int:
    """Give equal cells equal codes, note the first row of each, and return how many differ.

    ``table`` is a hash table of zeros, whose size is a power of two above the number of rows.
    It holds each code plus one. A text whose slot is taken by another tries the next.
    """
    count = 0
    for row in range(codes.size):
        if row and _same(data, bounds, row, row - 1):
            codes[row] = codes[row - 1]
            continue
        mixed = unsigned(0)
        for i in range(bounds[row, 0], bounds[row, 1]):
            mixed = (mixed ^ unsigned(data[unsigned(i)])) * _MIX
        slot = signed(mixed >> unsigned(32)) & (table.size - 1)
        while table[slot] and not _same(data, bounds, row, firsts[table[slot] - 1]):
            slot = (slot + 1) & (table.size - 1)
        if not table[slot]:
            firsts[count] = row
            count += 1
            table[slot] = count
        codes[row] = table[slot] - 1
    return count
