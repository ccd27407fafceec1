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
ANGLE, SINE, COSINE, FLUX, SEASON_SINE, SEASON_COSINE = range(6)  # rows of the sun table
TABLE, MEMORY = (6, 367), (8, 368)
_SINE = tuple((-1) ** n / math.factorial(2 * n + 1) for n in range(12))
# (asin(s) / s - 1) / s^2 in powers of s^2: its Taylor series, economised for s up to 1/2.
_ARC_SINE = (
    *(0.16666666666666646, 0.07500000000021978, 0.04464285710146497),
    *(0.030381947490254527, 0.022372043664706378, 0.017355334434132383),
    *(0.013928781847841392, 0.011882032645784925, 0.007771439764541465),
    *(0.016129764409156765, -0.010908304349000291, 0.028285381520428185),
)


@kernel
def sun_table(table: Floats, cooper: bool) -> None:
    """Fill a column for each day of the year, in FAO-56's convention or Cooper's."""
    for day in range(367):
        season = 2 * math.pi * day / 365
        if cooper:
            angle = math.radians(23.45) * math.sin(2 * math.pi * (284 + day) / 365)
            constant = 0.0864 * 1367 / math.pi
        else:
            angle = 0.409 * math.sin(season - 1.39)
            constant = 1440 * 0.0820 / math.pi
        table[ANGLE, day] = angle
        table[SINE, day] = math.sin(angle)
        table[COSINE, day] = math.cos(angle)
        table[FLUX, day] = constant * (1 + 0.033 * math.cos(season))
        table[SEASON_SINE, day] = math.sin(season)
        table[SEASON_COSINE, day] = math.cos(season)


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
def _series(c: tuple[float, ...], x: float) -> float:
    """Twelve coefficients of rising powers, grouped so that the processor can overlap the work."""
    square = x * x
    fourth = square * square
    low = c[0] + c[1] * x + (c[2] + c[3] * x) * square
    middle = c[4] + c[5] * x + (c[6] + c[7] * x) * square
    high = c[8] + c[9] * x + (c[10] + c[11] * x) * square
    return low + (middle + high * fourth) * fourth


@helper
def sine_and_cosine(latitude: float) -> tuple[float, float]:
    """Of -90 to 90 degrees. These series are within 1e-15 of ``math``, and far quicker."""
    angle, rest = math.radians(latitude), math.radians(90 - abs(latitude))
    return angle * _series(_SINE, angle * angle), rest * _series(_SINE, rest * rest)


@helper
def _arc_cosine(value: float) -> float:
    """Within 1e-15 of ``math.acos``, which cannot be vectorised."""
    size = abs(value)
    square = size * size if size < 0.5 else (1 - size) / 2
    sine = size if size < 0.5 else math.sqrt(square)
    angle = sine + sine * square * _series(_ARC_SINE, square)
    angle = math.pi / 2 - angle if size < 0.5 else 2 * angle
    return math.pi - angle if value < 0 else angle


@helper
def daylight(sine: float, cosine: float, sun: Floats, day: int) -> tuple[float, float, float]:
    """Sunset hour angle (radians), H0 and the cosine of the noon zenith angle at a latitude."""
    level, swing = sine * sun[SINE, day], cosine * sun[COSINE, day]
    horizon = clip(-level / swing, -1.0, 1.0)
    sunset = _arc_cosine(horizon)
    total = sun[FLUX, day] * (sunset * level + swing * math.sqrt(1 - horizon * horizon))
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
                last = here
                sine, cosine = sine_and_cosine(here)
                impossible += abs(here) > 90
            sunset, total, _ = daylight(sine, cosine, sun, j)
            known_at[j] = here
            if quantity == DECLINATION:
                known[j] = math.degrees(sun[ANGLE, j])
            elif quantity == SUNSET_ANGLE:
                known[j] = math.degrees(sunset)
            else:
                known[j] = sunset / math.pi * 24 if quantity == DAY_LENGTH else total
        out[i] = known[j]
    return impossible
