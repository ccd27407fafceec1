"""Rows in any order to rows by station, in two counting sorts."""

import numpy as np

from agrosolar.kernels import Floats, Ints, kernel, unsigned

_NAN = -(2**31)


@kernel
def narrow(out: Ints, values: Floats, offset: float, scale: float) -> bool:
    """Store ``(values - offset) * scale`` in 32 bits, and say if that is exact."""
    exact = True
    for i in range(out.size):
        scaled = np.rint((values[i] - offset) * scale)
        fits = abs(scaled) < 2.0**31 - 1
        exact &= (fits & (scaled / scale + offset == values[i])) | (values[i] != values[i])
        out[i] = np.int32(scaled if fits else _NAN)
    return exact


@kernel
def pack(rows: np.ndarray, cursor: Ints, columns: np.ndarray, station: Ints) -> None:
    """Turn columns into rows, each at its station's cursor. Station -1 drops a row."""
    for i in range(station.size):
        if station[i] >= 0:
            at = unsigned(cursor[station[i]])
            cursor[station[i]] += 1
            for c in range(columns.shape[0]):
                rows[at, unsigned(c)] = columns[unsigned(c), unsigned(i)]


@kernel
def unpack(
    columns: Floats,
    cursor: Ints,
    rows: np.ndarray,
    scaling: Floats,
    targets: Ints,
    stations: Ints,
    ends: Ints,
    first_station: int,
    first_row: int,
) -> None:
    """Turn rows that come station by station into the ``targets`` columns, at their cursors.

    ``scaling`` has each column's offset and scale.
    """
    start = 0
    for s in range(stations.size):
        station, end = stations[s] - first_station, ends[s] - first_row
        shift = cursor[station] - start
        for c in range(targets.size):
            column, offset, scale = columns[targets[c]], scaling[c, 0], scaling[c, 1]
            for row in range(start, end):
                value = rows[unsigned(row), c]
                column[unsigned(row + shift)] = np.nan if value == _NAN else value / scale + offset
        cursor[station], start = end + shift, end
