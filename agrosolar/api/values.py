"""Numbers and days from the arrays, columns and scalars of any library."""

from collections.abc import Sequence
from datetime import date
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Ints
from agrosolar.weather import sky

Values: TypeAlias = ArrayLike
Day: TypeAlias = ArrayLike | date | Sequence[date]
_NO_DATE = ("None", "NaT", "nan", "<NA>", "")


def as_numbers(values: Any) -> np.ndarray:
    """What is masked or null becomes NaN."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, as_numbers(values.data))
    array = np.asarray(values)
    if array.dtype.kind in "fiu":
        return array
    if array.dtype.kind == "m":  # xarray decodes a variable in hours so
        return array / np.timedelta64(1, "h")
    try:
        if _library(values) == "pandas" and hasattr(values, "__len__"):
            return values.to_numpy(float, na_value=np.nan)
        if array.dtype.kind in "Mc":
            raise TypeError(f"these are {array.dtype}")
        return array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"Numbers are needed here: {error}.") from None


def as_days(values: Any) -> np.ndarray:
    """Days of the year as numbers, and dates of any kind as ``datetime64`` in their local time."""
    if isinstance(values, np.ma.MaskedArray):
        return _masked_days(values)
    array = np.asarray(_in_local_time(values))
    if array.dtype.kind == "M":
        return array
    if array.dtype.kind == "m":
        raise InputError("A day is a number from 1 to 366 or a date, not a length of time.")
    if array.dtype.kind in "OU":
        if any(hasattr(item, "dayofyr") for item in array.flat):
            return np.reshape([_model_day(item) for item in array.flat], array.shape)
        if any(_is_date(item) for item in array.flat):
            return np.reshape([_date(item) for item in array.flat], array.shape)
    return as_numbers(values)


def day_of_year(day: np.ndarray) -> Ints:
    """Of what ``as_days`` gave; NO_DAY where that is missing."""
    if day.dtype.kind == "M":
        day = sky.split_dates(day.astype("M8[D]").view(np.int64)).doy
    elif day.dtype.kind == "f":
        missing = np.isnan(day)
        day = np.where(missing, 0, day).clip(0, 367).astype(np.int64)
        day[missing] = NO_DAY
    return sky.frozen(day, np.int64)


def _library(values: Any) -> str:
    return type(values).__module__.partition(".")[0]


def _in_local_time(values: Any) -> Any:
    """Times with a zone, as the clock there shows them. NumPy would turn them into UTC."""
    library = _library(values)
    if library == "polars" and getattr(values.dtype, "time_zone", None):
        return values.dt.replace_time_zone(None)
    if library == "pyarrow" and getattr(values.type, "tz", None):
        import pyarrow.compute

        return pyarrow.compute.local_timestamp(values)
    if library == "pandas" and hasattr(values, "dtype") and values.dtype.kind == "M":
        import pandas

        return pandas.DatetimeIndex(values).tz_localize(None)
    return values


def _masked_days(values: np.ma.MaskedArray) -> np.ndarray:
    """What lies under the mask is not looked at."""
    shown = ~np.ma.getmaskarray(values)
    days = as_days(values.data[shown])
    if days.dtype.kind == "M":
        out = np.full(values.shape, "NaT", days.dtype)
    else:
        out = np.full(values.shape, np.nan)
    out[shown] = days
    return out


def _model_day(item: Any) -> float:
    """The day of the year of a climate model's date (cftime).

    A year of 360 days is stretched to 365, or its December would have November's sun.
    """
    if not hasattr(item, "dayofyr"):
        return np.nan
    if item.calendar == "360_day":
        return int((item.dayofyr - 0.5) * 365 / 360) + 1
    return item.dayofyr


def _is_date(item: Any) -> bool:
    return isinstance(item, str | np.datetime64) or hasattr(item, "day")


def _date(item: Any) -> np.datetime64:
    """By way of its text, which begins with the local date whatever kind of date it is."""
    text = str(item)[:10]
    if text in _NO_DATE:
        return np.datetime64("NaT", "D")
    try:
        if text.count("-") != 2:
            raise ValueError
        return np.datetime64(text, "D")
    except ValueError:
        raise InputError(
            f'A day is a number from 1 to 366, a date, or text like 2024-06-21, not "{item}".'
        ) from None
