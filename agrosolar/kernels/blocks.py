"""Radiation on large arrays, a block of rows at a time.

A block is at most a year, so its table of factors stays in the processor's cache, and the arrays
pass through memory once. Working out the sun costs most, so it is shared wherever rows allow:
between the years of one station, and between the longitudes of a grid.
"""

import math
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.factors import H0, PER_HOUR, ROWS, SUN_ROWS, Air, air_factors, sun_factors
from agrosolar.kernels.formulas import Formulas, apply_formulas

BLOCK = 368  # a year, rounded up to whole lines of the cache
_EVERY_DAY = np.arange(1, 367)
_SUN_ROWS = len(SUN_ROWS)
_FIRST_GIVEN = len(ROWS)


@helper
def _first(length: int, start: int, total: int) -> int:
    """Where a block starts in an input, which has ``total`` rows or else one block of one value."""
    return start if length == total else 0


@helper
def _days_in_order(latitude: Floats, place: int, day: Ints, start: int, size: int) -> bool:
    """Whether these rows are one place's days, one after another.

    The loop does not stop at the first row that is out of order, since then it would not vectorise.
    """
    in_order = size > 0
    for i in range(size):
        in_order &= day[unsigned(start + i)] == day[start] + i
        in_order &= latitude[unsigned(place + i)] == latitude[place]
    return in_order


@helper
def _to_end_of_year(today: int, rows_left: int) -> int:
    """The rows up to day 365. Day 366 stands alone, as most years lack it."""
    if today < 1 or today > 366:
        return 0
    return min(max(366 - today, 1), rows_left)


@helper
def _line_on_years(
    out: Floats, table: Floats, latitude: Floats, day: Ints, hours: Floats, start: int, line: Floats
) -> int:
    """Fill ``out`` by K = a + b x for as many years as the rows are in order; say where they end.

    So plain a model waits only for memory. Each year is therefore computed on the guess that it is
    in order, in the same loop that checks the guess.
    """
    a = line[0]
    b = line[1]
    here = latitude[start]
    while start < out.size and latitude[start] == here:
        today = day[start]
        size = _to_end_of_year(today, out.size - start)
        out_of_order = size == 0
        for i in range(size):
            row = unsigned(start + i)
            column = unsigned(today - 1 + i)
            out_of_order |= (day[row] != today + i) | (latitude[row] != here)
            x = hours[row] * table[PER_HOUR, column]
            total = (a + b * (x if x < 1 else 1.0)) * table[H0, column]
            out[row] = total if (hours[row] >= 0) & (hours[row] <= 24) else np.nan
        if out_of_order:
            break
        start += size
    return start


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


class Plan(NamedTuple):
    """What the caller knows of the model and the inputs, which spares work on each block."""

    is_line: bool  # K = a + b x, which stays in 0..1, with a sunshine and a latitude for every row
    has_factors: bool
    steady_air: bool  # all rows share one elevation and one weather, or have none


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
    plan: Plan,
) -> int:
    """Daily global radiation in MJ/m2. Returns how many latitudes or days were impossible.

    ``scratch`` and ``table`` start as 0. After ROWS, the table has a row for each of ``given``.
    On a grid, ``latitude`` and ``day`` have one value for each run of rows that share both.
    """
    total = out.size
    repeat = total // day.size
    year_of = math.nan  # the latitude whose whole year of sun is in the table
    air_known = 0  # the days of that year whose steady air is in the table too
    impossible = 0
    start = 0
    while start < total:
        first_sun = start // repeat
        place = _first(latitude.size, first_sun, day.size)
        here = latitude[place]
        size = _to_end_of_year(day[start], total - start) if repeat == 1 else 0

        # The sun: from the year of a place that stays, or else for this block alone.
        in_order = _days_in_order(latitude, place, day, first_sun, size)
        stays = here == latitude[min(place + BLOCK, latitude.size - 1)]
        if in_order and stays and here != year_of:
            impossible += sun_factors(table, latitude[place : place + 1], _EVERY_DAY, sun)
            year_of = here
            air_known = 0
        if in_order and here == year_of:
            if plan.is_line:
                line = formulas.shapes[0]
                start = _line_on_years(out, table, latitude, day, sunshine, start, line)
                continue
            column = day[start] - 1
        else:
            column = 0
            size = min(BLOCK, total - start)
            days = day[first_sun : (start + size - 1) // repeat + 1]
            impossible += sun_factors(table, latitude[place:], days, sun)
            year_of = math.nan
            air_known = 0
            if repeat > 1:
                _spread_suns(table, _SUN_ROWS if plan.has_factors else H0 + 1, start, size, repeat)

        # The other factors, and the result.
        if plan.has_factors and column + size > air_known:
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
            if plan.steady_air and column == 0:
                air_known = size
        for factor in range(len(given)):
            for i in range(size):
                table[_FIRST_GIVEN + factor, unsigned(column + i)] = given[factor, start + i]
        hours = sunshine[_first(sunshine.size, start, total) :]
        apply_formulas(out[start : start + size], scratch, table, column, hours, formulas)
        start += size
    return impossible
