"""Delimited text to arrays. The kernels read what is usual, and leave odd cells to Python.

``data`` ends with a line feed, which stops every scan. A cell is ``data[start:end]``.
"""

import numpy as np

from agrosolar.kernels import NO_DAY, Bytes, Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.calendar import day_number

ODD = np.inf  # stands for a cell that is not a plain number
FITS, SHORT, LONG = range(3)  # a row's fields against the headings
_LF, _SPACE, _QUOTE, _MINUS, _SLASH, _ZERO, _T = b'\n "-/0T'
_POWERS = 10.0 ** np.arange(23)
_QUOTED_LINES = 20  # a quote that closes no sooner is taken as a plain character


@kernel
def count_lines(data: Bytes) -> int:
    count = 0
    for i in range(data.size):
        count += data[unsigned(i)] == _LF
    return count


@helper
def _closing_quote(data: Bytes, at: int, separator: int) -> tuple[int, int]:
    """The position of the quote that ends this field (or 0), and the line feeds before it."""
    feeds = 0
    while at < data.size - 1 and feeds < _QUOTED_LINES:
        feeds += data[at] == _LF
        if data[at] == _QUOTE:
            after = at + 1
            if data[after] == _QUOTE:
                at += 2
                continue
            while data[after] <= _SPACE and data[after] != _LF and data[after] != separator:
                after += 1
            return (at, feeds) if data[after] == separator or data[after] == _LF else (0, 0)
        at += 1
    return 0, 0


@kernel
def split_fields(
    bounds: Ints, lines: Ints, fit: Bytes, data: Bytes, separator: int, slots: Ints, quoted: bool
) -> int:
    """Find the cells of the columns whose slot is not -1, and return the number of rows.

    ``bounds[slot, row]`` gets a cell's start and end. It must start as zeros.
    """
    at = row = line = 0
    while at < data.size:
        column, first, lines[row], fit[row] = 0, at, line, FITS
        while True:
            start = end = at
            if quoted:
                while data[start] == _SPACE:
                    start += 1
                if data[start] == _QUOTE:
                    close, feeds = _closing_quote(data, start + 1, separator)
                    if close:
                        start, end, at, line = start + 1, -close, close, line + feeds
            byte = data[unsigned(at)]
            while byte != separator and byte != _LF:
                at += 1
                byte = data[unsigned(at)]
            end = at if end >= 0 else -end
            if column >= slots.size:
                for i in range(start, end):
                    fit[row] = LONG if data[i] > _SPACE else fit[row]
            elif slots[unsigned(column)] >= 0:
                slot = unsigned(slots[unsigned(column)])
                bounds[slot, unsigned(row), 0], bounds[slot, unsigned(row), 1] = start, end
            column += 1
            at += 1
            if byte == _LF:
                break
        line += 1
        if column < slots.size:
            fit[row] = SHORT
        row += at - first > 1
    return row


@helper
def _trimmed(data: Bytes, bounds: Ints, row: int) -> tuple[int, int]:
    start, end = np.int64(bounds[unsigned(row), 0]), np.int64(bounds[unsigned(row), 1])
    while start < end and data[unsigned(start)] <= _SPACE:
        start += 1
    while start < end and data[unsigned(end - 1)] <= _SPACE:
        end -= 1
    return start, end  # type: ignore[return-value]


@kernel
def read_numbers(out: Floats, data: Bytes, bounds: Ints, mark: int) -> int:
    """NaN for an empty cell, ODD for any but a plain decimal number. Returns how many are odd."""
    odd = 0
    for row in range(out.size):
        at, end = _trimmed(data, bounds, row)
        if at == end:
            out[unsigned(row)] = np.nan
            continue
        negative = data[unsigned(at)] == _MINUS
        at += negative
        first, point, whole, plain = at, end, 0, end - at <= 19
        while at < end:
            digit = unsigned(data[unsigned(at)]) - unsigned(_ZERO)
            if digit < unsigned(10):
                whole = whole * 10 + np.int64(digit)  # type: ignore[assignment]
            else:
                plain &= (data[unsigned(at)] == mark) & (point == end)
                point = at
            at += 1
        digits = end - first - (point < end)
        if plain and 0 < digits <= 18:
            value = whole / _POWERS[unsigned(end - point - (point < end))]
            out[unsigned(row)] = -value if negative else value
        else:
            out[unsigned(row)] = ODD
            odd += 1
    return odd


@helper
def _two_digits(data: Bytes, at: int) -> int:
    tens, ones = data[unsigned(at)] - _ZERO, data[unsigned(at + 1)] - _ZERO
    return tens * 10 + ones if (0 <= tens <= 9) & (0 <= ones <= 9) else -9999


@kernel
def read_dates(out: Ints, data: Bytes, bounds: Ints) -> None:
    """Day numbers of YYYY-MM-DD (a time may follow) and YYYYMMDD; NO_DAY for anything else."""
    for row in range(out.size):
        at, end = _trimmed(data, bounds, row)
        out[row], apart = NO_DAY, 0
        if end - at == 10 or (end - at > 10 and data[at + 10] in (_SPACE, _T)):
            apart = data[at + 4] == data[at + 7] and data[at + 4] in (_MINUS, _SLASH)
        if apart or end - at == 8:
            year = _two_digits(data, at) * 100 + _two_digits(data, at + 2)
            month, day = _two_digits(data, at + 4 + apart), _two_digits(data, at + 6 + 2 * apart)
            out[row] = day_number(year, month, day)


@helper
def _same(data: Bytes, bounds: Ints, row: int, other: int) -> bool:
    start, there = bounds[unsigned(row), 0], bounds[unsigned(other), 0]
    size = bounds[unsigned(row), 1] - start
    same, i = size == bounds[unsigned(other), 1] - there, 0
    while same and i < size:
        same = data[unsigned(start + i)] == data[unsigned(there + i)]
        i += 1
    return same


@kernel
def number_texts(codes: Ints, firsts: Ints, table: Ints, data: Bytes, bounds: Ints) -> int:
    """Give equal cells equal codes, note the first row of each, and return how many differ.

    ``table`` is a hash table of zeros, whose size is a power of two above the number of rows.
    """
    count = 0
    for row in range(codes.size):
        if row and _same(data, bounds, row, row - 1):
            codes[row] = codes[row - 1]
            continue
        mixed = 0
        for i in range(bounds[row, 0], bounds[row, 1]):
            mixed = (mixed ^ data[unsigned(i)]) * 0x100000001B3
        slot = ((mixed * 0x1E3779B97F4A7C15) >> 32) & (table.size - 1)
        while table[slot] and not _same(data, bounds, row, firsts[table[slot] - 1]):
            slot = (slot + 1) & (table.size - 1)
        if not table[slot]:
            firsts[count] = row
            count += 1
            table[slot] = count
        codes[row] = table[slot] - 1
    return count
