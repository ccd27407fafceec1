"""The sun's geometry (FAO-56 equations 21 to 25 and 34).

What depends on the day alone is tabulated once, in the sun table.
"""

import math

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.series import arc_cosine, clip, sine_and_cosine

DECLINATION, SUNSET_ANGLE, DAY_LENGTH, EXTRATERRESTRIAL = range(4)  # what ``geometry`` gives
ANGLE, SINE, COSINE, FLUX, SEASON_SINE, SEASON_COSINE = range(6)  # rows of the sun table
YEAR = 367  # the columns of a table by day of the year; column 0 stands for no day
MEMORY = (2, YEAR)


@helper
def index_mask(values: Floats | Ints) -> int:
    """``values[i & mask]`` is row i, or the one value that all rows share."""
    return unsigned(0) if values.size == 1 else ~unsigned(0)


@helper
def daylight(level: float, swing: float) -> tuple[float, float, float]:
    """The sunset hour angle in radians, its sine, and the sun's height summed from noon to sunset.

    At the hour angle w, the sine of the sun's elevation is ``level + swing cos(w)``, where level
    is sin(latitude) sin(declination) and swing is cos(latitude) cos(declination).
    """
    horizon = clip(-level / swing, -1.0, 1.0)
    sunset = arc_cosine(horizon)
    sunset_sine = math.sqrt(1 - horizon * horizon)
    return sunset, sunset_sine, clip(sunset * level + swing * sunset_sine, 0.0, np.inf)


@helper
def _quantity(quantity: int, sine: float, cosine: float, sun: Floats, day: int) -> float:
    if quantity == DECLINATION:
        return math.degrees(sun[ANGLE, day])
    sunset, _, summed = daylight(sine * sun[SINE, day], cosine * sun[COSINE, day])
    if quantity == SUNSET_ANGLE:
        return math.degrees(sunset)
    if quantity == DAY_LENGTH:
        return sunset / math.pi * 24
    return sun[FLUX, day] * summed


@kernel
def geometry(
    out: Floats, memory: Floats, latitude: Floats, day: Ints, sun: Floats, quantity: int
) -> int:
    """Declination or sunset hour angle in degrees, day length in hours, or H0 in MJ/m2/day.

    ``latitude`` and ``day`` have the length of ``out``, or one value that all rows share.
    ``memory`` starts as NaN. It keeps each day's last latitude and result, so a station costs 366
    arc cosines however long its record is. Returns how many latitudes or days were impossible.
    """
    known_at = memory[0]
    known = memory[1]
    latitudes = index_mask(latitude)
    days = index_mask(day)
    last = sine = cosine = np.nan
    impossible = 0
    for row in range(out.size):
        here = latitude[unsigned(row) & latitudes]
        today = day[unsigned(row) & days]
        if today < 1 or today > 366:
            out[row] = np.nan
            impossible += today != NO_DAY
            continue
        column = unsigned(today)
        if known_at[column] != here:
            if here != last:
                last = here
                sine, cosine = sine_and_cosine(here)
                impossible += abs(here) > 90
            known_at[column] = here
            known[column] = _quantity(quantity, sine, cosine, sun, column)
        out[row] = known[column]
    return impossible
