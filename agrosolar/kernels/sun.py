"""The sun's geometry (FAO-56 equations 21 to 25 and 34).

What depends on the day alone is tabulated once. What depends on the latitude too is remembered
for each day of the year, so a station costs 366 arc cosines however long its record is.

Row kernels take arrays of the output's length, or of length 1 for a value that all rows share.
Their scratch space has the shape MEMORY and starts as NaN. They return how many rows had an
impossible latitude or day.
"""

import math

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints, helper, kernel, unsigned

DECLINATION, SUNSET_ANGLE, DAY_LENGTH, EXTRATERRESTRIAL = range(4)
ANGLE, SINE, COSINE, FLUX, SEASON_SINE, SEASON_COSINE = range(6)  # columns of the sun table
MEMORY = (8, 368)


@kernel
def sun_table(table: Floats, cooper: bool) -> None:
    """Fill a row for each day of the year, in FAO-56's convention or Cooper's."""
    for day in range(367):
        season = 2 * math.pi * day / 365
        if cooper:
            angle = math.radians(23.45) * math.sin(2 * math.pi * (284 + day) / 365)
            constant = 0.0864 * 1367 / math.pi
        else:
            angle = 0.409 * math.sin(season - 1.39)
            constant = 1440 * 0.0820 / math.pi
        table[day, ANGLE] = angle
        table[day, SINE] = math.sin(angle)
        table[day, COSINE] = math.cos(angle)
        table[day, FLUX] = constant * (1 + 0.033 * math.cos(season))
        table[day, SEASON_SINE] = math.sin(season)
        table[day, SEASON_COSINE] = math.cos(season)


@helper
def clip(value: float, low: float, high: float) -> float:
    """Hold a value to a range. NaN stays NaN."""
    value = low if value < low else value
    return high if value > high else value


@helper
def index_mask(values: Floats | Ints) -> int:
    """``values[i & mask]`` is row i, or the one value that all rows share."""
    return unsigned(0 if values.size == 1 else -1)


@helper
def daylight(sine: float, cosine: float, sun: Floats, day: int) -> tuple[float, float, float]:
    """Sunset hour angle (radians), H0 and the cosine of the noon zenith angle at a latitude."""
    level, swing = sine * sun[day, SINE], cosine * sun[day, COSINE]
    horizon = clip(-level / swing, -1.0, 1.0)
    sunset = math.acos(horizon)
    total = sun[day, FLUX] * (sunset * level + swing * math.sqrt(1 - horizon * horizon))
    return sunset, clip(total, 0.0, np.inf), clip(level + swing, 0.0, 1.0)


@kernel
def geometry(
    out: Floats, memory: Floats, latitude: Floats, day: Ints, sun: Floats, quantity: int
) -> int:
    """Declination or sunset hour angle in degrees, day length in hours, or H0 in MJ/m2/day."""
    known_at, known = memory[0], memory[1]
    latitudes, days = index_mask(latitude), index_mask(day)
    last = sine = cosine = np.nan
    impossible = 0
    for row in range(out.size):
        i = unsigned(row)
        here, today = latitude[i & latitudes], day[i & days]
        if today < 1 or today > 366:
            out[i] = np.nan
            impossible += today != NO_DAY
            continue
        j = unsigned(today)
        if known_at[j] != here:
            if here != last:
                last, sine, cosine = (
                    here,
                    math.sin(math.radians(here)),
                    math.cos(math.radians(here)),
                )
                impossible += abs(here) > 90
            sunset, total, _ = daylight(sine, cosine, sun, j)
            known_at[j] = here
            if quantity == DECLINATION:
                known[j] = math.degrees(sun[j, ANGLE])
            elif quantity == SUNSET_ANGLE:
                known[j] = math.degrees(sunset)
            else:
                known[j] = sunset / math.pi * 24 if quantity == DAY_LENGTH else total
        out[i] = known[j]
    return impossible
