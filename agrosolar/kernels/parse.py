"""Delimited text to arrays. The kernels read what is usual, and leave odd cells to Python.

``data`` ends with a line feed, which stops every scan. A cell is ``data[start:end]``, and
``bounds`` holds the start and the end of a column's cell in each row.
"""

import numpy as np

from agrosolar.kernels import NO_DAY, Bytes, Floats, Ints, Words, helper, kernel, signed, unsigned
from agrosolar.kernels.calendar import day_number
from agrosolar.kernels.words import SPAN, load, matches, trailing_zeros

ODD = np.inf  # stands for a cell that is not a plain number
REMEMBERED = 1 << 12  # a slot is the top twelve bits of a word
FITS, SHORT, LONG = range(3)  # a row's fields against the headings
_LF, _SPACE, _QUOTE, _MINUS, _SLASH, _ZERO, _T = b'\n "-/0T'
_MIX = unsigned(0x9E3779B97F4A7C15)  # spreads texts over the top bits of the product
_POWERS = 10.0 ** np.arange(23)
_QUOTED_LINES = 20  # a quote that closes no sooner is taken as a plain character
_MOST_DIGITS = 18  # that a 64-bit integer is sure to hold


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
            if data[after] == _QUOTE:  # a doubled quote stands for one
                at += 2
                continue
            while data[after] <= _SPACE and data[after] != _LF and data[after] != separator:
                after += 1
            if data[after] == separator or data[after] == _LF:
                return at, feeds
            break
        at += 1
    return 0, 0


@helper
def _stops(data: Bytes, at: int, separator: int) -> int:
    """A bit for each separator or line feed among the SPAN bytes from ``at``."""
    if at + SPAN <= data.size:
        return matches(data, at, np.uint8(separator)) | matches(data, at, np.uint8(_LF))
    bits = unsigned(0)
    for i in range(data.size - at):
        bits |= unsigned(data[at + i] == separator or data[at + i] == _LF) << unsigned(i)
    return bits


@kernel
def split_fields(
    bounds: Ints, lines: Ints, fit: Bytes, data: Bytes, separator: int, slots: Ints, quoted: bool
) -> int:
    """Find the cells of the columns whose slot is not -1, and return the number of rows.

    ``bounds[slot, row]`` gets a cell's start and end. It must start as zeros. The text is not
    walked byte by byte: ``stops`` has a bit for each end of a field in the SPAN bytes from
    ``base``, and each field takes the lowest one.
    """
    at = row = line = base = 0
    stops = _stops(data, base, separator)
    while at < data.size:
        column = 0
        line_start = at
        lines[row] = line
        fit[row] = FITS
        while True:
            start = at
            close = 0
            if quoted:
                while data[start] == _SPACE:
                    start += 1
                if data[start] == _QUOTE:
                    close, feeds = _closing_quote(data, start + 1, separator)
                    if close:  # look for the field's end only after its closing quote
                        start += 1
                        line += feeds
                        base = close
                        stops = _stops(data, base, separator)
            while not stops:
                base += SPAN
                stops = _stops(data, base, separator)
            at = base + signed(trailing_zeros(stops))
            stops &= stops - unsigned(1)  # clears the lowest bit
            end = close if close else at
            if column >= slots.size:
                for i in range(start, end):
                    if data[i] > _SPACE:
                        fit[row] = LONG
            elif slots[unsigned(column)] >= 0:
                slot = unsigned(slots[unsigned(column)])
                bounds[slot, unsigned(row), 0] = start
                bounds[slot, unsigned(row), 1] = end
            column += 1
            at += 1
            if data[unsigned(at - 1)] == _LF:
                break
        line += 1
        if column < slots.size:
            fit[row] = SHORT
        if at - line_start > 1:  # an empty line is no row
            row += 1
    return row


