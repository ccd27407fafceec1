"""Radiation under a clean and cloudless sky, from the sun's height, the pressure and the vapour.

The equation is ASCE's (``kernels.air.clear_sky``). Haze takes some 5 to 20% off it, and snow or
bright broken cloud can add a little.
"""

import numpy as np

from agrosolar.kernels import Floats, Ints, factors
from agrosolar.weather import sky
from agrosolar.weather.record import DAILY, Record
from agrosolar.weather.vapour import Weather, observed_vapour


def clear_sky(record: Record) -> Floats:
    """MJ/m2 on each row, with the row's own vapour. An unknown elevation counts as sea level."""
    extraterrestrial = record.extraterrestrial
    day = record.calendar.doy if record.step == DAILY else record.calendar.doy + 14
    weather: Weather = {**record.values, "elevation": record.site.elevation}
    return factor_table(record.site.latitude, day, weather)[factors.CLEAR] * extraterrestrial


def clear_sky_by_day_of_year(latitude: float, elevation: float) -> Floats:
    """MJ/m2 with the vapour that is usual for the place, to be indexed by the day of the year."""
    table = factor_table(latitude, sky.ALL_DAYS, {"elevation": elevation})
    return table[factors.CLEAR] * table[factors.H0]


def factor_table(latitude: float, day: Ints, weather: Weather) -> Floats:
    """The rows of ``kernels.factors`` for one place, with a column for each day."""
    table = np.empty((len(factors.ROWS), day.size))
    days = sky.frozen(day, np.int64)
    factors.sun_factors(table, sky.frozen(latitude), days, sky.sun_table("fao56"))
    factors.air_factors(table, 0, day.size, *air_of(weather, day.size))
    return table


def air_of(weather: Weather, length: int) -> factors.Air:
    """The kernels' inputs. A value that all rows share, or that they lack, is repeated."""
    missing = sky.repeated(np.nan, length)
    inputs = [weather.get(name) for name in ("elevation", "tmax", "tmin", "rain")]
    inputs.append(observed_vapour(weather))
    return factors.Air(*[missing if v is None else sky.repeated(v, length) for v in inputs])
