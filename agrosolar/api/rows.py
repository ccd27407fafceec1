"""Geometry and radiation on plain arrays that broadcast."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from agrosolar.api.broadcast import Arrays, flat, over_pieces, shape_of_suns
from agrosolar.api.values import day_of_year
from agrosolar.errors import InputError, InputWarning
from agrosolar.kernels import Floats, Ints, sun
from agrosolar.models.curve import Rows
from agrosolar.models.model import Model
from agrosolar.weather import sky
from agrosolar.weather.provenance import RadiationSource
from agrosolar.weather.variables import NUMERIC

_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 32)  # day 366 is in December
_MONTH_OF_DAY = np.r_[0, np.repeat(range(12), _MONTH_LENGTHS)]
_NOT_WEATHER = ("latitude", "day", "sunshine")
_SCREENED_BY_KERNEL = ("elevation", "tmax", "tmin", "rain")
_SAMPLE = 500  # about so many values of a large argument are looked at for a warning


def geometry(quantity: int, convention: str, arrays: Arrays) -> Floats:
    return _checked(partial(_geometry_piece, quantity, convention), arrays)


def radiation(models: tuple[Model, ...], arrays: Arrays) -> Floats:
    """Each row by the first of the models that has its data."""
    model = models[0]
    if model.below_latitude <= 90:
        beyond = arrays["latitude"][np.abs(arrays["latitude"]) >= model.below_latitude]
        if beyond.size:
            raise InputError(model.site_fault(beyond[0], has_elevation=True))
    for name, values in arrays.items():
        if name not in _NOT_WEATHER:
            _warn_if_impossible(name, values)
    out = _checked(partial(_radiation_piece, model), arrays)
    for model in models[1:]:
        np.copyto(out, _checked(partial(_radiation_piece, model), arrays), where=np.isnan(out))
    return out


def _geometry_piece(quantity: int, convention: str, out: Floats, pieces: Arrays) -> int:
    latitude = sky.frozen(flat(pieces["latitude"], out.shape))
    day = _days(pieces["day"], out.shape)
    memory = np.full(sun.MEMORY, np.nan)
    return sun.geometry(out.reshape(-1), memory, latitude, day, sky.sun_table(convention), quantity)


def _radiation_piece(model: Model, out: Floats, pieces: Arrays) -> int:
    weather = {}
    for name, values in pieces.items():
        if name in _SCREENED_BY_KERNEL:
            weather[name] = flat(values, out.shape)
        elif name not in _NOT_WEATHER:
            weather[name] = flat(np.where(_possible(name, values), values, np.nan), out.shape)
    suns = shape_of_suns(pieces["latitude"], pieces["day"], out.shape)
    from_sunshine = model.source == RadiationSource.SUNSHINE
    rows = Rows(
        sunshine=flat(pieces["sunshine"], out.shape) if from_sunshine else 0.0,
        latitude=flat(pieces["latitude"], suns),
        day=_days(pieces["day"], suns),
        weather=weather,
        convention=model.convention,
    )
    impossible = model.curves[0].run(out.reshape(-1), rows)
    if len(model.curves) > 1:
        months = _months(pieces["day"])
        other = np.empty_like(out)
        for month in np.unique(months[months > 0]):
            model.curves[month].run(other.reshape(-1), rows)
            np.copyto(out, other, where=months == month)
    if model.needs_elevation:
        np.copyto(out, np.nan, where=~_possible("elevation", pieces["elevation"]))
    return impossible


def _days(day: np.ndarray, shape: tuple[int, ...]) -> Ints:
    """The day of the year for each row. Dates are worked out before they are repeated."""
    numbers = day_of_year(day.reshape(-1)).reshape(day.shape)
    return sky.frozen(np.broadcast_to(numbers, shape), np.int64)


def _months(day: np.ndarray) -> Ints:
    """From 0 for January."""
    if day.dtype.kind == "M":
        return day.astype("M8[M]").astype(int) % 12
    return _MONTH_OF_DAY[day_of_year(day.reshape(-1)).clip(0, 366)].reshape(day.shape)


def _possible(name: str, values: np.ndarray) -> np.ndarray:
    return (values >= NUMERIC[name].low) & (values <= NUMERIC[name].high)


def _warn_if_impossible(name: str, values: np.ndarray) -> None:
    """A missing code or another unit, such as kelvin, shows in a sample too."""
    sample = values.flat[np.arange(0, values.size, values.size // _SAMPLE + 1)]
    wrong = sample[~_possible(name, sample) & ~np.isnan(sample)]
    if wrong.size:
        variable = NUMERIC[name]
        warnings.warn(
            f"{variable.column} has values outside {variable.low:g} to {variable.high:g}, "
            f"such as {wrong[0]:g}. They count as missing.",
            InputWarning,
            stacklevel=6,
        )


def _checked(work: Callable[[Floats, Arrays], int], arrays: Arrays) -> Floats:
    """The kernels only count impossible latitudes and days. If there are any, name the first."""
    out, impossible = over_pieces(work, arrays)
    if not impossible:
        return out
    latitude = arrays["latitude"]
    wrong = latitude[np.abs(latitude) > 90]
    if wrong.size:
        raise InputError(f"The latitude {wrong[0]:g} is not in -90 to 90 degrees.")
    day = arrays["day"]
    wrong = day[(day < 1) | (day >= 367)]
    raise InputError(f"The day {wrong[0]:g} is not a day of the year. Give 1 to 366, or a date.")
