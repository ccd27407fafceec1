"""The sun's geometry for a station's days or months, and the calendar it needs."""

from functools import cache
from typing import NamedTuple

import numpy as np

from agrosolar.errors import unknown
from agrosolar.kernels import Floats, Ints, calendar, sun

CONVENTIONS = ("fao56", "cooper")
ALL_DAYS = np.arange(367)  # position 0 is no day, so that a day of the year is its own index


class Calendar(NamedTuple):
    year: Ints
    month: Ints
    day: Ints
    doy: Ints


def split_dates(days: Ints) -> Calendar:
    out = np.empty((4, days.size), np.int64)
    calendar.split_dates(out, np.ascontiguousarray(days))
    return Calendar(*out)


def join_dates(year: Floats, month: Floats | float, day: Floats | float) -> Ints:
    """Days since 1970, or NO_DAY where there is no such date."""
    out = np.empty(year.size, np.int64)
    calendar.join_dates(out, *(np.full(year.size, part, float) for part in (year, month, day)))
    return out


def month_lengths(days: Ints) -> Ints:
    month = days.astype("M8[D]").astype("M8[M]")
    return ((month + 1).astype("M8[D]") - month.astype("M8[D]")).astype(np.int64)


def iso(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


def frozen(values: object, dtype: type = float) -> np.ndarray:
    """A flat read-only view. Kernels get all inputs so, and hence compile only once."""
    view = np.require(values, dtype, ["C", "A"]).reshape(-1).view()
    view.flags.writeable = False
    return view


@cache
def sun_table(convention: str) -> Floats:
    if convention not in CONVENTIONS:
        raise unknown("convention", convention, CONVENTIONS)
    table = np.empty(sun.TABLE)
    sun.sun_table(table, convention == "cooper")
    return table


def by_day_of_year(quantity: int, latitude: float, convention: str = "fao56") -> Floats:
    """One of the quantities of ``kernels.sun``, to be indexed by the day of the year."""
    out, memory = np.empty(367), np.full(sun.MEMORY, np.nan)
    days = frozen(ALL_DAYS, np.int64)
    sun.geometry(out, memory, frozen(latitude), days, sun_table(convention), quantity)
    return out
