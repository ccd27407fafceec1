"""Rows that are dated by a year and a day of the year.

Some tables give every year 366 rows, and keep the 60th for 29 February. We call that the leap
calendar. Read as plain days of the year, its common years would be a day late from March.
"""

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Bools, Floats, Ints
from agrosolar.options import Reading
from agrosolar.readers.columns.numbers import MISSING_CODES
from agrosolar.readers.columns.plan import Plan
from agrosolar.readers.columns.roles import WEATHER
from agrosolar.readers.columns.values import ValueReader
from agrosolar.weather import sky

LEAP_CALENDAR = "366-day"  # its --date-format
_LEAP_DAY = 60


def join(year: Floats, doy: Floats) -> Ints:
    """Days since 1970, or NO_DAY where there is no such date."""
    first = sky.join_dates(year, 1, 1)
    valid = (first != NO_DAY) & (doy >= 1) & (doy <= 366) & (np.floor(doy) == doy)
    last = np.flatnonzero(doy == 366)
    valid[last] &= ~_is_common(year[last])
    return np.where(valid, first + np.where(valid, doy, 0).astype(np.int64) - 1, NO_DAY)


def from_leap_calendar(year: Floats, doy: Floats) -> tuple[Floats, Bools]:
    """The true days of the year, and the rows that only stand in for 29 February."""
    common = _is_common(year)
    spare = common & (doy == _LEAP_DAY)
    return np.where(spare, np.nan, doy - (common & (doy > _LEAP_DAY))), spare


def raises_doubt(plan: Plan, year: Floats, doy: Floats) -> bool:
    """A piece has day 366 of a common year, or is a later one that shows no such year's end."""
    late = np.flatnonzero(doy >= 365)
    year_ends = doy[late[_is_common(year[late])]]
    if year_ends.size:
        return 366 in year_ends
    first_of_table = [plan.table.sampled(plan.columns[role])[:1] for role in ("year", "doy")]
    first_of_piece = [[f"{number:g}" for number in part[:1]] for part in (year, doy)]
    return first_of_piece != first_of_table


def has_leap_calendar(plan: Plan, options: Reading) -> bool:
    """Common years have weather on day 366, and none on day 60. This takes a pass of its own."""
    filled = {_LEAP_DAY: 0, 365: 0, 366: 0}  # how many rows of common years have weather
    for piece in plan.table.pieces(plan.needed()):
        reader = ValueReader(plan, options, piece())
        year = reader.numbers("year", plan.columns["year"])
        doy = reader.numbers("doy", plan.columns["doy"])
        real = _is_common(year) & _has_real_values(plan, reader)
        for day in filled:
            filled[day] += int(np.count_nonzero(real & (doy == day)))
    if 2 * filled[366] <= filled[365]:  # none, or a stray row that is a bad date
        return False
    if filled[_LEAP_DAY]:
        raise InputError(
            f"{plan.table.label}: years that are not leap years have a day 366. "
            f"If day 60 is 29 February in every year, pass --date-format {LEAP_CALENDAR}. "
            "If day 366 is spare, pass --trust date --skip-bad."
        )
    return True


def _is_common(year: Floats) -> Bools:
    return (year % 4 > 0) | ((year % 100 == 0) & (year % 400 > 0))


def _has_real_values(plan: Plan, reader: ValueReader) -> Bools:
    """False where a row's cells are empty, or hold what looks like a code."""
    columns = [(role, column) for role, column in plan.columns.items() if role in WEATHER]
    values = np.array([reader.numbers(role, column) for role, column in columns])
    is_code = (np.abs(values) >= 8888) | np.isin(values, MISSING_CODES)
    return (~np.isnan(values) & ~is_code).any(axis=0)
