"""What every kind of file is brought to: headings, their surroundings, and pieces of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from agrosolar.kernels import Bytes, Floats, Ints, parse
from agrosolar.readers.files.inputs import InputFile
from agrosolar.weather.record import Text


class Cells(Protocol):
    """Some rows of a table."""

    lines: Ints
    fit: Bytes  # parse.FITS, SHORT or LONG

    def numbers(self, column: int) -> Floats:
        """NaN where empty, and parse.ODD where the text must be looked at."""

    def dates(self, column: int) -> Ints:
        """NO_DAY where the text must be looked at."""

    def texts(self, column: int, rows: Ints | None = None) -> Text: ...


Piece = Callable[[], Cells]  # the work is done in the call, on any thread


@dataclass
class Table:
    label: str
    headings: list[str]
    pieces: Callable[[Sequence[int]], Iterator[Piece]]  # of these columns
    sample: list[list[str]]  # the first rows
    description: str
    file: InputFile | None = None
    preamble: str = ""
    above: list[str] = field(default_factory=list)  # the row before the headings
    below: list[list[str]] = field(default_factory=list)  # rows between them and the data
    mark: str = "."  # the decimal mark, or "" if nothing shows it
    row_word: str = "line"
    sheet: str = ""
    notes: list[str] = field(default_factory=list)
    piece_count: float = 1  # roughly, for the progress bar

    def sampled(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row) and row[column]]

    def under(self, column: int) -> list[str]:
        return [row[column] for row in self.below if column < len(row) and row[column]]


class TextCells:
    """Whole lines of UTF-8, split by the kernel."""

    def __init__(
        self, text: bytes, first_line: int, count: int, separator: str, mark: str, slots: Ints
    ) -> None:
        self._text, self._data = text, np.frombuffer(text, np.uint8)
        self._slots, self._mark = slots, ord(mark or ".")
        bounds = np.zeros((slots.max() + 1, count, 2), np.int32)
        lines, fit = np.empty(count, np.int64), np.empty(count, np.uint8)
        quoted = separator != "\x1f" and b'"' in text
        rows = parse.split_fields(bounds, lines, fit, self._data, ord(separator), slots, quoted)
        self._bounds, self.lines, self.fit = bounds[:, :rows], lines[:rows] + first_line, fit[:rows]
        self._quoted = quoted

    def _of(self, column: int) -> np.ndarray:
        return self._bounds[self._slots[column]]

    def numbers(self, column: int) -> Floats:
        out = np.empty(self.lines.size)
        texts, values = np.zeros(parse.REMEMBERED, np.uint64), np.full(parse.REMEMBERED, np.nan)
        parse.read_numbers(out, texts, values, self._data, self._of(column), self._mark)
        return out

    def dates(self, column: int) -> Ints:
        out = np.empty(self.lines.size, np.int64)
        parse.read_dates(out, self._data, self._of(column))
        return out

    def texts(self, column: int, rows: Ints | None = None) -> Text:
        bounds = self._of(column) if rows is None else self._of(column)[rows]
        codes, firsts = np.empty(len(bounds), np.int64), np.empty(len(bounds), np.int64)
        table = np.zeros(1 << (len(bounds) * 5 // 4).bit_length(), np.int32)
        count = parse.number_texts(codes, firsts, table, self._data, bounds)
        spans = bounds[firsts[:count]].tolist()
        words = [self._text[a:b].decode(errors="as_latin").strip() for a, b in spans]
        return Text(codes, [word.replace('""', '"') for word in words] if self._quoted else words)
