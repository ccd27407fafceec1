"""Radiation as H = K H0, where every model is one set of coefficients for the same terms.

    K = a polynomial in x + c sqrt(x) + the sum over factors f of f (c0 + c1 x)

x is sunshine over day length. A factor describes the site, the season or the day's weather.
"""

import math

import numpy as np

from agrosolar.kernels import NO_DAY, Floats, Ints, helper, kernel, unsigned
from agrosolar.kernels.air import saturation
from agrosolar.kernels.sun import (
    MEMORY,
    SEASON_COSINE,
    SEASON_SINE,
    TABLE,
    clip,
    daylight,
    index_mask,
    sine_and_cosine,
)

SHAPES = ("1", "x", "x^2", "x^3", "x^4", "sqrt(x)")
PLACE_FACTORS = ("cos_latitude", "latitude", "height", "tropics", "noon", "sin_day", "cos_day")
AIR_FACTORS = ("range", "moisture", "wet", "humidity")
TERMS = SHAPES + tuple(f + by for f in PLACE_FACTORS + AIR_FACTORS for by in ("", "*x"))
_PLACE, _AIR = len(SHAPES), len(SHAPES) + 2 * len(PLACE_FACTORS)

# What a day has beside sunshine. The bits add up to the row of coefficients that it gets.
HAS_TEMPERATURE, HAS_RAIN, HAS_HUMIDITY = 1, 2, 4
CASES = 8

TEXTBOOK_SLOPE = 0.5  # of K beyond the range of x that a curve was fitted on
_STAY = 100  # rows at one latitude that repay working out its whole year
_COS_55, _COS_20 = math.cos(math.radians(55)), math.cos(math.radians(20))

Air = tuple[Floats, Floats, Floats, Floats]  # Tmax, Tmin, rain, relative humidity
Rows = tuple[Floats, Floats, Ints, Floats]  # sunshine, latitude, day, elevation
Bend = tuple[float, float, float, float]  # the coefficients of x^2, x^3, x^4 and sqrt(x)
Place = tuple[float, float, float, float]  # the latitude, its sine and cosine, and the metres
Limits = tuple[float, float, float, float, float]  # of x, then of K; the last rises per km

# What is remembered for each day of the year: where and in which case it was seen, and the result.
_LATITUDE, _METRES, _CASE, _PER_HOUR, _H0, _CONSTANT, _SLOPE, _CEILING = range(8)


@helper
def _place_factors(
    latitude: float, cosine: float, km: float, noon: float, sun: Floats, day: int
) -> tuple[float, ...]:
    tropics = (clip(cosine, _COS_55, _COS_20) - _COS_55) * (1 / (_COS_20 - _COS_55))
    return cosine, abs(latitude), km, tropics, noon, sun[SEASON_SINE, day], sun[SEASON_COSINE, day]


@helper
def _air_factors(air: Air, i: int) -> tuple[int, tuple[float, ...]]:
    """The day's case, and its factors: 0 where one is missing, and all of them bounded."""
    tmax, tmin = air[0][i & index_mask(air[0])], air[1][i & index_mask(air[1])]
    rain, humidity = air[2][i & index_mask(air[2])], air[3][i & index_mask(air[3])]
    case, spread, moisture, wet, damp = 0, 0.0, 0.0, 0.0, 0.0
    if -90 <= tmin <= tmax <= 60:
        case += HAS_TEMPERATURE
        spread, moisture = math.sqrt(min(tmax - tmin, 32.0)), saturation(min(tmin, 25.0))
    if 0 <= rain < np.inf:
        case += HAS_RAIN
        wet = rain / (rain + 2)
    if 0 <= humidity <= 100:
        case += HAS_HUMIDITY
        damp = humidity / 100
    return case, (spread, moisture, wet, damp)


@helper
def _remember(
    known: Floats, j: int, place: Place, case: int, sun: Floats, c: Floats, limits: Limits
) -> None:
    """Work out all that depends on the place and the day of the year alone."""
    latitude, sine, cosine, metres = place
    sunset, total, noon = daylight(sine, cosine, sun, j)
    constant, slope = c[case, 0], c[case, 1]
    for f, factor in enumerate(_place_factors(latitude, cosine, metres * 1e-3, noon, sun, j)):
        constant += factor * c[case, _PLACE + 2 * f]
        slope += factor * c[case, _PLACE + 2 * f + 1]
    known[_LATITUDE, j], known[_METRES, j], known[_CASE, j] = latitude, metres, case
    known[_PER_HOUR, j] = math.pi / (24 * sunset) if sunset > 0 else 0.0
    known[_H0, j], known[_CONSTANT, j], known[_SLOPE, j] = total, constant, slope
    known[_CEILING, j] = limits[3] + limits[4] * metres * 1e-3


@helper
def _stays(latitude: Floats, row: int) -> bool:
    later = row + _STAY
    return latitude.size == 1 or (later < latitude.size and latitude[later] == latitude[row - 1])


@kernel
def _remember_year(known: Floats, place: Place, sun: Floats, c: Floats, limits: Limits) -> None:
    if known.shape == MEMORY and sun.shape == TABLE:  # always so, but it vectorises only if told
        for day in range(1, 367):
            _remember(known, unsigned(day), place, 0, sun, c, limits)


