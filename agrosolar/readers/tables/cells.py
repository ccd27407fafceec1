"""Rows of UTF-8 text as cells. Kernels do the splitting, and Python only the odd lines."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Bools, Bytes, Floats, Ints, Words, parse, split, times
from agrosolar.kernels.words import SPAN
from agrosolar.readers.tables.chunks import Chunk, line_count
from agrosolar.readers.tables.layout import CELLS, FIXED, SPACES, Layout
from agrosolar.weather.record import Text

_PADDING = re.compile(r"[\0\x1a]")  # old programs fill records with NUL, and end with Ctrl-Z


class Split(NamedTuple):
    """A text and where its cells are, as the kernels of ``split`` give it."""

    text: bytes
    bounds: Ints  # by slot and row, a start and an end
    lines: Ints
    fit: Bytes
    quoted: bool = False

    def only(self, rows: Bools) -> "Split":
        bounds = np.ascontiguousarray(self.bounds[:, rows])
        return self._replace(bounds=bounds, lines=self.lines[rows], fit=self.fit[rows])


class TextCells:
    """The cells of some columns in whole lines of text."""

    def __init__(self, chunk: Chunk, layout: Layout, columns: Sequence[int], mark: str) -> None:
        self._slots = np.full(len(layout.headings), -1, np.int64)
        self._slots[list(columns)] = range(len(columns))
        self._found = _split(chunk, layout, self._slots)
        self._data = np.frombuffer(self._found.text, np.uint8)
        self._mark = ord(mark or ".")
        self.lines = self._found.lines + chunk.first_line
        self.fit = self._found.fit

    @classmethod
    def of(cls, words: Iterable[str], mark: str) -> "TextCells":
        """One column, with a row for each word."""
        lines = (re.sub(f"[\n{CELLS}]", " ", word) + " \n" for word in words)
        text = "".join(lines).encode(errors="replace")
        return cls(Chunk(text, 1, line_count(text)), Layout(CELLS, [""]), [0], mark)

    def _bounds(self, column: int, rows: Ints | None = None) -> Ints:
        bounds = self._found.bounds[self._slots[column]]
        return bounds if rows is None else bounds[rows]

    @cached_property
    def _remembered(self) -> tuple[Words, Floats]:
        return np.zeros(parse.REMEMBERED, np.uint64), np.full(parse.REMEMBERED, np.nan)

    def numbers(self, column: int) -> Floats:
        out = np.empty(self.lines.size)
        parse.read_numbers(out, *self._remembered, self._data, self._bounds(column), self._mark)
        return out

    def dates(self, column: int) -> Ints:
        out = np.empty(self.lines.size, np.int64)
        times.read_dates(out, self._data, self._bounds(column))
        return out

    def clock(self, column: int) -> tuple[Floats, Floats]:
        seconds = np.empty(self.lines.size)
        offsets = np.empty(self.lines.size)
        times.read_clock(seconds, offsets, self._data, self._bounds(column))
        return seconds, offsets

    def texts(self, column: int, rows: Ints | None = None) -> Text:
        return self._texts(self._bounds(column, rows))

    def date_texts(self, column: int, rows: Ints | None = None) -> Text:
        bounds = self._bounds(column, rows).copy()
        times.cut_times(self._data, bounds)
        return self._texts(bounds)

    def wordy_rows(self, column: int) -> Ints:
        """Those whose cell does not begin with a digit."""
        rows = np.empty(self.lines.size, np.int64)
        return rows[: parse.find_wordy(rows, self._data, self._bounds(column))]

    def _texts(self, bounds: Ints) -> Text:
        codes = np.empty(len(bounds), np.int64)
        firsts = np.empty(len(bounds), np.int64)
        table = np.zeros(1 << (len(bounds) * 5 // 4).bit_length(), np.int32)
        count = parse.number_texts(codes, firsts, table, self._data, bounds)
        text = self._found.text
        starts, ends = bounds[firsts[:count]].T.tolist()
        words = [
            text[start:end].decode("utf-8", "as_latin").strip()
            for start, end in zip(starts, ends, strict=True)
        ]
        if _PADDING.search("".join(words)):
            words = [_PADDING.sub(" ", word).strip() for word in words]
        if self._found.quoted:
            words = [word.replace('""', '"') for word in words]
        return Text(codes, words)


def _split(chunk: Chunk, layout: Layout, slots: Ints) -> Split:
    # Positions are those of characters, and are the same in bytes only for ASCII.
    if layout.rewrite or (layout.separator == FIXED and not chunk.text.isascii()):
        return _in_python(chunk.text.split(b"\n"), layout, slots)
    if layout.separator == FIXED:
        found = _by_position(chunk.text, layout, slots)
    else:
        found = _in_kernel(chunk.text, chunk.line_count, layout.separator, slots)
    odd = _odd_rows(found, layout)
    return _mended(found, odd, layout, slots) if odd.size else found


def _in_kernel(text: bytes, count: int, separator: str, slots: Ints) -> Split:
    text = text.ljust(SPAN, b"\n")
    bounds = np.empty((slots.max() + 1, count + 1, 2), np.int32)
    lines = np.empty(count + 1, np.int64)
    fit = np.empty(count + 1, np.uint8)
    arguments = (bounds, lines, fit, np.frombuffer(text, np.uint8), slots)
    quoted = separator not in (SPACES, CELLS) and b'"' in text
    if separator == SPACES:
        rows = split.split_words(*arguments)
    elif quoted:
        rows = split.split_quoted(*arguments, ord(separator))
    else:
        rows = split.split_fields(*arguments, ord(separator))
    return Split(text, bounds[:, :rows], lines[:rows], fit[:rows], quoted)


def _in_python(lines: list[bytes], layout: Layout, slots: Ints) -> Split:
    rows = (layout.row(line.decode(errors="as_latin").strip("\r\0\x1a")) for line in lines)
    text = "".join(CELLS.join(cells) + "\n" for cells in rows)
    return _in_kernel(text.encode(), len(lines), CELLS, slots)


def _line_ends(text: bytes) -> Ints:
    return np.flatnonzero(np.frombuffer(text, np.uint8) == split.LF)


def _by_position(text: bytes, layout: Layout, slots: Ints) -> Split:
    ends = _line_ends(text)
    starts = np.append(0, ends[:-1] + 1)
    lines = np.flatnonzero(ends > starts)
    columns = np.flatnonzero(slots >= 0)
    spans = np.array(layout.spans)[columns]
    bounds = np.empty((columns.size, lines.size, 2), np.int32)
    for slot, span in zip(slots[columns], spans, strict=True):
        bounds[slot] = np.minimum(starts[lines, None] + span, ends[lines, None])
    fit = np.full(lines.size, parse.FITS, np.uint8)
    return Split(text.ljust(SPAN, b"\n"), bounds, lines, fit)


def _odd_rows(found: Split, layout: Layout) -> Ints:
    """Those that may be comments, and those of an aligned table whose words are not its cells."""
    marks = [mark.encode() for mark in layout.comment_marks]
    odd = np.zeros(found.lines.size, bool)
    if layout.separator == SPACES and layout.spans:
        marks.append(b'"')
        odd = found.fit != parse.FITS
    if present := [mark[0] for mark in marks if mark in found.text]:
        places = np.flatnonzero(np.isin(np.frombuffer(found.text, np.uint8), present))
        odd |= np.isin(found.lines, np.searchsorted(_line_ends(found.text), places))
    return np.flatnonzero(odd)


def _mended(found: Split, odd: Ints, layout: Layout, slots: Ints) -> Split:
    """Split the odd rows again in Python, and put their cells after the text."""
    lines = found.text.split(b"\n")
    again = _in_python([lines[line] for line in found.lines[odd].tolist()], layout, slots)
    rows = odd[again.lines]
    found.bounds[:, rows] = again.bounds + len(found.text)
    found.fit[rows] = again.fit
    kept = np.ones(found.lines.size, bool)
    kept[odd] = False
    kept[rows] = True
    return found.only(kept)._replace(text=found.text + again.text)
