"""The loops of a local correction: its terms, its window in time, and its neighbours."""

import math

import numpy as np
from numpy.typing import NDArray

from agrosolar.kernels import Bools, Floats, Ints, kernel, summing_kernel, unsigned

Singles = NDArray[np.float32]


@summing_kernel
def weighted_mean(values: Floats, weight: Floats) -> float:
    """Over the days that have a value; NaN if none of them has any weight."""
    total = 0.0
    weights = 0.0
    for i in range(weight.size):
        known = not math.isnan(values[i])
        total += values[i] * weight[i] if known else 0.0
        weights += weight[i] if known else 0.0
    return total / weights


@kernel
def shapes_and_seasons(out: Singles, x: Floats, day: Ints, seasons: Floats) -> None:
    """Four rows of x alone, and then two for each row of ``seasons``: times x, and times 1 - x."""
    for i in range(x.size):
        out[0, i] = x[i]
        out[1, i] = 1 - x[i]
        out[2, i] = math.sqrt(x[i]) - x[i]
        out[3, i] = x[i] * (1 - x[i])
    for season in range(len(seasons)):
        by_day = seasons[season]
        sunny = out[4 + 2 * season]
        cloudy = out[5 + 2 * season]
        for i in range(x.size):
            cloudy[i] = by_day[unsigned(day[i])]  # apart, as looking up does not vectorise
        for i in range(x.size):
            sunny[i] = cloudy[i] * x[i]
            cloudy[i] -= sunny[i]


@kernel
def split_by_share(out: Singles, factor: Floats, centre: float, x: Floats) -> None:
    """Two rows: a factor's departure from its centre, times x and times 1 - x.

    A day that lacks the factor counts as one at the centre.
    """
    for i in range(x.size):
        departure = 0.0 if math.isnan(factor[i]) else factor[i] - centre
        out[0, i] = departure * x[i]
        out[1, i] = departure * (1 - x[i])


@kernel
def add_shifts(out: Floats, years: Floats, x: Floats, clear: Floats, overcast: Floats) -> None:
    """Add each day's shift, which lies on the line between those of the two years around it.

    ``years`` is the day's place in the two tables of yearly shifts. Beyond them nothing is added.
    """
    for i in range(out.size):
        if 0 <= years[i] < clear.size - 1:
            year = int(years[i])
            before = overcast[year] + x[i] * (clear[year] - overcast[year])
            after = overcast[year + 1] + x[i] * (clear[year + 1] - overcast[year + 1])
            out[i] += before + (years[i] - year) * (after - before)


@kernel
def nearby_scale(
    out: Floats,
    scratch: Floats,
    days: Ints,
    estimated: Floats,
    measured: Floats,
    usable: Bools,
    fading: float,
    restraint: float,
) -> None:
    """For each day, the factor that would bring the estimates around it closest to measurements.

    A day's weight is ``fading`` to the power of its distance. Such sums are carried along from
    day to day, so one pass forward and one backward serve a window of any width. A day itself is
    not counted. ``restraint`` (MJ squared) holds the factor near 1 where measurements are few.
    """
    out[:] = 0.0
    scratch[:] = restraint
    for first, step in ((0, 1), (days.size - 1, -1)):
        misses = 0.0
        squares = 0.0
        last_day = days[first]
        for count in range(days.size):
            i = unsigned(first + step * count)
            gap = abs(days[i] - last_day)
            kept = fading if gap == 1 else fading ** float(gap)
            last_day = days[i]
            misses *= kept
            squares *= kept
            out[i] += misses
            scratch[i] += squares
            if usable[i]:
                misses += estimated[i] * (measured[i] - estimated[i])
                squares += estimated[i] * estimated[i]
    for i in range(days.size):
        out[i] = 1 + out[i] / scratch[i]


@kernel
def presence(out: Ints, series: Singles) -> None:
    """Which rows of ``series`` have a value on each day, as one bit for each row."""
    out[:] = 0
    for row in range(len(series)):
        for i in range(out.size):
            out[i] |= 0 if math.isnan(series[row, i]) else 1 << row


@kernel
def weigh(out: Floats, series: Singles, present: Ints, weights: Floats) -> None:
    """Each day's weighted sum of ``series``, with the weights that suit the rows present."""
    out[:] = 0.0
    for row in range(len(series)):
        for i in range(out.size):
            value = series[row, i]
            out[i] += 0.0 if math.isnan(value) else value * weights[unsigned(present[i]), row]