@helper
def _total(
    hours: float, known: Floats, j: int, constant: float, slope: float, bend: Bend, limits: Limits
) -> float:
    share = clip(hours * known[_PER_HOUR, j], 0.0, 1.0)
    x = clip(share, limits[0], limits[1])
    clearness = constant + slope * x + TEXTBOOK_SLOPE * (share - x)
    clearness += x * x * (bend[0] + x * (bend[1] + x * bend[2])) + bend[3] * math.sqrt(x)
    total = clip(clearness, limits[2], known[_CEILING, j]) * known[_H0, j]
    return total if (hours >= 0) & (hours <= 24) else np.nan


@kernel
def _rest_of_year(
    out: Floats, known: Floats, rows: Rows, row: int, today: int, bend: Bend, limits: Limits
) -> bool:
    """Fill ``out`` on the guess that its days follow ``today`` at the same place; say if they do.

    This is the usual case. It reads every array in order and has no branch, so it vectorises.
    """
    sunshine, day = rows[0][row:], rows[2][row:]
    latitude = rows[1][row:] if rows[1].size > 1 else known[_LATITUDE][today + 1 :]
    wrong, here, metres = False, known[_LATITUDE, today], known[_METRES, today]
    for t in range(out.size if rows[3].size > 1 else 0):
        wrong |= rows[3][unsigned(row + t)] != metres
    for t in range(out.size):
        j = unsigned(today + 1 + t)
        wrong |= (day[t] != today + 1 + t) | (latitude[t] != here)
        out[t] = _total(sunshine[t], known, j, known[_CONSTANT, j], known[_SLOPE, j], bend, limits)
    return not wrong


@kernel
def radiation(
    out: Floats,
    known: Floats,
    sunshine: Floats,
    latitude: Floats,
    day: Ints,
    elevation: Floats,
    air: Air | None,
    sun: Floats,
    c: Floats,
    limits: Limits,
) -> int:
    """Daily global radiation in MJ/m2. ``c`` has a row for each case, a column for each term."""
    sunshines, latitudes = index_mask(sunshine), index_mask(latitude)
    days, elevations = index_mask(day), index_mask(elevation)
    last = sine = cosine = np.nan
    row = impossible = next_try = next_year = 0
    whole_year = False  # whether all days are remembered for one place
    while row < out.size:
        i = unsigned(row)
        row += 1
        here, today, stated = latitude[i & latitudes], day[i & days], elevation[i & elevations]
        if today < 1 or today > 366:
            out[i] = np.nan
            impossible += today != NO_DAY
            continue
        j, case, metres = unsigned(today), 0, stated if stated == stated else 0.0
        if air is not None:
            case, factors = _air_factors(air, i)
        k = unsigned(case)
        if known[_LATITUDE, j] != here or known[_METRES, j] != metres or known[_CASE, j] != case:
            if here != last:
                last = here
                sine, cosine = sine_and_cosine(here)
                impossible += abs(here) > 90
            place = here, sine, cosine, metres
            if air is None and row > next_year and _stays(latitude, row):
                _remember_year(known, place, sun, c, limits)
                next_year, whole_year = row + _STAY, True
            else:
                _remember(known, j, place, k, sun, c, limits)
                whole_year = False
        constant, slope = known[_CONSTANT, j], known[_SLOPE, j]
        if air is not None:
            for f, factor in enumerate(factors):
                constant += factor * c[k, _AIR + 2 * f]
                slope += factor * c[k, _AIR + 2 * f + 1]
        bend = c[k, 2], c[k, 3], c[k, 4], c[k, 5]
        out[i] = _total(sunshine[i & sunshines], known, j, constant, slope, bend, limits)
        if air is None and whole_year and row >= next_try and today < 366:
            rest = out[row : row + 365 - min(today, 365)]
            next_try = row + rest.size
            rows = sunshine, latitude, day, elevation
            if sunshines and days and _rest_of_year(rest, known, rows, row, today, bend, limits):
                row = next_try
    return impossible


@kernel
def terms(
    out: Floats,
    cases: Ints,
    x: Floats,
    day: Ints,
    latitude: float,
    km: float,
    air: Air,
    sun: Floats,
) -> None:
    """The value of every term on each day of one station, and each day's case: what a fit needs."""
    sine, cosine = sine_and_cosine(latitude)
    for i in range(x.size):
        cases[i], factors = _air_factors(air, unsigned(i))
        out[i, 0], out[i, 1], out[i, 2], out[i, 3], out[i, 4] = (
            1,
            x[i],
            x[i] ** 2,
            x[i] ** 3,
            x[i] ** 4,
        )
        out[i, 5] = math.sqrt(x[i])
        noon = daylight(sine, cosine, sun, day[i])[2]
        for f, factor in enumerate(
            _place_factors(latitude, cosine, km, noon, sun, day[i]) + factors
        ):
            out[i, _PLACE + 2 * f], out[i, _PLACE + 2 * f + 1] = factor, factor * x[i]


@kernel
def cross_products(
    out: Floats,
    z: Floats,
    design: Floats,
    columns: Ints,
    target: Floats,
    weight: Floats,
    group: Ints,
) -> None:
    """Add w z z' to each row's group, z being its chosen columns and then its target.

    Any least-squares fit of those columns, on any union of groups, follows from these sums.
    """
    size = columns.size + 1
    for i in range(target.size):
        for a in range(size - 1):
            z[a] = design[i, columns[a]]
        z[size - 1] = target[i]
        sums = out[group[i]]
        for a in range(size):
            scaled = weight[i] * z[a]
            for b in range(size):
                sums[a, b] += scaled * z[b]
