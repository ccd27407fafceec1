"""The sun's geometry for a station's days or months, and the calendar it needs."""

from functools import cache, lru_cache
from math import isnan
from typing import NamedTuple

import numpy as np

from agrosolar.errors import unknown
from agrosolar.kernels import Floats, Ints, calendar, sun

CONVENTIONS = ("fao56", "cooper")


class Calendar(NamedTuple):
    year: Ints
    month: Ints
    day: Ints
    doy: Ints


def split_dates(days: Ints) -> Calendar:
    out = np.empty((4, days.size), np.int64)
    calendar.split_dates(out, np.ascontiguousarray(days))
    return Calendar(out[0], out[1], out[2], out[3])


def join_dates(year: Floats, month: Floats | float, day: Floats | float) -> Ints:
    """Days since 1970, or NO_DAY where there is no such date."""
    out = np.empty(year.size, np.int64)
    parts = [np.full(year.size, part, float) for part in (year, month, day)]
    calendar.join_dates(out, *parts)
    return out


def month_lengths(days: Ints) -> Ints:
    month = days.astype("M8[D]").astype("M8[M]")
    return ((month + 1).astype("M8[D]") - month.astype("M8[D]")).astype(np.int64)


@lru_cache(maxsize=64)  # the stations of an archive mostly begin and end on the same days
def iso(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


def frozen(values: object, dtype: type = float) -> np.ndarray:
    """A flat read-only view. Kernels get all inputs so, and hence compile only once."""
    view: np.ndarray = np.asarray(values, dtype).ravel()
    if not view.flags.aligned:
        view = view.copy()
    view.setflags(write=False)
    return view


def repeated(values: Floats | float, length: int) -> Floats:
    """Like ``frozen``, but a single value is repeated to this length."""
    if isinstance(values, float) and isnan(values):
        return _missing(length)
    rows = frozen(values)
    return frozen(rows.repeat(length)) if rows.size == 1 else rows


@lru_cache(maxsize=4)
def _missing(length: int) -> Floats:
    return frozen(np.full(length, np.nan))


ALL_DAYS = frozen(np.arange(sun.YEAR), np.int64)  # from 0, so that a day is its own index


@cache
def sun_table(convention: str) -> Floats:
    """What depends on the day of the year alone, in FAO-56's convention or Cooper's."""
    if convention not in CONVENTIONS:
        raise unknown("convention", convention, CONVENTIONS)
    season = 2 * np.pi * ALL_DAYS / 365
    if convention == "cooper":
        declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + ALL_DAYS) / 365)
        constant = 0.0864 * 1367 / np.pi
    else:
        declination = 0.409 * np.sin(season - 1.39)
        constant = 1440 * 0.0820 / np.pi
    table = np.empty((6, sun.YEAR))
    table[sun.ANGLE] = declination
    table[sun.SINE] = np.sin(declination)
    table[sun.COSINE] = np.cos(declination)
    table[sun.FLUX] = constant * (1 + 0.033 * np.cos(season))
    table[sun.SEASON_SINE] = np.sin(season)
    table[sun.SEASON_COSINE] = np.cos(season)
    table[:, 0] = np.nan
    return table


def by_day_of_year(quantity: int, latitude: float, convention: str = "fao56") -> Floats:
    """One of the quantities of ``kernels.sun``, to be indexed by the day of the year."""
    out = np.empty(sun.YEAR)
    memory = np.empty(sun.MEMORY)
    memory.fill(np.nan)
    sun.geometry(out, memory, frozen(latitude), ALL_DAYS, sun_table(convention), quantity)
    return out
