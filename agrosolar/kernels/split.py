"""Where the cells of a text are.

``data`` ends with a line feed, which stops every scan, and has at least SPAN bytes. It is not
walked byte by byte: a word has a bit for each byte of interest among the SPAN bytes from
``base``, and the kernels go from one set bit to the next.

A kernel finds the cells of the columns whose slot is not -1, and returns the number of rows.
``bounds[slot, row]`` gets a cell's start and end, ``lines`` each row's line, counted from 0, and
``fit`` how its fields compare with the headings. All have room for one row more than there are.
"""

import numpy as np

from agrosolar.kernels import Bytes, Ints, helper, kernel, signed, unsigned
from agrosolar.kernels.parse import FITS, LONG, SHORT
from agrosolar.kernels.words import SPAN, at_most, matches, trailing_zeros

LF, SPACE, QUOTE = b'\n "'
_QUOTED_LINES = 20  # a quote that closes no sooner is taken as a plain character
_ONE = unsigned(1)


@kernel
def count(data: Bytes, byte: int) -> int:
    """Counting in 8 bits, over stretches too short to overflow, lets LLVM take 32 bytes a step."""
    total = 0
    stretches = data.size // 128
    for stretch in range(stretches):
        found = np.uint8(0)
        for i in range(128):
            found = np.uint8(found + (data[unsigned(128 * stretch + i)] == np.uint8(byte)))
        total += signed(found)
    for i in range(128 * stretches, data.size):
        total += data[unsigned(i)] == byte
    return total


@helper
def _equal(data: Bytes, base: int, byte: int) -> int:
    """Near the end, look at the last SPAN bytes, and shift out those before ``base``."""
    at = min(base, data.size - SPAN)
    return matches(data, at, np.uint8(byte)) >> unsigned(base - at)


@helper
def _blanks(data: Bytes, base: int) -> int:
    at = min(base, data.size - SPAN)
    return at_most(data, at, np.uint8(SPACE)) >> unsigned(base - at)


@helper
def _keep(bounds: Ints, slot: int, row: int, start: int, end: int) -> None:
    if slot >= 0:
        bounds[unsigned(slot), unsigned(row), 0] = start
        bounds[unsigned(slot), unsigned(row), 1] = end


@helper
def _fit(bounds: Ints, slots: Ints, row: int, fields: int, surplus: bool) -> int:
    """Also give a short row an empty cell for each column that it lacks."""
    for column in range(fields, slots.size):
        _keep(bounds, slots[unsigned(column)], row, 0, 0)
    if fields < slots.size:
        return SHORT
    return LONG if surplus else FITS


@helper
def _is_filled(data: Bytes, start: int, end: int) -> bool:
    while start < end and data[unsigned(start)] <= SPACE:
        start += 1
    return start < end


@helper
def _up_to_first(bits: int) -> int:
    """All bits up to the lowest one that is set, or all if none is."""
    return bits ^ (bits - _ONE)


@kernel
def split_fields(
    bounds: Ints, lines: Ints, fit: Bytes, data: Bytes, slots: Ints, separator: int
) -> int:
    """Cells between separators, in a text without quotes."""
    row = line = start = 0
    while start < data.size:
        base = line_start = start
        column = 0
        surplus = False
        feeds = unsigned(0)
        while not feeds:
            feeds = _equal(data, base, LF)
            ends = (_equal(data, base, separator) | feeds) & _up_to_first(feeds)
            while ends:
                end = base + signed(trailing_zeros(ends))
                ends &= ends - _ONE  # clears the lowest bit
                if column < slots.size:
                    _keep(bounds, slots[unsigned(column)], row, start, end)
                else:
                    surplus |= _is_filled(data, start, end)
                column += 1
                start = end + 1
            base += SPAN
        if start - line_start > 1:  # an empty line is no row
            lines[unsigned(row)] = line
            fit[unsigned(row)] = _fit(bounds, slots, row, column, surplus)
            row += 1
        line += 1
    return row


@kernel
def split_words(bounds: Ints, lines: Ints, fit: Bytes, data: Bytes, slots: Ints) -> int:
    """Cells between runs of blanks.

    Only the ends of words are sought, which halves the work: a cell keeps the blanks before it.
    A word ends at a blank that follows no blank.
    """
    row = line = start = 0
    while start < data.size:
        base = start
        column = 0
        after_blank = _ONE
        feeds = unsigned(0)
        while not feeds:
            feeds = _equal(data, base, LF)
            blanks = _blanks(data, base)
            ends = blanks & ~(blanks << _ONE | after_blank) & _up_to_first(feeds)
            after_blank = blanks >> unsigned(SPAN - 1)
            while ends:
                end = base + signed(trailing_zeros(ends))
                ends &= ends - _ONE
                if column < slots.size:
                    _keep(bounds, slots[unsigned(column)], row, start, end)
                column += 1
                start = end + 1
            base += SPAN
        start = base - SPAN + signed(trailing_zeros(feeds)) + 1
        if column:
            lines[unsigned(row)] = line
            fit[unsigned(row)] = _fit(bounds, slots, row, column, column > slots.size)
            row += 1
        line += 1
    return row


@helper
def _closing_quote(data: Bytes, at: int, separator: int) -> tuple[int, int]:
    """The position of the quote that ends this field (or 0), and the line feeds before it."""
    feeds = 0
    while at < data.size - 1 and feeds < _QUOTED_LINES:
        feeds += data[at] == LF
        if data[at] == QUOTE:
            after = at + 1
            if data[after] == QUOTE:  # a doubled quote stands for one
                at += 2
                continue
            while data[after] <= SPACE and data[after] != LF and data[after] != separator:
                after += 1
            if data[after] == separator or data[after] == LF:
                return at, feeds
            break
        at += 1
    return 0, 0


@kernel
def split_quoted(
    bounds: Ints, lines: Ints, fit: Bytes, data: Bytes, slots: Ints, separator: int
) -> int:
    """Cells between separators, where one in quotes may hold separators and line feeds."""
    at = row = line = 0
    base = -SPAN
    stops = unsigned(0)
    while at < data.size:
        column = 0
        line_start = at
        lines[row] = line
        surplus = False
        while column == 0 or data[unsigned(at - 1)] != LF:
            start = at
            close = 0
            while data[unsigned(start)] == SPACE:
                start += 1
            if data[unsigned(start)] == QUOTE:
                close, feeds = _closing_quote(data, start + 1, separator)
                if close:  # look for the field's end only after its closing quote
                    start += 1
                    line += feeds
                    base = close - SPAN
                    stops = unsigned(0)
            while not stops:
                base += SPAN
                stops = _equal(data, base, separator) | _equal(data, base, LF)
            at = base + signed(trailing_zeros(stops))
            stops &= stops - _ONE
            end = close if close else at
            if column < slots.size:
                _keep(bounds, slots[unsigned(column)], row, start, end)
            else:
                surplus |= _is_filled(data, start, end)
            column += 1
            at += 1
        line += 1
        if at - line_start > 1:
            fit[row] = _fit(bounds, slots, row, column, surplus)
            row += 1
    return row
