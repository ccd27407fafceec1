"""Radiation on large arrays, a block of rows at a time.

A block is at most a year, so its table of factors stays in the processor's cache, and the arrays
pass through memory once. Working out the sun costs most, so it is shared wherever rows allow:
between the years of one station, and between the longitudes of a grid.
"""

import math

import numpy as np

from agrosolar.kernels import Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.factors import H0, ROWS, SUN_ROWS, Air, air_factors, sun_factors
from agrosolar.kernels.formulas import Formulas, apply_formulas
from agrosolar.kernels.sun import YEAR

BLOCK = YEAR
COLUMNS = BLOCK + 1  # of the table, so that each of its rows starts on the same alignment
_EVERY_DAY = np.arange(YEAR).clip(1)
_SUN_ROWS = len(SUN_ROWS)
_FIRST_GIVEN = len(ROWS)


@helper
def _first(length: int, start: int, total: int) -> int:
    """Where a block starts in an input, which has ``total`` rows or else one block of one value."""
    return start if length == total else 0


@helper
def _days_in_order(latitude: Floats, place: int, day: Ints, start: int) -> int:
    """The rows from ``start`` to the year's end, if they are one place's next days; else 0.

    The loop does not stop at the first row that is out of order, since then it would not vectorise.
    """
    today = day[start]
    size = min(max(366 - today, 1), day.size - start)
    here = latitude[place]
    if today < 1 or today > 366:
        return 0
    out_of_order = False
    for i in range(size):
        out_of_order |= day[unsigned(start + i)] != today + i
        out_of_order |= latitude[unsigned(place + i)] != here
    return 0 if out_of_order else size


@helper
def _spread_suns(table: Floats, rows: int, start: int, size: int, repeat: int) -> None:
    """Widen each of the table's first columns to the ``repeat`` columns that share its sun.

    It works from the right, so that no column is overwritten before it is read.
    """
    before = start % repeat  # the rows under the first sun that were in the block before
    for sun in range((before + size - 1) // repeat, -1, -1):
        left = unsigned(max(sun * repeat - before, 0))
        right = unsigned(min((sun + 1) * repeat - before, size))
        for row in range(rows):
            value = table[row, sun]
            for column in range(left, right):
                table[row, column] = value


@kernel
def radiation(
    out: Floats,
    scratch: Floats,
    table: Floats,
    latitude: Floats,
    day: Ints,
    sunshine: Floats,
    air: Air,
    given: Floats,
    sun: Floats,
    formulas: Formulas,
    has_factors: bool,
) -> int:
    """Daily global radiation in MJ/m2. Returns how many latitudes or days were impossible.

    ``scratch`` and ``table`` start as 0. After ROWS, the table has a row for each of ``given``.
    On a grid, ``latitude`` and ``day`` have one value for each run of rows that share both.
    """
    total = out.size
    repeat = total // day.size
    year_of = math.nan  # the latitude whose whole year is in the table
    impossible = 0
    start = 0
    while start < total:
        first_sun = start // repeat
        place = _first(latitude.size, first_sun, day.size)
        here = latitude[place]
        size = _days_in_order(latitude, place, day, start) if repeat == 1 else 0
        a_year_on = min(place + BLOCK, latitude.size - 1)
        if size and here != year_of and here == latitude[a_year_on]:
            impossible += sun_factors(table, latitude[place : place + 1], _EVERY_DAY, sun)
            year_of = here

        column = day[start] if size and here == year_of else 0
        if not column:
            size = min(BLOCK, total - start)
            days = day[first_sun : (start + size - 1) // repeat + 1]
            impossible += sun_factors(table, latitude[place:], days, sun)
            year_of = math.nan
            if repeat > 1:
                _spread_suns(table, _SUN_ROWS if has_factors else H0 + 1, start, size, repeat)

        if has_factors:
            air_factors(
                table,
                column,
                size,
                air.elevation[_first(air.elevation.size, start, total) :],
                air.tmax[_first(air.tmax.size, start, total) :],
                air.tmin[_first(air.tmin.size, start, total) :],
                air.rain[_first(air.rain.size, start, total) :],
                air.vapour[_first(air.vapour.size, start, total) :],
            )
        for factor in range(len(given)):
            for i in range(size):
                table[_FIRST_GIVEN + factor, unsigned(column + i)] = given[factor, start + i]
        hours = sunshine[_first(sunshine.size, start, total) :]
        apply_formulas(out[start : start + size], scratch, table, column, hours, formulas)
        start += size
    return impossible
