"""A look at a table's values, for the sources whose headings leave something unsaid."""

import re

import numpy as np

from agrosolar.kernels import Floats
from agrosolar.readers.tables.table import Cells, Table

_MISSING = (-9999, -999, 9999)


def column_of(table: Table, pattern: str) -> int | None:
    """The first column whose whole heading fits the pattern."""
    for column, heading in enumerate(table.headings):
        if re.fullmatch(pattern, heading, re.I):
            return column
    return None


def first_cells(table: Table, pattern: str) -> list[str]:
    """The filled cells of a column's first few rows. This costs no reading."""
    column = column_of(table, pattern)
    return [] if column is None else table.sampled(column)


def share_a_date(times: list[str]) -> bool:
    """Whether ISO dates with times are those of sub-daily rows."""
    return len({time[:10] for time in times}) < len(set(times))


def first_piece(table: Table, columns: list[int]) -> Cells | None:
    """These columns of the first few megabytes, which for most files is all."""
    for piece in table.pieces(sorted(set(columns))):
        return piece()
    return None


def numbers(table: Table, *patterns: str) -> list[Floats]:
    """For each heading, the numbers of the first piece: NaN where there is none."""
    columns = [column_of(table, pattern) for pattern in patterns]
    cells = first_piece(table, [0, *(column for column in columns if column is not None)])
    size = 0 if cells is None else cells.lines.size
    found = []
    for column in columns:
        values = np.full(size, np.nan) if cells is None or column is None else cells.numbers(column)
        found.append(np.where(np.isfinite(values) & ~np.isin(values, _MISSING), values, np.nan))
    return found


def known(values: Floats) -> Floats:
    return values[~np.isnan(values)]
