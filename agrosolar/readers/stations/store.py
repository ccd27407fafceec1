"""Blocks in, stations out, in bounded memory whatever the order of the rows.

Each block is sorted by station, so a run of stations is one stretch of every block. Blocks past
the first few go to a nameless temporary file, which vanishes with the process.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from threading import Lock
from typing import IO

import numpy as np

from agrosolar.kernels import Floats, Ints, regroup
from agrosolar.weather.sky import frozen

MEMORY_BYTES = 256 << 20
BATCH_ROWS = 250_000


_SCALES = {"day": 1, "place": 1, "latitude": 1e7, "longitude": 1e6}  # all else has 4 decimals


@dataclass
class Packed:
    """Rows, station by station: in 32 bits if that loses nothing, which halves what is stored."""

    stations: list[str]  # sorted
    counts: Ints
    columns: tuple[str, ...]
    scaling: Floats  # each column's offset and scale
    rows: np.ndarray

    @classmethod
    def of(cls, columns: dict[str, np.ndarray], stations: list[str], codes: Ints) -> "Packed":
        """``codes`` has each row's position among the stations, or -1 to drop it."""
        start = float(columns["place"][0]) if codes.size else 0.0
        scaling = np.array([(start * (n == "place"), _SCALES.get(n, 1e4)) for n in columns])
        table = np.empty((len(columns), codes.size), np.int32)
        if not all(
            regroup.narrow(out, frozen(values), *scale)
            for out, values, scale in zip(table, columns.values(), scaling, strict=True)
        ):
            table, scaling[:] = np.array(list(columns.values()), float), (0, 1)
        counts = np.bincount(codes + 1, minlength=len(stations) + 1)[1:]
        rows = np.empty((counts.sum(), len(columns)), table.dtype)
        regroup.pack(rows, np.cumsum(counts) - counts, table, codes)
        used = np.flatnonzero(counts)
        return cls([stations[i] for i in used.tolist()], counts[used], (*columns,), scaling, rows)


@dataclass
class _Shelf:
    stations: np.ndarray  # their numbers; in the order of their names once the store is sorted
    ends: np.ndarray  # the row after each station's last
    columns: tuple[str, ...]
    scaling: Floats
    kind: np.dtype
    rows: np.ndarray | int  # or where they start in the file


class Store:
    def __init__(self) -> None:
        self.stations: list[str] = []  # sorted; known once all blocks are in
        self.columns: list[str] = []
        self.sizes: Ints = np.empty(0, np.int64)
        self._numbers: dict[str, int] = {}
        self._shelves: list[_Shelf] = []
        self._file: IO[bytes] | None = None
        self._held, self._lock = 0, Lock()

    def add(self, block: Packed) -> None:
        if not block.stations:
            return
        numbers = [self._numbers.setdefault(name, len(self._numbers)) for name in block.stations]
        shelf = _Shelf(
            np.array(numbers, np.int32),
            np.cumsum(block.counts, dtype=np.int32),
            block.columns,
            block.scaling,
            block.rows.dtype,
            block.rows,
        )
        self._held += block.rows.nbytes
        if self._held > MEMORY_BYTES:
            try:
                self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
                shelf.rows = self._file.tell()
                self._file.write(block.rows.data)
            except OSError as error:
                advice = "a large input needs temporary space; TMPDIR names another folder"
                raise OSError(
                    error.errno, f"{error.strerror} ({advice})", tempfile.gettempdir()
                ) from None
        self._shelves.append(shelf)

    def sort(self) -> None:
        self.stations = sorted(self._numbers)
        rank = np.argsort([self._numbers[name] for name in self.stations]).astype(np.int32)
        self.sizes = np.zeros(len(self.stations), np.int64)
        for shelf in self._shelves:
            shelf.stations = rank[shelf.stations]
            self.sizes[shelf.stations] += np.diff(shelf.ends, prepend=0)
        self.columns = list(dict.fromkeys(name for s in self._shelves for name in s.columns))
        self._firsts = np.array([shelf.stations[0] for shelf in self._shelves])
        self._lasts = np.array([shelf.stations[-1] for shelf in self._shelves])

    def batches(self) -> Iterator[range]:
        """Runs of stations with about BATCH_ROWS rows in all."""
        first = rows = 0
        for number, size in enumerate(self.sizes.tolist()):
            rows += size + 500  # a station costs time and memory however short it is
            if rows >= BATCH_ROWS or number == len(self.stations) - 1:
                yield range(first, number + 1)
                first, rows = number + 1, 0

    def load(self, batch: range) -> Iterator[tuple[str, dict[str, Floats]]]:
        """Each station's columns, with its rows in the order in which they were read."""
        ends = np.cumsum(self.sizes[batch.start : batch.stop])
        starts = ends - self.sizes[batch.start : batch.stop]
        shelves = [
            self._shelves[i]
            for i in np.flatnonzero((self._firsts < batch.stop) & (self._lasts >= batch.start))
        ]
        targets = {
            names: np.array([self.columns.index(name) for name in names])
            for names in {s.columns for s in shelves}
        }
        table, cursor = np.empty((len(self.columns), ends[-1])), starts.copy()
        if any(len(names) < len(self.columns) for names in targets):
            table.fill(np.nan)
        edges = np.array([batch.start, batch.stop], np.int32)
        for shelf in shelves:
            a, b = shelf.stations.searchsorted(edges).tolist()
            if a < b:
                first = int(shelf.ends[a - 1]) if a else 0
                rows = self._read(shelf, first, int(shelf.ends[b - 1]))
                regroup.unpack(
                    table,
                    cursor,
                    rows,
                    shelf.scaling,
                    targets[shelf.columns],
                    shelf.stations[a:b],
                    shelf.ends[a:b],
                    batch.start,
                    first,
                )
        for number, start, end in zip(batch, starts.tolist(), ends.tolist(), strict=True):
            yield self.stations[number], dict(zip(self.columns, table[:, start:end], strict=True))

    def _read(self, shelf: _Shelf, first: int, end: int) -> np.ndarray:
        if not isinstance(shelf.rows, int):
            return shelf.rows[first:end]
        rows = np.empty((end - first, len(shelf.columns)), shelf.kind)
        assert self._file
        with self._lock:
            self._file.seek(shelf.rows + first * rows[0].nbytes)
            self._file.readinto(rows.data)  # type: ignore[attr-defined]
        return rows

    def close(self) -> None:
        self._shelves.clear()
        if self._file:
            self._file.close()
