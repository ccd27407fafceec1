"""The factors that models are built from, worked out for many days at once.

They stand in a table with a row for each factor and a column for each day. A factor is NaN on a
day that lacks its data. The loops read and write in order and call nothing, so they vectorise.
A processor overlaps the days of a short loop but not of a long one, so the work is cut into several
loops, each of which takes up what the one before left in a row.
"""

import math
from typing import NamedTuple

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints, kernel, unsigned
from agrosolar.kernels.air import clear_sky, optical_depth, saturation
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
    *("per_hour", "H0", "air_mass"),
    *("cos_latitude", "latitude", "tropics", "noon", "sin_day", "cos_day"),
)
AIR_ROWS = ("height", "range", "moisture", "wet", "showers", "clear")
ROWS = SUN_ROWS + AIR_ROWS
PER_HOUR, H0, AIR_MASS, COS_LATITUDE, LATITUDE, TROPICS, NOON, SIN_DAY, COS_DAY = range(9)
HEIGHT, RANGE, MOISTURE, WET, SHOWERS, CLEAR = range(9, 15)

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
    """Fill the sun's rows, from column 0. Returns how many latitudes or days were impossible."""
    level = table[NOON]  # see ``daylight``; these two rows get their own values last
    swing = table[AIR_MASS]
    latitudes = index_mask(latitude)
    impossible = 0
    for i in range(day.size):  # looking up the days is the one loop that does not vectorise
        here = latitude[unsigned(i) & latitudes]
        column = unsigned(day[i])
        if column - unsigned(1) > 365 or abs(here) > 90:  # below 1, it wraps round to a huge number
            column = unsigned(0)
            impossible += day[i] != NO_DAY
        level[i] = sun[SINE, column]
        swing[i] = sun[COSINE, column]
        table[H0, i] = sun[FLUX, column]
        table[SIN_DAY, i] = sun[SEASON_SINE, column]
        table[COS_DAY, i] = sun[SEASON_COSINE, column]
        table[LATITUDE, i] = here

    for i in range(day.size):
        sine, cosine = sine_and_cosine(table[LATITUDE, i])
        level[i] *= sine
        swing[i] *= cosine
        table[COS_LATITUDE, i] = cosine
        table[LATITUDE, i] = abs(table[LATITUDE, i])
        table[TROPICS, i] = (clip(cosine, _COS_55, _COS_20) - _COS_55) * (1 / (_COS_20 - _COS_55))

    for i in range(day.size):
        a = level[i]
        b = swing[i]
        sunset, sunset_sine, summed = daylight(a, b)
        summed_squares = sunset * (a * a + b * b / 2) + 1.5 * a * b * sunset_sine
        air_mass = clip(summed / summed_squares, 1.0, 10.0)
        table[PER_HOUR, i] = math.pi / (24 * sunset) if sunset > 0 else 0.0
        table[H0, i] *= summed
        table[AIR_MASS, i] = air_mass if summed_squares > 1e-6 else 10.0
        table[NOON, i] = clip(a + b, 0.0, 1.0)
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
    first = unsigned(first_column)
    for i in range(unsigned(size)):
        j = first + i
        km = elevation[i] * 1e-3 if (elevation[i] >= -450) & (elevation[i] <= 9000) else 0.0
        has_temperature = (tmin[i] >= -90) & (tmin[i] <= tmax[i]) & (tmax[i] <= 60)
        spread = math.sqrt(clip(tmax[i] - tmin[i], 0.0, 32.0))
        wet = rain[i] / (rain[i] + 2) if (rain[i] >= 0) & (rain[i] <= 1900) else np.nan
        # The night cools the air to about its dew point. Without Tmin, take the one that is usual
        # for the latitude, season and height: a regression on the stations of global-2.
        usual_tmin = -20 + 21 * table[COS_LATITUDE, j] + 23 * table[NOON, j] - 4.8 * km
        table[MOISTURE, j] = clip(tmin[i] if has_temperature else usual_tmin, -90.0, 25.0)
        table[HEIGHT, j] = km
        table[RANGE, j] = spread if has_temperature else np.nan
        table[WET, j] = wet
        table[SHOWERS, j] = wet * table[NOON, j]

    for j in range(first, first + unsigned(size)):
        table[MOISTURE, j] = saturation(table[MOISTURE, j])

    for i in range(unsigned(size)):
        j = first + i
        at_dawn = table[MOISTURE, j]
        lacks_tmin = math.isnan(table[RANGE, j])
        observed = (vapour[i] >= 0) & ((vapour[i] < at_dawn) | lacks_tmin)
        kpa = vapour[i] if observed else at_dawn
        table[CLEAR, j] = optical_depth(table[AIR_MASS, j], table[HEIGHT, j], kpa)
        table[MOISTURE, j] = np.nan if lacks_tmin else at_dawn

    for j in range(first, first + unsigned(size)):
        table[CLEAR, j] = clear_sky(table[CLEAR, j])
