"""Rows of numbers to text: the one formatter behind CSV and every crop model's file."""

import numpy as np

from agrosolar.kernels import Bytes, Floats, Ints, helper, kernel, unsigned

# FIXED keeps its decimals, TRIMMED drops trailing zeros, ZEROS pads with zeros, DATE turns
# YYYYMMDD into YYYY-MM-DD, and WORD copies the word that the value numbers.
FIXED, TRIMMED, ZEROS, DATE, WORD = range(5)
LARGEST = 1e13
_LF, _SPACE, _MINUS, _POINT, _ZERO = b"\n -.0"
_POWERS = 10 ** np.arange(19, dtype=np.uint64)
_TEN, _ONE = np.uint64(10), np.uint64(1)


@helper
def _scaled(value: float, decimals: int) -> tuple[int, int, int]:
    """The digits as a whole number, how many they are, and the length of the text."""
    whole = unsigned(np.int64(np.rint(abs(value) * _POWERS[unsigned(decimals)])))
    digits = decimals + 1
    while whole >= _POWERS[unsigned(digits)]:
        digits += 1
    return whole, digits, digits + (decimals > 0) + ((value < 0) & (whole >= _ONE))


@kernel
def format_rows(out: Bytes, values: Floats, specs: Ints, words: Bytes, offsets: Ints) -> int:
    """Write a line for each column of ``values`` and return the bytes used.

    A row of ``specs`` holds a field's kind, width, decimals, and the byte before it (or 0).
    A number too long for its width loses decimals first. NaN leaves its field blank.
    """
    at = 0
    for row in range(values.shape[1]):
        for field in range(values.shape[0]):
            f = unsigned(field)
            kind, width, decimals = specs[f, 0], specs[f, 1], specs[f, 2]
            value = values[f, unsigned(row)]
            out[unsigned(at)] = specs[f, 3]
            at += specs[f, 3] > 0
            if kind == WORD:
                for i in range(offsets[unsigned(value)], offsets[unsigned(value + 1)]):
                    out[unsigned(at)] = words[unsigned(i)]
                    at += 1
                continue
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
            at += size
            back = at
            for digit in range(digits):
                if (digit == decimals and digit) or (kind == DATE and digit in (2, 4)):
                    back -= 1
                    out[unsigned(back)] = _MINUS if kind == DATE else _POINT
                back -= 1
                out[unsigned(back)] = unsigned(_ZERO) + whole % _TEN
                whole //= _TEN
        out[unsigned(at)] = _LF
        at += 1
    return at
