"""Rows in any order to rows by station, in two counting sorts."""

from agrosolar.kernels import Floats, Ints, kernel, unsigned


@kernel
def pack(rows: Floats, cursor: Ints, columns: Floats, station: Ints) -> None:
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
    rows: Floats,
    targets: Ints,
    stations: Ints,
    ends: Ints,
    first_station: int,
    first_row: int,
) -> None:
    """Turn rows that come station by station into the ``targets`` columns, at their cursors."""
    start = 0
    for s in range(stations.size):
        station, end = stations[s] - first_station, ends[s] - first_row
        shift = cursor[station] - start
        for row in range(start, end):
            for c in range(targets.size):
                columns[unsigned(targets[c]), unsigned(row + shift)] = rows[unsigned(row), c]
        cursor[station], start = end + shift, end
