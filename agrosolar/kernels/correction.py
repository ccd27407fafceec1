"""The loops of a local correction: its terms, its window in time, and its neighbours."""

import math

from agrosolar.kernels import Bools, Floats, Ints, kernel, summing_kernel, unsigned


@summing_kernel
def weighted_means(out: Floats, factors: Floats, weight: Floats) -> None:
    """The mean of each row of factors over the days that have it; NaN if none has."""
    for row in range(len(factors)):
        total = 0.0
        weights = 0.0
        for i in range(weight.size):
            known = not math.isnan(factors[row, i])
            total += factors[row, i] * weight[i] if known else 0.0
            weights += weight[i] if known else 0.0
        out[row] = total / weights


@kernel
def split_by_share(out: Floats, factors: Floats, centres: Floats, x: Floats) -> None:
    """Two rows for each factor: its departure from its centre, times x and times 1 - x.

    A day that lacks the factor counts as one at the centre.
    """
    for row in range(len(factors)):
        sunny = out[2 * row]
        cloudy = out[2 * row + 1]
        for i in range(x.size):
            departure = factors[row, i] - centres[row]
            departure = 0.0 if math.isnan(departure) else departure
            sunny[i] = departure * x[i]
            cloudy[i] = departure - sunny[i]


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
def presence(out: Ints, series: Floats) -> None:
    """Which rows of ``series`` have a value on each day, as one bit for each row."""
    out[:] = 0
    for row in range(len(series)):
        for i in range(out.size):
            out[i] |= 0 if math.isnan(series[row, i]) else 1 << row


@kernel
def weigh(out: Floats, series: Floats, present: Ints, weights: Floats) -> None:
    """Each day's weighted sum of ``series``, with the weights that suit the rows present."""
    out[:] = 0.0
    for row in range(len(series)):
        for i in range(out.size):
            value = series[row, i]
            out[i] += 0.0 if math.isnan(value) else value * weights[unsigned(present[i]), row]
