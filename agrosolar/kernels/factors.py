"""The factors that models are built from, worked out for many days at once.

They stand in a table with a row for each factor and a column for each day. A factor is NaN on a
day that lacks its data. The loops read and write in order and call nothing, so they vectorise.
"""

import math
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints, kernel, unsigned
from agrosolar.kernels.air import clear_sky, saturation
from agrosolar.kernels.series import clip, sine_and_cosine
from agrosolar.kernels.sun import (
    COSINE,
    FLUX,
    SEASON_COSINE,
    SEASON_SINE,
    SINE,
    daylight,
    index_mask,
)

# The rows of the table. models/terms.py says what each factor means.
SUN_ROWS = (
    *("per_hour", "H0", "sun_height"),
    *("cos_latitude", "latitude", "tropics", "noon", "sin_day", "cos_day"),
)
AIR_ROWS = ("height", "range", "moisture", "wet", "showers", "clear")
ROWS = (*SUN_ROWS, *AIR_ROWS, "sum")  # the last is scratch space for ``apply_formulas``
PER_HOUR, H0, SUN_HEIGHT, COS_LATITUDE, LATITUDE, TROPICS, NOON, SIN_DAY, COS_DAY = range(9)
HEIGHT, RANGE, MOISTURE, WET, SHOWERS, CLEAR, SUM = range(9, 16)

_COS_55 = math.cos(math.radians(55))
_COS_20 = math.cos(math.radians(20))


class Air(NamedTuple):
    """A value for each day. One that no day can have, such as -9999, counts as missing."""

    elevation: Floats  # m
    tmax: Floats
    tmin: Floats
    rain: Floats  # mm
    vapour: Floats  # kPa


@kernel
def sun_factors(table: Floats, latitude: Floats, day: Ints, sun: Floats) -> int:
    """Fill the sun's rows, from column 0. Returns how many latitudes or days were impossible.

    Looking up a day in the sun table does not vectorise, so a first loop does only that. It parks
    the declination's sine and cosine in two rows that the second loop overwrites.
    """
    day_sine = table[NOON]
    day_cosine = table[SUN_HEIGHT]
    latitudes = index_mask(latitude)
    impossible = 0
    for i in range(day.size):
        here = latitude[unsigned(i) & latitudes]
        column = unsigned(day[i])
        if column - unsigned(1) > 365 or abs(here) > 90:  # below 1, it wraps round to a huge number
            column = unsigned(0)
            impossible += day[i] != NO_DAY
        day_sine[i] = sun[SINE, column]
        day_cosine[i] = sun[COSINE, column]
        table[H0, i] = sun[FLUX, column]
        table[SIN_DAY, i] = sun[SEASON_SINE, column]
        table[COS_DAY, i] = sun[SEASON_COSINE, column]
        table[LATITUDE, i] = here

    for i in range(day.size):
        sine, cosine = sine_and_cosine(table[LATITUDE, i])
        level = sine * day_sine[i]
        swing = cosine * day_cosine[i]
        sunset, sunset_sine, summed = daylight(level, swing)
        squares = sunset * (level * level + swing * swing / 2) + 1.5 * level * swing * sunset_sine
        table[PER_HOUR, i] = math.pi / (24 * sunset) if sunset > 0 else 0.0
        table[H0, i] *= summed
        table[SUN_HEIGHT, i] = clip(squares / summed, 0.1, 1.0) if summed > 1e-6 else 0.1
        table[COS_LATITUDE, i] = cosine
        table[LATITUDE, i] = abs(table[LATITUDE, i])
        table[TROPICS, i] = (clip(cosine, _COS_55, _COS_20) - _COS_55) * (1 / (_COS_20 - _COS_55))
        table[NOON, i] = clip(level + swing, 0.0, 1.0)
    return impossible


@kernel
def air_factors(
    table: Floats,
    first_column: int,
    size: int,
    elevation: Floats,
    tmax: Floats,
    tmin: Floats,
    rain: Floats,
    vapour: Floats,
) -> None:
    """Fill the air's rows in columns that have their sun. The inputs are those of ``Air``."""
    for i in range(size):
        column = unsigned(first_column + i)
        noon = table[NOON, column]
        km = elevation[i] * 1e-3 if (elevation[i] >= -450) & (elevation[i] <= 9000) else 0.0
        has_temperature = (tmin[i] >= -90) & (tmin[i] <= tmax[i]) & (tmax[i] <= 60)
        has_rain = (rain[i] >= 0) & (rain[i] <= 1900)

        # The night cools the air to about its dew point. Without Tmin, take the one that is usual
        # for the latitude, season and height: a regression on the stations of global-2.
        usual_tmin = -20 + 21 * table[COS_LATITUDE, column] + 23 * noon - 4.8 * km
        moisture = saturation(clip(tmin[i] if has_temperature else usual_tmin, -90.0, 25.0))
        observed = (vapour[i] >= 0) & ((vapour[i] < moisture) | (not has_temperature))
        vapour_used = vapour[i] if observed else moisture
        spread = math.sqrt(clip(tmax[i] - tmin[i], 0.0, 32.0))
        wet = rain[i] / (rain[i] + 2) if has_rain else np.nan

        table[HEIGHT, column] = km
        table[RANGE, column] = spread if has_temperature else np.nan
        table[MOISTURE, column] = moisture if has_temperature else np.nan
        table[WET, column] = wet
        table[SHOWERS, column] = wet * noon
        table[CLEAR, column] = clear_sky(table[SUN_HEIGHT, column], km, vapour_used)
