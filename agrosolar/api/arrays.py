"""The functions on arrays: geometry and radiation for any latitudes and days."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from agrosolar.api.broadcast import Day, Values, day_of_year, labelled, over_rows
from agrosolar.errors import InputError, InputWarning, UsageError
from agrosolar.kernels import Floats, sun
from agrosolar.models.catalogue import find_model, hargreaves
from agrosolar.models.model import Model, own_model
from agrosolar.weather import sky

_MONTH_OF_DAY = np.r_[0, np.repeat(range(12), (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 32))]


def declination(day: Day, *, convention: str = "fao56") -> Any:
    """The sun's declination d.

    ``fao56``: d = 0.409 sin(2 pi J / 365 - 1.39) radians.
    ``cooper``: d = 23.45 sin(2 pi (284 + J) / 365) degrees.

    Parameters
    ----------
    day : int, date or array_like
        A day of the year J, from 1 to 366, or a date of any kind.
    convention : {"fao56", "cooper"}
        Whose declination and solar constant to use.

    Returns
    -------
    float or array
        Degrees north, with the shape and labels of ``day``.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 24.

    Examples
    --------
    >>> import agrosolar
    >>> round(agrosolar.declination("2023-09-03"), 1)
    6.9
    """
    return _geometry(sun.DECLINATION, "declination_deg", 0.0, day, convention)


def sunset_hour_angle(latitude: Values, day: Day, *, convention: str = "fao56") -> Any:
    """The angle ws through which the earth turns from noon to sunset.

    ws = arccos(-tan(latitude) tan(d)), d being the declination.

    Parameters
    ----------
    latitude : float or array_like
        Degrees north, negative in the south.
    day : int, date or array_like
        A day of the year J, from 1 to 366, or a date of any kind.
    convention : {"fao56", "cooper"}
        Whose declination and solar constant to use.

    Returns
    -------
    float or array
        Degrees: 0 in the polar night and 180 in the polar day. Arguments broadcast as in NumPy.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 25.

    Examples
    --------
    >>> import agrosolar
    >>> round(agrosolar.sunset_hour_angle(-20, 246), 1)
    87.5
    """
    return _geometry(sun.SUNSET_ANGLE, "sunset_angle_deg", latitude, day, convention)


def day_length(latitude: Values, day: Day, *, convention: str = "fao56") -> Any:
    """The time N from sunrise to sunset, which is the most sunshine that a day can have.

    N = 24 ws / pi, ws being the sunset hour angle in radians.

    Parameters
    ----------
    latitude : float or array_like
        Degrees north, negative in the south.
    day : int, date or array_like
        A day of the year J, from 1 to 366, or a date of any kind.
    convention : {"fao56", "cooper"}
        Whose declination and solar constant to use.

    Returns
    -------
    float or array
        Hours. Arguments broadcast as in NumPy.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 34.

    Examples
    --------
    >>> import agrosolar
    >>> agrosolar.day_length([-20, 70], 246).round(1)
    array([11.7, 14.6])
    """
    return _geometry(sun.DAY_LENGTH, "daylength_h", latitude, day, convention)


def extraterrestrial_radiation(latitude: Values, day: Day, *, convention: str = "fao56") -> Any:
    """The radiation H0 on a horizontal surface above the atmosphere.

    H0 = C (1 + 0.033 cos(2 pi J / 365)) (ws sin(latitude) sin(d) + cos(latitude) cos(d) sin(ws)),
    where C is 1440 x 0.0820 / pi in ``fao56`` and 0.0864 x 1367 / pi in ``cooper``.

    Parameters
    ----------
    latitude : float or array_like
        Degrees north, negative in the south.
    day : int, date or array_like
        A day of the year J, from 1 to 366, or a date of any kind.
    convention : {"fao56", "cooper"}
        Whose declination and solar constant to use.

    Returns
    -------
    float or array
        MJ/m2/day. Arguments broadcast as in NumPy.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 21.

    Examples
    --------
    >>> import agrosolar
    >>> round(agrosolar.extraterrestrial_radiation(-20, 246), 1)
    32.2
    """
    return _geometry(sun.EXTRATERRESTRIAL, "extraterrestrial_mj", latitude, day, convention)


def estimate(
    sunshine_h: Values | None,
    latitude: Values,
    day: Day,
    *,
    model: str = "global",
    coefficients: Sequence[float] | None = None,
    elevation_m: Values | None = None,
    tmax_c: Values | None = None,
    tmin_c: Values | None = None,
    rain_mm: Values | None = None,
) -> Any:
    """Daily global radiation H from the hours of sunshine n.

    H = K H0, where K is a model's function of x = n / N. In ``fao56``, K = 0.25 + 0.50 x.
    ``agrosolar models NAME`` prints any model's formula and origin.

    Parameters
    ----------
    sunshine_h : float, array_like or None
        Hours of sunshine. More than the day's length counts as x = 1, and a value outside
        0 to 24 as missing. ``hargreaves`` ignores it.
    latitude : float or array_like
        Degrees north, negative in the south.
    day : int, date or array_like
        A day of the year J, from 1 to 366, or a date of any kind.
    model : str
        A name that ``agrosolar models`` lists.
    coefficients : sequence of float, optional
        A, B[, C[, D]] of K = A + B x + C x^2 + D x^3, in place of a model.
        With ``hargreaves``, its one coefficient k.
    elevation_m : float or array_like, optional
        Metres above sea level.
    tmax_c, tmin_c : float or array_like, optional
        The day's highest and lowest temperature in degrees Celsius.
    rain_mm : float or array_like, optional
        The day's precipitation in mm.

    Returns
    -------
    float or array
        MJ/m2/day, between 0 and H0; NaN where sunshine is missing. Arguments broadcast as in
        NumPy. A Series or DataArray comes back as one, and a Dask array stays lazy.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 35.

    Examples
    --------
    >>> import agrosolar
    >>> round(agrosolar.estimate(7.1, -22.9, "2023-05-15", model="fao56"), 1)
    14.5
    """
    chosen = _choose_model(model, coefficients)
    chosen.check_use(daily=True)
    if fault := chosen.site_fault(0, elevation_m is not None):
        raise InputError(fault)
    if chosen.from_temperature and (tmax_c is None or tmin_c is None):
        raise InputError("hargreaves needs tmax_c and tmin_c.")
    for caution in chosen.cautions(daily=True):
        warnings.warn(caution, InputWarning, stacklevel=2)
    arguments = [latitude, day, sunshine_h, elevation_m]
    air = [tmax_c, tmin_c, rain_mm]
    if any(values is not None for values in air):
        arguments += air
    return labelled(partial(_radiation, chosen), "radiation_mj", arguments)


def _choose_model(name: str, coefficients: Sequence[float] | None) -> Model:
    if coefficients is None:
        return find_model(name)
    if name == "hargreaves" and np.size(coefficients) == 1:
        return hargreaves(float(np.ravel(coefficients)[0]))
    if name != "global":
        raise UsageError("Give a model or coefficients, not both.")
    return own_model(coefficients)


def _geometry(quantity: int, name: str, latitude: Values, day: Day, convention: str) -> Any:
    sky.sun_table(convention)  # an unknown name fails now, not when a lazy array is computed
    return labelled(partial(_geometry_values, quantity, convention), name, [latitude, day])


def _geometry_values(quantity: int, convention: str, latitude: Any, day: Any) -> Floats:
    def rows(out: Floats, latitude: Floats, day: np.ndarray) -> int:
        memory, table = np.full(sun.MEMORY, np.nan), sky.sun_table(convention)
        return sun.geometry(out, memory, sky.frozen(latitude), day_of_year(day), table, quantity)

    return _checked(rows, latitude, day)


def _radiation(model: Model, latitude: np.ndarray, *others: np.ndarray) -> Floats:
    def rows(out: Floats, latitude: Any, day: Any, sunshine: Any, height: Any, *air: Any) -> int:
        hours, doy = 0.0 if model.from_temperature else sunshine, day_of_year(day)
        inputs = (hours, latitude, doy, height, (*air, np.nan) if air else None, model.convention)
        impossible = model.curves[0].run(out, *inputs)
        if len(model.curves) > 1:
            dated = day.dtype.kind == "M"
            month = (
                day.astype("M8[M]").astype(int) % 12 if dated else _MONTH_OF_DAY[doy.clip(0, 366)]
            )
            other = np.empty_like(out)
            for number in set(np.unique(month)) - {0}:
                model.curves[number].run(other, *inputs)
                np.copyto(out, other, where=month == number)
        if model.needs_elevation:
            np.copyto(out, np.nan, where=np.isnan(height))
        return impossible

    if model.below_latitude <= 90 and (beyond := np.abs(latitude) >= model.below_latitude).any():
        raise InputError(model.site_fault(latitude[beyond].flat[0], True))
    return _checked(rows, latitude, *others)


def _checked(rows: Callable[..., int], latitude: np.ndarray, day: np.ndarray, *rest: Any) -> Floats:
    out, impossible = over_rows(rows, [latitude, day, *rest])
    if impossible and (wrong := np.abs(latitude) > 90).any():
        raise InputError(f"The latitude {latitude[wrong].flat[0]:g} is not in -90 to 90 degrees.")
    if impossible:
        first = day[(day < 1) | (day >= 367)].flat[0]
        raise InputError(f"The day {first:g} is not a day of the year. Give 1 to 366, or a date.")
    return out
