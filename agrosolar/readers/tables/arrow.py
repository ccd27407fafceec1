"""Parquet files and DataFrames as tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import isnan
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Floats, Ints, parse
from agrosolar.readers.files import limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.table import Piece, Table
from agrosolar.weather.record import Text
from agrosolar.weather.sky import join_dates

CHUNK_ROWS = 200_000
_FIRST, _LAST = np.array(["1600-01-01", "2500-12-31"], "M8[D]").astype(np.int64)


def _filled(values: pa.Array, kind: Any, blank: float) -> np.ndarray:
    """A writable NumPy copy, made without ``to_numpy``, which imports pandas."""
    valid, data = values.buffers()
    span = slice(values.offset, values.offset + len(values))
    out = np.frombuffer(data or b"", kind, span.stop)[span].astype(type(blank))
    if values.null_count:
        out[np.unpackbits(np.frombuffer(valid, np.uint8), bitorder="little")[span] == 0] = blank
    return out


class ArrowCells:
    def __init__(self, columns: dict[int, pa.Array], first_row: int, size: int) -> None:
        self._columns = columns
        self.lines = np.arange(first_row, first_row + size)
        self.fit = np.full(size, parse.FITS, np.uint8)

    def numbers(self, column: int) -> Floats:
        values = self._columns[column]
        if pa.types.is_float32(values.type):  # 7.3, not 7.300000190734863
            values = values.cast(pa.string())
        try:
            return _filled(values.cast(pa.float64(), safe=False), np.float64, np.nan)
        except pa.ArrowException:
            return np.full(self.lines.size, parse.ODD)

    def dates(self, column: int) -> Ints:
        values = self._columns[column]
        if pa.types.is_integer(values.type):
            number = self.numbers(column)
            return join_dates(number // 10000, number // 100 % 100, number % 100)
        if not (pa.types.is_timestamp(values.type) or pa.types.is_date(values.type)):
            return np.full(self.lines.size, NO_DAY)
        if getattr(values.type, "tz", None):
            values = pc.local_timestamp(values)
        days = _filled(values.cast(pa.date32(), safe=False), np.int32, int(NO_DAY))
        return np.where((days < _FIRST) | (days > _LAST), NO_DAY, days)

    def texts(self, column: int, rows: Ints | None = None) -> Text:
        values = self._columns[column]
        try:
            values = values if pa.types.is_dictionary(values.type) else values.dictionary_encode()
            found = values.dictionary.to_pylist()
        except (pa.ArrowException, ValueError, OverflowError):
            return self._unreadable(rows)
        words = [_word(word) for word in found] + [""]
        codes = _filled(values.indices.cast(pa.int32()), np.int32, len(found))
        if rows is None:
            return Text(codes, words)
        used, codes = np.unique(codes[rows], return_inverse=True)
        return Text(codes, [words[code] for code in used])

    def _unreadable(self, rows: Ints | None) -> Text:
        return Text(
            np.zeros(self.lines.size if rows is None else rows.size, np.int64), ["(nested)"]
        )


def _word(value: object) -> str:
    if isinstance(value, float):
        return "" if isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value).strip()


def _table(
    label: str, headings: list[str], batches: Callable[[list[int], int], Iterable[pa.RecordBatch]]
) -> Table:
    if len(headings) > limits.COLUMNS:
        raise InputError(f"{label}: has over {limits.COLUMNS:,} columns. Keep those that you need.")

    def pieces(columns: Sequence[int], rows: int = 0) -> Iterator[Piece]:
        first = 1
        try:
            for batch in batches(list(columns), rows or CHUNK_ROWS):
                arrays = dict(zip(columns, batch.columns, strict=True))
                yield partial(ArrowCells, arrays, first, batch.num_rows)
                first += batch.num_rows
        except (pa.ArrowException, OSError, ValueError) as error:
            raise InputError(f"{label}: cannot be read ({error}). Write it again.") from None

    first = next(pieces(range(len(headings)), 40), None)
    if not first or not (cells := first()).lines.size:
        raise InputError(f"{label}: has no rows of data.")
    texts = [cells.texts(column, np.arange(cells.lines.size)) for column in range(len(headings))]
    sample = [[text.words[text.codes[row]] for text in texts] for row in range(cells.lines.size)]
    return Table(label, headings, pieces, sample, "Parquet", row_word="row")


def parquet_table(file: InputFile) -> Table:
    try:
        source = file.seekable() if file.packed or not file.path.is_file() else str(file.path)
        names = pq.read_schema(source).names
        metadata = pq.read_metadata(source)
        leaves = [column.path for column in metadata.schema]
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{file.label}: not readable Parquet ({error}). Write it again.") from None

    def batches(columns: list[int], rows: int) -> Iterator[pa.RecordBatch]:
        with pq.ParquetFile(source, read_dictionary=leaves, pre_buffer=False) as parquet:
            chosen = [names[column] for column in columns]
            yield from parquet.iter_batches(rows, columns=chosen, use_threads=False)

    table = _table(file.label, names, batches)
    table.file, table.piece_count = file, max(1, metadata.num_rows / CHUNK_ROWS)
    return table


def frame_table(frame: Any) -> Table:
    """An index of dates, or one with names, counts as columns."""
    if frame.index.names == [None] and hasattr(frame.index, "day_of_year"):
        frame = frame.rename_axis("date")
    if levels := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(level=levels)
    arrays = []
    for _, column in frame.items():
        if str(column.dtype).startswith("period"):
            column = column.dt.to_timestamp()
        try:
            arrays.append(pa.array(column, from_pandas=True))
        except (pa.ArrowException, OverflowError):  # numbers and text in one column
            arrays.append(
                pa.array(column.map(str, na_action="ignore"), pa.string(), from_pandas=True)
            )
    whole = pa.table(arrays, names=[str(number) for number in range(len(arrays))])
    headings = [str(heading) for heading in frame.columns]
    table = _table(
        "DataFrame", headings, lambda columns, rows: whole.select(columns).to_batches(rows)
    )
    table.description = "DataFrame"
    return table
