"""Rows in any order to rows by station, and then by date.

Stored rows are 32-bit words. A column takes one of three forms, none of which loses anything.
"""

import numpy as np

from agrosolar.kernels import Floats, Ints, helper, kernel, unsigned

CONSTANT = 0  # one float, of two words, for all the rows of a station
NARROW = 1  # a word for each row: (value - offset) * scale
WIDE = 2  # a float for each row
FORM, OFFSET, SCALE, TARGET = range(4)  # what describes a stored column
HEADER_WORDS = 3  # before a station's rows: their number, their first column and their last
_NAN = -(2**31)


@helper
def _words(form: float, rows: int) -> int:
    """How many words the rows of one station take in one column."""
    return 2 if form == CONSTANT else rows * int(form)


@helper
def _copy(out: Ints, to: int, words: Ints, start: int, count: int) -> None:
    for i in range(count):
        out[unsigned(to + i)] = words[unsigned(start + i)]


@kernel
def is_constant(bits: Ints, counts: Ints) -> bool:
    """Whether each station has one value throughout. Bits are compared, so NaN equals NaN."""
    start = 0
    for count in counts:
        differences = 0
        for i in range(count):
            differences |= bits[unsigned(start + i)] ^ bits[unsigned(start)]
        if differences:
            return False
        start += count
    return True


@kernel
def narrow(out: Ints, values: Floats, offset: float, scale: float) -> bool:
    """Store ``(values - offset) * scale`` in 32 bits, and say if that is exact."""
    exact = True
    for i in range(values.size):
        scaled = np.rint((values[i] - offset) * scale)
        fits = abs(scaled) < 2.0**31 - 1
        exact &= (fits & (scaled / scale + offset == values[i])) | np.isnan(values[i])
        out[i] = np.int32(scaled if fits else _NAN)
    return exact


@kernel
def shelve(
    shelf: Ints, starts: Ints, words: Ints, counts: Ints, columns: Floats, first_column: int
) -> None:
    """Turn a block's words, column after column, into a run for each station at its start."""
    for station in range(counts.size):
        at = starts[station]
        shelf[at] = counts[station]
        shelf[at + 1] = first_column
        shelf[at + 2] = first_column + len(columns) - 1
        starts[station] += HEADER_WORDS
    read = 0
    for column in range(len(columns)):
        for station in range(counts.size):
            size = _words(columns[column, FORM], counts[station])
            _copy(shelf, starts[station], words, read, size)
            starts[station] += size
            read += size


@kernel
def unpack(
    table: Floats, halves: Ints, cursor: Ints, words: Ints, owners: Ints, ends: Ints, stored: Floats
) -> None:
    """Write the runs in ``words`` into the table, each station's at its cursor.

    The words up to ``ends[i]`` belong to station ``owners[i]``. ``halves`` is the table seen as
    words, through which floats are copied whole. ``stored`` describes the columns of all blocks.
    """
    at = 0
    for i in range(owners.size):
        while at < ends[i]:
            count, first, last = words[at], words[at + 1], words[at + 2]
            at += HEADER_WORDS
            row = cursor[owners[i]]
            for column in range(first, last + 1):
                form, target = stored[column, FORM], int(stored[column, TARGET])
                out = table[target]
                if form == NARROW:
                    offset, scale = stored[column, OFFSET], stored[column, SCALE]
                    for j in range(count):
                        word = words[unsigned(at + j)]
                        out[unsigned(row + j)] = np.nan if word == _NAN else word / scale + offset
                else:
                    _copy(halves[target], 2 * row, words, at, _words(form, count))
                if form == CONSTANT:
                    value = out[row]
                    for j in range(count):
                        out[unsigned(row + j)] = value
                at += _words(form, count)
            cursor[owners[i]] += count


@kernel
def lowest_by_date(lowest: Floats, values: Floats, dates: Ints) -> int:
    """Keep the lowest value of each date, and count the values that found their date taken.

    ``lowest`` starts as NaN, and ``dates`` has each row's position in it.
    """
    taken = 0
    for row in range(values.size):
        value = values[row]
        if not np.isnan(value):
            date = unsigned(dates[row])
            taken += not np.isnan(lowest[date])
            if not lowest[date] <= value:
                lowest[date] = value
    return taken
