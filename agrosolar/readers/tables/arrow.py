"""Parquet files, and other columns that Arrow holds, as tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Floats, Ints, parse
from agrosolar.kernels.calendar import FIRST_YEAR, LAST_YEAR
from agrosolar.options import Reading
from agrosolar.readers.files import limits
from agrosolar.readers.files.inputs import InputFile
from agrosolar.readers.tables.cells import TextCells
from agrosolar.readers.tables.lines import decimal_mark
from agrosolar.readers.tables.sheets import as_text
from agrosolar.readers.tables.table import SAMPLE_ROWS, Piece, Table
from agrosolar.weather.record import Text

CHUNK_ROWS = 200_000
Batches = Callable[
    [list[int], int], Iterable[pa.RecordBatch]
]  # of these columns, so many rows each
_FIRST, _LAST = np.array([f"{FIRST_YEAR}-01-01", f"{LAST_YEAR}-12-31"], "M8[D]").astype(np.int64)
_DAY = 86_400  # seconds


def _as_numpy(values: pa.Array, kind: type[np.generic], blank: float) -> np.ndarray:
    """A writable copy, of the type of ``blank``. ``to_numpy`` would import pandas."""
    valid, data = values.buffers()
    span = slice(values.offset, values.offset + len(values))
    out = np.frombuffer(data or b"", kind, span.stop)[span].astype(type(blank))
    if values.null_count:
        is_valid = np.unpackbits(np.frombuffer(valid, np.uint8), bitorder="little")[span]
        out[is_valid == 0] = blank
    return out


def _seconds(stamps: pa.Array) -> Floats:
    """Since 1970, by the stamps' own clock if they have no zone, else in UTC."""
    whole = stamps.cast(pa.timestamp("s", stamps.type.tz), safe=False)
    return _as_numpy(whole, np.int64, np.nan)


def _local(stamps: pa.Array) -> pa.Array:
    return pc.local_timestamp(stamps) if getattr(stamps.type, "tz", None) else stamps


class ArrowCells:
    """Numbers and timestamps are taken as they are. All else is read from its text, as in a CSV."""

    def __init__(self, columns: dict[int, pa.Array], first_row: int, size: int, mark: str) -> None:
        self._columns = columns
        self._mark = mark
        self.lines = np.arange(first_row, first_row + size)
        self.fit = np.full(size, parse.FITS, np.uint8)

    def text_columns(self) -> list[int]:
        floats = pa.types.is_floating
        return [column for column, values in self._columns.items() if not floats(values.type)]

    def _distinct(self, column: int, rows: Ints | None = None) -> tuple[TextCells, Ints]:
        """Each different text once, and each row's position among them."""
        text = self.texts(column, rows)
        return TextCells.of(text.words, self._mark), text.codes

    def numbers(self, column: int) -> Floats:
        values = self._columns[column]
        if pa.types.is_float32(values.type):  # 7.3, not 7.300000190734863
            values = values.cast(pa.string()).cast(pa.float64())
        if pa.types.is_floating(values.type) or pa.types.is_integer(values.type):
            return _as_numpy(values.cast(pa.float64(), safe=False), np.float64, np.nan)
        cells, codes = self._distinct(column)
        return cells.numbers(0)[codes]

    def dates(self, column: int) -> Ints:
        values = self._columns[column]
        if pa.types.is_timestamp(values.type) or pa.types.is_date(values.type):
            days = _as_numpy(_local(values).cast(pa.date32(), safe=False), np.int32, int(NO_DAY))
            return np.where((days < _FIRST) | (days > _LAST), NO_DAY, days)
        cells, codes = self._distinct(column)
        return cells.dates(0)[codes]

    def clock(self, column: int) -> tuple[Floats, Floats]:
        values = self._columns[column]
        if not pa.types.is_timestamp(values.type):
            cells, codes = self._distinct(column)
            seconds, offsets = cells.clock(0)
            return seconds[codes], offsets[codes]
        local = _seconds(_local(values))
        if not values.type.tz:
            return local % _DAY, np.full(local.size, np.nan)
        return local % _DAY, (local - _seconds(values)) / 3600

    def texts(self, column: int, rows: Ints | None = None) -> Text:
        values = self._columns[column]
        try:
            if not pa.types.is_dictionary(values.type):
                values = values.dictionary_encode()
            distinct = values.dictionary.to_pylist()
        except (pa.ArrowException, ValueError, OverflowError):
            size = self.lines.size if rows is None else rows.size
            return Text(np.zeros(size, np.int64), ["(nested)"])
        words = [as_text(value).strip() for value in [*distinct, None]]
        codes = _as_numpy(values.indices.cast(pa.int32()), np.int32, len(distinct))
        if rows is None:
            return Text(codes, words)
        used, codes = np.unique(codes[rows], return_inverse=True)
        return Text(codes, [words[code] for code in used])

    def date_texts(self, column: int, rows: Ints | None = None) -> Text:
        cells, codes = self._distinct(column, rows)
        dates = cells.date_texts(0)
        return Text(dates.codes[codes], dates.words)


def _pieces(
    label: str, batches: Batches, rows: int, mark: str, columns: Sequence[int]
) -> Iterator[Callable[[], ArrowCells]]:
    first_row = 1
    try:
        for batch in batches(list(columns), rows):
            arrays = dict(zip(columns, batch.columns, strict=True))
            yield partial(ArrowCells, arrays, first_row, batch.num_rows, mark)
            first_row += batch.num_rows
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{label}: cannot be read ({error}). Write it again.") from None


def arrow_table(label: str, headings: list[str], batches: Batches, options: Reading) -> Table:
    if len(headings) > limits.COLUMNS:
        raise InputError(f"{label}: has over {limits.COLUMNS:,} columns. Keep those that you need.")
    columns = range(len(headings))
    first = next(_pieces(label, batches, SAMPLE_ROWS, ".", columns), None)
    cells = first() if first else None
    if not cells or not cells.lines.size:
        raise InputError(f"{label}: has no rows of data.")
    rows = np.arange(cells.lines.size)
    texts = [cells.texts(column, rows) for column in columns]
    sample = [[text.words[text.codes[row]] for text in texts] for row in rows]
    written = [[row[column] for column in cells.text_columns()] for row in sample]
    mark = options.decimal or decimal_mark(written, separator=",")

    def pieces(columns: Sequence[int]) -> Iterator[Piece]:
        return _pieces(label, batches, CHUNK_ROWS, mark, columns)

    return Table(label, headings, pieces, sample, "Parquet", mark=mark, row_word="row")


def parquet_table(file: InputFile, options: Reading) -> Table:
    try:
        source = str(file.path) if file.is_on_disk else file.seekable()
        names = pq.read_schema(source).names
        metadata = pq.read_metadata(source)
        leaves = [column.path for column in metadata.schema]
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{file.label}: not readable Parquet ({error}). Write it again.") from None

    def batches(columns: list[int], rows: int) -> Iterator[pa.RecordBatch]:
        with pq.ParquetFile(source, read_dictionary=leaves, pre_buffer=False) as parquet:
            chosen = [names[column] for column in columns]
            yield from parquet.iter_batches(rows, columns=chosen, use_threads=False)

    table = arrow_table(file.label, names, batches, options)
    table.file = file
    table.piece_count = max(1, metadata.num_rows / CHUNK_ROWS)
    return table
