"""Parquet, and the Arrow tables behind it and behind DataFrames."""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from agrosolar.version import VERSION
from agrosolar.weather.record import Text
from agrosolar.writers.columns import UNITS, Column, Dates, Kept

FORMAT_VERSION = 1
Part = tuple[dict[str, Column], int]  # a station's columns, and its number of rows
# A dictionary is slow to build, and these gain nothing by one: they never repeat, or always do.
_PLAIN = ["date", "radiation_mj", "estimated_mj", "diffuse_mj", "beam_mj", "et0_mm"]
_PLAIN += ["latitude", "longitude", "elevation_m"]
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})?(\.\d+)?([eE][-+]?\d+)?")


# Arrays are made from buffers, because pyarrow.array imports pandas.
def _numbers(values: np.ndarray, kind: pa.DataType, missing: np.ndarray | None = None) -> pa.Array:
    valid = None
    if missing is not None and missing.any():
        valid = pa.py_buffer(np.packbits(~missing, bitorder="little"))
    return pa.Array.from_buffers(kind, values.size, [valid, pa.py_buffer(values)])


def _words(codes: np.ndarray, words: Sequence[str]) -> pa.Array:
    encoded = [word.encode() for word in words]
    ends = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(ends), pa.py_buffer(b"".join(encoded))]
    dictionary = pa.Array.from_buffers(pa.string(), len(words), buffers)
    return pa.DictionaryArray.from_arrays(_numbers(codes, pa.int32()), dictionary, safe=False)


class Tables:
    """Joins stations into Arrow tables that all have one schema."""

    def __init__(self) -> None:
        self._as_numbers: dict[str, np.ndarray | None] = {}

    def join(self, parts: Sequence[Part]) -> pa.Table:
        sizes = [size for _, size in parts]
        names = list(parts[0][0])
        arrays = [self._array(name, [table[name] for table, _ in parts], sizes) for name in names]
        # Only measurements can be missing, and a column that cannot is quicker to write.
        schema = pa.schema(
            pa.field(name, array.type, nullable=array.type == pa.float64())
            for name, array in zip(names, arrays, strict=True)
        )
        return pa.Table.from_arrays(arrays, schema=schema)

    def _array(self, name: str, columns: list[Any], sizes: list[int]) -> pa.Array:
        first = columns[0]
        if isinstance(first, Dates):
            return _numbers(
                np.concatenate([c.record.days for c in columns], dtype=np.int32, casting="unsafe"),
                pa.date32(),
            )
        if isinstance(first, Kept):
            return self._kept(
                name, np.concatenate([column.codes for column in columns]), first.words
            )
        if isinstance(first, str | Text):
            numbers: dict[str, int] = {}
            codes = np.empty(sum(sizes), np.int32)
            for column, out in zip(
                columns, np.split(codes, np.cumsum(sizes[:-1], dtype=int)), strict=True
            ):
                words = [column] if isinstance(column, str) else column.words
                own = np.array([numbers.setdefault(word, len(numbers)) for word in words], np.int32)
                out[:] = own if isinstance(column, str) else own.take(column.codes)
            return _words(codes, list(numbers))
        values = np.repeat(columns, sizes) if isinstance(first, float) else np.concatenate(columns)
        if values.dtype != float:
            return _numbers(values, pa.int64())
        return _numbers(values, pa.float64(), np.isnan(values))

    def _kept(self, name: str, codes: np.ndarray, words: Sequence[str]) -> pa.Array:
        if name not in self._as_numbers:
            numeric = len(words) > 1 and all(
                _NUMBER.fullmatch(w) and re.match(r"-?\.?\d|$", w) for w in words
            )
            self._as_numbers[name] = (
                np.array([word or "nan" for word in words], float) if numeric else None
            )
        if (numbers := self._as_numbers[name]) is not None:
            return _numbers(numbers[codes], pa.float64(), codes == 0)
        used, codes = np.unique(codes, return_inverse=True)
        return _words(codes.astype(np.int32), [words[code] for code in used.tolist()])


def one_table(batches: Iterable[Sequence[Part]]) -> pa.Table:
    tables = Tables()
    return pa.concat_tables(tables.join(batch) for batch in batches)


class ParquetFile:
    def __init__(self, path: Path) -> None:
        self._path, self._tables = path, Tables()
        self._writer: pq.ParquetWriter | None = None

    def add(self, parts: Sequence[Part]) -> None:
        table = self._tables.join(parts)
        names = table.column_names
        self._units = {name: UNITS[name] for name in names if name in UNITS}
        self._writer = self._writer or pq.ParquetWriter(
            str(self._path),
            table.schema,
            use_dictionary=[name for name in names if name not in _PLAIN],
            column_encoding={"date": "DELTA_BINARY_PACKED"} if "date" in names else None,
            write_statistics=["station", "date"],
            store_schema=False,  # so that text reads back as text, not as categories
        )
        self._writer.write_table(table)

    def close(self, models: dict[str, dict[str, Any]]) -> None:
        """``models`` describes each station's model."""
        if self._writer:
            content = {
                "format_version": FORMAT_VERSION,
                "version": VERSION,
                "units": self._units,
            }
            self._writer.add_key_value_metadata(
                {"agrosolar": json.dumps(content | _grouped(models))}
            )
            self._writer.close()


def _grouped(models: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Stations that share a model are listed under it."""
    groups: dict[str, dict[str, Any]] = {}
    for station, model in models.items():
        groups.setdefault(repr(model), model | {"stations": []})["stations"].append(station)
    return {"models": list(groups.values())}
