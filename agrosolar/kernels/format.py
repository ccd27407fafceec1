"""Rows of numbers to text: the one formatter behind CSV and every crop model's file."""

import numpy as np

from agrosolar.kernels import Bytes, Floats, Ints, Words, helper, kernel, unsigned
from agrosolar.kernels.words import load, store

# FIXED keeps its decimals, TRIMMED drops trailing zeros, ZEROS pads with zeros, DATE turns
# YYYYMMDD into YYYY-MM-DD, and WORD copies the word that the value numbers.
FIXED, TRIMMED, ZEROS, DATE, WORD = range(5)
LARGEST = 1e13
SLACK = 8  # bytes that are needed past the end of the output and of the words
REMEMBERED = 1 << 15  # numbers around 0, counted in their last decimal
_LF, _SPACE, _MINUS, _POINT, _ZERO = b"\n -.0"
_POWERS = 10 ** np.arange(19, dtype=np.uint64)
_SCALES = _POWERS.astype(float)
_TEN, _ONE = np.uint64(10), np.uint64(1)


@helper
def _scaled(value: float, decimals: int) -> tuple[int, int, int]:
    """The digits as a whole number, how many they are, and the length of the text."""
    whole = unsigned(np.int64(np.rint(abs(value) * _SCALES[unsigned(decimals)])))
    digits = decimals + 1
    while whole >= _POWERS[unsigned(digits)]:
        digits += 1
    return whole, digits, digits + (decimals > 0) + ((value < 0) & (whole >= _ONE))


@helper
def _number(out: Bytes, at: int, value: float, kind: int, width: int, decimals: int) -> int:
    """Write one number, and return the position after it."""
    whole, digits, size = unsigned(0), 0, 0
    if abs(value) < LARGEST:
        whole, digits, size = _scaled(value, decimals)
        while decimals and (
            (kind == TRIMMED and decimals > 1 and whole % _TEN < _ONE) or 0 < width < size
        ):
            decimals -= 1
            whole, digits, size = _scaled(value, decimals)
        size += 2 * (kind == DATE)
    for _ in range(width - size):
        out[unsigned(at)] = _ZERO if kind == ZEROS else _SPACE
        at += 1
    out[unsigned(at)] = _MINUS  # a digit replaces it if there is no sign
    back = at + size
    for digit in range(digits):
        if (digit == decimals and digit) or (kind == DATE and digit in (2, 4)):
            back -= 1
            out[unsigned(back)] = _MINUS if kind == DATE else _POINT
        back -= 1
        out[unsigned(back)] = unsigned(_ZERO) + whole % _TEN
        whole //= _TEN
    return at + size


@kernel
def format_rows(
    out: Bytes, memory: Words, values: Floats, specs: Ints, words: Bytes, offsets: Ints
) -> int:
    """Write a line for each column of ``values`` and return the bytes used.

    A row of ``specs`` holds a field's kind, width and decimals, and the byte before it (or 0).
    A number too long for its width loses decimals first. NaN leaves its field blank.

    A field's row of ``memory`` keeps texts of up to seven bytes, with their length in the eighth.
    Calls with the same specs may share it, on any threads: they would store the same words.
    """
    at = 0
    for row in range(values.shape[1]):
        for field in range(values.shape[0]):
            value, spec = values[unsigned(field), unsigned(row)], specs[unsigned(field)]
            out[unsigned(at)] = spec[3]
            at += spec[3] > 0
            if spec[0] == WORD:
                start, end = offsets[unsigned(value)], offsets[unsigned(value + 1)]
                for i in range(0, end - start, 8):
                    store(out, at + i, load(words, start + i))
                at += end - start
                continue
            scale = _SCALES[unsigned(spec[2])]
            scaled, known = np.rint(value * scale), memory[unsigned(field)]
            small = abs(scaled) < REMEMBERED // 2
            slot = unsigned(np.int64(scaled) + REMEMBERED // 2 if small else 0)
            text = known[slot]
            if text:
                store(out, at, text)
                at += np.int64(text >> unsigned(56))
                continue
            size = _number(out, at, scaled / scale, spec[0], spec[1], spec[2]) - at
            if small and size < 8:
                cut = load(out, at) << unsigned(8) >> unsigned(8)
                known[slot] = cut | unsigned(size) << unsigned(56)
            at += size
        out[unsigned(at)] = _LF
        at += 1
    return at
