"""The functions on arrays: geometry and radiation for any latitudes and days."""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from agrosolar.api import rows
from agrosolar.api.labels import labelled
from agrosolar.api.values import Day, Values
from agrosolar.errors import InputError, InputWarning, UsageError
from agrosolar.kernels import sun
from agrosolar.models.catalogue import DEFAULT, find_model, hargreaves
from agrosolar.models.model import Model, own_model
from agrosolar.weather import sky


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
    model: str = DEFAULT,
    coefficients: Sequence[float] | None = None,
    elevation_m: Values | None = None,
    tmax_c: Values | None = None,
    tmin_c: Values | None = None,
    rain_mm: Values | None = None,
    humidity_pct: Values | None = None,
    dew_point_c: Values | None = None,
    vapour_pressure_kpa: Values | None = None,
    cloud_okta: Values | None = None,
) -> Any:
    """Daily global radiation H from the hours of sunshine n.

    H = K H0, where K is a model's function of x = n / N. In ``fao56``, K = 0.25 + 0.50 x.
    ``agrosolar models NAME`` prints any model's formula and origin.

    The default, ``global-2``, starts from a physical clear sky, and uses whichever of the optional
    arguments a day has. A value that no day can have, such as -9999, counts as missing. Each day
    stands alone here: ``convert`` also sets it against the surrounding days, which is a little
    more accurate.

    Parameters
    ----------
    sunshine_h : float, array_like or None
        Hours of sunshine. More than the day's length counts as x = 1, and a value outside
        0 to 24 as missing. With None, ``global-2`` estimates from cloud cover, else from
        temperature. ``hargreaves`` ignores it.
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
    humidity_pct, dew_point_c, vapour_pressure_kpa : float or array_like, optional
        The day's mean relative humidity in percent, dew point in degrees Celsius, or vapour
        pressure in kPa. One of them is enough.
    cloud_okta : float or array_like, optional
        The mean cloud cover, from 0 to 8. It is used when ``sunshine_h`` is None.

    Returns
    -------
    float or array
        MJ/m2/day, between 0 and H0; NaN where sunshine is missing. Arguments broadcast as in
        NumPy. A Series or DataArray comes back as one, and a Dask array stays lazy.

    References
    ----------
    Allen, Pereira, Raes and Smith (1998), FAO Irrigation and Drainage Paper 56, equation 35.
    ASCE-EWRI (2005), The ASCE Standardized Reference Evapotranspiration Equation, appendix D.

    Examples
    --------
    >>> import agrosolar
    >>> round(agrosolar.estimate(7.1, -22.9, "2023-05-15", model="fao56"), 1)
    14.5
    >>> round(agrosolar.estimate(7.1, -22.9, 135, tmax_c=25.1, tmin_c=19.1, rain_mm=0), 1)
    14.0
    """
    optional = {
        "elevation": elevation_m,
        "tmax": tmax_c,
        "tmin": tmin_c,
        "rain": rain_mm,
        "humidity": humidity_pct,
        "dew_point": dew_point_c,
        "vapour_pressure": vapour_pressure_kpa,
        "cloud": cloud_okta,
    }
    weather = {name: values for name, values in optional.items() if values is not None}
    chosen = _choose_model(model, coefficients)
    _check_use(chosen, set(weather))
    models: tuple[Model, ...] = (chosen,)
    if sunshine_h is None:
        models = chosen.fallbacks or models
    sunshine = np.nan if sunshine_h is None else sunshine_h
    arguments = {"latitude": latitude, "day": day, "sunshine": sunshine, **weather}
    return labelled(partial(rows.radiation, models), "radiation_mj", arguments)


def _choose_model(name: str, coefficients: Sequence[float] | None) -> Model:
    if coefficients is None:
        return find_model(name)
    if name == "hargreaves" and np.size(coefficients) == 1:
        return hargreaves(float(np.ravel(coefficients)[0]))
    if name not in (DEFAULT, "global"):
        raise UsageError("Give a model or coefficients, not both.")
    return own_model(coefficients)


def _check_use(model: Model, given: set[str]) -> None:
    model.check_use(daily=True)
    if fault := model.site_fault(0, has_elevation="elevation" in given):
        raise InputError(fault)
    if model.from_temperature and not given >= {"tmax", "tmin"}:
        raise InputError("hargreaves needs tmax_c and tmin_c.")
    for caution in model.cautions(daily=True):
        warnings.warn(caution, InputWarning, stacklevel=3)


def _geometry(quantity: int, name: str, latitude: Values, day: Day, convention: str) -> Any:
    sky.sun_table(convention)  # an unknown name fails now, not when a lazy array is computed
    function = partial(rows.geometry, quantity, convention)
    return labelled(function, name, {"latitude": latitude, "day": day})
