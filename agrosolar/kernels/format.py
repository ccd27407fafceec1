"""Rows of numbers to text: the one formatter behind CSV and every crop model's file."""

import numpy as np

from agrosolar.kernels import Bytes, Floats, Ints, Words, helper, kernel, signed, unsigned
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
_KIND, _WIDTH, _DECIMALS, _BEFORE = range(4)  # the columns of ``specs``
_TEN = np.uint64(10)
_ONE = np.uint64(1)
_LAST_BYTE = np.uint64(56)  # its shift within a word
_SEVEN_BYTES = np.uint64((1 << 56) - 1)


@helper
def _scaled(value: float, decimals: int) -> tuple[int, int, int]:
    """The digits as a whole number, how many they are, and the length of the text."""
    whole = unsigned(np.int64(np.rint(abs(value) * _SCALES[unsigned(decimals)])))
    digits = decimals + 1
    while whole >= _POWERS[unsigned(digits)]:
        digits += 1
    size = digits
    if decimals > 0:
        size += 1  # the point
    if value < 0 and whole >= _ONE:
        size += 1  # the sign, which a value that rounds to 0 does not get
    return whole, digits, size


@helper
def _number(out: Bytes, at: int, value: float, kind: int, width: int, decimals: int) -> int:
    """Write one number, and return the position after it."""
    whole = unsigned(0)
    digits = size = 0
    while abs(value) < LARGEST:  # drop one decimal after another, as long as there is a reason
        whole, digits, size = _scaled(value, decimals)
        needless_zero = kind == TRIMMED and decimals > 1 and whole % _TEN < _ONE
        too_wide = decimals > 0 and 0 < width < size
        if not (needless_zero or too_wide):
            break
        decimals -= 1
    if kind == DATE:
        size += 2
    for _ in range(width - size):
        out[unsigned(at)] = _ZERO if kind == ZEROS else _SPACE
        at += 1
    out[unsigned(at)] = _MINUS  # a digit replaces it if there is no sign
    back = at + size  # the digits are written from the last to the first
    for digit in range(digits):
        if kind == DATE and digit in (2, 4):
            back -= 1
            out[unsigned(back)] = _MINUS
        elif digit > 0 and digit == decimals:
            back -= 1
            out[unsigned(back)] = _POINT
        back -= 1
        out[unsigned(back)] = unsigned(_ZERO) + whole % _TEN
        whole //= _TEN
    return at + size


@helper
def _known_number(out: Bytes, at: int, value: float, spec: Ints, known: Words) -> int:
    """As ``_number``, but weather repeats itself, so each short text is worked out only once.

    ``known`` keeps a text of up to seven bytes in one word, with its length in the eighth byte.
    Slot 0 stays empty, and stands for every number that is too large to have a slot.
    """
    scale = _SCALES[unsigned(spec[_DECIMALS])]
    scaled = np.rint(value * scale)
    has_slot = abs(scaled) < REMEMBERED // 2
    slot = unsigned(np.int64(scaled) + REMEMBERED // 2 if has_slot else 0)
    text = known[slot]
    if text:
        store(out, at, text)
        return at + signed(text >> _LAST_BYTE)
    end = _number(out, at, scaled / scale, spec[_KIND], spec[_WIDTH], spec[_DECIMALS])
    if has_slot and end - at < 8:
        known[slot] = (load(out, at) & _SEVEN_BYTES) | (unsigned(end - at) << _LAST_BYTE)
    return end


@helper
def _word(out: Bytes, at: int, words: Bytes, start: int, end: int) -> int:
    """Copy eight bytes at a time. What is copied too much, the next field writes over."""
    for i in range(0, end - start, 8):
        store(out, at + i, load(words, start + i))
    return at + end - start


@kernel
def format_rows(
    out: Bytes, known: Words, values: Floats, specs: Ints, words: Bytes, word_starts: Ints
) -> int:
    """Write a line for each column of ``values`` and return the bytes used.

    A row of ``specs`` holds a field's kind, width and decimals, and the byte before it (or 0).
    A number too long for its width loses decimals first. NaN leaves its field blank.

    ``known`` has a row of REMEMBERED zeros for each field. Calls with the same specs may share
    it, on any threads: they would store the same words.
    """
    at = 0
    for row in range(values.shape[1]):
        for field in range(values.shape[0]):
            value = values[unsigned(field), unsigned(row)]
            spec = specs[unsigned(field)]
            out[unsigned(at)] = spec[_BEFORE]
            if spec[_BEFORE]:
                at += 1
            if spec[_KIND] == WORD:
                start = word_starts[unsigned(value)]
                at = _word(out, at, words, start, word_starts[unsigned(value + 1)])
            else:
                at = _known_number(out, at, value, spec, known[unsigned(field)])
        out[unsigned(at)] = _LF
        at += 1
    return at