@helper
def _trimmed(data: Bytes, bounds: Ints, row: int) -> tuple[int, int]:
    start = signed(bounds[unsigned(row), 0])
    end = signed(bounds[unsigned(row), 1])
    while start < end and data[unsigned(start)] <= _SPACE:
        start += 1
    while start < end and data[unsigned(end - 1)] <= _SPACE:
        end -= 1
    return start, end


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
        digit = unsigned(data[unsigned(at)]) - unsigned(_ZERO)
        if digit < unsigned(10) and digits < _MOST_DIGITS:
            whole = whole * 10 + signed(digit)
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
        start = bounds[unsigned(row), 0]
        end = bounds[unsigned(row), 1]
        is_short = 0 < end - start <= 8 <= end
        text = slot = unsigned(0)
        if is_short:
            # Load the eight bytes that end with the cell, and shift out those before it.
            text = load(data, end - 8) >> unsigned(64 - 8 * (end - start))
            slot = text * _MIX >> unsigned(52)
            if texts[slot] == text:
                out[unsigned(row)] = values[slot]
                continue
        start, end = _trimmed(data, bounds, row)
        value = _number(data, start, end, mark)
        out[unsigned(row)] = value
        if is_short:
            texts[slot] = text
            values[slot] = value


@helper
def _two_digits(data: Bytes, at: int) -> int:
    """Their number, or one so far below zero that no date comes of it."""
    tens = data[unsigned(at)] - _ZERO
    ones = data[unsigned(at + 1)] - _ZERO
    return tens * 10 + ones if (0 <= tens <= 9) & (0 <= ones <= 9) else -9999


@kernel
def read_dates(out: Ints, data: Bytes, bounds: Ints) -> None:
    """Day numbers of YYYY-MM-DD (a time may follow) and YYYYMMDD; NO_DAY for anything else.

    ``YYYY-MM-`` is one word. While it stays the same, only the day is read.
    """
    month_text = unsigned(0)
    month_start = NO_DAY
    for row in range(out.size):
        at, end = _trimmed(data, bounds, row)
        if end - at == 10 and load(data, at) == month_text and month_start != NO_DAY:
            day = _two_digits(data, at + 8)
            if 1 <= day <= 28:
                out[unsigned(row)] = month_start + day - 1
                continue
        out[row] = NO_DAY
        gap = 0  # between the year, the month and the day
        if end - at == 10 or (end - at > 10 and data[at + 10] in (_SPACE, _T)):
            gap = data[at + 4] == data[at + 7] and data[at + 4] in (_MINUS, _SLASH)
        if gap or end - at == 8:
            year = _two_digits(data, at) * 100 + _two_digits(data, at + 2)
            month = _two_digits(data, at + 4 + gap)
            day = _two_digits(data, at + 6 + 2 * gap)
            out[row] = day_number(year, month, day)
            if gap and out[row] != NO_DAY:
                month_text = load(data, at)
                month_start = out[row] - day + 1


@helper
def _same(data: Bytes, bounds: Ints, row: int, other: int) -> bool:
    here = bounds[unsigned(row), 0]
    there = bounds[unsigned(other), 0]
    size = bounds[unsigned(row), 1] - here
    same = size == bounds[unsigned(other), 1] - there
    i = 0
    while same and i < size:
        same = data[unsigned(here + i)] == data[unsigned(there + i)]
        i += 1
    return same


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
        mixed = 0
        for i in range(bounds[row, 0], bounds[row, 1]):
            mixed = (mixed ^ data[unsigned(i)]) * 0x100000001B3  # the Fowler-Noll-Vo hash
        slot = ((mixed * 0x1E3779B97F4A7C15) >> 32) & (table.size - 1)
        while table[slot] and not _same(data, bounds, row, firsts[table[slot] - 1]):
            slot = (slot + 1) & (table.size - 1)
        if not table[slot]:
            firsts[count] = row
            count += 1
            table[slot] = count
        codes[row] = table[slot] - 1
    return count
